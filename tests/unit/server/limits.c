/* The limits of the service at their edges, and the estimates of docs/operations.md. */
#include "tests/unit/suites.h"

#include "api/request.h"

static bool is_taken(struct limits limits, isine_kernel kernel, const char *text)
{
    struct task task = {&limits, kernel};
    struct bytes body = {0};
    struct audio audio;
    bool is_read = bytes_append(&task, SCRATCH, &body, text, strlen(text)) &&
                   audio_read(&task, kind_find("tone"), NULL, body, NULL, &audio);
    task_end(&task);
    return is_read;
}

#define MINUTE "duration=60&frequency=440&"
#define FRAMES (60 * 48000.0)

static const struct {
    const char *request;
    isine_kernel kernel;
    double work;
    double bytes;
    double nanoseconds; /* for each frame */
} costs[] = {
    {MINUTE, ISINE_KERNEL_AVX2, 1, 2, 0.6 + 2},
    {MINUTE, ISINE_KERNEL_PORTABLE, 1, 2, 3 + 2},
    {MINUTE "frequency=550&encoding=s24", ISINE_KERNEL_PORTABLE, 2, 3, 2 * 3 + 2},
    {MINUTE "channels=3&dither&encoding=ulaw", ISINE_KERNEL_PORTABLE, 1, 3, 3 + 3 * (2 + 4)},
    {MINUTE "format=flac", ISINE_KERNEL_PORTABLE, 1, 2, 3 + 2 + 25},
    {MINUTE "format=mp3", ISINE_KERNEL_PORTABLE, 1, 2, 3 + 2 + 200},
    {MINUTE "format=opus&channels=2", ISINE_KERNEL_PORTABLE, 1, 4, 3 + 2 * (2 + 12e6 / 48000)},
};

/* Starting a note adds a little work, which the 1% is for. */
START_TEST(a_request_is_taken_up_to_each_limit_and_no_further)
{
    struct limits enough = no_limits;
    enough.seconds = 60;
    enough.output_bytes = FRAMES * costs[_i].bytes;
    enough.work = 1.01 * FRAMES * costs[_i].work;
    enough.cpu_seconds = 1.01 * FRAMES * costs[_i].nanoseconds * 1e-9;
    ck_assert(is_taken(enough, costs[_i].kernel, costs[_i].request));

    struct limits short_of[] = {enough, enough, enough, enough};
    short_of[0].seconds -= 0.001;
    short_of[1].output_bytes -= 1;
    short_of[2].work *= 0.98;
    short_of[3].cpu_seconds *= 0.98;
    for (size_t i = 0; i < COUNT_OF(short_of); i++)
        ck_assert_msg(!is_taken(short_of[i], costs[_i].kernel, costs[_i].request), "%zu", i);
}

START_TEST(json_may_nest_as_deep_as_the_limit)
{
    struct limits limits = no_limits;
    limits.json_depth = 2;
    ck_assert(is_taken(limits, ISINE_KERNEL_PORTABLE, "{\"frequency\":[1],\"phase\":[2]}"));
    limits.json_depth = 1;
    ck_assert(!is_taken(limits, ISINE_KERNEL_PORTABLE, "{\"frequency\":[1]}"));
}

START_TEST(memory_may_be_used_to_the_last_byte)
{
    struct budget budget = {.limit = 1000};
    struct task first = {.limits = &no_limits};
    struct task second = first;
    ck_assert(task_reserve(&first, 100));
    task_join_budget(&first, &budget);
    task_join_budget(&second, &budget);
    ck_assert(task_reserve(&first, 500) && task_reserve(&second, 400));
    ck_assert(!task_reserve(&second, 1));
    task_end(&second);
    ck_assert(task_reserve(&first, 400) && !task_reserve(&first, 1));
    ck_assert(first.problem.fault == FAULT_TOO_LARGE && second.problem.fault == FAULT_BUSY);
    task_end(&first);
    ck_assert_uint_eq(budget.used, 0);
}

void limits_tests(TCase *tests)
{
    ADD_TABLE(tests, a_request_is_taken_up_to_each_limit_and_no_further, costs);
    tcase_add_test(tests, json_may_nest_as_deep_as_the_limit);
    tcase_add_test(tests, memory_may_be_used_to_the_last_byte);
}
