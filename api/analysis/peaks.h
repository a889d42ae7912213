/* Finding the partials that the model still lacks, as peaks in the spectrum of what it leaves. */
#ifndef API_ANALYSIS_PEAKS_H
#define API_ANALYSIS_PEAKS_H

#include <kiss_fftr.h>

#include "api/analysis/model.h"

struct peak {
    struct node node;
    double merit;
};

struct peak_finder {
    const struct recording *recording;
    double least_amplitude;
    size_t half_window;
    size_t size; /* of the transform */
    kiss_fftr_cfg fft;
    float *window; /* from its middle outwards */
    float *padded;
    kiss_fft_cpx *bins;
    double *power_below; /* the recording's, summed up to each bin */
    struct peak *peaks;
};

bool peak_finder_open(struct task *task, const struct recording *recording,
                      struct peak_finder *finder);

/* Leaves the peaks of `residual` around a sample in finder->peaks, best first; returns how many. */
size_t find_peaks(struct peak_finder *finder, const float *residual, size_t centre);

#endif
