/* What a container, or a unit of systemd, allows this process. */
#ifndef SERVER_CGROUP_H
#define SERVER_CGROUP_H

/* INFINITY where there is no limit. */
struct allowance {
    double cores;
    double bytes;
};

/* The tightest limits of the process's control group and of those above it, in version 1 or 2.
 * `root` goes before /proc and /sys, and is "" but for tests. */
struct allowance cgroup_allowance(const char *root);

#endif
