/* Telling measured phases from filler. SDIF has a column for the phase whether or not the writer
 * knew it, and reaching a meaningless phase at every point bends the pitch. */
#ifndef API_READERS_TRACKS_SDIF_PHASES_H
#define API_READERS_TRACKS_SDIF_PHASES_H

#include "api/readers/tracks/rows.h"

/* Whether the stated phases are those that the frequencies lead to, or there is too little to
 * tell. The rows must be sorted. */
bool phases_are_plausible(const struct rows *rows);

#endif
