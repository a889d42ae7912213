/* Keeping the heap small. Only glibc's allocator needs this, and only it has these calls. */
#include "server/system.h"

#include <malloc.h>

/* Free memory that all the arenas together may keep, so that it need not be faulted in again for
 * each request. Each must have room for the blocks of a few downloads. */
enum { KEPT_BYTES = 64 << 20, MOST_ARENAS = 16 };

/* Blocks this large, such as a long document's, get mappings that end when they are freed. An arena
 * would keep their address space for as long as any small block lay above them. */
enum { OWN_MAPPING_BYTES = 1 << 20 };

void heap_tune(uint32_t threads)
{
#ifdef __GLIBC__
    int arenas = threads < MOST_ARENAS ? (int)threads : MOST_ARENAS;
    int share = KEPT_BYTES / arenas;
    mallopt(M_ARENA_MAX, arenas);
    mallopt(M_TRIM_THRESHOLD, share);
    mallopt(M_TOP_PAD, share / 8);
    mallopt(M_MMAP_THRESHOLD, OWN_MAPPING_BYTES);
#else
    (void)threads;
#endif
}

/* free() returns only the top of an arena. What lies below a block in use must be asked for. */
void heap_give_back(size_t used, size_t *high_water)
{
    if (used > *high_water)
        *high_water = used;
    if (*high_water - used < KEPT_BYTES / 2)
        return;
    *high_water = used;
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}
