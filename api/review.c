#include "api/review.h"

#include <math.h>

/* Channel 1 of 1 is an ordinary thing to ask for, but its name promises a side. */
static void review_channel(struct task *task, const struct values *values,
                           const struct output *output)
{
    const struct value *channel = &values->of[F_CHANNEL];
    const struct field *field = form_find(values->form, "channel");
    if (output->channels == 1 && channel->text && spelling_find(field->spellings, channel->text))
        notify(task, "channel: the output is mono, so it plays on both sides; set channels to 2");
}

/* The smallest peak that reaches the encoding's first step. Dither adds up to one code, and so
 * keeps any signal where a step is one code. */
static double faintest_level(const struct output *output)
{
    static const double step_codes[ENCODINGS] = {[ENC_ULAW] = 4, [ENC_ALAW] = 16};
    double codes = fmax(step_codes[output->encoding], 1) - 0.5 - output->dither;
    return ldexp(codes, 1 - (int)encoding_facts[output->encoding].bits);
}

static void review_level(struct task *task, const struct audio *audio)
{
    const struct output *output = &audio->output;
    double peak = audio->score.ceiling * audio->gain;
    if (peak > 0 && peak < faintest_level(output))
        notify(task,
               "the audio is silent: its level, at most %.3g of full scale, rounds to 0 in %s",
               peak, encoding_words[output->encoding]);
}

void review_audio(struct task *task, const struct values *values, const struct audio *audio)
{
    review_channel(task, values, &audio->output);
    review_level(task, audio);
}
