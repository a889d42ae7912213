/* Choosing a kernel. */
#include "kernel.h"

#define KERNEL(suffix)                                                                             \
    {                                                                                              \
        isine_tone_q30_##suffix, isine_tone_s16_##suffix, isine_glide_##suffix,                    \
            isine_narrow_##suffix, isine_to_s16_##suffix                                           \
    }

static const struct kernel kernels[] = {
    [ISINE_KERNEL_PORTABLE] = KERNEL(c),
#if ISINE_X86
    [ISINE_KERNEL_AVX2] = KERNEL(avx2),
    [ISINE_KERNEL_AVX512] = KERNEL(avx512),
#elif ISINE_NEON
    [ISINE_KERNEL_NEON] = KERNEL(neon),
#endif
};

static bool is_built(isine_kernel kernel)
{
    return (size_t)kernel < sizeof kernels / sizeof *kernels && kernels[kernel].glide;
}

const struct kernel *isine_loops(isine_kernel kernel)
{
    return &kernels[is_built(kernel) ? kernel : ISINE_KERNEL_PORTABLE];
}

bool isine_kernel_usable(isine_kernel kernel)
{
#if ISINE_X86
    return is_built(kernel) && isine_x86_supports(kernel);
#else
    return is_built(kernel);
#endif
}

isine_kernel isine_kernel_best(void)
{
    isine_kernel kernel = ISINE_KERNEL_NEON;
    while (!isine_kernel_usable(kernel))
        kernel = (isine_kernel)(kernel - 1);
    return kernel;
}

const char *isine_kernel_name(isine_kernel kernel)
{
    static const char names[][9] = {"portable", "avx2", "avx512", "neon"};
    return (size_t)kernel < sizeof names / sizeof *names ? names[kernel] : NULL;
}
