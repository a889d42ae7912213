/* The bank as -DISINE_LEAN builds it, under other names, so that a program can have both. */
#ifndef TESTS_UNIT_CORE_LEAN_BANK_H
#define TESTS_UNIT_CORE_LEAN_BANK_H

#include <isine.h>

void lean_bank_init(isine_bank *bank, isine_kernel kernel, isine_partial *partials,
                    uint32_t capacity);
bool lean_bank_frame(isine_bank *bank, const isine_target *targets, uint32_t count,
                     uint32_t samples);
uint32_t lean_bank_remaining(const isine_bank *bank);
void lean_bank_render(isine_bank *bank, int32_t *samples_q30, size_t count);
void lean_bank_render_s16(isine_bank *bank, int16_t *samples, size_t count);

#endif
