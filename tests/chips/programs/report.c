#include "tests/chips/programs/report.h"

void print_hex(uint32_t number)
{
    char text[] = " 00000000";
    for (size_t i = 8; i > 0; i--, number >>= 4)
        text[i] = "0123456789abcdef"[number & 15];
    platform_print(text);
}

void report(const char *name, uint32_t (*run)(struct tally *tally))
{
    struct tally tally = {0};
    uint32_t units = run(&tally);
    platform_print(name);
    print_hex(tally.checksum);
    print_hex(units);
    print_hex(tally.instructions);
    platform_print("\n");
}
