#include "tests/unit/suites.h"

#include "server/records/metrics.h"

/* Check runs each test in a process of its own. */
static struct budget budget = {.limit = 99, .used = 5};
static atomic_uint_least32_t connections = 4;
static struct metrics metrics = {.connections = &connections, .budget = &budget};

static void assert_printed(const char *line)
{
    struct task task = {.limits = &no_limits};
    const char *text = metrics_print(&task, &metrics, (const char *[]){"other", "tone", NULL});
    ck_assert_msg(strstr(text, line), "%s", line);
    task_end(&task);
}

START_TEST(each_status_is_counted_as_itself)
{
    static const uint32_t statuses[] = {200, 204, 206, 304, 400, 404, 405, 408, 412,
                                        413, 414, 416, 431, 499, 500, 503, 505};
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        char line[80] = "";
        append(line, sizeof line, "{route=\"/tone\",status=\"%u\"} 1\n", (unsigned)statuses[i]);
        metrics_count(&metrics, 1, statuses[i], 0);
        assert_printed(line);
    }
    metrics_count(&metrics, 0, 501, 0);
    assert_printed("{route=\"other\",status=\"500\"} 1\n");
}

/* As Prometheus defines a histogram. */
START_TEST(a_bucket_holds_all_up_to_and_at_its_bound)
{
    metrics_count(&metrics, 1, 200, 0.5);
    metrics_count(&metrics, 1, 200, 0.75);
    metrics_count(&metrics, 1, 200, 60);
    assert_printed("_bucket{route=\"/tone\",le=\"0.1\"} 0\n");
    assert_printed("_bucket{route=\"/tone\",le=\"0.5\"} 1\n");
    assert_printed("_bucket{route=\"/tone\",le=\"10\"} 2\n");
    assert_printed("_bucket{route=\"/tone\",le=\"+Inf\"} 3\n");
    assert_printed("_sum{route=\"/tone\"} 61.250000000\n");
    assert_printed("_count{route=\"/tone\"} 3\n");
    assert_printed("_count{route=\"other\"} 0\n");
    assert_printed("# TYPE isine_request_duration_seconds histogram\n");
}

START_TEST(each_figure_has_its_name_and_type)
{
    metrics.samples = 1;
    metrics.dropped_log_lines = 2;
    metrics.in_flight = 3;
    assert_printed(" counter\nisine_samples_rendered_total 1\n");
    assert_printed(" counter\nisine_log_lines_dropped_total 2\n");
    assert_printed(" gauge\nisine_requests_in_flight 3\n");
    assert_printed(" gauge\nisine_connections 4\n");
    assert_printed(" gauge\nisine_request_memory_bytes 5\n");
    assert_printed("{version=\"" ISINE_VERSION "\",kernel=\"portable\"} 1\n");
}

void metrics_tests(TCase *tests)
{
    tcase_add_test(tests, each_status_is_counted_as_itself);
    tcase_add_test(tests, a_bucket_holds_all_up_to_and_at_its_bound);
    tcase_add_test(tests, each_figure_has_its_name_and_type);
}
