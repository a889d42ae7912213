/* Telling a file that holds just a tune from JSON and from a form. */
#ifndef API_READERS_DETECT_TUNE_H
#define API_READERS_DETECT_TUNE_H

#include "api/fields/schema.h"

/* The field that the text is a value of, "rtttl" or "tgml"; NULL if it looks like neither. It
 * looks only at the outline, so that the tune's own reader can name any mistake. */
const char *tune_field(struct field_group group, const char *text);

#endif
