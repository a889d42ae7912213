#include "api/score/sound.h"

#include "api/score/phase.h"

/* Over this many samples, rounding a glide's chirp to 64 bits costs less than 2^-32 turn. */
enum { LONGEST_PIECE = 1 << 16 };

/* Well below the error of the glide's own sine. */
#define TOLERANCE_TURNS 1e-7

/* A parabola through three points of a curve misses by its third derivative times L^3 / 125. */
static uint32_t piece_length(double third_derivative)
{
    uint32_t length = LONGEST_PIECE;
    while (length > 2 && third_derivative * length * length * length / 125 > TOLERANCE_TURNS)
        length /= 2;
    return length;
}

struct course sound_course(const struct sound *sound, uint32_t sample_rate, uint64_t length)
{
    double first = sound->hertz[0] / sample_rate;
    if (sound->shape == SHAPE_LOG) {
        double bend = repeatable_log(sound->hertz[1] / sound->hertz[0]) / (double)length;
        double fastest = fmax(first, sound->hertz[1] / sample_rate);
        if (bend != 0)
            return (struct course){first, bend, true, piece_length(fastest * bend * bend)};
    }
    double rise = sound->hertz[1] - sound->hertz[0];
    return (struct course){first, rise / (2.0 * sample_rate * (double)length), false,
                           LONGEST_PIECE};
}

uint64_t sound_mean_step(const struct sound *sound, uint32_t sample_rate)
{
    if (sound->shape == SHAPE_STEADY)
        return step_of(sound->hertz[0], sample_rate);
    struct course course = sound_course(sound, sample_rate, 1);
    return phase_of(course_turns(&course, 1));
}
