#include "api/score/phase_curve.h"

#include "api/score/phase.h"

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

struct course log_course(const struct sound *sound, uint32_t sample_rate, uint64_t length)
{
    double first = sound->hertz[0] / sample_rate;
    double bend = repeatable_log(sound->hertz[1] / sound->hertz[0]) / (double)length;
    double fastest = fmax(first, sound->hertz[1] / sample_rate);
    /* Between equal frequencies it is the straight line that has no bend. */
    return (struct course){first, bend, bend != 0, piece_length(fastest * bend * bend)};
}

uint64_t sound_mean_step(const struct sound *sound, uint32_t sample_rate)
{
    if (sound->shape == SHAPE_STEADY || sound->shape == SHAPE_WAVE)
        return step_of(sound->hertz[0], sample_rate);
    struct course course = sound_course(sound, sample_rate, 1);
    return phase_of(course_turns(&course, 1));
}
