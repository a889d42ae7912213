/* What isine voice takes that /voice does not: the names of files to read its frames from. */
#ifndef SERVER_CLI_VOICE_H
#define SERVER_CLI_VOICE_H

#include "api/request.h"

/* A kind as its command has it. All but the voice are the same as their routes. */
struct kind kind_for_command(const struct kind *kind);

/* Refuses to write over a file that `flags` name. */
bool check_frame_files_differ(struct task *task, const cJSON *flags, const char *output);

#endif
