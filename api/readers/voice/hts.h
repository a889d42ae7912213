/* A voice from the two files of HTS, Merlin and SPTK: raw little-endian floats with no header, of
 * mel-cepstra in one and the natural logarithm of f0 in the other. */
#ifndef API_READERS_VOICE_HTS_H
#define API_READERS_VOICE_HTS_H

#include "api/readers/readers.h"

/* The reading's values must have the fields of SCOPE_FRAME_FILES as well as those of a voice. */
bool read_hts(struct task *task, struct reading *reading, struct bytes mgc, struct bytes lf0);

#endif
