/* The steps from which the digest of a request is made. */
#ifndef API_SCORE_HASH_H
#define API_SCORE_HASH_H

#include <stdint.h>
#include <string.h>

/* One to one for a given word, so two inputs that differ in a single word never collide. */
static inline uint64_t stir(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ (hash >> 29);
}

static inline uint64_t stir_double(uint64_t hash, double number)
{
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    return stir(hash, bits);
}

#endif
