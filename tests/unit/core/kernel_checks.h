/* Seeded comparisons of a kernel with the portable one. They need no test library, so that they
 * also run cross-compiled under an emulator. Each returns how many cases differed. */
#ifndef TESTS_UNIT_CORE_KERNEL_CHECKS_H
#define TESTS_UNIT_CORE_KERNEL_CHECKS_H

#include <isine.h>

/* Every offset into a block, and every size up to two blocks. */
uint32_t tones_that_differ(isine_kernel kernel);
uint32_t glides_that_differ(isine_kernel kernel);
uint32_t conversions_that_differ(isine_kernel kernel);

#endif
