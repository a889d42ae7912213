#include "api/score/timbre.h"

#include <math.h>

const struct timbre plain_timbre = {0};

bool timbre_equals(const struct timbre *a, const struct timbre *b)
{
    return a->waveform == b->waveform && a->seed == b->seed &&
           a->decay_seconds == b->decay_seconds && a->am_hertz == b->am_hertz &&
           a->am_depth == b->am_depth && a->fm_hertz == b->fm_hertz &&
           a->fm_deviation == b->fm_deviation;
}

double highest_harmonic(const struct timbre *timbre, double hertz, uint32_t sample_rate)
{
    double highest = fmax(1, ceil((sample_rate / 2.0 - timbre->am_hertz) / hertz) - 1);
    return highest - fmod(highest - 1, harmonic_spacing(timbre->waveform));
}
