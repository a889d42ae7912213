/* Reading a text file of numbers line by line. Blank lines and the kind of line end do not matter,
 * and every error names its line. */
#ifndef API_READERS_TRACKS_LINES_H
#define API_READERS_TRACKS_LINES_H

#include "api/readers/tracks/points.h"

struct lines {
    struct task *task;
    const char *text;
    const char *at;
};

/* Starts at the first line that is not blank. */
struct lines lines_begin(struct task *task, const char *text);

bool lines_at_end(const struct lines *lines);

/* Each of these takes the next thing on this line. `what` names it in an error. */
bool lines_number(struct lines *lines, const char *what, double *number);
bool lines_count(struct lines *lines, const char *what, size_t *count);
bool lines_words(struct lines *lines, const char *words);

/* Whether this word is next on the line. It is not taken. */
bool lines_sees(const struct lines *lines, const char *word);

/* Skips a character if it is next. */
void lines_allow(struct lines *lines, char separator);

/* Expects the end of this line, and moves to the next that is not blank. */
bool lines_next(struct lines *lines);

/* Refuses the line that holds `at`. Always false. */
bool lines_refuse(const struct lines *lines, const char *at, const char *reason);

#endif
