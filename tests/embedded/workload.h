/* The same use of the library on the host and on a Cortex-M0. */
#ifndef TESTS_WORKLOAD_H
#define TESTS_WORKLOAD_H

#include <isine.h>

/* Runs each job and reports it as "name checksum units instructions". */
void run_workloads(void);

/* With a space before it. */
void print_hex(uint32_t number);

/* The platform supplies these. */
void platform_print(const char *text);
uint32_t platform_instructions(void); /* a running count, or 0 */

#endif
