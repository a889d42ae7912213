/* The notes of one tone: a frequency, level, phase and channel for each. */
#ifndef API_READERS_TONES_NOTES_H
#define API_READERS_TONES_NOTES_H

#include "api/readers/tones/step_builder.h"

/* Decimal fractions that add up to a limit can pass it by this much of it in binary. */
#define SUM_TOLERANCE 1e-12

/* Gives the newest step, of which `step` is a copy, the notes in the fields of a tone. */
bool add_notes(struct sequence *sequence, const struct field_set *tone, const struct step *step);

#endif
