/* The files are laid out as the kernel's documentation of each version describes them. */
#include "tests/unit/suites.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "server/system.h"

#define GROUPS "proc/self/cgroup"
#define TOP "sys/fs/cgroup/"

static const struct {
    struct allowance allowance;
    const char *files[6][2];
} machines[] = {
    /* No control groups at all. */
    {{INFINITY, INFINITY}},
    /* Version 2 in Docker, without limits and with them. */
    {{INFINITY, INFINITY},
     {{GROUPS, "0::/\n"}, {TOP "cpu.max", "max 100000\n"}, {TOP "memory.max", "max\n"}}},
    {{1.5, 0x1p30},
     {{GROUPS, "0::/\n"}, {TOP "cpu.max", "75000 50000\n"}, {TOP "memory.max", "1073741824\n"}}},
    /* Version 2 under systemd: the tighter of a service and its slice. */
    {{2, 1e8},
     {{GROUPS, "0::/a.slice/b:c.service\n"},
      {TOP "a.slice/cpu.max", "200000 100000\n"},
      {TOP "a.slice/memory.max", "200000000\n"},
      {TOP "a.slice/b:c.service/cpu.max", "400000 100000\n"},
      {TOP "a.slice/b:c.service/memory.max", "100000000\n"}}},
    /* Version 1 in Docker, where the group is mounted as the top. */
    {{0.5, 0x1p29},
     {{GROUPS, "5:memory:/docker/1f\n3:cpu,cpuacct:/docker/1f\n1:name=systemd:/\nnonsense\n"},
      {TOP "cpu,cpuacct/cpu.cfs_quota_us", "50000\n"},
      {TOP "cpu,cpuacct/cpu.cfs_period_us", "100000\n"},
      {TOP "memory/memory.limit_in_bytes", "536870912\n"}}},
    {{INFINITY, INFINITY},
     {{GROUPS, "1:cpu:/\n"},
      {TOP "cpu/cpu.cfs_quota_us", "-1\n"},
      {TOP "cpu/cpu.cfs_period_us", "100000\n"}}},
    /* RHEL 7 lists the controllers in the other order. */
    {{2.5, INFINITY},
     {{GROUPS, "4:cpuacct,cpu:/a\n"},
      {TOP "cpu,cpuacct/a/cpu.cfs_quota_us", "250000\n"},
      {TOP "cpu,cpuacct/a/cpu.cfs_period_us", "100000\n"}}},
    /* A folder named for one controller of several. Another hierarchy's group is not ours. */
    {{0.25, INFINITY},
     {{GROUPS, "4:cpuacct,cpu:/\n3:cpuset:/b\n"},
      {TOP "cpu/cpu.cfs_quota_us", "25000\n"},
      {TOP "cpu/cpu.cfs_period_us", "100000\n"},
      {TOP "cpu/b/cpu.cfs_quota_us", "1000\n"},
      {TOP "cpu/b/cpu.cfs_period_us", "100000\n"}}},
    /* Both versions at once. */
    {{INFINITY, 1e8},
     {{GROUPS, "1:name=systemd:/a\n0::/a\n"}, {TOP "unified/a/memory.max", "100000000\n"}}},
};

static void write_file(const char *root, const char *name, const char *text)
{
    char path[PATH_MAX] = "";
    append(path, sizeof path, "%s/%s", root, name);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0700);
    }
    FILE *file = fopen(path, "w");
    ck_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

START_TEST(the_tightest_limits_are_found)
{
    char root[] = "/tmp/isine-cgroup-XXXXXX";
    ck_assert(mkdtemp(root));
    for (size_t i = 0; machines[_i].files[i][0]; i++)
        write_file(root, machines[_i].files[i][0], machines[_i].files[i][1]);
    struct allowance found = cgroup_allowance(root);
    nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    ck_assert_double_eq(found.cores, machines[_i].allowance.cores);
    ck_assert_double_eq(found.bytes, machines[_i].allowance.bytes);
}

void cgroup_tests(TCase *tests)
{
    ADD_TABLE(tests, the_tightest_limits_are_found, machines);
}
