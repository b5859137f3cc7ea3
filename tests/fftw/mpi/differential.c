/* Random distributed transforms, each on lfft and on FFTW-MPI's own planner. Every rank draws the
 * same cases. */
#include "support/effort.h"
#include "support/random.h"

#include <dlfcn.h>
#include <fftw3-mpi.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#if LFFT_BITS == 32
#define API(name) fftwf_##name
#define NAME(name) "fftwf_" name
#define TOLERANCE 2e-5
typedef float real;
#else
#define API(name) fftw_##name
#define NAME(name) "fftw_" name
#define TOLERANCE 4e-14
typedef double real;
#endif

enum { FORWARD, BACKWARD, R2C, C2R, KINDS };
enum { MARGIN = 256, UNTOUCHED = 77 };

typedef struct {
    int kind, rank;
    ptrdiff_t n[3], bins[3], howmany, blocks[2]; /* of the input, and of the output */
    bool transposed[2], in_place;
    unsigned flags;
} job;

static int ranks, own_rank;

static void require(bool holds, const job *j, const char *complaint) {
    if (!holds) {
        (void)fprintf(stderr,
                      "%s: kind %d, rank %d, %td x %td x %td, howmany %td, blocks %td and %td, "
                      "flags %x, in place %d\n",
                      complaint, j->kind, j->rank, j->n[0], j->n[1], j->n[2], j->howmany,
                      j->blocks[0], j->blocks[1], j->flags, j->in_place);
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
}

static job draw(rng *random) {
    static const unsigned efforts[] = {FFTW_ESTIMATE, FFTW_ESTIMATE | FFTW_DESTROY_INPUT,
                                       FFTW_ESTIMATE | FFTW_PRESERVE_INPUT, FFTW_MEASURE};
    job j = {.kind = (int)rng_below(random, KINDS), .n = {1, 1, 1}};
    j.rank = 2 + (int)rng_below(random, 2);
    j.howmany = rng_one_in(random, 2) ? 1 : 2 + (ptrdiff_t)rng_below(random, 4);
    j.in_place = rng_one_in(random, 2);
    j.flags = efforts[rng_below(random, 4)];
    for (int i = 0; i < j.rank; i++) {
        j.n[i] =
            (i < 2 || j.kind >= R2C ? 2 : 1) + (ptrdiff_t)rng_below(random, j.rank == 2 ? 40 : 13);
    }
    memcpy(j.bins, j.n, sizeof j.bins);
    j.bins[j.rank - 1] = j.kind < R2C ? j.n[j.rank - 1] : j.n[j.rank - 1] / 2 + 1;
    for (int side = 0; side < 2; side++) {
        j.transposed[side] = j.kind != (side ? C2R : R2C) && rng_one_in(random, 2);
        j.flags |= j.transposed[side] * (side ? FFTW_MPI_TRANSPOSED_OUT : FFTW_MPI_TRANSPOSED_IN);
        const ptrdiff_t n = j.bins[j.transposed[side]], least = (n + ranks - 1) / ranks;
        if (least < n && rng_one_in(random, 4)) {
            j.blocks[side] = least + (ptrdiff_t)rng_below(random, (size_t)(n - least));
        }
    }
    return j;
}

/* The reals to allocate, as the manual has it, and how many of them each side holds here. */
static size_t measure(const job *j, size_t used[2]) {
    const bool swaps = j->transposed[0] && j->transposed[1];
    const ptrdiff_t n[] = {j->bins[swaps], j->bins[!swaps], j->bins[2]};
    const int first = j->transposed[0] && !swaps;
    ptrdiff_t room = 0, own[2], start;
    if (j->transposed[0] != j->transposed[1]) {
        room = API(mpi_local_size_many_transposed)(j->rank, n, j->howmany, j->blocks[first],
                                                   j->blocks[!first], MPI_COMM_WORLD, &own[first],
                                                   &start, &own[!first], &start);
    }
    for (int side = 0; side < 2; side++) {
        if (j->transposed[0] == j->transposed[1]) {
            const ptrdiff_t needed = API(mpi_local_size_many)(
                j->rank, n, j->howmany, j->blocks[side], MPI_COMM_WORLD, &own[side], &start);
            room = needed > room ? needed : room;
        }
        used[side] = 2 * own[side] * j->bins[!j->transposed[side]] * j->bins[2] * j->howmany;
    }
    return 2 * room;
}

/* A NULL library means the functions that the program gets by default. */
static API(plan) make_plan(const job *j, void *library, void *in, void *out) {
    __typeof__(&API(mpi_plan_many_dft)) complex = API(mpi_plan_many_dft);
    __typeof__(&API(mpi_plan_many_dft_r2c)) r2c = API(mpi_plan_many_dft_r2c);
    __typeof__(&API(mpi_plan_many_dft_c2r)) c2r = API(mpi_plan_many_dft_c2r);
    if (library != NULL) {
        *(void **)&complex = dlsym(library, NAME("mpi_plan_many_dft"));
        *(void **)&r2c = dlsym(library, NAME("mpi_plan_many_dft_r2c"));
        *(void **)&c2r = dlsym(library, NAME("mpi_plan_many_dft_c2r"));
    }
#define SHARED j->rank, j->n, j->howmany, j->blocks[0], j->blocks[1], in, out, MPI_COMM_WORLD
    return j->kind == R2C   ? r2c(SHARED, j->flags)
           : j->kind == C2R ? c2r(SHARED, j->flags)
                            : complex(SHARED, j->kind == FORWARD ? -1 : 1, j->flags);
}

static bool is_lffts(API(plan) plan) {
    char *text = API(sprint_plan)(plan);
    const bool ours = strncmp(text, "(lfft ", 6) == 0;
    free(text);
    return ours;
}

static real *copy_of(const real *values, size_t used, size_t room) {
    real *array = API(alloc_real)(room + MARGIN);
    for (size_t i = 0; i < room + MARGIN; i++) {
        array[i] = i < used ? values[i] : UNTOUCHED;
    }
    return array;
}

/* On the arrays of the planner, or else on new ones. */
static real *transform(const job *j, void *library, const real *values, size_t used, size_t room,
                       bool anew) {
    real *in = copy_of(values, used, room), *out = j->in_place ? in : copy_of(NULL, 0, room);
    real *other = copy_of(NULL, 0, room), *another = j->in_place ? other : copy_of(NULL, 0, room);
    API(plan) plan = anew ? make_plan(j, library, other, another) : make_plan(j, library, in, out);
    require(plan != NULL && is_lffts(plan) == (library == NULL), j, "the wrong planner");
    if (!anew && (j->flags & FFTW_ESTIMATE) == 0) {
        memcpy(in, values, used * sizeof *in);
    }
    if (anew && j->kind == R2C) {
        API(mpi_execute_dft_r2c)(plan, in, (void *)out);
    } else if (anew && j->kind == C2R) {
        API(mpi_execute_dft_c2r)(plan, (void *)in, out);
    } else if (anew) {
        API(mpi_execute_dft)(plan, (void *)in, (void *)out);
    } else {
        API(execute)(plan);
    }
    API(destroy_plan)(plan);
    for (size_t i = room; library == NULL && i < room + MARGIN; i++) {
        require(in[i] == UNTOUCHED && out[i] == UNTOUCHED, j, "an overrun");
    }
    if (!j->in_place) {
        require((j->flags & FFTW_DESTROY_INPUT) || memcmp(in, values, used * sizeof *in) == 0, j,
                "the input changed");
        API(free)(in);
        API(free)(another);
    }
    API(free)(other);
    return out;
}

static job inverse_of(const job *c2r) {
    job r2c = *c2r;
    r2c.kind = R2C;
    r2c.blocks[0] = c2r->blocks[1];
    r2c.blocks[1] = c2r->blocks[0];
    r2c.flags = c2r->transposed[0] * FFTW_MPI_TRANSPOSED_OUT;
    return r2c;
}

/* A c2r has to undo FFTW's r2c, since FFTW's own c2r goes wrong between unlike blocks. */
static void check(const job *j, void *fftw, rng *own_random, bool anew) {
    size_t used[2];
    const size_t room = measure(j, used), last = (size_t)j->rank - 1;
    const double points = (double)(j->n[0] * j->n[1] * j->n[2]);
    real *drawn = API(alloc_real)(room);
    for (size_t i = 0; i < room; i++) {
        drawn[i] = (real)rng_uniform(own_random);
    }
    job first = j->kind == C2R ? inverse_of(j) : *j;
    first.flags |= FFTW_ESTIMATE;
    real *bins = transform(&first, fftw, drawn, used[j->kind == C2R], room, false);
    real *values = j->kind == C2R ? bins : drawn, *expected = j->kind == C2R ? drawn : bins;
    for (size_t i = 0; j->kind == C2R && i < room; i++) {
        expected[i] *= (real)points;
    }
    real *result = transform(j, NULL, values, used[0], room, anew);
    for (size_t i = 0; i < used[1]; i++) {
        const bool pads =
            j->kind == C2R && i / j->howmany % (2 * j->bins[last]) >= (size_t)j->n[last];
        require(pads || fabs((double)result[i] - expected[i]) <=
                            TOLERANCE * (j->kind == C2R ? points : sqrt(points)),
                j, "a wrong value");
    }
    API(free)(values);
    API(free)(expected);
    API(free)(result);
}

/* Of three ranks, the last holds nothing of a 4 x 4 array, and so looks as if it works in place. */
static void check_null_arrays(unsigned flags) {
    const job j = {FORWARD,
                   2,
                   {4, 4, 1},
                   {4, 4, 1},
                   1,
                   .transposed = {false, true},
                   .flags = flags | FFTW_MPI_TRANSPOSED_OUT};
    real in[64] = {0}, out[64] = {0};
    size_t used[2];
    (void)measure(&j, used);
    API(plan) plan = make_plan(&j, NULL, used[0] > 0 ? in : NULL, used[0] > 0 ? out : NULL);
    require(plan != NULL && is_lffts(plan), &j, "the wrong planner");
    in[0] = own_rank == 0;
    API(execute)(plan);
    API(destroy_plan)(plan);
    for (size_t i = 0; i < used[1]; i++) {
        require(out[i] == (real)(i % 2 == 0), &j, "an impulse's bins are not ones");
    }
}

/* Whichever library has measured a transform, planning it again leaves the arrays alone. */
static void check_wisdom(void *library) {
    job j = {R2C, 2, {31, 28, 1}, {31, 15, 1}, 1, .in_place = true, .flags = FFTW_WISDOM_ONLY};
    size_t used[2];
    const size_t room = measure(&j, used);
    real *scratch = copy_of(NULL, 0, room), *data = copy_of(NULL, 0, room);
    API(forget_wisdom)();
    require(make_plan(&j, NULL, data, data) == NULL, &j, "a plan without wisdom");
    j.flags = FFTW_MEASURE;
    API(destroy_plan)(make_plan(&j, library, scratch, scratch));
    for (unsigned only = 0; only < 2; only++) {
        j.flags = only * FFTW_WISDOM_ONLY;
        API(plan) plan = make_plan(&j, NULL, data, data);
        require(plan != NULL && is_lffts(plan), &j, "the wrong planner");
        API(destroy_plan)(plan);
    }
    for (size_t i = 0; i < room; i++) {
        require(data[i] == UNTOUCHED, &j, "planning overwrote the array");
    }
    API(free)(scratch);
    API(free)(data);
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    MPI_Comm_rank(MPI_COMM_WORLD, &own_rank);
    API(mpi_init)();
    void *fftw = dlopen(FFTW_MPI_PATH, RTLD_LAZY);
    rng shared = rng_stream(0), own = rng_stream(1 + (uint64_t)own_rank);
    require(fftw != NULL, &(job){0}, dlerror());
    for (size_t i = 0; i < effort_scaled(300); i++) {
        const job j = draw(&shared);
        check(&j, fftw, &own, i % 2 == 0);
    }
    for (unsigned i = 0; i < 4; i++) {
        check_null_arrays(i % 2 * FFTW_DESTROY_INPUT | i / 2 * FFTW_ESTIMATE);
    }
    check_wisdom(fftw);
    check_wisdom(NULL);
    API(mpi_cleanup)();
    MPI_Finalize();
    return 0;
}
