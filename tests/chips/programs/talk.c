/* Plays a phrase, 10 ms at a time. */
#include "tests/chips/programs/report.h"

extern const uint8_t phrase[];
extern const size_t phrase_size;

static isine_talker talker;
static int16_t samples[160];
static uint32_t slowest_frame;

static uint32_t frame_size(void)
{
    return isine_talker_rate(&talker) / 100;
}

static uint32_t talk(struct tally *tally)
{
    uint32_t total = 0;
    COUNTED(tally, isine_talker_start(&talker, phrase, phrase_size));
    for (size_t count = 1; count > 0; total += (uint32_t)count) {
        uint32_t so_far = tally->instructions;
        size_t wanted = (size_t)frame_size();
        COUNTED(tally, count = isine_talker_render(&talker, samples, wanted));
        if (tally->instructions - so_far > slowest_frame)
            slowest_frame = tally->instructions - so_far;
        for (size_t i = 0; i < count; i++)
            tally->checksum = tally->checksum * 31 + (uint16_t)samples[i];
    }
    return total;
}

static uint32_t recall_slowest(struct tally *tally)
{
    tally->instructions = slowest_frame;
    return frame_size();
}

void run_workloads(void)
{
    report("talk", talk);
    report("slowest", recall_slowest);
}
