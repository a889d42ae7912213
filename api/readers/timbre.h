/* The fields of a tone that make it more than a sine. */
#ifndef API_READ_TIMBRE_H
#define API_READ_TIMBRE_H

#include "api/readers/cadence.h"

/* Fills in the timbre of a step whose shape is known. Refuses fields that do not go together. */
bool read_timbre(const struct sequence *sequence, const struct values *tone, struct step *step);

#endif
