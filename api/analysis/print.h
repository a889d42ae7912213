#ifndef API_ANALYSIS_PRINT_H
#define API_ANALYSIS_PRINT_H

#include "api/analysis/model.h"

/* Writes the model as JSON, a track to a line. */
bool print_tracks(struct task *task, const struct model *model, struct bytes *json);

#endif
