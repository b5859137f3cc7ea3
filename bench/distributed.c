/* Races distributed transforms of doubles, with liblfft_fftw_mpi preloaded, against FFTW-MPI's own
 * measured plans. Each time is the median of interleaved rounds, on the slowest rank. */
#include <dlfcn.h>
#include <fftw3-mpi.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 31 };
enum { COMPLEX, R2C, C2R, KINDS };

typedef struct {
    int rank;
    ptrdiff_t n, howmany;
} shape;

static const shape shapes[] = {{3, 96, 1}, {3, 75, 1}, {3, 32, 15}, {2, 1024, 1}, {2, 375, 1}};

static fftw_plan make_plan(void *library, shape s, int kind, bool transposed, void *data) {
    __typeof__(&fftw_mpi_plan_many_dft) complex;
    __typeof__(&fftw_mpi_plan_many_dft_r2c) real;
    *(void **)&complex = dlsym(library, "fftw_mpi_plan_many_dft");
    *(void **)&real =
        dlsym(library, kind == R2C ? "fftw_mpi_plan_many_dft_r2c" : "fftw_mpi_plan_many_dft_c2r");
    const ptrdiff_t n[] = {s.n, s.n, s.n};
    const unsigned flags = FFTW_MEASURE | transposed * (kind == C2R ? FFTW_MPI_TRANSPOSED_IN
                                                                    : FFTW_MPI_TRANSPOSED_OUT);
    return kind == COMPLEX ? complex(s.rank, n, s.howmany, 0, 0, data, data, MPI_COMM_WORLD,
                                     FFTW_FORWARD, flags)
                           : real(s.rank, n, s.howmany, 0, 0, data, data, MPI_COMM_WORLD, flags);
}

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The transforms run in place on zeros, which they keep. */
static double race(void *fftw, shape s, int kind, bool transposed) {
    ptrdiff_t bins[] = {s.n, s.n, s.n}, unused[4];
    bins[s.rank - 1] = kind == COMPLEX ? s.n : s.n / 2 + 1;
    const size_t room = (size_t)fftw_mpi_local_size_many_transposed(
        s.rank, bins, s.howmany, 0, 0, MPI_COMM_WORLD, unused, unused + 1, unused + 2, unused + 3);
    fftw_complex *data = fftw_alloc_complex(room);
    fftw_plan plans[2];
    for (int i = 0; i < 2; i++) {
        fftw_forget_wisdom();
        plans[i] = make_plan(i == 0 ? fftw : RTLD_DEFAULT, s, kind, transposed, data);
    }
    memset(data, 0, room * sizeof *data);
    double times[2][ROUNDS];
    for (int turn = 0; turn < 2 * ROUNDS; turn++) {
        MPI_Barrier(MPI_COMM_WORLD);
        const double start = MPI_Wtime();
        fftw_execute(plans[turn % 2]);
        MPI_Barrier(MPI_COMM_WORLD);
        times[turn % 2][turn / 2] = MPI_Wtime() - start;
    }
    for (int i = 0; i < 2; i++) {
        qsort(times[i], ROUNDS, sizeof **times, compare);
        fftw_destroy_plan(plans[i]);
    }
    fftw_free(data);
    return times[0][ROUNDS / 2] / times[1][ROUNDS / 2];
}

int main(int argc, char **argv) {
    void *fftw = dlopen(FFTW_MPI_PATH, RTLD_LAZY);
    if (fftw == NULL || strcmp(dlsym(RTLD_DEFAULT, "fftw_cc"), "lfft") != 0) {
        (void)fputs("lfft-distributed needs FFTW-MPI, and liblfft_fftw_mpi.so preloaded\n", stderr);
        return 2;
    }
    int rank;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    fftw_mpi_init();
    if (rank == 0) {
        puts("| Size | Complex | r2c | c2r |\n|---|--:|--:|--:|");
    }
    for (const shape *s = shapes; s < shapes + sizeof shapes / sizeof *shapes; s++) {
        double gains[2 * KINDS];
        for (int i = 0; i < 2 * KINDS; i++) {
            gains[i] = race(fftw, *s, i / 2, i % 2);
        }
        if (rank == 0) {
            printf("| %td%s × %td | %.2f, %.2f | %.2f, %.2f | %.2f, %.2f |\n", s->n,
                   s->rank == 2 ? "²" : "³", s->howmany, gains[0], gains[1], gains[2], gains[3],
                   gains[4], gains[5]);
        }
    }
    MPI_Finalize();
    return 0;
}
