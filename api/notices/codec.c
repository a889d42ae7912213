#include "api/notices/codec.h"

#include <math.h>

/* Measured with sweeps through LAME 3.100 and libopus 1.3, at each rate and for mono and stereo. */
#define KEPT_OF_RATE 0.45
static const double kept_hertz[FORMATS] = {[FORMAT_MP3] = 18500, [FORMAT_OPUS] = 20000};

/* Of a wave or a voice only the pitch counts, since nobody asks for its last harmonic. */
static double highest_hertz(const struct score *score)
{
    double highest = 0;
    for (size_t i = 0; i < score->sound_count; i++) {
        const struct sound *sound = &score->sounds[i];
        const struct timbre *timbre = sound_timbre(score, sound);
        double swing = timbre->fm_deviation + timbre->am_hertz;
        highest = fmax(highest, fmax(sound->hertz[0], sound->hertz[1]) + swing);
    }
    return highest;
}

void treble_review(struct task *task, const struct output *output, const struct score *score)
{
    double kept = fmin(kept_hertz[output->format], floor(KEPT_OF_RATE * output->sample_rate));
    if (kept > 0 && highest_hertz(score) > kept)
        notify(task,
               "format: %s may take out what is above %.0f Hz, and this reaches %.6g Hz; use flac "
               "or wav to keep it",
               format_words[output->format], kept, highest_hertz(score));
}
