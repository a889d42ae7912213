#include "api/notices/level.h"

#include <math.h>

/* The smallest peak that reaches the encoding's first step. Dither adds up to one code, and so
 * keeps any signal where a step is one code. */
static double faintest_level(const struct output *output)
{
    static const double step_codes[ENCODINGS] = {[ENC_ULAW] = 4, [ENC_ALAW] = 16};
    double codes = fmax(step_codes[output->encoding], 1) - 0.5 - output->dither;
    return ldexp(codes, 1 - (int)encoding_facts[output->encoding].bits);
}

void review_level(struct task *task, const struct audio *audio)
{
    const struct output *output = &audio->output;
    double peak = audio->score.ceiling * audio->gain;
    if (peak > 0 && peak < faintest_level(output))
        notify(task,
               "the audio is silent: its level, at most %.3g of full scale, rounds to 0 in %s",
               peak, encoding_words[output->encoding]);
}
