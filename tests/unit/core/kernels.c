#include "tests/unit/core/kernel_checks.h"
#include "tests/unit/suites.h"

START_TEST(kernel_gives_the_portable_bits)
{
    isine_kernel kernel = (isine_kernel)_i;
    ck_assert_uint_eq(tones_that_differ(kernel), 0);
    ck_assert_uint_eq(glides_that_differ(kernel), 0);
    ck_assert_uint_eq(conversions_that_differ(kernel), 0);
}

#ifdef __x86_64__
START_TEST(detection_agrees_with_the_compiler)
{
    bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512dq");
    ck_assert(isine_kernel_usable(ISINE_KERNEL_AVX2) == (__builtin_cpu_supports("avx2") != 0));
    ck_assert(isine_kernel_usable(ISINE_KERNEL_AVX512) == has_avx512);
    ck_assert(!isine_kernel_usable(ISINE_KERNEL_NEON));
    ck_assert((isine_kernel_best() == ISINE_KERNEL_AVX512) == has_avx512);
}
#endif

void kernel_tests(TCase *tests)
{
    for (isine_kernel kernel = ISINE_KERNEL_PORTABLE; isine_kernel_name(kernel); kernel++)
        if (isine_kernel_usable(kernel))
            tcase_add_loop_test(tests, kernel_gives_the_portable_bits, (int)kernel,
                                (int)kernel + 1);
#ifdef __x86_64__
    tcase_add_test(tests, detection_agrees_with_the_compiler);
#endif
}
