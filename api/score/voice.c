#include "api/score/voice.h"

#include <isine.h>
#include <math.h>

#include "api/base/counts.h"
#include "api/score/hash.h"
#include "api/score/score.h"

#define HEARING_HERTZ 20000.0 /* where the core's formants stop */

/* What formants and listed harmonics need at one pitch. */
static double plain_harmonics(const struct voice_frame ends[2], double hertz, uint32_t sample_rate)
{
    if (hertz == 0)
        return 0;
    double needed = fmax(ends[0].harmonic_count, ends[1].harmonic_count);
    if (ends[0].amplitude > 0 || ends[1].amplitude > 0)
        needed = fmax(needed, ceil(HEARING_HERTZ / hertz));
    return fmin(needed, multiples_within(hertz, sample_rate));
}

double voice_plain_pairs(const struct score *score, const struct sound *sound)
{
    const struct voice_frame *ends = sound_frames(score, sound);
    double noise_hertz = ends[0].is_unvoiced || ends[1].is_unvoiced ? ISINE_NOISE_HERTZ : 0;
    return fmax(plain_harmonics(ends, fmin(sound->hertz[0], sound->hertz[1]), score->sample_rate),
                plain_harmonics(ends, noise_hertz, score->sample_rate));
}

uint32_t voice_harmonics(const struct score *score, const struct sound *sound)
{
    const struct voice_frame *ends = sound_frames(score, sound);
    double pairs = voice_plain_pairs(score, sound);
    if (ends[0].cepstrum_count > 0 || ends[1].cepstrum_count > 0) {
        uint32_t rate = (uint32_t)smaller(score->sample_rate, score->vocoder.cepstrum_rate);
        pairs = fmax(pairs, multiples_within(fmin(sound->hertz[0], sound->hertz[1]), rate));
        pairs = fmax(pairs, multiples_within(ISINE_NOISE_HERTZ, rate));
    }
    return (uint32_t)pairs;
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
