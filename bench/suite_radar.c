/* A frame of ci16, [chirp][antenna][sample], to its map under Hann windows, on one thread. The
 * problem's length is the samples, and its count the chirps. */
#include "cases.h"
#include "volk_steps.h"

#include <lfft/radar.h>
#include <stdlib.h>
#include <string.h>

static size_t antennas_of(const problem *p) {
    return p->n == 256 ? 8 : 12;
}

static void run_lfft(contender *c) {
    c->status =
        lfft_radar_execute(c->state, 1, buffer(BUFFER_INPUT), (float *)buffer(BUFFER_OUTPUT), NULL);
}

static void release_lfft(contender *c) {
    lfft_radar_plan_destroy(c->state);
}

/* The rival chain works as lfft does: both windows at once, a few chirps at a time into a padded
 * plane, and a strip of that at a time into the sums. */
enum { BLOCK, WINDOWS, PLANE, STRIP, POWER, SUMS, ARRAYS };
enum { BLOCK_CHIRPS = 4, PADDING = 8 };

typedef struct chain {
    float *arrays[ARRAYS];
    size_t strip_bins;
    peer_plan across;
    volk_steps steps;
} chain;

static void fill_plane(const contender *c, const chain *k, size_t antenna) {
    const size_t reals = 2 * c->problem.n, antennas = antennas_of(&c->problem);
    for (size_t first = 0; first < c->problem.count; first += BLOCK_CHIRPS) {
        for (size_t i = 0; i < BLOCK_CHIRPS; i++) {
            const size_t row = (first + i) * antennas + antenna;
            volk_convert(&k->steps, k->arrays[BLOCK] + i * reals,
                         (const int16_t *)buffer(BUFFER_INPUT) + row * reals, reals);
        }
        volk_multiply(&k->steps, k->arrays[BLOCK], k->arrays[BLOCK],
                      k->arrays[WINDOWS] + first * reals, BLOCK_CHIRPS * reals);
        peer_execute(&c->peer_plan, k->arrays[BLOCK],
                     k->arrays[PLANE] + first * (reals + 2 * PADDING));
    }
}

static void run_chain(contender *c) {
    const chain *k = c->state;
    const size_t bins = c->problem.n, chirps = c->problem.count, width = k->strip_bins;
    for (size_t antenna = 0; antenna < antennas_of(&c->problem); antenna++) {
        fill_plane(c, k, antenna);
        for (size_t first = 0; first < bins; first += width) {
            float *sums = k->arrays[SUMS] + first * chirps;
            peer_execute(&k->across, k->arrays[PLANE] + 2 * first, k->arrays[STRIP]);
            volk_square(&k->steps, antenna == 0 ? sums : k->arrays[POWER], k->arrays[STRIP],
                        2 * width * chirps);
            if (antenna > 0) {
                volk_add(&k->steps, sums, k->arrays[POWER], width * chirps);
            }
        }
    }
    for (size_t first = 0; first < bins; first += width) {
        for (size_t row = 0; row < chirps; row++) {
            memcpy((float *)buffer(BUFFER_OUTPUT) + (row + chirps / 2) % chirps * bins + first,
                   k->arrays[SUMS] + first * chirps + row * width, width * sizeof(float));
        }
    }
}

static void release_chain(contender *c) {
    peer_plan_destroy(((chain *)c->state)->across);
    release_state(c);
}

static bool build_chain(contender *c, const peer *library, size_t variant, planning effort) {
    const size_t n = c->problem.n, chirps = c->problem.count, cells = n * chirps;
    chain made = {.strip_bins = variant == 2 ? n : (size_t)16 << variant};
    const size_t strip = made.strip_bins * chirps, pitch = n + PADDING;
    const size_t floats[ARRAYS] = {
        2 * BLOCK_CHIRPS * n, 2 * cells, 2 * pitch * chirps, 2 * strip, strip, cells};
    chain *k = allocate_arrays(sizeof *k, ARRAYS, floats, made.arrays);
    if (!k) {
        return false;
    }
    for (size_t i = 0; i < 2 * cells; i++) {
        made.arrays[WINDOWS][i] =
            (float)(hann_weight(i / 2 % n, n) * hann_weight(i / 2 / n, chirps) * 4 / (double)cells);
    }
    made.steps = effort.measure ? choose_volk_steps(BLOCK_CHIRPS * n, true) : made.steps;
    char *plane = (char *)made.arrays[PLANE];
    c->peer_plan = library->plan(library, &c->problem, BLOCK_CHIRPS,
                                 (side){.data = (char *)made.arrays[BLOCK], .stride = 1, .dist = n},
                                 (side){.data = plane, .stride = 1, .dist = pitch}, effort);
    made.across = library->plan(
        library, &(problem){.n = chirps, .layout = LAYOUT_COLUMNS}, made.strip_bins,
        (side){.data = plane, .stride = pitch, .dist = 1},
        (side){.data = (char *)made.arrays[STRIP], .stride = made.strip_bins, .dist = 1}, effort);
    *k = made;
    c->state = k;
    c->release = release_chain;
    c->run = run_chain;
    return c->peer_plan.handle != NULL && k->across.handle != NULL;
}

static void enter_radar(race *r, const problem *p) {
    const lfft_radar_spec spec = {.samples = p->n,
                                  .chirps = p->count,
                                  .antennas = antennas_of(p),
                                  .sample_type = LFFT_SAMPLE_CI16,
                                  .threads = 1};
    fill_int16((int16_t *)buffer(BUFFER_INPUT), 2 * p->n * p->count * spec.antennas);
    contender *c = race_add(r, "lfft");
    lfft_radar_plan *plan;
    race_expect_ok(r, c, lfft_radar_plan_create(&plan, &spec));
    c->state = plan;
    c->run = run_lfft;
    c->release = release_lfft;
    add_fastest_chains(r, p, 1, build_chain);
    check_chains(r, p->n * p->count, 1e-5, NULL);
}

void suite_radar(void) {
    bench_case c = {.enter = enter_radar, .unit = "ns a frame"};
    c.problem = (problem){.n = 256, .count = 64};
    add_case(c, "radar/map");
    c.problem = (problem){.n = 128, .count = 60};
    add_case(c, "radar/map");
}
