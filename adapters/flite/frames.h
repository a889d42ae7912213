/* flite's tracks of floating-point numbers, as frames for the voice. */
#ifndef ADAPTERS_FLITE_FRAMES_H
#define ADAPTERS_FLITE_FRAMES_H

#include <flite/flite.h>

#include <flite/cst_cg.h>
#include <isine.h>

enum { FLITE_BANDS = 5 };

/* What flite hands to its vocoder. */
struct flite_tracks {
    const cst_track *spectra;   /* a row is the pitch in hertz, 0 if unvoiced, and then c[0] on */
    const cst_track *strengths; /* of the pitch in each band; NULL for a voice that has none */
    const cst_cg_db *voice;
    int dropped_terms; /* how many of the last coefficients to leave out, for speed */
};

/* One row of the tracks at a time. `frame` points into the reader, which must not be moved. */
struct flite_reader {
    const struct flite_tracks *tracks;
    double offsets[ISINE_MAX_ORDER + 1]; /* what flite's gain and band filters add to a cepstrum */
    isine_vocoder_frame frame;
    int32_t coefficients_q16[ISINE_MAX_ORDER + 1];
    isine_band bands[FLITE_BANDS];
};

/* The reader keeps `tracks`. */
void flite_reader_init(struct flite_reader *reader, const struct flite_tracks *tracks);

/* The frame lasts until the next call. */
const isine_vocoder_frame *flite_read(struct flite_reader *reader, int row);

/* The samples from one row to the next. */
int flite_frame_samples(const struct flite_tracks *tracks);

/* How many partials a voice needs to play the tracks at their own rate. */
uint32_t flite_partials(const struct flite_tracks *tracks);

#endif
