/* Playing flite's tracks on the voice. */
#ifndef ADAPTERS_FLITE_SPEAK_H
#define ADAPTERS_FLITE_SPEAK_H

#include "adapters/flite/frames.h"

/* Returns a wave that the caller deletes, or NULL if the listener asked to stop. The listener may
 * be NULL. Memory comes from flite, whose own error handler deals with a lack of it. */
cst_wave *flite_speak(const struct flite_tracks *tracks, isine_kernel kernel,
                      cst_audio_streaming_info *listener);

#endif
