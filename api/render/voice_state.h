/* The state of a voice between two of its frames, in the core's integers. */
#ifndef API_RENDER_VOICE_STATE_H
#define API_RENDER_VOICE_STATE_H

#include <isine.h>

#include "api/render/stretch.h"

/* `frame` points into the other members. */
struct voice_state {
    isine_vocoder_frame frame;
    isine_formant formants[MAX_FORMANTS];
    int32_t harmonics_q30[MAX_HARMONICS];
    int32_t cepstrum_q16[ISINE_MAX_ORDER + 1];
    isine_band bands[MAX_BANDS];
};

/* Fills in all but the phase, for a `fraction` of the way from 0 to 1 through the
 * sound. At 0 and 1 what is heard depends on that end alone, so two sounds agree on the frame
 * between them. */
void voice_state_at(const struct stretch *stretch, double fraction, struct voice_state *state);

#endif
