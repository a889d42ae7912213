#include "api/phrase/c_header.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "api/base/utf8.h"

enum { BYTES_PER_LINE = 16 };

#define OPENING                                                                                    \
    "/* Phrases at %" PRIu32 " Hz, made by isine pack. isine_talker_start() plays one. */\n"       \
    "#ifndef ISINE_PHRASES_%016" PRIX64 "\n"                                                       \
    "#define ISINE_PHRASES_%016" PRIX64 "\n\n"                                                     \
    "#include <stdint.h>\n\n"                                                                      \
    "#ifdef __GNUC__\n"                                                                            \
    "#define ISINE_MAYBE_UNUSED __attribute__((unused))\n"                                         \
    "#else\n"                                                                                      \
    "#define ISINE_MAYBE_UNUSED\n"                                                                 \
    "#endif\n\n"

PRINTF_LIKE(3) static bool print(struct task *task, struct bytes *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *room = bytes_room(task, SCRATCH, text, size);
    if (!room)
        return false;
    va_start(arguments, format);
    text->size += (size_t)vsnprintf(room, size + 1, format, arguments);
    va_end(arguments);
    return true;
}

/* A file's name has no slash, so it can neither end the comment nor start another. */
static bool print_array(struct task *task, struct bytes *text, const struct c_array *array)
{
    char file_name[256];
    utf8_escape(array->file_name, file_name, sizeof file_name);
    if (!print(task, text, "/* %s: %.2f s */\nISINE_MAYBE_UNUSED\nstatic const uint8_t %s[] = {",
               file_name, array->seconds, array->name))
        return false;
    for (size_t i = 0; i < array->phrase.size; i++)
        if (!print(task, text, "%s0x%02x,", i % BYTES_PER_LINE ? " " : "\n    ",
                   (uint8_t)array->phrase.data[i]))
            return false;
    return print(task, text, "\n};\n\n");
}

static uint64_t fnv1a(struct bytes text)
{
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (size_t i = 0; i < text.size; i++)
        hash = (hash ^ (uint8_t)text.data[i]) * UINT64_C(0x100000001B3);
    return hash;
}

/* The guard is named for the content. Were it named for the file, en/words.h would silently hide
 * fr/words.h. */
bool c_header_print(struct task *task, const struct c_array *arrays, size_t count,
                    uint32_t sample_rate, struct bytes *text)
{
    struct bytes body = {0};
    for (size_t i = 0; i < count; i++)
        if (!print_array(task, &body, &arrays[i]))
            return false;
    uint64_t hash = fnv1a(body);
    return print(task, text, OPENING, sample_rate, hash, hash) &&
           bytes_append(task, SCRATCH, text, body.data, body.size) && print(task, text, "#endif\n");
}
