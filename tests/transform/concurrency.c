/* Planning and executing from many threads at once. CI runs this under ThreadSanitizer too. */
#include "support/effort.h"
#include "support/test.h"
#include "transform/harness/batch.h"
#include "transform/harness/layouts.h"

#include <pthread.h>

enum { CALLERS = 4, LARGE_BYTES = 2 << 20 };

typedef struct {
    batch call;
    signals input;
    const lfft_plan *shared; /* NULL to plan anew in each round */
    pthread_barrier_t *start;
    size_t rounds;
    lfft_status status;
} caller;

static void *run_caller(void *argument) {
    caller *self = argument;
    pthread_barrier_wait(self->start);
    for (size_t i = 0; i < self->rounds && self->status == LFFT_OK; i++) {
        lfft_plan *own = NULL;
        if (!self->shared) {
            self->status = lfft_plan_create(&own, &self->call.spec);
        }
        if (self->status == LFFT_OK) {
            self->status = batch_execute(&self->call, own ? own : self->shared);
        }
        lfft_plan_destroy(own);
    }
    return NULL;
}

/* The expected bits are computed last, so that the callers meet any one-off set-up together. */
static void race(const lfft_spec *spec, const lfft_plan *shared, size_t count, size_t rounds,
                 rng *random) {
    pthread_barrier_t start;
    pthread_barrier_init(&start, NULL, CALLERS);
    caller callers[CALLERS];
    pthread_t threads[CALLERS];
    for (size_t i = 0; i < CALLERS; i++) {
        signals input = random_input(spec, count + i, random);
        batch call = batch_create(spec, (placement){0}, input);
        callers[i] = (caller){call, input, shared, &start, rounds, LFFT_OK};
        assert_int_equal(pthread_create(&threads[i], NULL, run_caller, &callers[i]), 0);
    }
    for (size_t i = 0; i < CALLERS; i++) {
        pthread_join(threads[i], NULL);
    }
    pthread_barrier_destroy(&start);
    for (size_t i = 0; i < CALLERS; i++) {
        assert_int_equal(callers[i].status, LFFT_OK);
        signals expected = transform_rows(spec, callers[i].input);
        assert_output(&callers[i].call, expected);
        batch_destroy(&callers[i].call);
        free(expected.values);
        free(callers[i].input.values);
    }
}

static void the_first_calls_can_race(void **state) {
    (void)state;
    rng random = rng_stream(1);
    lfft_spec spec = {.n = 60};
    race(&spec, NULL, count_exceeding(&spec, LARGE_BYTES), 2, &random);
}

static void check_own_plans(const lfft_spec *spec, rng *random) {
    race(spec, NULL, 9, 10, random);
}

static void check_shared_plan(const lfft_spec *spec, rng *random) {
    layout_name name = (layout_name)rng_below(random, LAYOUT_NAMES);
    lfft_spec laid_out = with_layouts(spec, name, name, 17 + CALLERS);
    lfft_plan *plan = must_plan(&laid_out);
    race(&laid_out, plan, 17, 10, random);
    lfft_plan_destroy(plan);
}

static void threads_plan_at_once(void **state) {
    (void)state;
    for_typical_specs(check_own_plans);
}

static void threads_share_a_plan(void **state) {
    (void)state;
    for_typical_specs(check_shared_plan);
}

static void callers_each_start_a_team(void **state) {
    (void)state;
    rng random = rng_stream(2);
    for (size_t i = 0; i < effort_scaled(10); i++) {
        lfft_spec spec = random_spec(&random, i % 2 ? SHORT_LENGTH : 1024);
        spec.threads = 0;
        lfft_plan *plan = must_plan(&spec);
        race(&spec, plan, count_exceeding(&spec, LARGE_BYTES), 2, &random);
        lfft_plan_destroy(plan);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_calls_can_race),
        cmocka_unit_test(threads_plan_at_once),
        cmocka_unit_test(threads_share_a_plan),
        cmocka_unit_test(callers_each_start_a_team),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
