/* The one error type. It is filled in where a fault is found and shown unchanged, as a problem
 * document over HTTP and as a line on standard error. */
#ifndef API_BASE_PROBLEM_H
#define API_BASE_PROBLEM_H

#include <stddef.h>
#include <stdint.h>

#include "api/base/strings.h"

/* The numbers are HTTP's, which saves mapping them. */
enum fault {
    FAULT_NONE = 0,
    FAULT_INPUT = 400,
    FAULT_NOT_FOUND = 404,
    FAULT_METHOD = 405,
    FAULT_TIMEOUT = 408,
    FAULT_PRECONDITION = 412,
    FAULT_TOO_LARGE = 413,
    FAULT_RANGE = 416,
    FAULT_ABANDONED = 499, /* never sent, since nobody is listening */
    FAULT_INTERNAL = 500,
    FAULT_BUSY = 503,
};

/* Where in a request a value sits, such as steps[3].frequency. It is a chain of stack frames, and
 * costs nothing until an error spells it out. */
struct path {
    const struct path *parent;
    const char *name; /* NULL for an item of an array */
    size_t index;
};

#define MEMBER(parent, name) (&(const struct path){(parent), (name), 0})
#define ITEM(parent, index) (&(const struct path){(parent), NULL, (index)})
#define FIELD(name) MEMBER(NULL, name)

/* Appends the path to a string. */
void spell_path(const struct path *path, char *text, size_t size);

/* Both strings are valid UTF-8 on one line, whatever input they quote. */
struct problem {
    enum fault fault;
    char field[128];
    char detail[768];
};

/* The detail starts with the path, if there is one. The first problem set is the one kept. */
PRINTF_LIKE(4)
void problem_set(struct problem *problem, enum fault fault, const struct path *path,
                 const char *format, ...);

#endif
