/* A short cut for the bulk of a large request: the rows of a "points" member.
 *
 * cJSON takes about 100 ns and 64 bytes for each number, which would be most of the time and the
 * memory of /partials. So where such a member is nothing but short rows of plain numbers, they are
 * lifted out before cJSON sees the text. Anything else, errors included, is left to cJSON. */
#ifndef API_BASE_JSON_POINTS_H
#define API_BASE_JSON_POINTS_H

#include <cJSON.h>

#include "api/base/bytes.h"

enum { ROW_NUMBERS = 4 };

/* A short row is filled out with NaN, which JSON cannot spell. */
struct number_row {
    double numbers[ROW_NUMBERS];
};

/* All zero before the first use. */
struct lifted {
    struct bytes rest;  /* the text so far, with a marker where each table was */
    const char *copied; /* the original, up to which `rest` has it */
    struct number_row *rows;
    size_t row_count;
    size_t capacity;
};

/* If a table of points starts at *at, lifts it, moves past it, and adds its values to *values.
 * `text` is the start of the whole. False only if memory runs out. */
bool lift_points(struct task *task, struct lifted *lifted, const char *text, const char **at,
                 double *values);

/* The text for cJSON, or NULL if memory runs out. */
const char *lifted_text(struct task *task, struct lifted *lifted, const char *text);

/* Turns the markers in the tree into arrays that have no children, but rows. */
void attach_points(const struct lifted *lifted, cJSON *tree);

/* The rows of such an array, or NULL for any other value. */
const struct number_row *json_points(const cJSON *array, size_t *count);

#endif
