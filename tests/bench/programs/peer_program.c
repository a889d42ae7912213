/* A whole program on libmvec, to set beside `isine tone`: writes SECONDS of the tone as raw. */
#include <stdlib.h>
#include <unistd.h>

#include "tests/bench/programs/peers.h"

enum { BLOCK = 1 << 18 }; /* the same bytes for each write as ours */

int main(int argc, char **argv)
{
    static _Alignas(64) int16_t samples[BLOCK];
    tone_fn *tone = __builtin_cpu_supports("avx512f") ? tone_libmvec_avx512 : tone_libmvec_avx2;
    uint64_t total = argc > 1 ? strtoull(argv[1], NULL, 10) * TONE_RATE : 0;
    for (uint64_t done = 0; done < total; done += BLOCK) {
        size_t count = total - done < BLOCK ? (size_t)(total - done) : BLOCK;
        tone(done, samples, count);
        if (write(STDOUT_FILENO, samples, 2 * count) != (ssize_t)(2 * count))
            return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
