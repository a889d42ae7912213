/* Keeping the process's memory close to what its requests hold. */
#ifndef SERVER_HEAP_H
#define SERVER_HEAP_H

#include <stddef.h>
#include <stdint.h>

/* Call it before any thread starts. */
void heap_tune(uint32_t threads);

/* Call it now and then, from one thread, with the bytes in use. `high_water` starts at 0. */
void heap_give_back(size_t used, size_t *high_water);

#endif
