/* The bank: plans a glide for each partial once a frame, and mixes them on demand. */
#include "bank.h"
#include "glide.h"

/* Samples mixed at a time, on the stack. The size does not change the result. */
enum { MIX_BLOCK = ISINE_VECTORS ? 512 : 32 };

static const isine_target off = {0};

static int64_t to_q60(int32_t amplitude_q30)
{
    return (int64_t)amplitude_q30 * ISINE_ONE;
}

static uint64_t wide_phase(const isine_target *target)
{
    return (uint64_t)target->phase << 32;
}

static bool target_is_off(const isine_target *target)
{
    return (target->step == 0 && target->amplitude_q30 == 0) || target->step >= NYQUIST_STEP;
}

static bool glide_is_off(const isine_glide *glide)
{
    return glide->step == 0 && glide->chirp == 0 && glide->amplitude_q60 == 0;
}

/* A two's-complement distance, shared out over the samples of a frame. */
static uint64_t per_sample(uint64_t distance, uint32_t samples)
{
    return (uint64_t)((int64_t)distance / samples);
}

/* A step is the frequency halfway through its sample, which is half a chirp on. */
static uint64_t half_chirp(const isine_glide *glide)
{
    return (uint64_t)((int64_t)glide->chirp / 2);
}

static inline isine_glide plan(const isine_partial *partial, uint32_t samples)
{
    const isine_glide *now = &partial->glide;
    const isine_target *target = &partial->target;
    isine_glide glide = {
        .phase = now->phase,
        .step = now->step - half_chirp(now),
        .amplitude_q60 = now->amplitude_q60,
        .slope_q60 = (to_q60(target->amplitude_q30) - now->amplitude_q60) / samples,
    };
    if (target_is_off(target))
        return glide;

    if (glide_is_off(now)) {
        /* Nothing has been heard yet, so it can simply start where it needs to. */
        glide.step = target->step;
        glide.phase = target->has_phase ? wide_phase(target) - samples * target->step : 0;
        return glide;
    }

    glide.chirp = per_sample(target->step - glide.step, samples);
    glide.step += half_chirp(&glide);
    if (target->has_phase) {
        isine_glide end = glide;
        glide_skip(&end, samples);
        glide.step += per_sample(wide_phase(target) - end.phase, samples);
    }
    return glide;
}

isine_glide isine_partial_plan(const isine_partial *partial, uint32_t samples)
{
    return plan(partial, samples);
}

/* Lands exactly on the targets, so that what the divisions lost never adds up. */
static void arrive(isine_bank *bank)
{
    uint32_t used = 0;
    for (uint32_t i = 0; i < bank->used; i++) {
        isine_partial *partial = &bank->partials[i];
        const isine_target *target = &partial->target;
        partial->glide = (isine_glide){
            .phase = target->has_phase ? wide_phase(target) : partial->glide.phase,
            .step = target->step,
            .amplitude_q60 = to_q60(target->amplitude_q30),
        };
        if (!target_is_off(target))
            used = i + 1;
    }
    bank->used = used;
}

void isine_bank_launch(isine_bank *bank, uint32_t count, uint32_t samples)
{
    if (count > bank->used)
        bank->used = count;
    for (uint32_t i = 0; i < bank->used; i++) {
        isine_partial *partial = &bank->partials[i];
        if (i >= count || target_is_off(&partial->target))
            partial->target = off;
        if (samples > 0)
            partial->glide = plan(partial, samples);
    }
    bank->remaining = samples;
    if (samples == 0)
        arrive(bank);
}

void isine_bank_init(isine_bank *bank, isine_kernel kernel, isine_partial *partials,
                     uint32_t capacity)
{
    *bank = (isine_bank){.partials = partials, .capacity = capacity, .kernel = kernel};
    for (uint32_t i = 0; i < capacity; i++)
        partials[i] = (isine_partial){.target = off};
}

bool isine_bank_frame(isine_bank *bank, const isine_target *targets, uint32_t count,
                      uint32_t samples)
{
    if (count > bank->capacity)
        return false;
    for (uint32_t i = 0; i < count; i++)
        bank->partials[i].target = targets[i];
    isine_bank_launch(bank, count, samples);
    return true;
}

uint32_t isine_bank_remaining(const isine_bank *bank)
{
    return bank->remaining;
}

/* Renders up to `wanted` samples, stopping at the end of the frame. Returns how many. */
static uint32_t render_block(isine_bank *bank, int32_t *samples_q30, size_t wanted)
{
    uint32_t count = (uint32_t)min_size(wanted, MIX_BLOCK);
    if (bank->remaining > 0 && bank->remaining < count)
        count = bank->remaining;

    const struct kernel *loops = isine_loops(bank->kernel);
    _Alignas(ISINE_VECTORS ? 64 : 8) int64_t mix_q50[MIX_BLOCK];
    for (uint32_t i = 0; i < count; i++)
        mix_q50[i] = 0;
    for (uint32_t i = 0; i < bank->used; i++)
        glide_mix(&bank->partials[i].glide, loops, mix_q50, count);
    isine_mix_finish(bank->kernel, mix_q50, 0, samples_q30, count);

    if (bank->remaining > 0) {
        bank->remaining -= count;
        if (bank->remaining == 0)
            arrive(bank);
    }
    return count;
}

void isine_bank_render(isine_bank *bank, int32_t *samples_q30, size_t count)
{
    for (size_t done = 0; done < count;)
        done += render_block(bank, samples_q30 + done, count - done);
}

void isine_bank_render_s16(isine_bank *bank, int16_t *samples, size_t count)
{
    int32_t block_q30[MIX_BLOCK];
    for (size_t done = 0; done < count;) {
        uint32_t rendered = render_block(bank, block_q30, count - done);
        isine_to_s16(bank->kernel, block_q30, samples + done, rendered);
        done += rendered;
    }
}
