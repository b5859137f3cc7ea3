/* The library ahead of FFTW and one of its threads libraries, as when it is preloaded. */
#include "child.h"
#include "imitation.h"
#include "passed_on.h"

#include <dlfcn.h>
#include <lfft/lfft.h>
#include <pthread.h>
#include <string.h>

enum { N = 64, ROWS = 64 };

/* Each row of N starts with a 1, and so does a shorter one. */
static real impulses[ROWS * N];

static handle plan_rows(real *data, int n, int rows) {
    memset(data, 0, sizeof *data * n * rows);
    return plan_passed_on(n, rows, impulses, data);
}

static bool gives_ones(handle plan, const real *data, int count) {
    API(execute)(plan);
    API(destroy_plan)(plan);
    while (count > 0 && data[count - 1] > 0.999 && data[count - 1] < 1.001) {
        count--;
    }
    return count == 0;
}

static void describe_a_plan_of_fftws(void) {
    real data[N];
    handle plan = plan_rows(data, N, 1);
    API(print_plan)(plan);
    API(destroy_plan)(plan);
}

static void fftw_describes_its_own_plans(void **state) {
    (void)state;
    real data[N];
    handle plan = plan_rows(data, N, 1);
    char *text = API(sprint_plan)(plan);
    const outcome printed = run_child(describe_a_plan_of_fftws);
    assert_non_null(strstr(text, "dht"));
    assert_string_equal(printed.said, text);
    free(text);
    double add = 0, mul = 0, fma = 0;
    API(flops)(plan, &add, &mul, &fma);
    assert_true(add > N && mul > 0 && API(estimate_cost)(plan) > add && API(cost)(plan) >= 0);
    assert_true(gives_ones(plan, data, N));
}

static void plan_colliding_outputs(void) {
    static pair in[8], out[8];
    setenv("LFFT_FFTW_LOG", "1", 1);
    handle plan = API(plan_many_dft)(1, (int[]){4}, 2, in, NULL, 1, 4, out, NULL, 1, 0,
                                     FFTW_BACKWARD, FFTW_ESTIMATE);
    fprintf(stderr, "%s\n", plan != NULL ? "planned" : "not planned");
    API(destroy_plan)(plan);
}

static void the_log_says_why_a_plan_went_to_fftw(void **state) {
    (void)state;
    char expected[256];
    snprintf(expected, sizeof expected,
             "lfft: passing on " PRECISION_NAME " backward 4, loops 2: %s\nplanned\n",
             lfft_status_string(LFFT_ERROR_COLLISION));
    const outcome end = run_child(plan_colliding_outputs);
    assert_memory_equal(end.said, expected, strlen(expected));
}

static void *plan_many_lengths(void *right) {
    for (int n = 2; n < N; n++) {
        real data[N];
        *(int *)right += gives_ones(plan_rows(data, n, 1), data, n);
    }
    return NULL;
}

/* FFTW's planner would not survive this by itself. */
static void threads_may_have_plans_passed_on_at_once(void **state) {
    (void)state;
    pthread_t threads[4];
    int right[COUNT_OF(threads)] = {0};
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, plan_many_lengths, &right[i]), 0);
    }
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        pthread_join(threads[i], NULL);
        assert_int_equal(right[i], N - 2);
    }
}

static void count_jobs(void *(*work)(char *), char *jobs, size_t size, int count, void *total) {
    for (int i = 0; i < count; i++) {
        work(jobs + i * size);
    }
    *(int *)total += count;
}

static void fftw_hears_of_threads(void **state) {
    (void)state;
    static real data[ROWS * N];
    int jobs = 0;
    API(plan_with_nthreads)(2); /* FFTW then cleans up and starts its threads, through our names */
    assert_int_equal(API(planner_nthreads)(), 2);
    assert_int_equal(API(init_threads)(), 1);
    API(make_planner_thread_safe)();
    API(set_timelimit)(FFTW_NO_TIMELIMIT);
    API(threads_set_callback)(count_jobs, &jobs);
    assert_true(gives_ones(plan_rows(data, N, ROWS), data, ROWS * N));
    assert_true(jobs >= 2);
    API(cleanup_threads)();
    assert_int_equal(API(planner_nthreads)(), 1);
}

static void an_imitation_that_is_called_directly_makes_its_own_plans(void **state) {
    (void)state;
    void *imitation = dlopen("libfftw_imitation.so", RTLD_NOW | RTLD_NOLOAD);
    assert_non_null(imitation);
    __typeof__(&fftw_plan_dft_1d) plan_dft;
    __typeof__(&fftw_plan_r2r_1d) plan_r2r;
    memcpy(&plan_dft, &(void *){dlsym(imitation, "fftw_plan_dft_1d")}, sizeof plan_dft);
    memcpy(&plan_r2r, &(void *){dlsym(imitation, "fftw_plan_r2r_1d")}, sizeof plan_r2r);
    fftw_complex in[4], out[4];
    assert_ptr_equal(plan_dft(4, in, out, FFTW_FORWARD, FFTW_ESTIMATE), out);
    assert_ptr_equal(plan_dft(1, in, out, FFTW_FORWARD, FFTW_ESTIMATE), out);
    assert_ptr_equal(plan_r2r(2, *in, *out, FFTW_DHT, FFTW_ESTIMATE), out);
    dlclose(imitation);
}

static void other_callers_in_such_a_library_are_served(void **state) {
    (void)state;
    double data[6];
    fftw_plan plans[] = {client_in_imitation(data), dfftw_plan_of_imitation_(data)};
    for (size_t i = 0; i < COUNT_OF(plans); i++) {
        char *text = fftw_sprint_plan(plans[i]);
        assert_non_null(strstr(text, "(lfft "));
        free(text);
        fftw_destroy_plan(plans[i]);
    }
}

int main(void) {
    unsetenv("LFFT_FFTW_LOG");
    for (int row = 0; row < ROWS; row++) {
        impulses[row * N] = 1;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fftw_describes_its_own_plans),
        cmocka_unit_test(the_log_says_why_a_plan_went_to_fftw),
        cmocka_unit_test(threads_may_have_plans_passed_on_at_once),
        cmocka_unit_test(an_imitation_that_is_called_directly_makes_its_own_plans),
        cmocka_unit_test(other_callers_in_such_a_library_are_served),
        cmocka_unit_test(fftw_hears_of_threads)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
