#include "job.h"

#include "support/test.h"

enum { MOST_ELEMENTS = 3000 };

static int below(rng *random, int limit) {
    return (int)rng_below(random, limit);
}

int job_length(const job *j, int side, int axis) {
    const bool halved = j->kind != C2C && !job_is_real(j, side) && axis == j->rank - 1;
    return halved ? j->n[axis] / 2 + 1 : j->n[axis];
}

size_t job_reach(const job *j, int side) {
    size_t reach = 1;
    for (int axis = 0; axis < j->rank + j->loops; axis++) {
        reach += (size_t)abs(j->sides[side].strides[axis]) * job_length(j, side, axis);
    }
    return reach * job_width(j, side);
}

static void choose_lengths(job *j, rng *random) {
    int room = MOST_ELEMENTS;
    const int axes = j->rank + j->loops, first = below(random, MOST_AXES);
    for (int k = 0; k < axes; k++) {
        const int most = rng_one_in(random, 3) ? 200 / axes : 6;
        int *n = &j->n[(first + k) % axes];
        *n = 1 + below(random, most < room ? most : room);
        room /= *n;
    }
    if (j->loops > 0 && rng_one_in(random, 40)) {
        j->n[j->rank] = 0;
    }
}

/* Any order of the axes, with gaps, and some of them backwards. An input's may stand still. */
static void scatter(job *j, int side, rng *random) {
    const int axes = j->rank + j->loops;
    int order[MOST_AXES] = {0};
    for (int i = 0; i < axes; i++) {
        const int other = rng_one_in(random, 2) ? i : below(random, i + 1);
        order[i] = order[other];
        order[other] = i;
    }
    int stride = 1;
    for (int i = axes - 1; i >= 0; i--) {
        const int axis = order[i];
        stride += rng_one_in(random, 4);
        j->sides[side].strides[axis] = rng_one_in(random, 6) ? -stride : stride;
        if ((side == IN || j->n[axis] == 1) && rng_one_in(random, 12)) {
            j->sides[side].strides[axis] = 0;
        }
        stride *= j->n[axis] > 0 ? job_length(j, side, axis) : 1;
    }
}

/* Row-major order inside `embed`, with the batch outside it or inside. */
static void nest(job *j, int side, int stride, bool batch_inside) {
    job_side *s = &j->sides[side];
    if (batch_inside) {
        s->strides[j->rank] = stride;
        stride *= j->n[j->rank] + 1;
    }
    for (int axis = j->rank - 1; axis >= 0; axis--) {
        s->strides[axis] = stride;
        stride *= s->embed[axis];
    }
    if (!batch_inside) {
        s->strides[j->rank] = j->rank == 0 && j->in_place ? 2 / job_width(j, side) : stride;
    }
}

/* In place, the sides have the same room, as the manual asks. */
static void embed(job *j, rng *random) {
    const bool many = j->planner == MANY, plain = !many || (j->in_place && j->kind != C2C);
    const rng start = *random;
    for (int side = IN; side <= OUT; side++) {
        *random = j->in_place ? start : *random;
        job_side *s = &j->sides[side];
        s->embedded = many && (j->legacy || rng_one_in(random, 2));
        for (int axis = 0; axis < j->rank; axis++) {
            const int spare = s->embedded ? below(random, 2) : 0;
            const bool padded = j->in_place && job_is_real(j, side) && axis == j->rank - 1;
            s->embed[axis] =
                padded ? 2 * (j->n[axis] / 2 + 1 + spare) : job_length(j, side, axis) + spare;
        }
        nest(j, side, plain ? 1 : 1 + below(random, 2), !plain && rng_one_in(random, 2));
    }
}

job job_random(rng *random) {
    job j = {0};
    j.kind = below(random, 3);
    j.planner = below(random, PLANNERS);
    j.single = rng_one_in(random, 2);
    j.in_place = rng_one_in(random, 3);
    j.new_arrays = rng_one_in(random, 2);
    j.legacy = j.planner != GURU64 && rng_one_in(random, 3);
    j.split = j.planner >= GURU && rng_one_in(random, 2);
    j.sign = rng_one_in(random, 2) ? FFTW_FORWARD : FFTW_BACKWARD;
    j.rank = rng_one_in(random, 3) ? 1 : below(random, MOST_RANK + 1);
    j.rank = j.planner == FIXED ? 1 + j.rank % 3 : j.rank;
    j.loops = j.planner >= GURU ? below(random, MOST_LOOPS + 1) : j.planner == MANY;
    choose_lengths(&j, random);
    if (j.planner < GURU) {
        embed(&j, random);
        return j;
    }
    scatter(&j, OUT, random);
    if (j.kind == C2C && rng_one_in(random, 2)) {
        j.sides[IN] = j.sides[OUT];
    } else {
        scatter(&j, IN, random);
    }
    return j;
}

job job_made_plain(const job *j) {
    job plain = *j;
    if (j->planner < GURU) {
        return plain;
    }
    plain.in_place = false;
    for (int side = IN; side <= OUT; side++) {
        for (int axis = j->rank + j->loops - 1, stride = 1; axis >= 0; axis--) {
            plain.sides[side].strides[axis] = stride;
            stride *= j->n[axis] > 0 ? job_length(j, side, axis) : 1;
        }
    }
    return plain;
}

void job_print(const job *j) {
    print_error("seed %llu: kind %d, planner %d, single %d, split %d, in place %d, legacy %d, "
                "new arrays %d, sign %d, rank %d; n:is:os",
                (unsigned long long)rng_seed(), j->kind, j->planner, j->single, j->split,
                j->in_place, j->legacy, j->new_arrays, j->sign, j->rank);
    for (int axis = 0; axis < j->rank + j->loops; axis++) {
        print_error(" %d:%d:%d", j->n[axis], j->sides[IN].strides[axis],
                    j->sides[OUT].strides[axis]);
    }
    print_error("\n");
}
