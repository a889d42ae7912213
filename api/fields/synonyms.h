/* Other ways to write a field's values, such as "stereo" for 2 and "pcm_s16le" for s16. */
#ifndef API_FIELDS_SYNONYMS_H
#define API_FIELDS_SYNONYMS_H

#include <stddef.h>

/* A list of these ends with one that has no meaning. A spelling that is listed under two meanings
 * is ambiguous, and is refused naming both. */
struct synonym {
    const char *meaning; /* as the field's own documentation writes it */
    const char *others;  /* a list, for list_next() */
};

/* The first entry of `synonyms` that lists the text, or NULL. Letter case and hyphens,
 * underscores or spaces within the text do not matter. `synonyms` may be NULL. */
const struct synonym *synonym_find(const struct synonym *synonyms, const char *text);

/* Room for the longest description, and a sentence beside it. */
enum { SYNONYMS_SIZE = 768 };

/* Appends those that are not ambiguous to a string: "mono for 1; stereo for 2". */
void describe_synonyms(const struct synonym *synonyms, char *text, size_t size);

#endif
