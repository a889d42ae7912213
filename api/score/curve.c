#include "api/score/curve.h"

#include <math.h>

/* Well below the rounding of a 24-bit sample. */
#define TOLERANCE_TURNS 2e-9

/* A cubic passes through four samples exactly, whatever the curve. */
enum { SHORTEST_CUBIC = 4, LONGEST_CUBIC = 1024 };

/* A cubic through four evenly spaced points misses by the fourth derivative times L^4 / 1944. */
static uint32_t cubic_length(double fourth_derivative)
{
    uint32_t length = LONGEST_CUBIC;
    while (length > SHORTEST_CUBIC &&
           fourth_derivative * length * length * length * length / 1944 > TOLERANCE_TURNS)
        length /= 2;
    return length;
}

static double cube(double x)
{
    return x * x * x;
}

struct curve sound_curve(const struct score *score, const struct sound *sound, uint64_t length)
{
    struct curve curve = {.course = sound_course(sound, score->sample_rate, length)};
    double fastest = fmax(sound->hertz[0], sound->hertz[1]) / score->sample_rate;
    double of_sweep = curve.course.is_log ? fastest * cube(fabs(curve.course.bend)) : 0;
    curve.piece = cubic_length(of_sweep);
    return curve;
}

double curve_turns(const struct curve *curve, double samples)
{
    return course_turns(&curve->course, samples);
}
