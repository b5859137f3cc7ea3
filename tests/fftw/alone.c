/* The library in a process that has no FFTW. */
#include "child.h"
#include "passed_on.h"
#include "support/guarded.h"

#include <limits.h>
#include <pthread.h>
#include <string.h>

enum { N = 4, SCALARS = 2 * N };

/* Small integers, so that any order of the sums gives these. */
static const real samples[SCALARS] = {1, 2, 3, 5, 7, 11, 13, 17};
static const real forward[SCALARS] = {24, 35, -18, 1, -8, -9, 6, -19};
static const real backward[SCALARS] = {24, 35, 6, -19, -8, -9, -18, 1};

static real in[4 * SCALARS], out[4 * SCALARS];

static int fill(void **state) {
    (void)state;
    memset(out, 0, sizeof out);
    memcpy(in, samples, sizeof samples);
    return 0;
}

static void assert_values(const void *array, const real *expected, size_t count) {
    for (size_t i = 0; i < count; i++) {
        real value;
        memcpy(&value, (const char *)array + i * sizeof value, sizeof value);
        assert_float_equal(value, expected[i], 0);
    }
}

static handle plan_four(int sign) {
    return API(plan_dft_1d)(N, (pair *)in, (pair *)out, sign, FFTW_MEASURE);
}

static handle plan_guru(int rank, const fftw_iodim64 *dims, int loops) {
    return API(plan_guru64_dft)(rank, dims + loops, loops, dims, (pair *)in, (pair *)out,
                                FFTW_FORWARD, 0);
}

static void planning_touches_no_array_and_needs_no_wisdom(void **state) {
    (void)state;
    guarded closed = guarded_reserve(1 << 16, GUARD_START, 0);
    const unsigned flags[] = {FFTW_MEASURE, FFTW_EXHAUSTIVE, FFTW_WISDOM_ONLY, FFTW_PRESERVE_INPUT};
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        handle plan =
            API(plan_dft_c2r_2d)(6, 10, (pair *)closed.data, (real *)closed.data + 1024, flags[i]);
        assert_non_null(plan);
        API(destroy_plan)(plan);
    }
    guarded_destroy(&closed);
    API(destroy_plan)(NULL);
}

static void a_plan_of_length_one_copies(void **state) {
    (void)state;
    int ones[100];
    for (size_t i = 0; i < COUNT_OF(ones); i++) {
        ones[i] = 1;
    }
    const int ranks[] = {0, 1, COUNT_OF(ones)};
    for (size_t i = 0; i < COUNT_OF(ranks); i++) {
        fill(NULL);
        handle plan = API(plan_dft)(ranks[i], ones, (pair *)in, (pair *)out, FFTW_FORWARD, 0);
        API(execute)(plan);
        API(destroy_plan)(plan);
        assert_values(out, (real[]){1, 2, 0}, 3);
    }
}

static void impossible_sizes_have_no_plan(void **state) {
    (void)state;
    const fftw_iodim64 four = {N, 1, 1};
    assert_null(plan_guru(-1, &four, 0));
    assert_null(API(plan_guru64_dft)(1, &four, -1, NULL, NULL, NULL, FFTW_FORWARD, 0));
    assert_null(API(plan_dft)(-1, NULL, NULL, NULL, FFTW_FORWARD, 0));
    assert_null(API(plan_dft_r2c_1d)(0, in, (pair *)out, 0));
    assert_null(API(plan_dft_2d)(N, -N, NULL, NULL, FFTW_FORWARD, 0));
    assert_null(API(plan_dft)(4, (int[]){INT_MAX, INT_MAX, INT_MAX, INT_MAX}, NULL, NULL, 1, 0));
    const fftw_iodim64 loops[] = {{-1, N, N},          {PTRDIFF_MAX, N, N},  {2, PTRDIFF_MIN, N},
                                  {2, N, PTRDIFF_MAX}, {2, -(1LL << 55), N}, {2, N, 1LL << 55}};
    for (size_t i = 0; i < COUNT_OF(loops); i++) {
        assert_null(plan_guru(1, (fftw_iodim64[]){loops[i], four}, 1));
    }
    fftw_iodim64 twos[65];
    for (size_t i = 0; i < COUNT_OF(twos); i++) {
        twos[i] = (fftw_iodim64){2, 1, 1};
    }
    assert_null(plan_guru(COUNT_OF(twos), twos, 0));
}

static void any_number_of_loops_may_be_empty(void **state) {
    (void)state;
    enum { LOOPS = 100 };
    fftw_iodim64 dims[LOOPS + 1] = {[LOOPS] = {N, 1, 1}};
    handle plan = plan_guru(1, dims, LOOPS);
    assert_non_null(plan);
    API(execute)(plan);
    assert_values(out, (real[SCALARS]){0}, SCALARS);
    char *text = API(sprint_plan)(plan);
    assert_non_null(strstr(text, "forward 4, loops 0x0x"));
    free(text);
    API(destroy_plan)(plan);
}

static void colliding_outputs_are_refused_by_the_planner(void **state) {
    (void)state;
    const fftw_iodim64 four = {N, 1, 1}, spaced = {N, 2, 2};
    assert_null(plan_guru(1, (fftw_iodim64[]){{2, N, 0}, four}, 1));
    assert_null(plan_guru(1, (fftw_iodim64[]){{2, N, N - 1}, four}, 1));
    real *const parts[] = {out, out + 2, (real *)((char *)out + 1)};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        assert_null(API(plan_guru64_split_dft)(1, &spaced, 0, NULL, in, in + 1, out, parts[i], 0));
    }
}

static void arrays_may_overlap_or_lie_at_any_byte(void **state) {
    (void)state;
    handle plan = plan_four(FFTW_FORWARD);
    const size_t offsets[][2] = {{0, sizeof(pair)}, {sizeof(real), 0}, {1, 128}, {0, 129}, {3, 3}};
    for (size_t i = 0; i < COUNT_OF(offsets); i++) {
        _Alignas(real) char memory[256];
        memcpy(memory + offsets[i][0], samples, sizeof samples);
        pair *from = (pair *)(memory + offsets[i][0]), *to = (pair *)(memory + offsets[i][1]);
        API(execute_dft)(plan, from, to);
        assert_values(to, forward, SCALARS);

        handle own = API(plan_dft_1d)(N, from, to, FFTW_BACKWARD, 0);
        memcpy(from, samples, sizeof samples);
        API(execute)(own);
        API(destroy_plan)(own);
        assert_values(to, backward, SCALARS);
    }
    API(destroy_plan)(plan);
}

static void a_plan_that_transposes_runs_in_place_however_it_was_planned(void **state) {
    (void)state;
    real *const planned[] = {in, out};
    for (size_t k = 0; k < COUNT_OF(planned); k++) {
        handle plan = API(plan_many_dft)(1, (int[]){N}, 2, (pair *)in, NULL, 1, N,
                                         (pair *)planned[k], NULL, 2, 1, FFTW_FORWARD, 0);
        memcpy(in, samples, sizeof samples);
        memcpy(in + SCALARS, samples, sizeof samples);
        API(execute_dft)(plan, (pair *)in, (pair *)in);
        API(destroy_plan)(plan);
        for (size_t i = 0; i < 2 * N; i++) {
            assert_values(in + 2 * i, forward + i / 2 * 2, 2);
        }
    }
}

static void complex_plans_run_through_either_form_of_call(void **state) {
    (void)state;
    for (int swap = 0; swap < 2; swap++) {
        const real *expected = swap ? backward : forward;
        real *ri = in + swap, *ii = in + !swap, *ro = out + swap, *io = out + !swap;
        handle split =
            API(plan_guru_split_dft)(1, &(fftw_iodim){N, 2, 2}, 0, NULL, ri, ii, ro, io, 0);
        handle interleaved = plan_four(swap ? FFTW_BACKWARD : FFTW_FORWARD);
        API(execute_dft)(split, (pair *)in, (pair *)out);
        assert_values(out, expected, SCALARS);
        fill(NULL);
        API(execute_split_dft)(interleaved, ri, ii, ro, io);
        assert_values(out, expected, SCALARS);
        API(destroy_plan)(split);
        API(destroy_plan)(interleaved);
    }
}

static void real_plans_run_through_either_form_of_call(void **state) {
    (void)state;
    const real bins[] = {11, 0, -2, 3, -3, 0}, scaled[] = {4, 8, 12, 20};
    const handle plans[] = {
        API(plan_guru_split_dft_r2c)(1, &(fftw_iodim){N, 1, 2}, 0, NULL, in, out, out + 1, 0),
        API(plan_dft_c2r_1d)(N, (pair *)out, in, 0), API(plan_dft_r2c_1d)(N, in, (pair *)out, 0),
        API(plan_guru_split_dft_c2r)(1, &(fftw_iodim){N, 2, 1}, 0, NULL, out, out + 1, in, 0)};
    API(execute_dft_r2c)(plans[0], in, (pair *)out);
    assert_values(out, bins, COUNT_OF(bins));
    API(execute_split_dft_c2r)(plans[1], out, out + 1, in);
    assert_values(in, scaled, N);
    fill(NULL);
    API(execute_split_dft_r2c)(plans[2], in, out, out + 1);
    API(execute_dft_c2r)(plans[3], (pair *)out, in);
    assert_values(in, scaled, N);
    for (size_t i = 0; i < COUNT_OF(plans); i++) {
        API(destroy_plan)(plans[i]);
    }
}

static void split_arrays_may_be_unknown_when_planning(void **state) {
    (void)state;
    handle plan =
        API(plan_guru_split_dft)(1, &(fftw_iodim){N, 2, 2}, 0, NULL, NULL, NULL, NULL, NULL, 0);
    API(execute_split_dft)(plan, in, in + 1, out, out + 1);
    API(destroy_plan)(plan);
    assert_values(out, forward, SCALARS);
}

/* Outputs that overlap the input are refused by the quick way, and go through copies. */
static void split_arrays_lie_anywhere_for_either_call(void **state) {
    (void)state;
    real *const outputs[] = {out, in, in + 1, in + N};
    for (size_t i = 0; i < 2 * COUNT_OF(outputs); i++) {
        real *re = outputs[i / 2], *im = re + N;
        for (int k = 0; k < SCALARS; k++) {
            out[k] = 0;
            in[k % 2 * N + k / 2] = samples[k];
        }
        handle plan =
            API(plan_guru_split_dft)(1, &(fftw_iodim){N, 1, 1}, 0, NULL, in, in + N, re, im, 0);
        if (i % 2 == 0) {
            API(execute)(plan);
        } else {
            API(execute_split_dft)(plan, in, in + N, re, im);
        }
        API(destroy_plan)(plan);
        for (int k = 0; k < SCALARS; k++) {
            assert_float_equal((k % 2 == 0 ? re : im)[k / 2], forward[k], 0);
        }
    }
}

static void *plan_and_run(void *right) {
    for (int i = 0; i < 100; i++) {
        real data[2 * SCALARS] = {0};
        memcpy(data, samples, sizeof samples);
        handle plan = API(plan_dft_2d)(1 + i % 2, N, (pair *)data, (pair *)data, FFTW_FORWARD, 0);
        API(execute)(plan);
        API(destroy_plan)(plan);
        *(int *)right += data[2] == forward[2] && plan_passed_on(N, 1, in, out) == NULL;
    }
    return NULL;
}

static void threads_may_plan_at_once(void **state) {
    (void)state;
    pthread_t threads[4];
    int right[COUNT_OF(threads)] = {0};
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, plan_and_run, &right[i]), 0);
    }
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        pthread_join(threads[i], NULL);
        assert_int_equal(right[i], 100);
    }
}

static void there_is_one_thread_unless_more_are_asked_for(void **state) {
    (void)state;
    int value = 0;
    LEGACY(init_threads)(&value);
    assert_int_equal(value, 1);
    API(make_planner_thread_safe)();
    API(threads_set_callback)(NULL, NULL);
    LEGACY(set_timelimit)(&(double){1});
    assert_int_equal(API(planner_nthreads)(), 1);
    void (*const resets[])(void) = {LEGACY(cleanup), LEGACY(cleanup_threads)};
    for (size_t i = 0; i < COUNT_OF(resets); i++) {
        LEGACY(plan_with_nthreads)(&(int){3});
        LEGACY(planner_nthreads)(&value);
        assert_int_equal(value, 3);
        assert_int_equal(OTHER_API(planner_nthreads)(), 1);
        resets[i]();
        assert_int_equal(API(planner_nthreads)(), 1);
    }
    API(plan_with_nthreads)(0); /* which to lfft would mean as many as it likes */
    assert_int_equal(API(planner_nthreads)(), 1);
}

static void memory_is_aligned_and_free_takes_it(void **state) {
    (void)state;
    void *blocks[] = {API(malloc)(0), API(malloc)(100), API(alloc_real)(3), API(alloc_complex)(3)};
    memset(blocks[3], 0, 3 * sizeof(pair));
    assert_int_equal(API(alignment_of)((real *)blocks[1] + 1), sizeof(real));
    assert_int_equal(API(alignment_of)((real *)blocks[1] + 4), 0);
    for (size_t i = 0; i < COUNT_OF(blocks); i++) {
        assert_non_null(blocks[i]);
        assert_int_equal((uintptr_t)blocks[i] % 64, 0);
        (i % 2 ? free : API(free))(blocks[i]);
    }
    assert_null(API(alloc_complex)(SIZE_MAX / sizeof(pair) + 2));
    assert_null(API(alloc_real)(SIZE_MAX / sizeof(real)));
}

static handle plan_to_describe(void) {
    const fftw_iodim dims[] = {{2, 64, 64}, {3, 128, 128}, {4, 8, 8}, {8, 1, 1}};
    return API(plan_guru_split_dft_r2c)(2, dims + 2, 2, dims, NULL, NULL, NULL, 0);
}

static void print_a_plan(void) {
    handle plan = plan_to_describe();
    LEGACY(print_plan)(&plan);
    API(destroy_plan)(plan);
}

static void a_plan_describes_itself(void **state) {
    (void)state;
    const char *expected = "(lfft split " PRECISION_NAME " r2c 4x8, loops 2x3)";
    const outcome printed = run_child(print_a_plan);
    assert_string_equal(printed.said, expected);
    handle plan = plan_to_describe();
    char *text = API(sprint_plan)(plan);
    assert_string_equal(text, expected);
    free(text);
    double add, mul, fma, cost, estimate;
    LEGACY(flops)(&plan, &add, &mul, &fma);
    LEGACY(cost)(&cost, &plan);
    LEGACY(estimate_cost)(&estimate, &plan);
    API(destroy_plan)(plan);
    assert_true(add + mul + 2 * fma == 2.5 * 6 * 32 * 5 && cost == 0 && estimate == add);
    plan = plan_four(FFTW_FORWARD);
    assert_true(API(estimate_cost)(plan) == 5 * N * 2);
    API(destroy_plan)(plan);
}

#define CASE(name) cmocka_unit_test_setup(name, fill)

int main(void) {
    unsetenv("LFFT_FFTW_LOG");
    const struct CMUnitTest tests[] = {
        CASE(planning_touches_no_array_and_needs_no_wisdom),
        CASE(a_plan_of_length_one_copies),
        CASE(impossible_sizes_have_no_plan),
        CASE(any_number_of_loops_may_be_empty),
        CASE(colliding_outputs_are_refused_by_the_planner),
        CASE(arrays_may_overlap_or_lie_at_any_byte),
        CASE(a_plan_that_transposes_runs_in_place_however_it_was_planned),
        CASE(complex_plans_run_through_either_form_of_call),
        CASE(real_plans_run_through_either_form_of_call),
        CASE(split_arrays_may_be_unknown_when_planning),
        CASE(split_arrays_lie_anywhere_for_either_call),
        CASE(a_plan_describes_itself),
        CASE(threads_may_plan_at_once),
        CASE(there_is_one_thread_unless_more_are_asked_for),
        CASE(memory_is_aligned_and_free_takes_it)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
