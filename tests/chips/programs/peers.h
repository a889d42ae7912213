/* What firmware commonly uses instead: a table of 256 points, with straight lines between them. */
#ifndef TESTS_CHIPS_PROGRAMS_PEERS_H
#define TESTS_CHIPS_PROGRAMS_PEERS_H

#include "core/internal/fixed.h"

/* tests/support/chips.py writes it. The first point is repeated at the end. */
extern ISINE_ROM int16_t plain_table_q15[257];

int16_t plain_sin_q15(uint16_t phase);
int16_t plain_dds_next(isine_dds *dds);

#endif
