#include "api/cost/work.h"

#include "api/score/curve.h"

/* What other things cost, in samples of a gliding partial. */
enum {
    GLIDE_START_WORK = 128,
    STEADY_START_WORK = 4096, /* an oscillator has its table to fill */
    FADED_SAMPLE_WORK = 24,
    MODULATED_SAMPLE_WORK = 24,
    DECAYING_SAMPLE_WORK = 32,
    NOISE_START_WORK = 1024,
    NOISE_SAMPLE_WORK = 24,
    PRECISE_SAMPLE_WORK = 4,
    CUBIC_PIECE_WORK = 512,
    LOG_PIECE_WORK = 384,
};

static double envelope_work(const struct timbre *timbre, const struct sound *sound, double samples)
{
    double work = ((double)sound->fade_in + sound->fade_out) * FADED_SAMPLE_WORK;
    if (timbre->am_depth > 0)
        work += samples * MODULATED_SAMPLE_WORK;
    if (timbre->decay_seconds > 0)
        work += samples * DECAYING_SAMPLE_WORK;
    return work;
}

uint32_t sound_harmonics(const struct score *score, const struct sound *sound)
{
    if (sound->shape != SHAPE_WAVE)
        return 0;
    const struct timbre *timbre = sound_timbre(score, sound);
    uint32_t highest = (uint32_t)highest_harmonic(timbre, sound->hertz[0], score->sample_rate);
    return (highest - 1) / harmonic_spacing(timbre->waveform) + 1;
}

static double work_of_voice(const struct score *score, const struct sound *sound, double samples)
{
    struct passage passage = {.vocoder = &score->vocoder,
                              .ends = &score->voice_frames[sound - score->sounds],
                              .hertz = sound->hertz,
                              .sample_rate = score->sample_rate};
    return voice_work(&passage, samples);
}

static double cubic_work(const struct score *score, const struct sound *sound)
{
    uint64_t length = sound->end.whole - sound->start.whole;
    double pieces = 1 + (double)length / sound_curve(score, sound, length + 1).piece;
    return (double)length * PRECISE_SAMPLE_WORK + pieces * CUBIC_PIECE_WORK;
}

double sound_precision_work(const struct score *score, const struct sound *sound)
{
    bool is_modulated = sound_timbre(score, sound)->fm_deviation > 0;
    return sound->is_precise && !is_modulated ? cubic_work(score, sound) : 0;
}

double sound_work(const struct score *score, const struct sound *sound)
{
    uint64_t length = sound->end.whole - sound->start.whole;
    double samples = (double)length;
    const struct timbre *timbre = sound_timbre(score, sound);
    double work = samples + envelope_work(timbre, sound, samples);
    if (timbre->fm_deviation > 0)
        return work + cubic_work(score, sound);
    switch (sound->shape) {
    case SHAPE_STEADY:
        return work + STEADY_START_WORK;
    case SHAPE_LOG:
        return work + LOG_PIECE_WORK *
                          (1 + samples / sound_course(sound, score->sample_rate, length + 1).piece);
    case SHAPE_WAVE:
        return work + (samples + GLIDE_START_WORK) * sound_harmonics(score, sound);
    case SHAPE_NOISE:
        return work + samples * NOISE_SAMPLE_WORK + NOISE_START_WORK;
    case SHAPE_VOICE:
        return work + work_of_voice(score, sound, samples);
    default:
        return work + GLIDE_START_WORK;
    }
}
