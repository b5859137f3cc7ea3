/* Every planner and execute function, in C and in legacy Fortran, against the real FFTW's. */
#include "driver.h"
#include "support/effort.h"
#include "support/test.h"

#include <dlfcn.h>
#include <math.h>
#include <string.h>

/* Four arrays of 2 * reach scalars, each with element 0 in its middle. In place, two are spare. */
typedef struct {
    size_t reach, scalar;
    char *data;
    void *arrays[2][2];
} memory;

static size_t scalars_in(const memory *m) {
    return 8 * m->reach;
}

static double scalar_at(const memory *m, const void *array, ptrdiff_t i) {
    return m->scalar == sizeof(float) ? ((const float *)array)[i] : ((const double *)array)[i];
}

/* The same numbers for the same `random`. */
static memory memory_create(const job *j, rng random) {
    const size_t read = job_reach(j, IN), written = job_reach(j, OUT);
    memory m = {.reach = ((read > written ? read : written) + 3) / 4 * 4,
                .scalar = j->single ? sizeof(float) : sizeof(double)};
    m.data = must_allocate(scalars_in(&m), m.scalar);
    for (size_t i = 0; i < scalars_in(&m); i++) {
        if (j->single) {
            ((float *)m.data)[i] = (float)rng_uniform(&random);
        } else {
            ((double *)m.data)[i] = rng_uniform(&random);
        }
    }
    for (size_t i = 0; i < 4; i++) {
        m.arrays[i / 2][i % 2] = m.data + (2 * (j->in_place ? i % 2 : i) + 1) * m.reach * m.scalar;
    }
    return m;
}

/* Returns the plan, which is NULL if there was none to execute. */
static void *transform(library from, const job *j, memory *m) {
    memory other = *m;
    char *decoy = must_allocate(scalars_in(m), m->scalar);
    for (int i = 0; j->new_arrays && i < 4; i++) {
        other.arrays[i / 2][i % 2] = decoy + ((char *)m->arrays[i / 2][i % 2] - m->data);
    }
    void *plan = driver_plan(from, j, other.arrays);
    if (plan != NULL) {
        driver_execute(from, j, plan, m->arrays);
    }
    free(decoy);
    return plan;
}

static void destroy(library from, const job *j, void *plan) {
    call_with_plan(&(call){.legacy = j->legacy}, from, j->single, "destroy_plan", plan);
}

typedef struct {
    const job *j, *reference;
    memory ours, theirs, before;
    double error, norm; /* sums of squares */
} comparison;

typedef void visitor(comparison *c, int array, ptrdiff_t ours, ptrdiff_t theirs);

/* Visits each scalar of a side, with its index in our array and in theirs. */
static void walk(comparison *c, int side, visitor *visit, int axis, ptrdiff_t ours,
                 ptrdiff_t theirs) {
    const job *j = c->j;
    if (axis < j->rank + j->loops) {
        for (ptrdiff_t i = 0; i < job_length(j, side, axis); i++) {
            walk(c, side, visit, axis + 1, ours + i * j->sides[side].strides[axis],
                 theirs + i * c->reference->sides[side].strides[axis]);
        }
        return;
    }
    for (int part = 0; part < (job_is_real(j, side) ? 1 : 2); part++) {
        const int array = j->split ? part : 0, width = job_width(j, side);
        visit(c, array, ours * width + part - array, theirs * width + part - array);
    }
}

static void copy_scalar(const memory *m, void *to, ptrdiff_t at, const void *from, ptrdiff_t i) {
    const ptrdiff_t size = (ptrdiff_t)m->scalar;
    memcpy((char *)to + at * size, (const char *)from + i * size, size);
}

static void share_input(comparison *c, int array, ptrdiff_t ours, ptrdiff_t theirs) {
    copy_scalar(&c->ours, c->theirs.arrays[IN][array], theirs, c->ours.arrays[IN][array], ours);
}

static void compare_and_undo(comparison *c, int array, ptrdiff_t ours, ptrdiff_t theirs) {
    const double expected = scalar_at(&c->theirs, c->theirs.arrays[OUT][array], theirs);
    c->error += pow(scalar_at(&c->ours, c->ours.arrays[OUT][array], ours) - expected, 2);
    c->norm += expected * expected;
    copy_scalar(&c->ours, c->ours.arrays[OUT][array], ours, c->before.arrays[OUT][array], ours);
}

static void undo_input(comparison *c, int array, ptrdiff_t ours, ptrdiff_t theirs) {
    (void)theirs;
    copy_scalar(&c->ours, c->ours.arrays[IN][array], ours, c->before.arrays[IN][array], ours);
}

/* Returns what is wrong, or NULL. */
static const char *check(const job *j, rng values, bool served) {
    const job reference = job_made_plain(j);
    comparison c = {.j = j,
                    .reference = &reference,
                    .ours = memory_create(j, values),
                    .theirs = memory_create(&reference, values),
                    .before = memory_create(j, values)};
    walk(&c, IN, share_input, 0, 0, 0);
    void *theirs = transform(REFERENCE, &reference, &c.theirs), *ours = transform(LFFT, j, &c.ours);
    walk(&c, OUT, compare_and_undo, 0, 0, 0);
    if (j->kind == C2R && j->rank > 1) { /* which the driver allows to destroy its input */
        walk(&c, IN, undo_input, 0, 0, 0);
    }
    const bool untouched =
        memcmp(c.ours.data, c.before.data, scalars_in(&c.ours) * c.ours.scalar) == 0;
    const double tolerance = j->single ? 1e-6 : 2e-15;
    const char *fault = theirs == NULL                                ? "FFTW has no plan"
                        : ours == NULL                                ? "no plan"
                        : driver_is_served(j->single, ours) != served ? "the wrong library's plan"
                        : !(sqrt(c.error) <= tolerance * sqrt(c.norm + 1)) ? "wrong values"
                        : served && !j->in_place && !untouched ? "a write outside the output"
                                                               : NULL;
    destroy(REFERENCE, j, theirs);
    destroy(LFFT, j, ours);
    free(c.ours.data);
    free(c.theirs.data);
    free(c.before.data);
    return fault;
}

static void must_agree(const job *j, rng values, bool served) {
    const char *fault = check(j, values, served);
    if (fault != NULL) {
        job_print(j);
        fail_msg("%s", fault);
    }
}

static void random_problems_are_served_with_fftws_results(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (size_t left = effort_scaled(2500); left > 0; left--) {
        const job j = job_random(&random);
        must_agree(&j, random, true);
    }
}

static int make_lfft_refuse(void **state) {
    (void)state;
    return setenv("LFFT_ISA", "none", 1);
}

static int let_lfft_plan(void **state) {
    (void)state;
    return unsetenv("LFFT_ISA");
}

static void what_lfft_refuses_is_passed_on_whole(void **state) {
    (void)state;
    rng random = rng_stream(2);
    for (size_t left = 100 + effort_scaled(400); left > 0;) {
        const job any = job_random(&random), j = job_made_plain(&any);
        /* An empty problem asks nothing of lfft. */
        if (j.loops == 0 || j.n[j.rank] > 0) {
            must_agree(&j, random, false);
            left--;
        }
    }
}

enum { R2R_SCALARS = 400 };

/* 3 x 4 x 5, or its first axes, with a different kind along each. */
static void *plan_r2r(library from, bool single, bool legacy, job_planner planner, int rank,
                      void *in, void *out) {
    static const int n[] = {3, 4, 5}, embed[] = {3, 5, 6}, is[] = {1, 3, 12}, os[] = {30, 6, 1};
    static const int kinds[] = {FFTW_REDFT10, FFTW_DHT, FFTW_RODFT00};
    static const fftw_iodim narrow[] = {{3, 1, 30}, {4, 3, 6}, {5, 12, 1}};
    static const fftw_iodim64 wide[] = {{3, 1, 30}, {4, 3, 6}, {5, 12, 1}};
    static const char *const fixed[] = {"plan_r2r_1d", "plan_r2r_2d", "plan_r2r_3d"};
    const char *const names[] = {fixed[rank - 1], "plan_r2r", "plan_many_r2r", "plan_guru_r2r",
                                 "plan_guru64_r2r"};
    call c = {.legacy = legacy};
    for (int i = 0; planner == FIXED && i < rank; i++) {
        call_add_int(&c, n[i]);
    }
    for (int first = 0; planner != FIXED && first <= (planner >= GURU ? rank : 0); first += rank) {
        call_add_int(&c, first == 0 ? rank : 3 - rank);
        if (planner < GURU || legacy) {
            call_add(&c, n + first);
        } else {
            call_add(&c, planner == GURU ? (const void *)(narrow + first) : wide + first);
        }
        if (planner == GURU && legacy) {
            call_add(&c, is + first);
            call_add(&c, os + first);
        }
    }
    if (planner == MANY) {
        call_add_int(&c, 2);
    }
    for (int side = IN; side <= OUT; side++) {
        call_add(&c, side == IN ? in : out);
        if (planner == MANY) {
            call_add(&c, side == IN ? n : embed);
            call_add_int(&c, 2 - side);
            call_add_int(&c, side == IN ? 1 : 100);
        }
    }
    for (int i = 0; planner == FIXED && i < rank; i++) {
        call_add_int(&c, kinds[i]);
    }
    if (planner != FIXED) {
        call_add(&c, kinds);
    }
    call_add_int(&c, FFTW_ESTIMATE);
    return call_planner(&c, from, single, names[planner]);
}

static void check_r2r(bool single, bool legacy, job_planner planner, int rank, double tolerance) {
    const job j = {.single = single,
                   .legacy = legacy,
                   .rank = 1,
                   .n = {R2R_SCALARS},
                   .split = true,
                   .sides = {{.strides = {1}}, {.strides = {1}}}};
    memory results[2], before = memory_create(&j, rng_stream(3));
    for (library from = REFERENCE; from <= LFFT; from++) {
        results[from] = memory_create(&j, rng_stream(3));
        void *in = results[from].arrays[IN][0], *out = results[from].arrays[OUT][0];
        void *plan = plan_r2r(from, single, legacy, planner, rank, in, out);
        assert_non_null(plan);
        call c = {.legacy = legacy};
        call_add(&c, in);
        call_add(&c, out);
        call_with_plan(&c, from, single, "execute_r2r", plan);
        destroy(from, &j, plan);
    }
    assert_memory_not_equal(results[LFFT].data, before.data, scalars_in(&before) * before.scalar);
    for (size_t i = 0; i < scalars_in(&before); i++) {
        const char *ours = results[LFFT].data, *theirs = results[REFERENCE].data;
        const double difference =
            single ? (double)(((const float *)ours)[i] - ((const float *)theirs)[i])
                   : ((const double *)ours)[i] - ((const double *)theirs)[i];
        assert_true(fabs(difference) <= tolerance * (single ? 1e-4 : 1e-13));
    }
    free(before.data);
    free(results[REFERENCE].data);
    free(results[LFFT].data);
}

/* A plan that is passed on has FFTW's very bits. */
static void each_r2r_planner_gives_fftws_results(void **state) {
    (void)state;
    const char *isa = getenv("LFFT_ISA");
    const double tolerance = isa == NULL || strcmp(isa, "none") != 0;
    for (job_planner planner = FIXED; planner < PLANNERS; planner++) {
        for (int i = 0; i < (planner == GURU64 ? 6 : 12); i++) {
            check_r2r(i % 2, i / 6, planner, 1 + i / 2 % 3, tolerance);
        }
    }
}

/* FFTW comes with a plug-in, long after this library's first call. */
static void an_fftw_that_is_loaded_late_is_found(void **state) {
    (void)state;
    double in[R2R_SCALARS], out[R2R_SCALARS];
    assert_null(plan_r2r(LFFT, false, false, BASIC, 1, in, out));
    driver_find(REFERENCE, false, "execute");
    void *plan = plan_r2r(LFFT, false, false, BASIC, 1, in, out);
    assert_non_null(plan);
    destroy(LFFT, &(job){0}, plan);
}

static void a_second_fftw_gets_no_call(void **state) {
    (void)state;
    assert_non_null(dlopen(SECOND_COPY_PATH, RTLD_NOW | RTLD_LOCAL));
    driver_find(LFFT, false, "make_planner_thread_safe")();
    assert_int_equal(((int (*)(void))driver_find(LFFT, false, "init_threads"))(), 1);
}

/* With an argument the library comes first, as if preloaded. The reference's planners then call
 * into it, and must get plans that the reference can execute. */
int main(int argc, char **argv) {
    (void)argv;
    if (argc > 1 && dlopen(LIBRARY_PATH, RTLD_NOW | RTLD_GLOBAL) == NULL) {
        return 1;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(an_fftw_that_is_loaded_late_is_found, make_lfft_refuse,
                                        let_lfft_plan),
        cmocka_unit_test(a_second_fftw_gets_no_call),
        cmocka_unit_test(random_problems_are_served_with_fftws_results),
        cmocka_unit_test_setup_teardown(what_lfft_refuses_is_passed_on_whole, make_lfft_refuse,
                                        let_lfft_plan),
        cmocka_unit_test(each_r2r_planner_gives_fftws_results),
        cmocka_unit_test_setup_teardown(each_r2r_planner_gives_fftws_results, make_lfft_refuse,
                                        let_lfft_plan)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
