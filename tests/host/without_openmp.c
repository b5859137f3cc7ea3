/* A host with no OpenMP, unless a plug-in brings it. */
#include "process.h"
#include "team.h"

#include <dirent.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int count_runtimes(void) {
    return count_loaded("/libgomp") + count_loaded("/libomp") + count_loaded("/libiomp5");
}

static void check_nothing_loads(int threads) {
    const cpu_set_t cpus = own_cpus();
    const int objects = count_loaded(".so"), before = thread_count();
    run_batch(threads);
    assert_int_equal(count_runtimes() + count_loaded("/libhwloc"), 0);
    assert_int_equal(count_loaded(".so"), objects);
    assert_int_equal(thread_count(), before);
    assert_cpus(cpus);
}

static void one_thread_loads_nothing(void **state) {
    (void)state;
    assert_cpus(several_cpus());
    check_nothing_loads(1);
}

static void a_variable_that_forbids_threads_loads_nothing(void **state) {
    (void)state;
    check_nothing_loads(2);
}

static void one_cpu_loads_nothing(void **state) {
    (void)state;
    const cpu_set_t one = first_of(own_cpus());
    assert_int_equal(sched_setaffinity(0, sizeof one, &one), 0);
    check_nothing_loads(2);
}

/* A quota, or two CPUs of one core, leave no use for a team. */
static void run_batch_on_a_team(void) {
    const int before = thread_count();
    run_batch(2);
    if (count_runtimes() == 0) {
        skip();
    }
    assert_int_equal(thread_count(), before + 1);
}

static size_t count_variables(void) {
    size_t count = 0;
    while (environ[count] != NULL) {
        count++;
    }
    return count;
}

/* A runtime that was built for an older glibc brings empty parts of it. And an hwloc that needs
 * libstdc++, which cannot be unloaded, leaves that in its namespace with all that it needs. */
static int count_besides_system(void) {
    static const char *const names[] = {"/libdl.", "/libpthread.", "/librt.",   "/libc.",
                                        "/libm.",  "/libstdc++.",  "/libgcc_s."};
    int count = count_loaded(".so");
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        count -= count_loaded(names[i]);
    }
    return count;
}

static void a_runtime_is_brought_in_unnoticed(void **state) {
    (void)state;
    const cpu_set_t cpus = several_cpus();
    char **const environment = environ;
    const size_t variables = count_variables();
    const int objects = count_besides_system();
    run_batch_on_a_team();
    assert_null(dlerror());
    assert_int_equal(count_besides_system(), objects + 1);
    assert_null(dlsym(RTLD_DEFAULT, "GOMP_parallel"));
    assert_true(environ == environment && count_variables() == variables);
    assert_cpus(cpus);
    run_batch_beside(2, cpus);
}

static pid_t newest_thread(void) {
    DIR *tasks = opendir("/proc/self/task");
    assert_non_null(tasks);
    pid_t last = 0;
    for (const struct dirent *task; (task = readdir(tasks)) != NULL;) {
        last = (pid_t)strtol(task->d_name, NULL, 10);
    }
    closedir(tasks);
    return last;
}

/* A worker that is replaced would leave a newer thread. */
static void later_batches_keep_the_workers(void **state) {
    (void)state;
    run_batch_on_a_team();
    const pid_t newest = newest_thread();
    run_batch(2);
    assert_int_equal(newest_thread(), newest);
}

static struct {
    __typeof__(mark_team) *mark_team;
    __typeof__(count_marks) *count_marks;
    __typeof__(on_each_thread) *on_each_thread;
} plug_in;

static void find(void *library, const char *name, void *function) {
    void *address = dlsym(library, name);
    assert_non_null(address);
    memcpy(function, &address, sizeof address);
}

static void run_batch_for_two(void) {
    run_batch(2);
}

/* No batch starts a thread, either beside the plug-in's team or from within it. */
static void check_plug_in(void) {
    void *library = dlopen(PLUG_IN, RTLD_NOW | RTLD_LOCAL);
    assert_non_null(library);
    find(library, "mark_team", &plug_in.mark_team);
    find(library, "count_marks", &plug_in.count_marks);
    find(library, "on_each_thread", &plug_in.on_each_thread);
    const int size = plug_in.mark_team(0), threads = thread_count(), runtimes = count_runtimes();
    assert_true(size > 2);
    run_batch(2);
    plug_in.on_each_thread(0, run_batch_for_two);
    assert_int_equal(plug_in.count_marks(0), size);
    assert_int_equal(thread_count(), threads);
    assert_int_equal(count_runtimes(), runtimes);
}

static void a_plug_ins_runtime_is_used(void **state) {
    (void)state;
    check_plug_in();
    assert_int_equal(count_runtimes(), 1);
}

static void a_later_plug_in_keeps_its_workers(void **state) {
    (void)state;
    run_batch_on_a_team();
    check_plug_in();
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_thread_loads_nothing),
        cmocka_unit_test(a_variable_that_forbids_threads_loads_nothing),
        cmocka_unit_test(one_cpu_loads_nothing),
        cmocka_unit_test(a_runtime_is_brought_in_unnoticed),
        cmocka_unit_test(later_batches_keep_the_workers),
        cmocka_unit_test(a_plug_ins_runtime_is_used),
        cmocka_unit_test(a_later_plug_in_keeps_its_workers),
    };
    return run_named_test(argc, argv, tests, COUNT_OF(tests));
}
