/* What a call may take: memory, locks and the topology. */
#include "support/effort.h"
#include "support/test.h"
#include "transform/harness/batch.h"
#include "transform/harness/layouts.h"
#include "transform/harness/spy.h"

#include <malloc.h>
#include <pthread.h>

enum { LARGE_BYTES = 4 << 20 };

static batch random_batch(const lfft_spec *spec, size_t count, rng *random) {
    signals input = random_input(spec, count, random);
    batch call = batch_create(spec, (placement){0}, input);
    free(input.values);
    return call;
}

/* What one call takes, after `warm_ups` others. */
static spy_counts cost_of(const lfft_spec *spec, size_t count, size_t warm_ups, rng *random) {
    lfft_plan *plan = must_plan(spec);
    batch call = random_batch(spec, count, random);
    spy_counts cost = {0};
    for (size_t i = 0; i <= warm_ups; i++) {
        spy_start();
        lfft_status status = batch_execute(&call, plan);
        cost = spy_stop();
        assert_int_equal(status, LFFT_OK);
    }
    batch_destroy(&call);
    lfft_plan_destroy(plan);
    return cost;
}

static void expect_no_cost(lfft_spec spec, rng *random) {
    spec.threads = 0;
    spy_counts cost = cost_of(&spec, 19, 0, random);
    if (cost.allocations || cost.locks) {
        print_spec(&spec);
        fail_msg("%zu allocations, %zu locks", cost.allocations, cost.locks);
    }
}

static void check_small_batches(const lfft_spec *spec, rng *random) {
    for (layout_name name = ROWS; name < LAYOUT_NAMES; name++) {
        lfft_spec laid_out = with_layouts(spec, name, name, 19);
        laid_out.split = rng_one_in(random, 2);
        expect_no_cost(laid_out, random);
    }
    /* Columns at a critical stride take the largest buffers. */
    lfft_spec conflicting = *spec;
    conflicting.in = conflicting.out = (lfft_layout){.stride = 1024, .dist = 1};
    for (int split = 0; split < 2; split++) {
        conflicting.split = split;
        expect_no_cost(conflicting, random);
    }
}

static void small_batches_take_no_memory_or_lock(void **state) {
    (void)state;
    for_sampled_specs(2, SHORT_LENGTH, check_small_batches);
}

static void nor_do_those_of_the_real_to_real_kinds(void **state) {
    (void)state;
    rng random = rng_stream(6);
    for (size_t trial = 0; trial < effort_scaled(600); trial++) {
        lfft_spec spec = random_spec(&random, 3);
        spec.kind = (lfft_kind)(LFFT_DCT1 + trial % (LFFT_DHT - LFFT_DCT1 + 1));
        spec.n = SHORT_LENGTH - rng_below(&random, 20);
        check_small_batches(&spec, &random);
    }
}

/* Nothing before this test may need the topology: neither planning nor a small batch. */
static void the_first_large_batch_loads_the_topology_without_binding(void **state) {
    (void)state;
    rng random = rng_stream(1);
    lfft_spec spec = {.n = 60};
    spy_counts first = cost_of(&spec, count_exceeding(&spec, LARGE_BYTES), 0, &random);
    assert_int_equal(first.bindings, 0);
    assert_true(first.allocations > 0);
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    spy_start();
    assert_int_equal(pthread_mutex_lock(&lock) | pthread_mutex_unlock(&lock), 0);
    assert_int_equal(spy_stop().locks, 1); /* so the spy would see the library's */
}

static void later_large_batches_take_nothing(void **state) {
    (void)state;
    rng random = rng_stream(2);
    for (size_t i = 0; i < 8; i++) {
        lfft_spec spec = random_spec(&random, SHORT_LENGTH);
        size_t count = count_exceeding(&spec, LARGE_BYTES);
        spec = with_layouts(&spec, (layout_name)(i / 2), (layout_name)(i / 2), count);
        spec.threads = (int)(i % 2);
        spy_counts cost = cost_of(&spec, count, spec.threads == 1 ? 0 : 2, &random);
        assert_int_equal(cost.allocations + cost.bindings, 0);
        /* An OpenMP runtime may wake its team with a lock of its own. */
        assert_true(cost.locks == 0 || spec.threads != 1);
    }
}

static void check_planning_without_memory(const lfft_spec *spec, rng *random) {
    (void)random;
    for (size_t granted = 0;; granted++) {
        lfft_plan *plan;
        spy_start_refusing(0, granted);
        lfft_status status = lfft_plan_create(&plan, spec);
        bool planned = plan != NULL;
        lfft_plan_destroy(plan);
        spy_counts cost = spy_stop();
        assert_int_equal(cost.frees, cost.allocations);
        assert_int_equal(status, cost.refusals ? LFFT_ERROR_MEMORY : LFFT_OK);
        assert_int_equal(planned, status == LFFT_OK);
        if (planned) {
            assert_true(granted > 0);
            return;
        }
    }
}

static void planning_reports_a_lack_of_memory(void **state) {
    (void)state;
    for_typical_specs(check_planning_without_memory);
    check_planning_without_memory(&(lfft_spec){.n = 18, .kind = LFFT_DST4}, NULL);
    for (size_t n = 2048; n <= 131072; n *= 64) {
        check_planning_without_memory(&(lfft_spec){.n = n}, NULL);
        check_planning_without_memory(&(lfft_spec){.n = n, .kind = LFFT_C2R}, NULL);
    }
    const lfft_layout columns = {.stride = 99, .dist = 1};
    for (size_t n = 12; n <= 120; n *= 10) {
        for (lfft_kind kind = LFFT_C2C_BACKWARD; kind <= LFFT_R2C; kind++) {
            check_planning_without_memory(
                &(lfft_spec){.n = n, .kind = kind, .in = columns, .out = columns}, NULL);
        }
    }
}

/* Only large requests fail, because an OpenMP runtime aborts when its own small ones do. */
static void check_executing_without_memory(const lfft_spec *spec, size_t count, rng *random) {
    lfft_plan *plan = must_plan(spec);
    batch call = random_batch(spec, count, random);
    size_t granted = 0;
    for (;; granted++) {
        spy_start_refusing(16 << 10, granted);
        lfft_status status = batch_execute(&call, plan);
        spy_counts cost = spy_stop();
        if (status == LFFT_OK) {
            break;
        }
        assert_int_equal(status, LFFT_ERROR_MEMORY);
        assert_true(cost.refusals > 0);
        assert_true(guarded_is_blank(&call.buffers[OUTPUT][0]));
    }
    /* The longest length cannot fit the stack, and takes scratch at most once a thread. */
    assert_in_range(granted, 1, machine_info().threads);
    batch_destroy(&call);
    lfft_plan_destroy(plan);
}

static void executing_reports_a_lack_of_memory(void **state) {
    (void)state;
    rng random = rng_stream(3);
    /* One such signal is 64 KiB. */
    lfft_spec spec = {.n = SWEPT_LENGTH, .precision = LFFT_F64, .split = true};
    check_executing_without_memory(&spec, 4, &random);
    check_executing_without_memory(&spec, 65, &random);
}

static void a_copy_of_the_input_may_be_refused(void **state) {
    (void)state;
    rng random = rng_stream(5);
    const lfft_spec spec = {.n = 12, .out = {.stride = 5, .dist = 1}};
    lfft_plan *plan = must_plan(&spec);
    signals input = random_input(&spec, 5, &random);
    batch call = batch_create(&spec, (placement){.in_place = true}, input);
    spy_start_refusing(0, 0);
    lfft_status status = batch_execute(&call, plan);
    spy_stop();
    assert_int_equal(status, LFFT_ERROR_MEMORY);
    signals after = batch_read(&call, INPUT);
    assert_true(same_bits(after, input));

    spy_start();
    status = batch_execute(&call, plan);
    const spy_counts cost = spy_stop();
    assert_int_equal(status, LFFT_OK);
    assert_true(cost.allocations == 1 && cost.frees == 1);
    batch_destroy(&call);
    lfft_plan_destroy(plan);
    free(input.values);
    free(after.values);
}

static size_t heap_bytes(void) {
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

/* Conflicting columns of these lengths measured the largest plans, and did so with AVX2. */
static void a_plan_keeps_its_bound(void **state) {
    (void)state;
    if (!lfft_isa_available(LFFT_ISA_AVX2)) {
        skip();
    }
    static const size_t lengths[] = {614, 3718, 8125, 19846};
    const lfft_layout columns = {.stride = 1024, .dist = 1};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        const lfft_spec spec = {
            .n = lengths[i], .in = columns, .out = columns, .isa = LFFT_ISA_AVX2};
        const size_t before = heap_bytes();
        lfft_plan *plan = must_plan(&spec);
        assert_in_range(heap_bytes() - before, 1, (256 << 10) + 17 * spec.n * 2 * sizeof(float));
        lfft_plan_destroy(plan);
    }
}

/* Rader's method inside a matrix, and a block of long columns, take the most. */
static void scratch_keeps_its_bound(void **state) {
    (void)state;
    rng random = rng_stream(6);
    static const size_t lengths[][2] = {{2 * 400009, 2}, {1 << 19, 2}};
    for (size_t i = 0; i < COUNT_OF(lengths) && effort_includes(&random); i++) {
        const lfft_layout columns = {.stride = (ptrdiff_t)lengths[i][1] + 1, .dist = 1};
        const lfft_spec spec = {
            .n = lengths[i][0], .precision = LFFT_F64, .in = columns, .out = columns, .threads = 1};
        const size_t signals_bytes = 9 * spec.n * 2 * sizeof(double);
        lfft_plan *plan = must_plan(&spec);
        batch call = random_batch(&spec, lengths[i][1], &random);
        spy_start_refusing(signals_bytes > 100 << 20 ? signals_bytes : 100 << 20, 0);
        const lfft_status status = batch_execute(&call, plan);
        assert_int_equal(spy_stop().allocations, 1);
        assert_int_equal(status, LFFT_OK);
        batch_destroy(&call);
        lfft_plan_destroy(plan);
    }
}

/* Out of place, whatever its alignment. */
static void a_long_row_takes_at_most_64_kib(void **state) {
    (void)state;
    static const size_t lengths[] = {1 << 13, 1 << 17, 48000, 88200, 2 * 59049};
    rng random = rng_stream(7);
    for (size_t i = 0; i < 4 * COUNT_OF(lengths); i++) {
        lfft_spec spec = random_spec(&random, 3);
        spec.n = lengths[i / 4];
        spec.kind = (lfft_kind)(i % 4);
        lfft_plan *plan = must_plan(&spec);
        signals input = random_input(&spec, 1, &random);
        batch call =
            batch_create(&spec, (placement){.margin[OUTPUT] = rng_below(&random, 4)}, input);
        spy_start_refusing(64 << 10, 0);
        const lfft_status status = batch_execute(&call, plan);
        assert_int_equal(spy_stop().refusals, 0);
        assert_int_equal(status, LFFT_OK);
        batch_destroy(&call);
        lfft_plan_destroy(plan);
        free(input.values);
    }
}

static void scratch_is_returned(void **state) {
    (void)state;
    rng random = rng_stream(4);
    spy_counts cost = cost_of(&(lfft_spec){.n = SWEPT_LENGTH, .threads = 1}, 40, 0, &random);
    assert_in_range(cost.allocations, 0, 1);
    assert_int_equal(cost.frees, cost.allocations);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_batches_take_no_memory_or_lock),
        cmocka_unit_test(nor_do_those_of_the_real_to_real_kinds),
        cmocka_unit_test(the_first_large_batch_loads_the_topology_without_binding),
        cmocka_unit_test(later_large_batches_take_nothing),
        cmocka_unit_test(planning_reports_a_lack_of_memory),
        cmocka_unit_test(executing_reports_a_lack_of_memory),
        cmocka_unit_test(a_copy_of_the_input_may_be_refused),
        cmocka_unit_test(a_plan_keeps_its_bound),
        cmocka_unit_test(scratch_keeps_its_bound),
        cmocka_unit_test(a_long_row_takes_at_most_64_kib),
        cmocka_unit_test(scratch_is_returned),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
