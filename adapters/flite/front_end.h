/* flite's front end: from text to the tracks that it hands its vocoder. */
#ifndef ADAPTERS_FLITE_FRONT_END_H
#define ADAPTERS_FLITE_FRONT_END_H

#include "adapters/flite/frames.h"

/* "slt", "rms" or "awb". Any other name ends the program. */
cst_voice *voice_named(const char *name);

/* The tracks last until the program ends. */
struct flite_tracks tracks_of(cst_voice *voice, const char *text);

#endif
