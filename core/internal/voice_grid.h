/* A cepstrum, sampled at equally spaced frequencies that each have a partial of a voice. */
#ifndef ISINE_VOICE_GRID_H
#define ISINE_VOICE_GRID_H

#include "voice_cepstrum.h"

/* Point 1 is at the spacing, as a first harmonic is. */
struct grid {
    uint32_t spacing_millihertz;
    uint32_t reach_millihertz; /* the room that a point needs below half the rate */
    isine_partial *partials;   /* every other one is the grid's */

    /* isine_grid_fill() sets these. */
    uint32_t played;       /* the points that are below half of both rates and fit the bank */
    int32_t gain_log2_q16; /* from the level of a point to its amplitude */
};

static inline isine_target *target_at(const struct grid *grid, uint32_t point)
{
    return &grid->partials[2 * (size_t)(point - 1)].target;
}

/* Leaves the phase of each point that is played in its target, and log2 of its level, in Q16, in
 * place of the amplitude. `envelope` is that of `cepstrum`. */
ISINE_INTERNAL void isine_grid_fill(struct grid *grid, const isine_voice *voice,
                                    const isine_cepstrum *cepstrum,
                                    const struct envelope *envelope);

#endif
