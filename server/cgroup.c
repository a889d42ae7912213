/* What a container, or a unit of systemd, allows this process. */
#include "server/system.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/base/strings.h"

static FILE *open_in(const char *folder, const char *name)
{
    char path[PATH_MAX] = "";
    append(path, sizeof path, "%s/%s", folder, name);
    return fopen(path, "re");
}

/* The number at a place in a file of one line. No file, "max" and -1 all mean no limit. */
static double read_limit(const char *folder, const char *name, size_t place)
{
    char line[64] = "";
    FILE *file = open_in(folder, name);
    if (!file)
        return INFINITY;
    char *at = fgets(line, sizeof line, file);
    fclose(file);
    double number = 0;
    for (size_t i = 0; at && i <= place; i++)
        number = strtod(at, &at);
    return number > 0 ? number : INFINITY;
}

/* fmin() passes over the NaN that a quota and a period make when neither is there. */
static void tighten(struct allowance *allowance, const char *group)
{
    double cores_v1 =
        read_limit(group, "cpu.cfs_quota_us", 0) / read_limit(group, "cpu.cfs_period_us", 0);
    double cores_v2 = read_limit(group, "cpu.max", 0) / read_limit(group, "cpu.max", 1);
    double bytes_v1 = read_limit(group, "memory.limit_in_bytes", 0);
    double bytes_v2 = read_limit(group, "memory.max", 0);
    allowance->cores = fmin(allowance->cores, fmin(cores_v1, cores_v2));
    allowance->bytes = fmin(allowance->bytes, fmin(bytes_v1, bytes_v2));
}

/* A container may be told its group's name on the host, and have that group mounted as the top.
 * Walking up reaches it either way. */
static void tighten_upwards(struct allowance *allowance, const char *root, const char *hierarchy,
                            const char *group)
{
    char folder[PATH_MAX] = "";
    append(folder, sizeof folder, "%s/sys/fs/cgroup/%s", root, hierarchy);
    char *top = folder + strlen(folder);
    append(folder, sizeof folder, "%s/", group);
    for (char *slash = NULL; (slash = strrchr(top, '/'));) {
        *slash = '\0';
        tighten(allowance, folder);
    }
}

/* Each line is id:controllers:group. In version 1 the controllers name the folder. */
struct allowance cgroup_allowance(const char *root)
{
    struct allowance allowance = {INFINITY, INFINITY};
    FILE *groups = open_in(root, "proc/self/cgroup");
    if (!groups)
        return allowance;
    for (char line[PATH_MAX]; fgets(line, sizeof line, groups);) {
        char *rest = line;
        strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":");
        if (rest)
            tighten_upwards(&allowance, root, controllers, strsep(&rest, "\n"));
    }
    fclose(groups);
    return allowance;
}
