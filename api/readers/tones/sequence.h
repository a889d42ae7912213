/* The ways to write the steps of a sequence. */
#ifndef API_READERS_TONES_SEQUENCE_H
#define API_READERS_TONES_SEQUENCE_H

#include "api/readers/tones/step_builder.h"

/* Adds one step, from the fields of a tone. */
bool add_tone(struct step_builder *builder, const struct field_set *tone);

/* The row and column frequencies of a telephone key. False if the character is none. */
bool key_hertz(char character, double hertz[2]);

/* These take the fields of the sequence. */
bool add_dtmf(struct step_builder *builder, const struct field_set *values);
bool add_indication(struct step_builder *builder, const struct field_set *values);
bool add_rtttl(struct step_builder *builder, const struct field_set *values);
bool add_tgml(struct step_builder *builder, const struct field_set *values);

#endif
