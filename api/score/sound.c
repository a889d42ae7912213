#include "api/score/sound.h"

#include "api/score/phase.h"

struct course sound_course(const struct sound *sound, uint32_t sample_rate, uint64_t length)
{
    double first = sound->hertz[0] / sample_rate;
    if (sound->shape == SHAPE_LOG) {
        double growth = repeatable_log(sound->hertz[1] / sound->hertz[0]);
        if (growth != 0)
            return (struct course){first, growth / (double)length, true};
    }
    double rise = sound->hertz[1] - sound->hertz[0];
    return (struct course){first, rise / (2.0 * sample_rate * (double)length), false};
}

uint64_t sound_mean_step(const struct sound *sound, uint32_t sample_rate)
{
    if (sound->shape == SHAPE_STEADY)
        return step_of(sound->hertz[0], sample_rate);
    struct course course = sound_course(sound, sample_rate, 1);
    return phase_of(course_turns(&course, 1));
}
