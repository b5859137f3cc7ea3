/* FFTW's MPI planner makes its plans unseen, and they are executed and destroyed by the same
 * functions as the serial ones. */
#include <fftw3-mpi.h>
#include <math.h>

enum { N = 8 };

static void fill(fftw_complex *rows, ptrdiff_t first, ptrdiff_t count) {
    for (ptrdiff_t i = 0; i < count * N; i++) {
        rows[i][0] = (double)((first * N + i) % 5);
        rows[i][1] = (double)((first * N + i) % 7);
    }
}

static int agree(fftw_complex *a, fftw_complex *b, ptrdiff_t count) {
    double error = 0;
    for (ptrdiff_t i = 0; i < count; i++) {
        error += fabs(a[i][0] - b[i][0]) + fabs(a[i][1] - b[i][1]);
    }
    return error < 1e-10;
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    fftw_mpi_init();
    ptrdiff_t count, first;
    fftw_complex *part =
        fftw_alloc_complex(fftw_mpi_local_size_2d(N, N, MPI_COMM_WORLD, &count, &first));
    fftw_complex whole[N * N];
    fftw_plan distributed =
        fftw_mpi_plan_dft_2d(N, N, part, part, MPI_COMM_WORLD, FFTW_FORWARD, FFTW_ESTIMATE);
    fftw_plan serial = fftw_plan_dft_2d(N, N, whole, whole, FFTW_FORWARD, FFTW_ESTIMATE);
    fill(whole, 0, N);
    fftw_execute(serial);

    fill(part, first, count);
    fftw_execute(distributed);
    int right = agree(part, whole + first * N, count * N);
    fill(part, first, count);
    fftw_mpi_execute_dft(distributed, part, part);
    right &= agree(part, whole + first * N, count * N);

    fftw_mpi_gather_wisdom(MPI_COMM_WORLD);
    fftw_destroy_plan(distributed);
    fftw_destroy_plan(serial);
    fftw_free(part);
    fftw_mpi_cleanup();
    MPI_Finalize();
    return !right;
}
