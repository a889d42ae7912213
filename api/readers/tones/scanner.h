/* What the readers of RTTTL and TGML share: a place in the text, and errors that name it. */
#ifndef API_READERS_TONES_SCANNER_H
#define API_READERS_TONES_SCANNER_H

#include "api/readers/tones/step_builder.h"

struct scanner {
    struct step_builder *builder;
    const char *text;
    const char *at; /* the next character, which is never white space */
};

struct scanner scan_begin(struct step_builder *builder, const char *text);

/* Moves to `at`, and past any white space there. */
void scan_move(struct scanner *scanner, const char *at);

/* Moves past `word`, in any letter case, if it comes next. */
bool scan_take(struct scanner *scanner, const char *word);

struct range {
    double least;
    double most;
    const char *description;
    bool is_digits; /* alone, with any spaces between them, as where a dot or an e may follow */
};

/* Moves past a number, or fails with the range's description. */
bool scan_number(struct scanner *scanner, const struct range *range, double *number);

/* Fails, saying what was expected at `at` and what stands there. */
bool scan_expect(const struct scanner *scanner, const char *at, const char *expected);

/* Adds the line and column of `at` to the problem that the task already has. False. */
bool scan_blame(const struct scanner *scanner, const char *at);

#endif
