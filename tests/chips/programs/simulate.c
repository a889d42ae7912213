/* Runs an AVR program under simavr, at 16 MHz.
 *
 *     simulate MCU PROGRAM           until it stops, with the registers of atmega.h
 *     simulate MCU PROGRAM CYCLES    for so long, and prints a line for each interrupt:
 *                                    "interrupt vector first-cycle cycles OCR2A" */
#include <inttypes.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <simavr/sim_io.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/chips/programs/atmega.h"

enum { HERTZ = 16000000, OCR2A_ADDRESS = 0xB3, VECTOR_BYTES = 4, VECTORS = 26 };

static void print_character(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)avr, (void)address, (void)context;
    putchar(value);
}

static void note_cycles(avr_t *avr, avr_io_addr_t address, uint8_t value, void *noted)
{
    (void)address, (void)value;
    *(uint32_t *)noted = (uint32_t)avr->cycle;
}

static uint8_t read_cycles(avr_t *avr, avr_io_addr_t address, void *context)
{
    (void)avr, (void)address;
    uint32_t *noted = context;
    uint8_t top = (uint8_t)(*noted >> 24);
    *noted <<= 8;
    return top;
}

static int run_to_the_end(avr_t *avr)
{
    static uint32_t noted;
    avr_register_io_write(avr, CONSOLE_ADDRESS, print_character, NULL);
    avr_register_io_write(avr, CLOCK_ADDRESS, note_cycles, &noted);
    avr_register_io_read(avr, CLOCK_ADDRESS, read_cycles, &noted);
    while (avr->state != cpu_Done && avr->state != cpu_Crashed)
        avr_run(avr);
    return avr->state == cpu_Crashed;
}

/* An interrupt lasts from the jump to its vector until interrupts are enabled again. */
static int trace_interrupts(avr_t *avr, uint64_t cycles)
{
    uint32_t vector = 0;
    uint64_t start = 0;
    while (avr->cycle < cycles) {
        int state = avr_run(avr);
        if (state == cpu_Done || state == cpu_Crashed)
            return 1;
        if (avr->pc < VECTORS * VECTOR_BYTES) {
            vector = avr->pc / VECTOR_BYTES;
            start = avr->cycle;
        } else if (vector > 0 && avr->sreg[S_I]) {
            printf("interrupt %" PRIu32 " %" PRIu64 " %" PRIu64 " %d\n", vector, start,
                   avr->cycle - start, avr->data[OCR2A_ADDRESS]);
            vector = 0;
        }
    }
    return 0;
}

int main(int argc, char **argv)
{
    static elf_firmware_t firmware;
    avr_t *avr = argc > 2 ? avr_make_mcu_by_name(argv[1]) : NULL;
    if (!avr || elf_read_firmware(argv[2], &firmware) != 0) {
        fputs("usage: simulate MCU PROGRAM [CYCLES]\n", stderr);
        return 2;
    }
    firmware.frequency = HERTZ;
    avr_init(avr);
    avr_load_firmware(avr, &firmware);
    return argc > 3 ? trace_interrupts(avr, strtoull(argv[3], NULL, 10)) : run_to_the_end(avr);
}
