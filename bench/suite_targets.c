/* A frame of ci16 to its detections with angles, beside its map alone, on one thread. The problem's
 * length is the samples, and its count the chirps. */
#include "cases.h"

#include <lfft/detector.h>
#include <math.h>
#include <stdlib.h>

enum { RECEIVERS = 4, MOST_ANTENNAS = 12, FEW = 8, MANY = 64, ROOM = 256 };

typedef struct {
    lfft_radar_plan *plan;
    lfft_detector *detector;
    size_t count;
} chain;

static size_t antennas_of(const problem *p) {
    return p->n == 128 ? 8 : MOST_ANTENNAS;
}

/* Eight lie in a line. Twelve have their middle transmitter a step higher, as on TI's boards. */
static lfft_position position_of(size_t antenna, size_t antennas) {
    const size_t turn = antenna / RECEIVERS;
    return antennas == 8 ? (lfft_position){(double)antenna, 0}
                         : (lfft_position){(double)(antenna - 2 * turn), turn == 1};
}

/* Each target has a range of its own, and stands some 25 dB above the noise in the map. */
static void make_scene(const problem *p, size_t targets) {
    const size_t antennas = antennas_of(p), cells = p->count * antennas * p->n;
    int16_t *samples = (int16_t *)buffer(BUFFER_INPUT);
    fill_int16(samples, 2 * cells);
    for (size_t i = 0; i < cells; i++) {
        const size_t chirp = i / p->n / antennas, antenna = i / p->n % antennas;
        double re = samples[2 * i] / 32.0, im = samples[2 * i + 1] / 32.0;
        for (size_t target = 0; target < targets; target++) {
            const double place = ((double)target + 0.7) / (double)(targets + 1);
            const double turns = place * (double)(i % p->n) + 0.381966 * (double)(target * chirp) +
                                 (place - 0.5) * position_of(antenna, antennas).x / 2;
            re += 200 * cos(2 * M_PI * turns);
            im += 200 * sin(2 * M_PI * turns);
        }
        samples[2 * i] = (int16_t)re;
        samples[2 * i + 1] = (int16_t)im;
    }
}

static void run_map(contender *c) {
    const chain *k = c->state;
    c->status =
        lfft_radar_execute(k->plan, 1, buffer(BUFFER_INPUT), (float *)buffer(BUFFER_OUTPUT), NULL);
}

static void run_detector(contender *c) {
    chain *k = c->state;
    const lfft_detections out = {(lfft_detection *)buffer(BUFFER_OUTPUT), ROOM, &k->count, NULL};
    c->status = lfft_detector_execute(k->detector, 1, buffer(BUFFER_INPUT), &out);
}

static void release(contender *c) {
    chain *k = c->state;
    lfft_detector_destroy(k->detector);
    lfft_radar_plan_destroy(k->plan);
    free(k);
}

static contender *add_chain(race *r, const problem *p, const char *name) {
    const lfft_radar_spec spec = {.samples = p->n,
                                  .chirps = p->count,
                                  .antennas = antennas_of(p),
                                  .sample_type = LFFT_SAMPLE_CI16,
                                  .threads = 1};
    contender *c = race_add(r, "%s", name);
    chain *k = c->state = calloc(1, sizeof *k);
    c->release = k != NULL ? release : NULL;
    c->run = run_map;
    return race_expect_ok(r, c,
                          k != NULL ? lfft_radar_plan_create(&k->plan, &spec) : LFFT_ERROR_MEMORY)
               ? c
               : NULL;
}

static void add_detector(race *r, const problem *p, const char *name, lfft_cfar_method method,
                         size_t targets) {
    const size_t antennas = antennas_of(p);
    lfft_position positions[MOST_ANTENNAS];
    for (size_t a = 0; a < antennas; a++) {
        positions[a] = position_of(a, antennas);
    }
    const lfft_detector_spec spec = {.test.method = method,
                                     .array = {positions, antennas / RECEIVERS}};
    contender *c = add_chain(r, p, name);
    chain *k = c != NULL ? c->state : NULL;
    if (c == NULL || !race_expect_ok(r, c, lfft_detector_create(&k->detector, k->plan, &spec))) {
        return;
    }
    c->run = run_detector;
    c->run(c);
    if (race_expect_ok(r, c, c->status) && k->count != targets) {
        race_fail(r, "%s found %zu targets of %zu", name, k->count, targets);
    }
}

static void enter(race *r, const problem *p, size_t targets) {
    make_scene(p, targets);
    add_detector(r, p, "lfft", LFFT_CFAR_CA, targets);
    add_detector(r, p, "ordered", LFFT_CFAR_OS, targets);
    (void)add_chain(r, p, "map");
}

static void enter_few(race *r, const problem *p) {
    enter(r, p, FEW);
}

static void enter_many(race *r, const problem *p) {
    enter(r, p, MANY);
}

void suite_targets(void) {
    const problem sizes[] = {{.n = 128, .count = 128}, {.n = 256, .count = 64}};
    for (size_t i = 0; i < 2 * COUNT_OF(sizes); i++) {
        const bool few = i < COUNT_OF(sizes);
        add_case((bench_case){.enter = few ? enter_few : enter_many,
                              .unit = "ns a frame",
                              .problem = sizes[i % COUNT_OF(sizes)]},
                 few ? "targets/8" : "targets/64");
    }
}
