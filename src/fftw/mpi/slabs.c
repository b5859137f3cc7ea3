/* The array is [n0][n1][tuple]. Each rank has some rows, and transforms every axis but the first.
 * After an exchange it has some columns, and transforms that one too. A second exchange brings the
 * rows back, unless the result may stay transposed. A c2r does the same in reverse. */
#include "slabs.h"

#include "report.h"
#include "run.h"

#include <stdlib.h>

enum { MOST_STEPS = 4 };
typedef enum { INPUT, OUTPUT } array;

typedef struct {
    lfft_served *local; /* or else */
    handle exchange;
    array from, to;
} step;

typedef struct {
    lfft_composite composite;
    int count;
    step steps[MOST_STEPS];
} step_list;

/* An axis that is shared out among the ranks. */
typedef struct {
    ptrdiff_t n, block;
} shared_axis;

typedef struct {
    const request *r;
    step_list *list;
    int ranks, own_rank;
    bool is_transposed; /* the side that does not have `rows` has `columns` */
    bool is_in_place;   /* on any rank */
    bool failed;
    ptrdiff_t n[3];
    ptrdiff_t row_length;       /* in complex numbers, as is `tuple` */
    shared_axis rows, far_rows; /* at the real or first side, and at the other */
    shared_axis columns;
    ptrdiff_t tuple;
    unsigned rigour;
    array spare; /* the input, if it may be destroyed */
} planner;

static ptrdiff_t own_share(const planner *p, shared_axis axis) {
    const ptrdiff_t left = axis.n - p->own_rank * axis.block;
    return left < 0 ? 0 : left < axis.block ? left : axis.block;
}

static shared_axis share_out(const planner *p, ptrdiff_t n, ptrdiff_t block) {
    return (shared_axis){n, block == 0 ? (n + p->ranks - 1) / p->ranks : block < n ? block : n};
}

/* FFTW lays out an axis that one rank of several has whole in ways of its own. */
static bool is_spread(const planner *p, shared_axis axis) {
    return axis.block * p->ranks >= axis.n && (axis.block < axis.n || p->ranks == 1) && axis.n > 1;
}

static ptrdiff_t greatest_common_divisor(ptrdiff_t a, ptrdiff_t b) {
    return a % b == 0 ? b : greatest_common_divisor(b, a % b);
}

/* fftw_mpi_local_size() leaves room for an even share of a row's numbers. The longer the tuples in
 * which they move, the faster. */
static void share_rows_evenly(planner *p) {
    const ptrdiff_t share = share_out(p, p->row_length, 0).block;
    p->tuple = greatest_common_divisor(p->row_length, share);
    p->columns = (shared_axis){p->row_length / p->tuple, share / p->tuple};
}

/* A complex array that comes transposed is simply another array. */
static bool measure(planner *p) {
    const request *r = p->r;
    const bool is_c2r = r->kind == LFFT_C2R, is_real = is_c2r || r->kind == LFFT_R2C;
    const bool swaps = !is_real && (r->flags & TRANSPOSED_IN) != 0;
    const unsigned transposing = is_c2r ? TRANSPOSED_IN : TRANSPOSED_OUT;
    ptrdiff_t bins[3] = {0, 0, 1};
    for (int i = 0; i < r->rank; i++) {
        bins[i] = p->n[i] = r->n[swaps && i < 2 ? 1 - i : i];
    }
    bins[r->rank - 1] = is_real ? p->n[r->rank - 1] / 2 + 1 : p->n[r->rank - 1];
    p->is_transposed = ((r->flags & transposing) != 0) != swaps;
    p->tuple = bins[2] * r->howmany;
    p->row_length = bins[1] * p->tuple;
    const ptrdiff_t far_block = is_c2r ? r->in_block : r->out_block;
    p->rows = share_out(p, p->n[0], is_c2r ? r->out_block : r->in_block);
    p->far_rows = share_out(p, p->n[0], far_block);
    p->columns = share_out(p, bins[1], far_block);
    const bool spread = is_spread(p, p->rows) && bins[1] > 1 &&
                        is_spread(p, p->is_transposed ? p->columns : p->far_rows);
    if (!p->is_transposed) {
        share_rows_evenly(p);
    }
    return spread && (r->flags & MPI_FLAGS & ~transposing & ~(swaps * TRANSPOSED_IN)) == 0;
}

static void *planned(const planner *p, array which) {
    return which == INPUT ? p->r->in : p->r->out;
}

/* All ranks must take the same steps, but one that holds nothing may give NULL for both arrays. A
 * transposition of one number for each pair of ranks tells them all. */
static void agree_on_place(planner *p) {
    const ptrdiff_t ranks = p->ranks;
    real *said = malloc(2 * (size_t)ranks * sizeof *said);
    if (said == NULL) {
        lfft_report_fatal(lfft_status_string(LFFT_ERROR_MEMORY));
    }
    real *heard = said + ranks;
    for (ptrdiff_t i = 0; i < ranks; i++) {
        said[i] = heard[i] = p->r->in == p->r->out;
    }
    handle exchange;
    ALONE(exchange = their_transposer()(ranks, ranks, 1, 1, 1, said, heard, p->r->comm,
                                        FFTW_ESTIMATE | FFTW_DESTROY_INPUT));
    p->failed = exchange == NULL;
    if (!p->failed) {
        API(execute_r2r)(exchange, said, heard);
        API(destroy_plan)(exchange);
    }
    for (ptrdiff_t i = 0; i < ranks; i++) {
        p->is_in_place |= heard[i] != 0;
    }
    free(said);
}

/* The other ranks could not be told of a failure, and FFTW too ends a program that lacks memory. */
static void add_local(planner *p, array from, array to, lfft_kind kind, lfft_dims dims,
                      const fftw_iodim64 loops[2]) {
    lfft_problem problem = {
        .kind = kind, .precision = PRECISION, .arrays = {{planned(p, from)}, {planned(p, to)}}};
    lfft_problem_set_guru(&problem, dims, (lfft_dims){.count = 2, .wide = loops});
    step *s = &p->list->steps[p->list->count++];
    *s = (step){.from = from, .to = to};
    lfft_must_succeed(lfft_served_create(&s->local, &problem, API(planner_nthreads)()));
}

/* A real row is padded to the size of its bins. If `swaps`, they are written as [n1][n0][tuple]. */
static void add_rows(planner *p, array from, array to, bool swaps) {
    const request *r = p->r;
    const ptrdiff_t rows = own_share(p, p->rows), howmany = r->howmany;
    const ptrdiff_t in_parts = r->kind == LFFT_R2C ? 2 : 1, out_parts = r->kind == LFFT_C2R ? 2 : 1;
    const ptrdiff_t line = p->row_length / p->n[1];
    fftw_iodim64 dims[] = {{p->n[1], howmany, howmany}, {p->n[2], howmany, howmany}};
    fftw_iodim64 loops[] = {{rows, p->row_length * in_parts, p->row_length * out_parts},
                            {howmany, 1, 1}};
    if (r->rank == 3) {
        dims[0] = (fftw_iodim64){p->n[1], line * in_parts, line * out_parts};
    }
    if (swaps) {
        dims[0].os = rows * p->tuple;
        loops[0].os = p->tuple;
    }
    add_local(p, from, to, r->kind, (lfft_dims){.count = r->rank - 1, .wide = dims}, loops);
}

/* Each side is [n1][n0][tuple], or else has the first two swapped. */
static void add_columns(planner *p, array from, bool reads_swapped, array to, bool writes_swapped) {
    const ptrdiff_t n = p->n[0], tuple = p->tuple, columns = own_share(p, p->columns);
    const fftw_iodim64 along = {n, reads_swapped ? columns * tuple : tuple,
                                writes_swapped ? columns * tuple : tuple};
    const fftw_iodim64 loops[] = {
        {columns, reads_swapped ? tuple : n * tuple, writes_swapped ? tuple : n * tuple},
        {tuple, 1, 1}};
    const bool is_forward = p->r->kind == LFFT_C2C_FORWARD || p->r->kind == LFFT_R2C;
    add_local(p, from, to, is_forward ? LFFT_C2C_FORWARD : LFFT_C2C_BACKWARD,
              (lfft_dims){.count = 1, .wide = &along}, loops);
}

static void add_exchange(planner *p, array from, shared_axis first, array to, shared_axis second,
                         unsigned flags) {
    step *s = &p->list->steps[p->list->count++];
    *s = (step){.from = from, .to = to};
    flags |= p->rigour | (from == OUTPUT || p->spare == INPUT ? FFTW_DESTROY_INPUT : 0);
    ALONE(s->exchange =
              their_transposer()(first.n, second.n, 2 * p->tuple, first.block, second.block,
                                 planned(p, from), planned(p, to), p->r->comm, flags));
    p->failed |= s->exchange == NULL;
}

/* The first axis, between two exchanges that leave the columns in the order of their arrival. */
static void add_round_trip(planner *p, array from, shared_axis before, shared_axis after) {
    const array middle = from == OUTPUT ? p->spare : OUTPUT;
    add_exchange(p, from, before, middle, p->columns, TRANSPOSED_OUT);
    add_columns(p, middle, true, p->spare, true);
    add_exchange(p, p->spare, p->columns, OUTPUT, after, TRANSPOSED_IN);
}

/* An exchange first sorts the tuples by column, which is slow if they are short. A transform out of
 * place can do that as it writes. */
static void add_steps(planner *p) {
    enum { LONGEST_SORTED = 4 };
    const bool sorts = p->tuple <= LONGEST_SORTED && !p->is_in_place && p->spare == OUTPUT;
    if (p->r->kind == LFFT_C2R && p->is_transposed) {
        add_columns(p, INPUT, false, p->spare, sorts);
        add_exchange(p, p->spare, p->columns, OUTPUT, p->rows, sorts ? TRANSPOSED_IN : 0);
        add_rows(p, OUTPUT, OUTPUT, false);
    } else if (p->r->kind == LFFT_C2R) {
        add_round_trip(p, INPUT, p->far_rows, p->rows);
        add_rows(p, OUTPUT, OUTPUT, false);
    } else if (p->is_transposed) {
        add_rows(p, INPUT, p->spare, sorts);
        add_exchange(p, p->spare, p->rows, OUTPUT, p->columns, sorts ? TRANSPOSED_IN : 0);
        add_columns(p, OUTPUT, false, OUTPUT, false);
    } else {
        add_rows(p, INPUT, OUTPUT, false);
        add_round_trip(p, OUTPUT, p->rows, p->far_rows);
    }
}

static void run_steps(const lfft_composite *composite, void *in, void *out) {
    const step_list *list = (const step_list *)composite;
    void *const arrays[] = {[INPUT] = in, [OUTPUT] = out};
    for (const step *s = list->steps; s < list->steps + list->count; s++) {
        if (s->local != NULL) {
            lfft_run(s->local, &(lfft_arrays){{arrays[s->from]}, {arrays[s->to]}});
        } else {
            API(execute_r2r)(s->exchange, arrays[s->from], arrays[s->to]);
        }
    }
}

static void destroy_steps(lfft_composite *composite) {
    step_list *list = (step_list *)composite;
    for (step *s = list->steps; s < list->steps + list->count; s++) {
        API(destroy_plan)(s->local != NULL ? (handle)s->local : s->exchange);
    }
    free(list);
}

static const char *check_request(const request *r) {
    enum { MOST_BITS = 56 }; /* of the array's size, so that no stride overflows */
    if (r->only_transposes || r->kind == LFFT_REAL_TO_REAL || r->rank < 2 || r->rank > 3) {
        return "lfft serves complex and real transforms of two or three dimensions";
    }
    ptrdiff_t size = r->howmany;
    bool fits = size > 0 && r->in_block >= 0 && r->out_block >= 0;
    for (int i = 0; fits && i < r->rank; i++) {
        fits = r->n[i] > 0 && r->n[i] <= LFFT_MAX_LENGTH &&
               !__builtin_mul_overflow(size, r->n[i], &size) && size >> MOST_BITS == 0;
    }
    return fits ? NULL : "a size is out of range";
}

const char *API(lfft_plan_slabs)(lfft_served **plan, const request *r, const lfft_problem *outline,
                                 unsigned rigour) {
    typedef int query(MPI_Comm, int *);
    const char *reason = check_request(r);
    if (reason != NULL) {
        return reason;
    }
    const unsigned input_flags = r->flags & (FFTW_DESTROY_INPUT | FFTW_PRESERVE_INPUT);
    planner p = {.r = r, .rigour = rigour};
    query *count_ranks = THEIR(query, "MPI_Comm_size"), *find_rank = THEIR(query, "MPI_Comm_rank");
    if (count_ranks == NULL || count_ranks(r->comm, &p.ranks) != MPI_SUCCESS ||
        find_rank(r->comm, &p.own_rank) != MPI_SUCCESS || !measure(&p)) {
        return "the array is not shared out in plain slabs";
    }
    agree_on_place(&p);
    p.spare = input_flags == FFTW_DESTROY_INPUT && !p.is_in_place ? INPUT : OUTPUT;
    p.list = malloc(sizeof *p.list);
    *plan = malloc(sizeof **plan);
    if (p.list == NULL || *plan == NULL) {
        lfft_report_fatal(lfft_status_string(LFFT_ERROR_MEMORY));
    }
    *p.list = (step_list){.composite = {run_steps, destroy_steps}};
    **plan = (lfft_served){
        .mark = &lfft_served_mark, .composite = &p.list->composite, .problem = *outline};
    add_steps(&p);
    if (p.failed) {
        lfft_served_destroy(*plan);
    }
    return p.failed ? "FFTW has no plan for its transposition" : NULL;
}
