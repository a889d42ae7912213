#include "api/score/voice.h"

#include <isine.h>
#include <math.h>

#include "api/base/counts.h"
#include "api/score/hash.h"

#define HEARING_HERTZ 20000.0 /* where the core's formants stop */

/* What other things cost, in samples of a gliding partial. A point is one frequency at which a
 * cepstrum is summed. */
enum { HARMONIC_HOP_WORK = 384, POINT_WORK = 64, COEFFICIENT_WORK = 1 };

static double lowest_hertz(const struct passage *passage)
{
    return fmin(passage->hertz[0], passage->hertz[1]);
}

/* The multiples of a frequency, if there is one, up to half of a rate. */
static double multiples_within(double hertz, uint32_t rate)
{
    return hertz > 0 ? ceil(rate / 2.0 / hertz) : 0;
}

/* What formants and listed harmonics need at one pitch. */
static double plain_harmonics(const struct passage *passage, double hertz)
{
    const struct voice_frame *ends = passage->ends;
    if (hertz == 0)
        return 0;
    double needed = fmax(ends[0].harmonic_count, ends[1].harmonic_count);
    if (ends[0].amplitude > 0 || ends[1].amplitude > 0)
        needed = fmax(needed, ceil(HEARING_HERTZ / hertz));
    return fmin(needed, multiples_within(hertz, passage->sample_rate));
}

static uint32_t coefficients_of(const struct passage *passage)
{
    return (uint32_t)larger(passage->ends[0].cepstrum_count, passage->ends[1].cepstrum_count);
}

/* Nothing of a cepstrum sounds above half of this. */
static uint32_t played_rate(const struct passage *passage)
{
    return (uint32_t)smaller(passage->sample_rate, passage->vocoder->cepstrum_rate);
}

static double plain_pairs(const struct passage *passage)
{
    double pairs = plain_harmonics(passage, lowest_hertz(passage));
    if (passage->ends[0].is_unvoiced || passage->ends[1].is_unvoiced)
        pairs = fmax(pairs, plain_harmonics(passage, ISINE_NOISE_HERTZ));
    return pairs;
}

uint32_t voice_harmonics(const struct passage *passage)
{
    double pairs = plain_pairs(passage);
    if (coefficients_of(passage) > 0) {
        pairs = fmax(pairs, multiples_within(lowest_hertz(passage), played_rate(passage)));
        pairs = fmax(pairs, multiples_within(ISINE_NOISE_HERTZ, played_rate(passage)));
    }
    return (uint32_t)pairs;
}

/* The tones and the noise of a cepstrum have a grid each. */
static double points_within(const struct passage *passage, uint32_t rate)
{
    return multiples_within(lowest_hertz(passage), rate) +
           multiples_within(ISINE_NOISE_HERTZ, rate);
}

/* The post-filter sums the cepstrum over all of its band, played or not. */
static double cepstrum_work(const struct passage *passage, double samples, double hops)
{
    const struct vocoder *vocoder = passage->vocoder;
    double partials = points_within(passage, played_rate(passage));
    double points =
        vocoder->postfilter > 0 ? points_within(passage, vocoder->cepstrum_rate) : partials;
    double point_work = POINT_WORK + (double)coefficients_of(passage) * COEFFICIENT_WORK;
    return partials * (samples + hops * HARMONIC_HOP_WORK / 2) + points * hops * point_work;
}

double voice_work(const struct passage *passage, double samples)
{
    double hops = fmax(1, samples / passage->sample_rate * VOICE_HOPS_PER_SECOND);
    double work = plain_pairs(passage) * (2 * samples + hops * HARMONIC_HOP_WORK);
    return coefficients_of(passage) > 0 ? fmax(work, cepstrum_work(passage, samples, hops)) : work;
}

static uint64_t hash_frame(const struct voice_frame *frame, uint32_t band_count)
{
    uint64_t hash = stir(stir(0, frame->formant_count), frame->harmonic_count);
    hash = stir(stir(hash, frame->cepstrum_count), frame->is_unvoiced);
    hash = stir_double(stir_double(hash, frame->voicing), frame->amplitude);
    for (uint32_t i = 0; i < frame->formant_count; i++) {
        hash = stir_double(hash, frame->formants[i].hertz);
        hash = stir_double(hash, frame->formants[i].bandwidth);
    }
    for (uint32_t i = 0; i < frame->harmonic_count; i++)
        hash = stir_double(hash, frame->harmonics[i]);
    for (uint32_t i = 0; i < frame->cepstrum_count; i++)
        hash = stir(hash, (uint32_t)frame->cepstrum_q16[i]);
    for (uint32_t i = 0; frame->band_voicing && i < band_count; i++)
        hash = stir_double(hash, frame->band_voicing[i]);
    return hash;
}

uint64_t voice_hash(const struct vocoder *vocoder, const struct voice_frame *frames, size_t count)
{
    uint64_t hash = stir(stir(0, vocoder->cepstrum_rate), vocoder->band_count);
    hash = stir_double(stir_double(hash, vocoder->alpha), vocoder->postfilter);
    for (uint32_t i = 0; i < vocoder->band_count; i++)
        hash = stir_double(hash, vocoder->band_hertz[i]);
    for (size_t i = 0; i < count; i++)
        hash = stir(hash, hash_frame(&frames[i], vocoder->band_count));
    return hash;
}

/* The core leaves out a cepstrum's partials below 2^-16, and which those are depends on the gain.
 * The peak is measured at half of full scale or more. */
double voice_leeway(const struct vocoder *vocoder, uint32_t harmonics)
{
    const double exponential_error = 1e-3;
    if (!has_unknown_peaks(vocoder))
        return 0;
    return exponential_error + ISINE_VOICE_PARTIALS(harmonics) * 0x1p-15;
}
