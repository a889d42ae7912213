/* White, pink and brown noise. The first two are sums of layers of uniform values.
 *
 * Layer k holds each of its values for 2^k samples, so its power lies mostly below the rate over
 * 2^k. White noise is layer 0 alone. With a layer for each octave, every octave has the same
 * power, and that is pink. The layers are staggered so that, besides layer 0, just one of them
 * changes at each sample. */
#include "internal/noise.h"
#include "internal/fixed.h"

/* The slowest layer changes at most SLOWEST_HERTZ times a second. */
enum { MAX_LAYERS = 16, SLOWEST_HERTZ = 12 };

/* Equal weights would ripple by a decibel near the ends of the range. These were fitted to keep
 * every third of an octave from 25 Hz to 16 kHz within 0.3 dB, at 44.1 kHz and above. */
static ISINE_ROM uint8_t fastest_weights[] = {69, 73, 63, 65, 61};
enum { MIDDLE_WEIGHT = 64, SLOWEST_WEIGHT = 67 };

struct layers {
    uint32_t count;
    int32_t peaks_q29[MAX_LAYERS];
    uint64_t origins[MAX_LAYERS]; /* where each starts in the one endless run of random bits */
};

static uint32_t count_layers(const isine_noise *noise)
{
    uint32_t count = 1;
    while (noise->is_pink && count < MAX_LAYERS &&
           noise->sample_rate >> (count - 1) > SLOWEST_HERTZ)
        count++;
    return count;
}

static uint32_t weight_of(uint32_t layer, uint32_t count)
{
    if (layer < sizeof fastest_weights)
        return fastest_weights[layer];
    return layer == count - 1 ? SLOWEST_WEIGHT : MIDDLE_WEIGHT;
}

/* Rounded down. */
static uint32_t square_root(uint64_t square)
{
    uint32_t root = 0;
    for (uint32_t bit = UINT32_C(1) << 31; bit > 0; bit >>= 1)
        if ((uint64_t)(root | bit) * (root | bit) <= square)
            root |= bit;
    return root;
}

/* A uniform value that peaks at p has the power p^2 / 3, and a sine of amplitude a has a^2 / 2.
 * So the peaks are a * weight / sqrt(2/3 * the sum of the squared weights). */
static void plan_layers(const isine_noise *noise, struct layers *layers)
{
    uint32_t count = count_layers(noise);
    uint64_t squares = 0;
    for (uint32_t layer = 0; layer < count; layer++)
        squares += (uint64_t)weight_of(layer, count) * weight_of(layer, count);
    uint32_t divisor_q20 = square_root((squares << 41) / 3);
    uint64_t amplitude_q49 = (uint64_t)clamp(noise->amplitude_q30, 0, ISINE_ONE) << 19;

    layers->count = count;
    for (uint32_t layer = 0; layer < count; layer++) {
        layers->peaks_q29[layer] = (int32_t)(amplitude_q49 * weight_of(layer, count) / divisor_q20);
        layers->origins[layer] = noise_at(noise_at(noise->seed) + layer);
    }
}

static int64_t uniform_q31(uint64_t index)
{
    return (int32_t)(noise_at(index) >> 32);
}

/* Layer k changes at the indices whose lowest set bit is bit k - 1. */
static int32_t layer_q30(const struct layers *layers, uint32_t layer, uint64_t index)
{
    uint64_t held = (index + (UINT32_C(1) << layer) / 2) >> layer;
    return (int32_t)round_shift(
        uniform_q31(layers->origins[layer] + held) * layers->peaks_q29[layer], 30);
}

/* The layer that changes at this index, or `count` if none of them does. */
static uint32_t changing_layer(uint64_t index, uint32_t count)
{
    uint32_t layer = 1;
    while (layer < count && (index >> (layer - 1)) % 2 == 0)
        layer++;
    return layer;
}

void isine_noise_render(const isine_noise *noise, uint64_t first, int32_t *samples_q30,
                        size_t count)
{
    struct layers layers;
    plan_layers(noise, &layers);
    int32_t held_q30[MAX_LAYERS];
    int64_t held_sum_q30 = 0;
    for (uint32_t layer = 1; layer < layers.count; layer++) {
        held_q30[layer] = layer_q30(&layers, layer, first);
        held_sum_q30 += held_q30[layer];
    }
    for (size_t i = 0; i < count; i++) {
        uint32_t layer = changing_layer(first + i, layers.count);
        if (layer < layers.count) {
            held_sum_q30 -= held_q30[layer];
            held_q30[layer] = layer_q30(&layers, layer, first + i);
            held_sum_q30 += held_q30[layer];
        }
        samples_q30[i] = saturate_s32(held_sum_q30 + layer_q30(&layers, 0, first + i));
    }
}

int64_t isine_noise_peak_q30(const isine_noise *noise)
{
    struct layers layers;
    plan_layers(noise, &layers);
    int64_t peak_q30 = 0;
    for (uint32_t layer = 0; layer < layers.count; layer++)
        peak_q30 += 2 * (int64_t)layers.peaks_q29[layer];
    return peak_q30;
}

/* ---- Brown noise ----
 *
 * It is white noise through a leaky integrator, but a filter would have to run from the start. So
 * it is drawn by midpoint displacement: independent values far apart, and between any two a middle
 * that leans on both as the filter's would. If samples 2^k apart have the correlation r, that is
 * r / (1 + r^2) times their sum, plus noise with (1 - r^2) / (1 + r^2) of the power. */

enum {
    LEAK =
        63, /* pi times the corner's 20 Hz, which is low enough to cost 0.5 dB from 44 to 88 Hz */
    SQRT_3_2_Q15 = 40132 /* the peak of a uniform value that has the power of a sine of 1 */
};

struct brown {
    uint64_t origin;
    uint32_t top; /* the level at which values are independent */
    struct level {
        int32_t lean_q30, peak_q28; /* for a value midway between two of the level above */
        int32_t ends_q28[2];        /* the multiples of 2^k before and after the present index */
    } levels[MAX_LAYERS];
};

static void plan_brown(const isine_noise *noise, struct brown *brown)
{
    const int64_t negligible_q30 = ISINE_ONE / 128;
    int64_t rate = clamp(noise->sample_rate, LEAK, UINT32_MAX);
    int64_t r_q30 = (rate - LEAK) * ISINE_ONE / (rate + LEAK);
    int64_t peak_q28 = clamp(noise->amplitude_q30, 0, ISINE_ONE) * SQRT_3_2_Q15 >> 17;
    brown->origin = noise_at(noise_at(noise->seed) + MAX_LAYERS);
    for (brown->top = 0; brown->top + 1 < MAX_LAYERS && r_q30 > negligible_q30; brown->top++) {
        struct level *level = &brown->levels[brown->top];
        int64_t square_q30 = r_q30 * r_q30 >> 30;
        int64_t share_q30 = (ISINE_ONE - square_q30) * ISINE_ONE / (ISINE_ONE + square_q30);
        level->lean_q30 = (int32_t)(r_q30 * ISINE_ONE / (ISINE_ONE + square_q30));
        level->peak_q28 = (int32_t)(peak_q28 * square_root((uint64_t)share_q30 << 30) >> 30);
        r_q30 = square_q30;
    }
    brown->levels[brown->top].lean_q30 = 0;
    brown->levels[brown->top].peak_q28 = (int32_t)peak_q28;
}

static int32_t displace_q28(const struct brown *brown, uint32_t k, uint64_t index, int64_t sum_q28)
{
    const struct level *level = &brown->levels[k];
    return (int32_t)round_shift(
        2 * sum_q28 * level->lean_q30 + uniform_q31(brown->origin + index) * level->peak_q28, 31);
}

/* The value at an index. The levels from `k` up must already lie around it. */
static int32_t descend_q28(struct brown *brown, uint32_t k, uint64_t index)
{
    if (k > brown->top) {
        k = brown->top;
        for (uint32_t end = 0; end < 2; end++)
            brown->levels[k].ends_q28[end] = displace_q28(brown, k, ((index >> k) + end) << k, 0);
    }
    while (k-- > 0) {
        const int32_t *outer_q28 = brown->levels[k + 1].ends_q28;
        uint32_t half = (uint32_t)(index >> k) & 1;
        brown->levels[k].ends_q28[half] = outer_q28[half];
        brown->levels[k].ends_q28[1 - half] =
            displace_q28(brown, k, (index >> k | 1) << k, (int64_t)outer_q28[0] + outer_q28[1]);
    }
    return brown->levels[0].ends_q28[0];
}

/* A sampled integrator rises above its line near half the rate, which mixing in an eighth of the
 * sample before takes back. */
void isine_brown_noise_render(const isine_noise *noise, uint64_t first, int32_t *samples_q30,
                              size_t count)
{
    struct brown brown;
    plan_brown(noise, &brown);
    int64_t before_q28 = descend_q28(&brown, MAX_LAYERS, first - 1);
    for (size_t i = 0; i < count; i++) {
        int64_t value_q28 = descend_q28(&brown, changing_layer(first + i, MAX_LAYERS), first + i);
        samples_q30[i] = saturate_s32((7 * value_q28 + before_q28) / 2);
        before_q28 = value_q28;
    }
}

int64_t isine_brown_noise_peak_q30(const isine_noise *noise)
{
    struct brown brown;
    plan_brown(noise, &brown);
    int64_t peak_q28 = 0;
    for (uint32_t k = brown.top + 1; k-- > 0;) {
        int64_t leant_q28 = round_shift(2 * peak_q28 * brown.levels[k].lean_q30, 30);
        peak_q28 = clamp(leant_q28 + brown.levels[k].peak_q28 + 1, peak_q28, INT64_MAX);
    }
    return 4 * peak_q28;
}
