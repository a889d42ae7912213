#include "api/score/voice.h"

#include <isine.h>
#include <math.h>

#include "api/score/hash.h"

#define HEARING_HERTZ 20000.0 /* where the core's formants stop */

/* In samples of a gliding partial. */
enum { HARMONIC_HOP_WORK = 384 };

uint32_t voice_harmonics(const struct passage *passage)
{
    const struct voice_frame *ends = passage->ends;
    double lowest = fmin(passage->hertz[0], passage->hertz[1]);
    if (lowest == 0)
        return 0;
    double needed = fmax(ends[0].harmonic_count, ends[1].harmonic_count);
    if (ends[0].amplitude > 0 || ends[1].amplitude > 0)
        needed = fmax(needed, ceil(HEARING_HERTZ / lowest));
    return (uint32_t)fmin(needed, ceil(passage->sample_rate / 2.0 / lowest));
}

double voice_work(const struct passage *passage, double samples)
{
    double hops = 1 + samples / passage->sample_rate * VOICE_HOPS_PER_SECOND;
    return (2 * samples + hops * HARMONIC_HOP_WORK) * voice_harmonics(passage);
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

/* The core leaves out a cepstrum's partials below 2^-18, and which those are depends on the gain.
 * The peak is measured at half of full scale or more. */
double voice_leeway(const struct vocoder *vocoder, uint32_t harmonics)
{
    const double exponential_error = 1e-3;
    if (!has_unknown_peaks(vocoder))
        return 0;
    return exponential_error + ISINE_VOICE_PARTIALS(harmonics) * 0x1p-17;
}
