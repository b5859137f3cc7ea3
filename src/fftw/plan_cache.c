#include "plan_cache.h"

#include <stdatomic.h>

/* A plan's tables grow with its axes, whatever its loops. So the bytes are those of one signal
 * along each axis. A longer plan takes about as long to make as FFTW's, or less. */
enum { MOST_PLANS = 16, MOST_BYTES = 2 << 20 };

/* Nobody waits for it. A thread that finds it set does without the cache, and so does a child that
 * was forked just then. */
static atomic_flag in_use = ATOMIC_FLAG_INIT;

static lfft_served *plans[MOST_PLANS]; /* the oldest first */
static int count;
static size_t bytes;

static bool enter(void) {
    return !atomic_flag_test_and_set_explicit(&in_use, memory_order_acquire);
}

static void leave(void) {
    atomic_flag_clear_explicit(&in_use, memory_order_release);
}

static size_t bytes_of(const lfft_problem *problem) {
    size_t points = 0;
    for (int i = problem->loops; i < lfft_problem_axis_count(problem); i++) {
        points += (size_t)lfft_problem_axes(problem)[i].n;
    }
    return points * 2 * lfft_problem_scalar_size(problem);
}

static bool are_equal(const lfft_settings *a, const lfft_settings *b) {
    return a->threads == b->threads && a->rounding == b->rounding && strcmp(a->isa, b->isa) == 0;
}

static lfft_served *remove_at(int index) {
    lfft_served *plan = plans[index];
    bytes -= bytes_of(&plan->problem);
    for (count--; index < count; index++) {
        plans[index] = plans[index + 1];
    }
    return plan;
}

lfft_served *lfft_plan_cache_take(const lfft_problem *problem, const lfft_settings *settings) {
    if (!enter()) {
        return NULL;
    }
    lfft_served *plan = NULL;
    for (int i = count - 1; i >= 0 && plan == NULL; i--) {
        if (are_equal(&plans[i]->settings, settings) &&
            lfft_problems_are_alike(&plans[i]->problem, problem)) {
            plan = remove_at(i);
        }
    }
    leave();
    return plan;
}

void lfft_plan_cache_put(lfft_served *plan) {
    plan->mark = NULL; /* it must not pass for a live plan */
    const size_t needed = bytes_of(&plan->problem);
    if (plan->problem.empty || plan->composite != NULL || needed > MOST_BYTES || !enter()) {
        lfft_served_destroy(plan);
        return;
    }
    while (count == MOST_PLANS || bytes + needed > MOST_BYTES) {
        lfft_served_destroy(remove_at(0));
    }
    plans[count++] = plan;
    bytes += needed;
    leave();
}

void lfft_plan_cache_clear(void) {
    if (enter()) {
        while (count > 0) {
            lfft_served_destroy(remove_at(count - 1));
        }
        leave();
    }
}
