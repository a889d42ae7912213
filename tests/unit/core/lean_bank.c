#include "tests/unit/core/lean_bank.h"

#ifndef ISINE_LEAN
#define ISINE_LEAN
#endif

#define isine_bank_init lean_bank_init
#define isine_bank_frame lean_bank_frame
#define isine_bank_launch lean_bank_launch
#define isine_bank_remaining lean_bank_remaining
#define isine_bank_render lean_bank_render
#define isine_bank_render_s16 lean_bank_render_s16
#define isine_partial_plan lean_partial_plan

#include "core/bank.c" /* NOLINT(bugprone-suspicious-include) */
