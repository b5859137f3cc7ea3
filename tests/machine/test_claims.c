/* One thread plays a whole team, in any order of turns. */
#include "machine/claims.h"
#include "support/effort.h"
#include "support/test.h"

enum { MAX_TEAM = 2 * LFFT_MAX_PARTS + 5, MAX_RANGES = 32 * LFFT_MAX_PARTS };

typedef struct {
    size_t begin, end;
} range;

static int by_begin(const void *a, const void *b) {
    size_t first = ((const range *)a)->begin, second = ((const range *)b)->begin;
    return (first > second) - (first < second);
}

static size_t claim_in_random_turns(lfft_claims *claims, int team, rng *random, range *ranges) {
    lfft_claimant busy[MAX_TEAM];
    for (int worker = 0; worker < team; worker++) {
        busy[worker] = lfft_claimant_of(worker, team);
    }
    size_t found = 0;
    for (size_t left = team; left > 0;) {
        lfft_claimant *next = &busy[rng_one_in(random, 2) ? 0 : rng_below(random, left)];
        if (lfft_claim(claims, next)) {
            assert_true(found < MAX_RANGES);
            ranges[found++] = (range){next->begin, next->end};
        } else {
            *next = busy[--left];
        }
    }
    return found;
}

static void every_item_is_claimed_once(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (size_t i = effort_scaled(2000); i > 0; i--) {
        int team = 1 + (int)rng_below(&random, i % 8 == 0 ? MAX_TEAM : 5);
        size_t first = rng_below(&random, 16), grain = 1 + rng_below(&random, 32);
        size_t count = i % 9 == 0 ? SIZE_MAX - i : first + 1 + rng_below(&random, 1U << i % 16);
        lfft_claims claims;
        lfft_claims_init(&claims, team, count, first, grain);
        static range ranges[MAX_RANGES];
        size_t found = claim_in_random_turns(&claims, team, &random, ranges), done = 0;
        qsort(ranges, found, sizeof *ranges, by_begin);
        for (size_t r = 0; r < found; r++) {
            assert_int_equal(ranges[r].begin, done);
            assert_true(ranges[r].end > done);
            assert_true(done == 0 || (done > first && (done - first) % grain == 0));
            done = ranges[r].end;
        }
        assert_int_equal(done, count);
    }
}

static void workers_in_step_keep_to_their_own_parts(void **state) {
    (void)state;
    enum { TEAM = 4, PART = 6400 };
    lfft_claims claims;
    lfft_claims_init(&claims, TEAM, TEAM * PART, 0, 8);
    lfft_claimant workers[TEAM];
    for (int w = 0; w < TEAM; w++) {
        workers[w] = lfft_claimant_of(w, TEAM);
        workers[w].end = w * PART;
    }
    for (int turn = 0; turn < 10 * TEAM; turn++) {
        lfft_claimant *next = &workers[turn % TEAM];
        size_t reached = next->end;
        assert_true(lfft_claim(&claims, next));
        assert_int_equal(next->begin, reached);
    }
    for (int w = 0; w < TEAM; w++) {
        assert_int_equal(workers[w].end, (w + 1) * PART);
    }
}

/* An item takes a unit of time. Returns when the last is done, if worker 1 starts `late`. */
static size_t finishing_time(int team, size_t count, size_t late) {
    lfft_claims claims;
    lfft_claims_init(&claims, team, count, 0, 1);
    lfft_claimant workers[MAX_TEAM];
    size_t free_at[MAX_TEAM] = {0, late}, finish = 0;
    for (int w = 0; w < team; w++) {
        workers[w] = lfft_claimant_of(w, team);
    }
    for (;;) {
        int next = 0;
        for (int w = 1; w < team; w++) {
            next = free_at[w] < free_at[next] ? w : next;
        }
        if (!lfft_claim(&claims, &workers[next])) {
            return finish;
        }
        free_at[next] += workers[next].end - workers[next].begin;
        finish = free_at[next] > finish ? free_at[next] : finish;
    }
}

static void a_late_worker_costs_little_more_than_its_absence(void **state) {
    (void)state;
    enum { PART = 3200 };
    for (int team = 2; team <= 8; team *= 2) {
        for (size_t late = 0; late <= PART; late += 50) {
            size_t best = PART + late / team;
            assert_in_range(finishing_time(team, team * PART, late), best, best + PART / 8);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_item_is_claimed_once),
        cmocka_unit_test(workers_in_step_keep_to_their_own_parts),
        cmocka_unit_test(a_late_worker_costs_little_more_than_its_absence)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
