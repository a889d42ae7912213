#include "tests/unit/suites.h"

#include <string.h>

#include "api/base/text.h"
#include "api/base/utf8.h"

#define FILE_OF(literal) literal, sizeof(literal) - 1

static const struct {
    const char *bytes;
    size_t size;
    const char *text;   /* or NULL, and then */
    const char *detail; /* is in the problem */
} files[] = {
    {FILE_OF("\xEF\xBB\xBF{}"), "{}"},
    {FILE_OF("{\0}\0"), "{}"},
    {FILE_OF("\0{\0}"), "{}"},
    {FILE_OF("\xFF\xFE{\0\xE9\0"), "{\u00E9"},
    {FILE_OF("\xFE\xFF\0{\xD8\x34\xDD\x1E"), "{\U0001D11E"},
    {FILE_OF("\xFF\xFE\0\0{\0\0\0"), "{"},
    {FILE_OF("\0\0\0{"), "{"},
    {FILE_OF("{\0}"), NULL, "middle of a character"},
    {FILE_OF("{\0\x34\xD8"), NULL, "byte 2"},
    {FILE_OF("{}\r\n\r{\0}"), NULL, "line 3"},
};

START_TEST(files_decode_to_utf8)
{
    struct task task = {.limits = &no_limits};
    struct bytes file = {0};
    ck_assert(bytes_append(&task, SCRATCH, &file, files[_i].bytes, files[_i].size));
    ck_assert_pstr_eq(text_decode(&task, file), files[_i].text);
    if (files[_i].detail)
        ck_assert_ptr_nonnull(strstr(task.problem.detail, files[_i].detail));
    task_end(&task);
}

static const char *const escapes[][2] = {
    {"caf\u00E9 \U0001D11E", "caf\u00E9 \U0001D11E"},
    {"a\r\n\033[2J", "a\\x0D\\x0A\\x1B[2J"},
    {"\xE9t\xC3", "\\xE9t\\xC3"},
    {"\xC0\xAF\xED\xA0\x80", "\\xC0\\xAF\\xED\\xA0\\x80"},
    {"\xC2\x9B", "\\xC2\\x9B"},
};

START_TEST(quoted_input_becomes_plain_text)
{
    char escaped[64];
    utf8_escape(escapes[_i][0], escaped, sizeof escaped);
    ck_assert_str_eq(escaped, escapes[_i][1]);
}

void text_tests(TCase *tests)
{
    ADD_TABLE(tests, files_decode_to_utf8, files);
    ADD_TABLE(tests, quoted_input_becomes_plain_text, escapes);
}
