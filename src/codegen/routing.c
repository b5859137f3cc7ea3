/* A vector with more than two sources is joined from two halves, told apart by one bit of the lane.
 * Each half is made in the same way, and shares its vector with another half that has the same
 * sources. That finds the usual butterflies for a transpose, and blends for a rotation. */
#include "codegen/routing.h"

static bool draws_on(const wanted_vector *v, int lanes, int value) {
    for (int lane = 0; lane < lanes; lane++) {
        if (v->lanes[lane].value == value) {
            return true;
        }
    }
    return false;
}

static int list_sources(const wanted_vector *v, int lanes, int *sources) {
    int count = 0;
    for (int lane = 0; lane < lanes; lane++) {
        if (v->lanes[lane].value != ROUTE_ANY && !draws_on(v, lane, v->lanes[lane].value)) {
            sources[count++] = v->lanes[lane].value;
        }
    }
    return count;
}

static bool can_share(const wanted_vector *a, const wanted_vector *b, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
        const origin x = a->lanes[lane];
        const origin y = b->lanes[lane];
        if ((x.value != ROUTE_ANY && !draws_on(b, lanes, x.value)) ||
            (y.value != ROUTE_ANY && !draws_on(a, lanes, y.value)) ||
            (x.value != ROUTE_ANY && y.value != ROUTE_ANY &&
             (x.value != y.value || x.lane != y.lane))) {
            return false;
        }
    }
    return true;
}

typedef struct {
    int lanes, bit;
    int count;
    wanted_vector *halves;
} stage;

/* A pair keeps this bit of its lane until the halves are joined. */
static int lane_in_half(const stage *s, const wanted_vector *v, int lane) {
    return (lane & ~s->bit) | (v->lanes[lane].lane & s->bit);
}

/* Returns the number of the vector that holds the half. */
static int ask_for_half(stage *s, const wanted_vector *v, int side) {
    wanted_vector half;
    memset(&half, ROUTE_ANY, sizeof half);
    for (int lane = 0; lane < s->lanes; lane++) {
        if ((lane & s->bit) == side && v->lanes[lane].value != ROUTE_ANY) {
            half.lanes[lane_in_half(s, v, lane)] = v->lanes[lane];
        }
    }
    s->halves[s->count] = half;
    int shared = 0;
    while (!can_share(&s->halves[shared], &half, s->lanes)) {
        shared++;
    }
    s->count += shared == s->count;
    for (int lane = 0; lane < s->lanes; lane++) {
        if (half.lanes[lane].value != ROUTE_ANY) {
            s->halves[shared].lanes[lane] = half.lanes[lane];
        }
    }
    return shared;
}

/* A lane that nobody wants follows the pattern of a wanted one, which keeps the shuffle simple. */
static void fill_free_lanes(const wanted_vector *v, int lanes, unsigned char *picks) {
    for (int lane = 0; lane < lanes; lane++) {
        int flip = 0;
        while (v->lanes[lane ^ flip].value == ROUTE_ANY) {
            flip++;
        }
        picks[lane] = (unsigned char)(picks[lane ^ flip] ^ flip);
    }
}

/* For one or two sources. */
static int shuffle(program *code, int lanes, const wanted_vector *v) {
    int sources[PROGRAM_MAX_PAIRS] = {0};
    const int count = list_sources(v, lanes, sources);
    instruction next = {
        .op = OP_SHUFFLE, .use_count = 2, .def_count = 1, .uses = {sources[0], sources[count > 1]}};
    bool moves = false;
    for (int lane = 0; lane < lanes; lane++) {
        const origin from = v->lanes[lane];
        next.lanes[lane] = (unsigned char)(from.lane + (from.value == sources[0] ? 0 : lanes));
        moves |= from.value != ROUTE_ANY && next.lanes[lane] != lane;
    }
    fill_free_lanes(v, lanes, next.lanes);
    return moves ? program_append(code, next)->defs[0] : sources[0];
}

static void route_from(program *code, int lanes, int bit, const wanted_vector *wanted, int count,
                       int *values) {
    stage s = {.lanes = lanes, .bit = bit, .halves = allocate(2 * count * sizeof(wanted_vector))};
    int(*halves_of)[2] = allocate(count * sizeof *halves_of);
    int *half_values = allocate(2 * count * sizeof *half_values);
    for (int i = 0; i < count; i++) {
        int sources[PROGRAM_MAX_PAIRS];
        const bool divides = list_sources(&wanted[i], lanes, sources) > 2;
        require(!divides || bit > 0, "a vector has too many sources");
        halves_of[i][0] = divides ? ask_for_half(&s, &wanted[i], 0) : ROUTE_ANY;
        halves_of[i][1] = divides ? ask_for_half(&s, &wanted[i], bit) : ROUTE_ANY;
    }
    if (s.count > 0) {
        route_from(code, lanes, bit / 2, s.halves, s.count, half_values);
    }
    for (int i = 0; i < count; i++) {
        wanted_vector joined = wanted[i];
        for (int lane = 0; halves_of[i][0] != ROUTE_ANY && lane < lanes; lane++) {
            if (joined.lanes[lane].value != ROUTE_ANY) {
                joined.lanes[lane] = (origin){half_values[halves_of[i][(lane & bit) != 0]],
                                              lane_in_half(&s, &wanted[i], lane)};
            }
        }
        values[i] = shuffle(code, lanes, &joined);
    }
    free(half_values);
    free(halves_of);
    free(s.halves);
}

void route(program *code, int lanes, const wanted_vector *wanted, int count, int *values) {
    route_from(code, lanes, lanes / 2, wanted, count, values);
}
