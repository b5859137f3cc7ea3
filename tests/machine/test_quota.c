#include "machine/quota.h"
#include "support/test.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#define UNIFIED_MOUNT "30 23 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw\n"

typedef struct {
    const char *path, *text;
} mock_file;

static const struct {
    const char *name, *groups, *mounts;
    mock_file files[4];
    int cpus;
} machines[] = {
    {"no files", NULL, NULL, {{0}}, INT_MAX},
    {"no mounts", "0::/\n", NULL, {{0}}, INT_MAX},
    {"unlimited", "0::/\n", UNIFIED_MOUNT, {{"cg/cpu.max", "max 100000\n"}}, INT_MAX},
    {"container", "0::/\n", UNIFIED_MOUNT, {{"cg/cpu.max", "350000 100000\n"}}, 3},
    {"under one CPU", "0::/\n", UNIFIED_MOUNT, {{"cg/cpu.max", "5000 100000\n"}}, 1},
    {"tighter ancestor",
     "0::/a/b:c/d\n",
     UNIFIED_MOUNT,
     {{"cg/a/cpu.max", "200000 100000\n"}, {"cg/a/b:c/d/cpu.max", "800000 100000\n"}},
     2},
    {"tighter leaf",
     "0::/a/b:c\n",
     UNIFIED_MOUNT,
     {{"cg/a/cpu.max", "900000 100000\n"}, {"cg/a/b:c/cpu.max", "200000 50000\n"}},
     4},
    {"another's group", "0::/a\n", UNIFIED_MOUNT, {{"cg/b/cpu.max", "1 1\n"}}, INT_MAX},
    {"version 1, mounted from the group down at a path with a space",
     "5:cpuset:/x\n4:cpu,cpuacct:/docker/42\n0::/\n",
     "1 0 0:1 /docker/42 /set rw - cgroup cgroup rw,cpuset\n"
     "2 0 0:2 /docker/42 /c\\040g rw - cgroup cgroup rw,cpuacct,cpu\n" UNIFIED_MOUNT,
     {{"c g/cpu.cfs_quota_us", "600000\n"},
      {"c g/cpu.cfs_period_us", "100000\n"},
      {"set/cpu.cfs_quota_us", "1\n"},
      {"set/cpu.cfs_period_us", "1\n"}},
     6},
    {"version 1, unlimited",
     "1:cpu:/\n",
     "2 0 0:2 / /cg rw - cgroup cgroup rw,cpu\n",
     {{"cg/cpu.cfs_quota_us", "-1\n"}, {"cg/cpu.cfs_period_us", "100000\n"}},
     INT_MAX},
    {"mount of a group with a like name",
     "0::/jobs2\n",
     "2 0 0:2 /jobs /cg rw - cgroup2 none rw\n",
     {{"cg/cpu.max", "1 1\n"}, {"cg2/cpu.max", "1 1\n"}},
     INT_MAX},
    {"zero period", "0::/\n", UNIFIED_MOUNT, {{"cg/cpu.max", "100000 0\n"}}, INT_MAX},
    {"empty file", "0::/\n", UNIFIED_MOUNT, {{"cg/cpu.max", ""}}, INT_MAX},
    {"mount of another group",
     "0::/a\n",
     "2 0 0:2 /b /cg rw - cgroup2 none rw\n",
     {{"cg/cpu.max", "1 1\n"}},
     INT_MAX},
    {"garbage",
     "\n:\nx\n0::/",
     "\n - \n1 - cgroup2\n1 2 3 / /\\04 - cgroup\n1 2 3 / /\\04 - cgroup2 none rw\n" UNIFIED_MOUNT,
     {{"cg/cpu.max", "99999999999999999999999 1"}},
     INT_MAX},
};

static void write_file(const char *root, mock_file file) {
    if (file.text == NULL) {
        return;
    }
    char path[256];
    assert_in_range(snprintf(path, sizeof path, "%s/%s", root, file.path), 1, sizeof path - 1);
    for (char *slash = path; (slash = strchr(slash, '/')) != NULL; *slash++ = '/') {
        *slash = '\0';
        (void)mkdir(path, S_IRWXU);
    }
    FILE *stream = fopen(path, "w");
    assert_non_null(stream);
    assert_true(fputs(file.text, stream) >= 0);
    assert_int_equal(fclose(stream), 0);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static int cpus_of(const char *groups, const char *mounts, const mock_file files[4]) {
    char root[] = "quota-XXXXXX";
    assert_non_null(mkdtemp(root));
    write_file(root, (mock_file){"proc/self/cgroup", groups});
    write_file(root, (mock_file){"proc/self/mountinfo", mounts});
    for (size_t f = 0; f < 4; f++) {
        write_file(root, files[f]);
    }
    int cpus = lfft_quota_cpus(root);
    assert_int_equal(nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
    return cpus;
}

static void quotas_are_read_from_mock_machines(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        int cpus = cpus_of(machines[i].groups, machines[i].mounts, machines[i].files);
        if (cpus != machines[i].cpus) {
            fail_msg("%s: %d CPUs, not %d", machines[i].name, cpus, machines[i].cpus);
        }
    }
}

/* The group's folder just fits a path and its files do not; then the folder does not either. */
static void overlong_paths_are_passed_over(void **state) {
    (void)state;
    const mock_file files[4] = {{"cg/cpu.max", "2 1\n"}};
    char groups[2 * PATH_MAX];
    const int fits = PATH_MAX - (int)sizeof "quota-XXXXXX/cg/";
    for (int length = fits; length <= fits + 1; length++) {
        assert_true(snprintf(groups, sizeof groups, "0::/%0*d\n", length, 0) > length);
        assert_int_equal(cpus_of(groups, UNIFIED_MOUNT, files), length == fits ? 2 : INT_MAX);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(quotas_are_read_from_mock_machines),
                                       cmocka_unit_test(overlong_paths_are_passed_over)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
