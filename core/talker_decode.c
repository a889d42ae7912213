/* From a phrase's bytes to its frames: a binary range decoder, and the order of a frame's parts. */
#include "internal/talker.h"

static uint32_t next_byte(isine_talker *talker)
{
    return talker->next < talker->end ? *talker->next++ : 0;
}

void isine_talker_open(isine_talker *talker, const uint8_t *bytes, size_t size)
{
    talker->next = bytes;
    talker->end = bytes + size;
    talker->range = 1;
    talker->code = 0;
    phrase_start_frames(&talker->frame);
}

static uint32_t read_bit(isine_talker *talker, uint32_t chance)
{
    for (; talker->range >> 23 == 0; talker->range <<= 8)
        talker->code = talker->code << 8 | next_byte(talker);
    uint32_t split = (talker->range >> 8) * (256 - chance);
    if (talker->code < split) {
        talker->range = split;
        return 0;
    }
    talker->code -= split;
    talker->range -= split;
    return 1;
}

static int32_t read_number(isine_talker *talker, uint32_t expected_q4)
{
    uint32_t run = 0;
    while (run < PHRASE_LONGEST_RUN && read_bit(talker, phrase_run_chance(expected_q4, run)))
        run++;
    if (run == 0)
        return 0;
    uint32_t magnitude = 1;
    while (--run > 0)
        magnitude = magnitude << 1 | read_bit(talker, PHRASE_LOW_BIT_CHANCE);
    return read_bit(talker, PHRASE_EVEN_CHANCE) ? -(int32_t)magnitude : (int32_t)magnitude;
}

/* An index from 0 to below `count`, as a change from the last one. */
static uint8_t read_index(isine_talker *talker, uint32_t expected_q4, int32_t last, int32_t count)
{
    int32_t index = last + read_number(talker, expected_q4);
    if (index < 0)
        return 0;
    return (uint8_t)(index < count ? index : count - 1);
}

static void read_cepstrum(isine_talker *talker)
{
    struct isine_phrase_frame *frame = &talker->frame;
    uint32_t below_q6 = frame->recent_q6[0];
    for (uint32_t m = 0; m <= talker->order; m++) {
        int32_t change =
            read_number(talker, phrase_expected_change_q4(frame->recent_q6[m], below_q6));
        frame->cepstrum[m] = (int16_t)(phrase_prediction(frame, m) + change * talker->step);
        frame->recent_q6[m] = phrase_follow_q6(frame->recent_q6[m], change);
        below_q6 = phrase_follow_q6(below_q6, change);
    }
}

void isine_talker_decode(isine_talker *talker)
{
    struct isine_phrase_frame *frame = &talker->frame;
    uint32_t last = frame->sound;
    frame->sound = PHRASE_SILENT;
    if (!read_bit(talker, phrase_audible_chance(last)))
        return;
    frame->sound = PHRASE_UNVOICED;
    if (read_bit(talker, phrase_voiced_chance(last))) {
        frame->sound = PHRASE_VOICED;
        frame->cutoff =
            read_index(talker, phrase_expected_cutoff_q4(last), frame->cutoff, PHRASE_CUTOFFS);
        frame->pitch =
            read_index(talker, phrase_expected_pitch_q4(last), frame->pitch, PHRASE_PITCHES);
    }
    read_cepstrum(talker);
}
