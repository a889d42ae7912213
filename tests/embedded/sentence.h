/* A sentence of flite's, as firmware would keep it in flash. The test writes the table. */
#ifndef TESTS_SENTENCE_H
#define TESTS_SENTENCE_H

#include <stdint.h>

enum { STORED_BANDS = 5, STORED_ORDER = 24 };

/* 5 ms of speech. */
struct stored_frame {
    uint16_t decihertz;
    uint16_t voicings_q14[STORED_BANDS];
    int16_t coefficients_q11[STORED_ORDER + 1];
};

extern const struct stored_frame stored_frames[];
extern const uint32_t stored_frame_count;

#endif
