/* Two spare registers of an ATmega, GPIOR0 and GPIOR1, to which simulate.c gives a meaning. */
#ifndef TESTS_CHIPS_PROGRAMS_ATMEGA_H
#define TESTS_CHIPS_PROGRAMS_ATMEGA_H

enum {
    CONSOLE_ADDRESS = 0x3E, /* a write prints a character */
    CLOCK_ADDRESS = 0x4A    /* a write notes the cycle count, and four reads give it, top first */
};

#endif
