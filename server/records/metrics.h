/* Counters, and their text for Prometheus. */
#ifndef SERVER_METRICS_H
#define SERVER_METRICS_H

#include "server/routes/routes.h"

enum { COUNTED_STATUSES = 13, LATENCY_BUCKETS = 10 };

struct metrics {
    struct route_metrics {
        atomic_uint_least64_t requests[COUNTED_STATUSES];
        atomic_uint_least64_t latencies[LATENCY_BUCKETS];
        atomic_uint_least64_t nanoseconds;
    } routes[MAX_ROUTES];
    atomic_uint_least64_t samples;
    atomic_uint_least64_t in_flight;
    atomic_uint_least64_t dropped_log_lines;
};

void metrics_count(struct metrics *metrics, size_t route, uint32_t status, double seconds);

struct service;

/* In scratch memory, or NULL. */
const char *metrics_print(struct task *task, const struct service *service);

#endif
