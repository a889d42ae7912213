/* A phrase, on the core's talker. No gain is applied, so that its codes are those of a chip. */
#include "api/render/stretch.h"

/* A talker runs only forwards from the start, and so does the one command that plays phrases. */
void phrase_render(const struct stretch *stretch, isine_talker *talker, int32_t *samples_q30)
{
    const struct bytes *phrase = &stretch->score->phrase;
    if (stretch->offset == 0)
        isine_talker_start(talker, (const uint8_t *)phrase->data, phrase->size);

    int16_t codes[BLOCK_FRAMES] = {0};
    isine_talker_render(talker, codes, stretch->count);
    for (uint32_t i = 0; i < stretch->count; i++)
        samples_q30[i] = codes[i] * (ISINE_ONE / (INT16_MAX + 1));
}
