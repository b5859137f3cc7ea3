/* FFTW-MPI's planners, for C and for Fortran 2003, and its executors. Its other functions need no
 * change: it destroys its plans with the serial one. */
#include "request.h"

static MPI_Comm from_fortran(MPI_Fint comm) {
#ifdef MPI_Comm_f2c
    return MPI_Comm_f2c(comm);
#else
    typedef MPI_Comm converter(MPI_Fint);
    converter *convert = THEIR(converter, "MPI_Comm_f2c");
    return convert != NULL ? convert(comm) : (MPI_Comm){0};
#endif
}

#define LIST(...) __VA_ARGS__
#define ENTRY(name, before, type, converted, after, ...)                                           \
    LFFT_API handle API(name)(LIST before, type comm, LIST after);                                 \
    handle API(name)(LIST before, type comm, LIST after) {                                         \
        return API(lfft_plan_distributed)(&(request){.in = in,                                     \
                                                     .out = out,                                   \
                                                     .comm = converted,                            \
                                                     .flags = flags,                               \
                                                     .caller = CALLER,                             \
                                                     __VA_ARGS__});                                \
    }

/* Takes the parameters before and after the communicator, and the rest of the request. */
#define PLANNER(name, before, after, ...)                                                          \
    ENTRY(mpi_plan_##name, before, MPI_Comm, comm, after, __VA_ARGS__)                             \
    ENTRY(mpi_plan_##name##_f03, before, MPI_Fint, from_fortran(comm), after, __VA_ARGS__)

#define MANY int rank, const ptrdiff_t *n, ptrdiff_t howmany, ptrdiff_t iblock, ptrdiff_t oblock
#define OF_MANY .rank = rank, .n = n, .howmany = howmany, .in_block = iblock, .out_block = oblock
#define ONE .rank = rank, .n = n, .howmany = 1
#define OF(count, ...) .rank = (count), .n = (const ptrdiff_t[]){__VA_ARGS__}, .howmany = 1

/* The four forms that every kind of DFT has. */
#define PLANNERS(name, arrays, after, which)                                                       \
    PLANNER(many_##name, (MANY, LIST arrays), after, OF_MANY, .kind = (which))                     \
    PLANNER(name, (int rank, const ptrdiff_t *n, LIST arrays), after, ONE, .kind = (which))        \
    PLANNER(name##_2d, (ptrdiff_t n0, ptrdiff_t n1, LIST arrays), after, OF(2, n0, n1),            \
            .kind = (which))                                                                       \
    PLANNER(name##_3d, (ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t n2, LIST arrays), after,             \
            OF(3, n0, n1, n2), .kind = (which))

#define DIRECTION (sign == FFTW_FORWARD ? LFFT_C2C_FORWARD : LFFT_C2C_BACKWARD)

/* As in FFTW, a distributed plan takes new arrays of any type alike. */
#define EXECUTOR(name, from, to)                                                                   \
    LFFT_API void API(mpi_execute_##name)(handle plan, from in, to out);                           \
    void API(mpi_execute_##name)(handle plan, from in, to out) {                                   \
        API(execute_r2r)(plan, (real *)in, (real *)out);                                           \
    }

/* clang-format off */
EXECUTOR(dft, pair *, pair *)
EXECUTOR(dft_r2c, real *, pair *)
EXECUTOR(dft_c2r, pair *, real *)
EXECUTOR(r2r, real *, real *)

PLANNERS(dft, (pair *in, pair *out), (int sign, unsigned flags), DIRECTION)
PLANNERS(dft_r2c, (real *in, pair *out), (unsigned flags), LFFT_R2C)
PLANNERS(dft_c2r, (pair *in, real *out), (unsigned flags), LFFT_C2R)
PLANNER(dft_1d, (ptrdiff_t n0, pair *in, pair *out), (int sign, unsigned flags),
        OF(1, n0), .kind = DIRECTION)

PLANNER(many_r2r, (MANY, real *in, real *out), (const fftw_r2r_kind *kinds, unsigned flags),
        OF_MANY, .kind = LFFT_REAL_TO_REAL, .kinds = kinds)
PLANNER(r2r, (int rank, const ptrdiff_t *n, real *in, real *out),
        (const fftw_r2r_kind *kinds, unsigned flags),
        ONE, .kind = LFFT_REAL_TO_REAL, .kinds = kinds)
PLANNER(r2r_2d, (ptrdiff_t n0, ptrdiff_t n1, real *in, real *out),
        (fftw_r2r_kind kind0, fftw_r2r_kind kind1, unsigned flags),
        OF(2, n0, n1), .kind = LFFT_REAL_TO_REAL, .kinds = (const fftw_r2r_kind[]){kind0, kind1})
PLANNER(r2r_3d, (ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t n2, real *in, real *out),
        (fftw_r2r_kind kind0, fftw_r2r_kind kind1, fftw_r2r_kind kind2, unsigned flags),
        OF(3, n0, n1, n2), .kind = LFFT_REAL_TO_REAL,
        .kinds = (const fftw_r2r_kind[]){kind0, kind1, kind2})

PLANNER(many_transpose, (ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t howmany, ptrdiff_t iblock,
                         ptrdiff_t oblock, real *in, real *out), (unsigned flags),
        .rank = 2, .n = (const ptrdiff_t[]){n0, n1}, .howmany = howmany, .in_block = iblock,
        .out_block = oblock, .only_transposes = true)
PLANNER(transpose, (ptrdiff_t n0, ptrdiff_t n1, real *in, real *out), (unsigned flags),
        OF(2, n0, n1), .only_transposes = true)
/* clang-format on */
