#include "api/analysis/peaks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Long enough to part the harmonics of a low voice. */
#define WINDOW_SECONDS 0.025

/* A peak's merit is its power over this power of the recording's level around it. At 0 every
 * partial would go to the loudest band: the best ratio of signal to noise, with holes in the
 * spectrum that cost words. At 1 all bands would count alike. */
#define WHITENING 0.5
#define BAND_HERTZ 400.0

/* A peak this far below the best of its frame may be a side lobe; a later round will tell. */
#define SIDE_LOBE_POWER 0.01

/* Of the recording's largest sample: nothing fainter is worth a partial. */
#define FAINTEST 3e-5

bool peak_finder_open(struct task *task, const struct recording *recording,
                      struct peak_finder *finder)
{
    size_t half = (size_t)(WINDOW_SECONDS * recording->sample_rate / 2);
    /* Padding to twice the window makes a parabola a good fit to the top of a peak. */
    size_t size = (size_t)kiss_fftr_next_fast_size_real((int)(4 * half));
    size_t fft_bytes = 0;
    kiss_fftr_alloc((int)size, 0, NULL, &fft_bytes);
    void *fft = NULL;
    *finder = (struct peak_finder){recording, .half_window = half, .size = size};
    if (!(fft = task_alloc(task, KEPT, fft_bytes, 1)) ||
        !(finder->window = task_alloc(task, KEPT, half, sizeof *finder->window)) ||
        !(finder->padded = task_alloc(task, KEPT, size, sizeof *finder->padded)) ||
        !(finder->bins = task_alloc(task, KEPT, size / 2 + 1, sizeof *finder->bins)) ||
        !(finder->power_below =
              task_alloc(task, KEPT, size / 2 + 2, sizeof *finder->power_below)) ||
        !(finder->peaks = task_alloc(task, KEPT, size / 2, sizeof *finder->peaks)))
        return false;
    finder->fft = kiss_fftr_alloc((int)size, 0, fft, &fft_bytes);

    /* A Hann window, scaled so that a sine's peak is its amplitude. */
    for (size_t i = 0; i < half; i++)
        finder->window[i] = (float)((1 + cos(M_PI * (double)i / (double)half)) / (double)half);
    for (size_t i = 0; i < recording->count; i++)
        finder->least_amplitude =
            fmax(finder->least_amplitude, FAINTEST * (double)fabsf(recording->samples[i]));
    return true;
}

/* The centre goes first in the transform, so that phases come out as they are there. */
static void transform(struct peak_finder *finder, const float *samples, size_t centre)
{
    memset(finder->padded, 0, finder->size * sizeof *finder->padded);
    for (size_t i = 0; i < finder->half_window; i++) {
        if (centre + i < finder->recording->count)
            finder->padded[i] = samples[centre + i] * finder->window[i];
        if (i > 0 && i <= centre)
            finder->padded[finder->size - i] = samples[centre - i] * finder->window[i];
    }
    kiss_fftr(finder->fft, finder->padded, finder->bins);
}

/* Never 0, so that it has a logarithm. */
static double power_at(const struct peak_finder *finder, size_t bin)
{
    double real = (double)finder->bins[bin].r;
    double imaginary = (double)finder->bins[bin].i;
    return real * real + imaginary * imaginary + 1e-40;
}

static double level_around(const struct peak_finder *finder, size_t bin)
{
    size_t reach = (size_t)(BAND_HERTZ * (double)finder->size / finder->recording->sample_rate);
    size_t low = bin > reach ? bin - reach : 0;
    size_t high = bin + reach < finder->size / 2 ? bin + reach : finder->size / 2;
    return fmax(finder->power_below[high + 1] - finder->power_below[low], 1e-30) /
           (double)(high + 1 - low);
}

static struct peak measure_peak(const struct peak_finder *finder, size_t bin)
{
    double left = log(power_at(finder, bin > 0 ? bin - 1 : 1));
    double middle = log(power_at(finder, bin));
    double right = log(power_at(finder, bin + 1));
    double curvature = left - 2 * middle + right;
    double shift = curvature < 0 ? (left - right) / (2 * curvature) : 0;
    double power = power_at(finder, bin);
    /* The transform gives a cosine's phase, a quarter turn behind the sine's. */
    double turns =
        atan2((double)finder->bins[bin].i, (double)finder->bins[bin].r) / (2 * M_PI) + 0.25;
    double hertz = ((double)bin + shift) * finder->recording->sample_rate / (double)finder->size;
    /* Recordings often have an offset. Its peak is its own mirror image, and so counts twice. */
    double amplitude = sqrt(power) / (bin > 0 ? 1 : 2);
    return (struct peak){
        {fmax(EDGE_HERTZ, hertz), amplitude, turns, NULL, NULL},
        power / pow(level_around(finder, bin), WHITENING),
    };
}

static int by_merit(const void *a, const void *b)
{
    const struct peak *left = a;
    const struct peak *right = b;
    return (left->merit < right->merit) - (left->merit > right->merit);
}

size_t find_peaks(struct peak_finder *finder, const float *residual, size_t centre)
{
    transform(finder, finder->recording->samples, centre);
    finder->power_below[0] = 0;
    for (size_t bin = 0; bin <= finder->size / 2; bin++)
        finder->power_below[bin + 1] = finder->power_below[bin] + power_at(finder, bin);

    transform(finder, residual, centre);
    double least_power = finder->least_amplitude * finder->least_amplitude;
    size_t count = 0;
    for (size_t bin = 0; bin < finder->size / 2; bin++) {
        double power = power_at(finder, bin);
        if (power > least_power && (bin == 0 || power > power_at(finder, bin - 1)) &&
            power >= power_at(finder, bin + 1))
            finder->peaks[count++] = measure_peak(finder, bin);
    }
    qsort(finder->peaks, count, sizeof *finder->peaks, by_merit);
    while (count > 0 && finder->peaks[count - 1].merit < SIDE_LOBE_POWER * finder->peaks[0].merit)
        count--;
    return count;
}
