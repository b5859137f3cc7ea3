/* Complex float rows on several threads, beside the system's FFTW with OpenMP. */
#include "cases.h"
#include "contenders.h"

#include <stdio.h>

enum { LARGEST_BATCH = 1000000 };

static lfft_machine_info machine(void) {
    lfft_machine_info info = {.threads = 1};
    (void)lfft_get_machine_info(&info); /* main has seen it succeed */
    return info;
}

/* One thread does half the batch, so that it too stays in its own cache, and then all of it. */
static void enter_pair(race *r, const problem *p) {
    r->real_time = true;
    problem serial = *p;
    serial.threads = 1;
    add_lfft(r, "lfft", p);
    add_lfft(r, "one-thread-whole", &serial);
    add_peer(r, "fftw:openmp", peer_at(0), p);
    serial.count /= 2;
    add_lfft(r, "one-thread", &serial);
    add_peer(r, "one-thread-fftw", peer_at(0), &serial);
    check_transforms(r);
}

static void enter_automatic(race *r, const problem *p) {
    r->real_time = true;
    problem limited = *p;
    add_lfft(r, "lfft", p);
    limited.threads = 1;
    add_lfft(r, "one-thread", &limited);
    limited.threads = machine().threads;
    add_peer(r, "fftw:openmp", peer_at(0), &limited);
    check_transforms(r);
}

static void add_automatic_case(size_t n, size_t count) {
    const problem p = {.n = n, .count = count};
    if (affordable_bytes(problem_bytes(&p)) == problem_bytes(&p)) {
        add_case((bench_case){.problem = p, .enter = enter_automatic}, "threads/automatic");
    }
}

/* Powers of two, and the smallest batch that threads, which is where a team gains least. */
static void add_automatic_cases(size_t n) {
    const problem one = {.n = n, .count = 1};
    const size_t threshold = machine().threading_bytes / problem_bytes(&one) + 1;
    for (size_t count = 1; count < LARGEST_BATCH; count *= 2) {
        add_automatic_case(n, count);
        if (count < threshold && threshold < 2 * count && threshold < LARGEST_BATCH) {
            add_automatic_case(n, threshold);
        }
    }
    add_automatic_case(n, LARGEST_BATCH);
}

void suite_threads(void) {
    if (machine().threads < 2) {
        (void)fprintf(stderr, "lfft-bench: the threads suite is left out: it needs two cores\n");
        return;
    }
    const size_t l2_bytes = machine().l2_bytes;
    const size_t bytes_each = l2_bytes && l2_bytes <= 4 * MIB ? l2_bytes / 4 * 3 : CACHE_BYTES;
    for (size_t n = 4; n <= LONGEST_KERNEL; n += 4) {
        problem p = {.n = n, .threads = 2};
        p.count = 2 * count_for_bytes(p, bytes_each);
        if (is_headline_length(n)) {
            add_case((bench_case){.problem = p, .enter = enter_pair}, "threads/two");
        }
    }
    add_automatic_cases(12);
    add_automatic_cases(LONGEST_KERNEL);
}
