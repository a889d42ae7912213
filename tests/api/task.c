#include "tests/suites.h"

START_TEST(the_budget_tells_busy_from_too_large)
{
    struct budget budget = {.limit = 10000};
    struct task tasks[3] = {{0}};
    for (size_t i = 0; i < COUNT_OF(tasks); i++)
        task_join_budget(&tasks[i], &budget);

    ck_assert_ptr_nonnull(task_alloc(&tasks[0], KEPT, 6000, 1));
    ck_assert_ptr_null(task_alloc(&tasks[1], SCRATCH, 6000, 1));
    ck_assert_int_eq(tasks[1].problem.fault, FAULT_BUSY);
    ck_assert_ptr_null(task_alloc(&tasks[2], KEPT, 20000, 1));
    ck_assert_int_eq(tasks[2].problem.fault, FAULT_TOO_LARGE);

    for (size_t i = 0; i < COUNT_OF(tasks); i++)
        task_end(&tasks[i]);
    ck_assert_uint_eq(budget.used, 0);
}

START_TEST(arrays_keep_their_items_as_they_grow_side_by_side)
{
    struct task task = {0};
    size_t *arrays[3] = {NULL};
    for (size_t i = 0; i < 3000; i++) {
        arrays[i % 3] = task_grow(&task, KEPT, arrays[i % 3], i / 3 + 1, sizeof(size_t));
        arrays[i % 3][i / 3] = i;
    }
    size_t wrong = 0;
    for (size_t i = 0; i < 3000; i++)
        wrong += arrays[i % 3][i / 3] != i;
    ck_assert_uint_eq(wrong, 0);
    ck_assert_ptr_null(task_alloc(&task, KEPT, SIZE_MAX / 2, 4));
    task_end(&task);
}

void task_tests(TCase *tests)
{
    tcase_add_test(tests, the_budget_tells_busy_from_too_large);
    tcase_add_test(tests, arrays_keep_their_items_as_they_grow_side_by_side);
}
