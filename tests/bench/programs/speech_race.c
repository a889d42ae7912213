/* race VOICE TEXT times flite's vocoder and each kernel of ours on the same tracks. It prints a
 * line for each, with the name and the milliseconds that a second of speech takes at best. */
#include <math.h>
#include <time.h>

#include "adapters/flite/front_end.h"
#include "adapters/flite/speak.h"

enum { ROUNDS = 25, FLITE = ISINE_KERNEL_NEON + 1, CONTENDERS };

static double cpu_milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static double time_one(const struct flite_tracks *tracks, int contender)
{
    cst_cg_db database = *tracks->voice;
    double start = cpu_milliseconds();
    cst_wave *wave = contender == FLITE
                         ? mlsa_resynthesis(tracks->spectra, tracks->strengths, &database, NULL, 0)
                         : flite_speak(tracks, (isine_kernel)contender, NULL);
    double cost = (cpu_milliseconds() - start) * wave->sample_rate / wave->num_samples;
    delete_wave(wave);
    return cost;
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    struct flite_tracks tracks = tracks_of(voice_named(argv[1]), argv[2]);
    double best[CONTENDERS] = {0};
    for (int round = 0; round < ROUNDS; round++)
        for (int i = 0; i < CONTENDERS; i++)
            if (i == FLITE || isine_kernel_usable((isine_kernel)i))
                best[i] = fmin(time_one(&tracks, i), round > 0 ? best[i] : INFINITY);

    for (int i = 0; i < CONTENDERS; i++)
        if (best[i] > 0)
            printf("%s %.4f\n", i == FLITE ? "flite" : isine_kernel_name((isine_kernel)i), best[i]);
    return 0;
}
