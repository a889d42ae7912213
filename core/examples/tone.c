/* One second of A4, as 16-bit samples at 48 kHz: ./tone | aplay -f S16_LE -r 48000 */
#include <isine.h>
#include <stdio.h>

enum { RATE = 48000, BLOCK = 480 };

int main(void)
{
    isine_osc osc;
    isine_osc_init(&osc, isine_kernel_best(), isine_step(440000, RATE), 0, ISINE_ONE / 2);

    for (uint32_t done = 0; done < RATE; done += BLOCK) {
        int16_t samples[BLOCK];
        isine_osc_render_s16(&osc, samples, BLOCK);
        if (fwrite(samples, sizeof samples, 1, stdout) != 1)
            return 1;
    }
    return fflush(stdout) != 0;
}
