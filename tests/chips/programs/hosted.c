/* The workloads under an operating system, and the best kernel there against the portable one. */
#include <stdio.h>

#include "tests/chips/programs/workload.h"
#include "tests/unit/core/kernel_checks.h"

void platform_print(const char *text)
{
    fputs(text, stdout);
}

uint32_t platform_instructions(void)
{
    return 0;
}

int main(int argc, char **argv)
{
    (void)argv;
    isine_kernel kernel = isine_kernel_best();
    fprintf(stderr, "%s\n", isine_kernel_name(kernel));
    run_workloads();
    /* Any argument asks for the comparison, which is slow under an emulator. */
    return argc > 1 && tones_that_differ(kernel) + glides_that_differ(kernel) +
                               conversions_that_differ(kernel) >
                           0;
}
