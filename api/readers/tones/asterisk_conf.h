/* Recognising Asterisk's indications.conf, which people give in place of one of its tone lists. */
#ifndef API_READERS_TONES_ASTERISK_CONF_H
#define API_READERS_TONES_ASTERISK_CONF_H

#include "api/base/task.h"

/* Whether the text is that file, a section of it, or one of its lines. */
bool is_asterisk_conf(const char *text);

/* Always false. */
bool refuse_asterisk_conf(struct task *task, const struct path *path);

#endif
