/* The checks that depend on the output's rate and channels, which the field table cannot make. */
#ifndef API_READERS_CHECKS_H
#define API_READERS_CHECKS_H

#include "api/fields/request_fields.h"
#include "api/score/score.h"

/* Below half the rate. */
bool check_hertz(struct task *task, const struct score *score, double hertz,
                 const struct path *path);

/* At least one sample, and within the limit. */
bool check_seconds(struct task *task, const struct score *score, double seconds,
                   const struct path *path);

/* These store the channel as a sound names it, if the output has it, and leave *channel as it is if
 * the values name none. The first is for one note among several. */
bool read_channel_at(struct task *task, const struct score *score, const struct field_set *values,
                     size_t index, uint8_t *channel);
bool read_channel(struct task *task, const struct score *score, const struct field_set *values,
                  uint8_t *channel);

#endif
