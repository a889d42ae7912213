/* Speaks a sentence from flite-store. With -DPRINT_SAMPLES it prints each frame's samples. */
#include "core/examples/stored_speech.h"
#include "tests/chips/programs/report.h"

enum { HOP = STORED_HOP };

extern const struct stored_speech sentence;

static struct stored_player player;
static uint32_t slowest_frame;

static void listen(struct tally *tally, const int16_t samples[HOP])
{
    for (size_t i = 0; i < HOP; i++) {
        tally->checksum = tally->checksum * 31 + (uint16_t)samples[i];
#ifdef PRINT_SAMPLES
        print_hex((uint16_t)samples[i]);
        platform_print(i + 1 < HOP ? "" : "\n");
#endif
    }
}

static uint32_t speak(struct tally *tally)
{
    int16_t samples[HOP];
    COUNTED(tally, stored_start(&player, &sentence));
    for (uint32_t i = 1; i < sentence.count; i++) {
        uint32_t so_far = tally->instructions;
        COUNTED(tally, stored_play(&player, samples));
        if (tally->instructions - so_far > slowest_frame)
            slowest_frame = tally->instructions - so_far;
        listen(tally, samples);
    }
    return (sentence.count - 1) * HOP;
}

static uint32_t recall_slowest(struct tally *tally)
{
    tally->instructions = slowest_frame;
    return HOP;
}

void run_workloads(void)
{
    report("sentence", speak);
    report("slowest", recall_slowest);
}
