/* Just enough to run the workloads on QEMU's 32-bit RISC-V machine "virt". */
#include "tests/chips/programs/workload.h"

/* From riscv.ld. */
extern volatile uint8_t uart;
extern volatile uint32_t finisher;

enum { FINISH_GOOD = 0x5555 };

void platform_print(const char *text)
{
    while (*text)
        uart = (uint8_t)*text++;
}

/* With -icount shift=0 the cycle counter counts instructions. The word is `rdcycle a0`, which not
 * every assembler takes for plain RV32I. */
uint32_t platform_instructions(void)
{
    register uint32_t count __asm__("a0");
    __asm__ volatile(".word 0xC0002573" : "=r"(count));
    return count;
}

/* QEMU has loaded the data and cleared the rest. */
__attribute__((used)) static void reset(void)
{
    run_workloads();
    finisher = FINISH_GOOD;
}

__asm__(".pushsection .start, \"ax\"\n"
        "la sp, stack_top\n"
        "j reset\n"
        ".popsection");
