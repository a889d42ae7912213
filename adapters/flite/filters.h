/* flite passes its pulses and noise through five band filters, which do not add up to a flat
 * response: they dip by about 4 dB from 600 to 1800 Hz. Its voices are heard with that dip, and
 * without it their loudest vowels would clip. */
#ifndef ADAPTERS_FLITE_FILTERS_H
#define ADAPTERS_FLITE_FILTERS_H

#include "adapters/flite/frames.h"

/* Writes c[0] to c[order] of the mel-cepstrum that, added to a frame's, has the same effect.
 * The post-filter then deepens the dip a little. Allowing for that would upset the level. */
void flite_filters_cepstrum(const cst_cg_db *voice, double *cepstrum, uint32_t order);

#endif
