/* Guessing what a misspelt name was meant to be. */
#ifndef API_FIELDS_SUGGEST_H
#define API_FIELDS_SUGGEST_H

#include "api/fields/schema.h"

/* Each returns the likeliest name, or NULL if none is close. */
const char *suggest_field(struct field_group group, const char *typed);
const char *suggest_word(const char *const *words, const char *typed);

#endif
