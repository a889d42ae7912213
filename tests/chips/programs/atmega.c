/* Just enough to run the workloads on an ATmega under simulate.c. */
#include "tests/chips/programs/atmega.h"
#include "tests/chips/programs/workload.h"

#define REGISTER(address) (*(volatile uint8_t *)(address)) /* NOLINT(performance-no-int-to-ptr) */

void platform_print(const char *text)
{
    while (*text)
        REGISTER(CONSOLE_ADDRESS) = (uint8_t)*text++;
}

uint32_t platform_instructions(void)
{
    uint32_t cycles = 0;
    REGISTER(CLOCK_ADDRESS) = 0;
    for (size_t i = 0; i < sizeof cycles; i++)
        cycles = cycles << 8 | REGISTER(CLOCK_ADDRESS);
    return cycles;
}

int main(void)
{
    run_workloads();
    __asm__ volatile("cli\n\tsleep"); /* the simulator stops here */
}
