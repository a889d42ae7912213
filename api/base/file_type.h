/* Telling a kind of binary file from its first bytes, so that a refusal can name it. */
#ifndef API_BASE_FILE_TYPE_H
#define API_BASE_FILE_TYPE_H

#include "api/base/bytes.h"

enum file_class { FILE_COMPRESSED, FILE_RECORDING, FILE_DOCUMENT, FILE_MIDI, FILE_SDIF };

struct file_type {
    const char *name;
    enum file_class kind;
    const char *magic;
    size_t offset;
};

/* NULL for any other file. Free text, such as a ring tone's name, can start as one of these. */
const struct file_type *file_type_of(struct bytes file);

/* Refuses a file of the class FILE_COMPRESSED. Always false. */
bool refuse_compressed(struct task *task, const struct file_type *type);

#endif
