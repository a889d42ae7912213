/* Preloaded into the server, this counts its allocations and fails the one that it is told to.
 * FAULT_CONTROL names a file of four 64-bit numbers, which the test maps too. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): glibc's own allocator */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);
void __libc_free(void *memory);
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

struct control {
    atomic_int_least64_t calls;
    atomic_int_least64_t failing_call;
    atomic_int_least64_t live_blocks;
    atomic_int_least64_t spares_codecs;
};

static struct control before_mapping;
static struct control *control = &before_mapping;

__attribute__((constructor)) static void map_control(void)
{
    const char *path = getenv("FAULT_CONTROL");
    int fd = path ? open(path, O_RDWR | O_CLOEXEC) : -1;
    void *mapped = mmap(NULL, sizeof *control, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (mapped == MAP_FAILED)
        abort();
    control = mapped;
    close(fd);
}

static bool is_in_codec(const void *caller)
{
    static const char *const names[] = {"libsndfile", "libFLAC", "libogg", "libopus", "libmp3lame"};
    Dl_info place;
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (dladdr(caller, &place) && strstr(place.dli_fname, names[i]))
            return true;
    return false;
}

static bool must_fail(const void *caller)
{
    if ((control->spares_codecs && is_in_codec(caller)) ||
        ++control->calls != control->failing_call)
        return false;
    errno = ENOMEM;
    return true;
}

static void *counted(void *memory)
{
    control->live_blocks += memory != NULL;
    return memory;
}

/* The parameters are named as in <stdlib.h>. */
void *malloc(size_t size)
{
    return must_fail(__builtin_return_address(0)) ? NULL : counted(__libc_malloc(size));
}

void *calloc(size_t nmemb, size_t size)
{
    return must_fail(__builtin_return_address(0)) ? NULL : counted(__libc_calloc(nmemb, size));
}

void *realloc(void *ptr, size_t size)
{
    if (must_fail(__builtin_return_address(0)))
        return NULL;
    return ptr ? __libc_realloc(ptr, size) : counted(__libc_malloc(size));
}

void free(void *ptr)
{
    control->live_blocks -= ptr != NULL;
    __libc_free(ptr);
}
