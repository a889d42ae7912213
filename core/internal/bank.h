/* The steps of isine_bank_frame(), for a voice that works its targets out in place. */
#ifndef ISINE_BANK_H
#define ISINE_BANK_H

#include "fixed.h"

/* The glide that takes a partial from where it is to its target, in at least one sample. */
ISINE_INTERNAL isine_glide isine_partial_plan(const isine_partial *partial, uint32_t samples);

/* Starts a frame towards the targets already stored in the first `count` partials. */
ISINE_INTERNAL void isine_bank_launch(isine_bank *bank, uint32_t count, uint32_t samples);

#endif
