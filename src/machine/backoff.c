#include "machine/backoff.h"

#include "machine/clock.h"
#include "machine/per_thread.h"

enum {
    MAX_CREDIT_NS = 2 * 1000 * 1000, /* so that a good team outlasts an interrupt, and no more */
    WAKING_NS = 1000 * 1000,         /* a smaller loss may be that of waking the workers */
    AWAKE_NS = 1000 * 1000,          /* after which they spin for about this long */
    RETRY_CREDIT_NS = 50 * 1000      /* for their cold caches */
};

static LFFT_PER_THREAD struct {
    long long credit_ns;         /* recent gains, which pay for losses */
    long long from_ns, until_ns; /* the rest; until_ns is 0 if none is due */
} team;

static LFFT_PER_THREAD struct {
    int losses;
    long long until_ns;
} large_team;

/* The team then gets two tries, as the first may just be waking it. */
static bool large_rest_ends(void) {
    const bool ends = lfft_clock_ns(CLOCK_MONOTONIC) >= large_team.until_ns;
    large_team.losses -= ends ? 2 : 0;
    return ends;
}

bool lfft_backoff_resting(bool large) {
    if (large) {
        return large_team.losses == LFFT_LARGE_LOSSES && !large_rest_ends();
    }
    if (team.until_ns == 0) {
        return false;
    }
    const long long now_ns = lfft_clock_ns(CLOCK_MONOTONIC);
    if (now_ns >= team.until_ns) {
        team.credit_ns = team.until_ns = 0;
        return false;
    }
    return now_ns >= team.from_ns;
}

static void record_small(long long start_ns, long long end_ns, long long alone_ns) {
    const long long loss_ns = end_ns - start_ns - alone_ns, credit_ns = team.credit_ns - loss_ns;
    if (credit_ns >= 0) {
        team.credit_ns = credit_ns < MAX_CREDIT_NS ? credit_ns : MAX_CREDIT_NS;
        team.until_ns = loss_ns <= 0 ? 0 : team.until_ns;
        return;
    }
    /* The rest starts late if the workers may only have been asleep: a batch that comes while they
     * are still awake tries them again, and a gain calls the rest off. */
    const bool retry = team.until_ns == 0 && loss_ns < WAKING_NS;
    team.credit_ns = retry ? RETRY_CREDIT_NS : 0;
    team.from_ns = end_ns + (retry ? AWAKE_NS : 0);
    team.until_ns = end_ns + LFFT_REST_NS;
}

void lfft_backoff_record(bool large, long long start_ns, long long end_ns, long long alone_ns) {
    if (!large) {
        record_small(start_ns, end_ns, alone_ns);
    } else if (end_ns - start_ns <= alone_ns) {
        large_team.losses = 0;
    } else if (end_ns - start_ns - alone_ns >= WAKING_NS) {
        large_team.losses += large_team.losses < LFFT_LARGE_LOSSES;
        large_team.until_ns = end_ns + 2 * LFFT_REST_NS;
    }
}
