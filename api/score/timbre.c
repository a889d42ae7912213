#include "api/score/timbre.h"

bool timbre_equals(const struct timbre *a, const struct timbre *b)
{
    return a->decay_seconds == b->decay_seconds && a->am_hertz == b->am_hertz &&
           a->am_depth == b->am_depth;
}
