/* Several values in one string: "440+480", which a query delivers as "440 480". */
#ifndef API_FIELDS_LIST_SPLITTER_H
#define API_FIELDS_LIST_SPLITTER_H

#include "api/fields/parse_value.h"

enum { MAX_PIECE = 48 };

/* Start with the whole string as `rest`. */
struct list_splitter {
    const char *rest;
    char piece[MAX_PIECE];
};

/* Whether the text is two or more of the field's values, between pluses, spaces or commas. */
bool is_list(const struct field *field, const char *text);

/* Moves the next value into `piece`. False at the end, or if what follows is no value. */
bool splitter_next(const struct field *field, struct list_splitter *splitter);

/* A space may also mark thousands. Refuses "1 200", which is as likely to be one frequency as two,
 * and sets *joined to 50100 for "50 100", which is not. */
bool check_thousands(struct task *task, const struct field *field, const char *text,
                     const struct path *path, double *joined);

#endif
