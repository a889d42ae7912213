/* Least-squares fitting of the model's points to the recording, through the very glides that will
 * play them. */
#ifndef API_ANALYSIS_FIT_H
#define API_ANALYSIS_FIT_H

#include "api/analysis/model.h"

struct fitter {
    struct model *model;
    isine_kernel kernel;
    float *residual; /* the recording less the model */

    /* Private: room for the two spans on either side of a point. */
    int64_t *mix_q50;
    int32_t *sine_q30;
    int32_t *cosine_q30;
    float *trial;
};

bool fitter_open(struct task *task, struct model *model, struct fitter *fitter);

/* Works the residual out again, after points have been added. */
void fitter_reset(struct fitter *fitter);

/* Improves each point of a frame in turn, holding all others still. */
void fit_frame(struct fitter *fitter, size_t frame);

#endif
