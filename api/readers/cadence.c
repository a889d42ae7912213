#include "api/readers/cadence.h"

enum { MAX_WRITTEN_TONES = 100000 };

bool check_tone_count(const struct sequence *sequence, const char *field)
{
    return (sequence->steps.count <= MAX_WRITTEN_TONES &&
            sequence->steps.note_count <= MAX_WRITTEN_TONES) ||
           fail(sequence->task, FIELD(field),
                "that is more than %d tones; write it shorter, and use repeat", MAX_WRITTEN_TONES);
}
