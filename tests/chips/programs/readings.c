/* Has the talking thermometer say READINGS, into a speaker that only takes a checksum. */
#include "core/examples/thermometer/thermometer.h"
#include "tests/chips/programs/report.h"

#ifndef READINGS
#define READINGS 21
#endif

static uint32_t checksum;
static uint32_t samples_written;

void speaker_write(const int16_t *samples, size_t count)
{
    for (size_t i = 0; i < count; i++)
        checksum = checksum * 31 + (uint16_t)samples[i];
    samples_written += (uint32_t)count;
}

static uint32_t speak(struct tally *tally)
{
    static const int32_t readings[] = {READINGS};
    for (size_t i = 0; i < sizeof readings / sizeof *readings; i++)
        COUNTED(tally, thermometer_say(readings[i]));
    tally->checksum = checksum;
    return samples_written;
}

void run_workloads(void)
{
    report("readings", speak);
}
