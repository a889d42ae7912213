/* The values in HTS's files. Those have no header to say what they hold, so a file that cannot be
 * right is tried as each thing that it may be instead, in order to name the mistake. */
#ifndef API_READERS_VOICE_HTS_FILES_H
#define API_READERS_VOICE_HTS_FILES_H

#include "api/base/bytes.h"

/* HTS and SPTK write -1e10 as the ln f0 of an unvoiced frame. */
#define UNVOICED_BELOW (-1e9)

size_t hts_count(struct bytes file);
double hts_value(struct bytes file, size_t index);

/* Checks that each file holds at least one float, and only floats that it could. `frame_values`
 * is how many mgc has in a frame, for saying where a fault is, or 0 if that is not known. */
bool hts_check_files(struct task *task, struct bytes mgc, struct bytes lf0, size_t frame_values);

#endif
