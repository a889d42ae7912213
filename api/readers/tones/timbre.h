/* The fields of a tone that make it more than a sine. */
#ifndef API_READERS_TONES_TIMBRE_H
#define API_READERS_TONES_TIMBRE_H

#include "api/readers/tones/step_builder.h"

/* Refuses fields that do not go together. */
bool read_timbre(const struct sequence *sequence, const struct field_set *tone,
                 struct timbre *timbre);

/* For a seed where there is no noise. `parent` holds the field. */
bool refuse_seed(struct task *task, const struct path *parent);

#endif
