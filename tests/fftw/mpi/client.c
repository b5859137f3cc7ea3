/* An unchanged program that calls each of FFTW-MPI's planners, and checks its part of each result
 * against a serial plan's. */
#include <dlfcn.h>
#include <fftw3-mpi.h>
#include <math.h>
#include <stdbool.h>

enum { A = 6, B = 5, C = 4, ROOM = 4 * A * B * C };
enum { FLAGS = FFTW_ESTIMATE };

static double part[ROOM], whole[ROOM];
static int wrong;

/* Both work in place, on an array whose first axis has A rows of so many reals. Of every `period`
 * reals, the first `valid` are compared. */
static void compare(fftw_plan distributed, fftw_plan serial, ptrdiff_t row, int period, int valid) {
    ptrdiff_t rows, first;
    (void)fftw_mpi_local_size_2d(A, B, MPI_COMM_WORLD, &rows, &first);
    for (ptrdiff_t i = 0; i < ROOM; i++) {
        whole[i] = (double)(i * i % 7);
        part[i] = (double)((first * row + i) * (first * row + i) % 7);
    }
    fftw_execute(distributed);
    fftw_execute(serial);
    for (ptrdiff_t i = 0; i < rows * row; i++) {
        wrong += i % period < valid && !(fabs(part[i] - whole[first * row + i]) < 1e-10);
    }
    fftw_destroy_plan(distributed);
    fftw_destroy_plan(serial);
}

#define PART (void *)part, (void *)part, MPI_COMM_WORLD
#define WHOLE (void *)whole, (void *)whole

/* Ten distributed plans, and ten serial ones. */
static void call_served_planners(void) {
    const ptrdiff_t n[] = {A, B, C};
    compare(fftw_mpi_plan_dft_2d(A, B, PART, -1, FLAGS), fftw_plan_dft_2d(A, B, WHOLE, -1, FLAGS),
            2 * B, 1, 1);
    compare(fftw_mpi_plan_dft_3d(A, B, C, PART, 1, FLAGS),
            fftw_plan_dft_3d(A, B, C, WHOLE, 1, FLAGS), 2 * B * C, 1, 1);
    compare(fftw_mpi_plan_dft(2, n, PART, 1, FLAGS), fftw_plan_dft_2d(A, B, WHOLE, 1, FLAGS), 2 * B,
            1, 1);
    compare(fftw_mpi_plan_dft_r2c_2d(A, B, PART, FLAGS), fftw_plan_dft_r2c_2d(A, B, WHOLE, FLAGS),
            B + 1, 1, 1);
    compare(fftw_mpi_plan_dft_r2c_3d(A, B, C, PART, FLAGS),
            fftw_plan_dft_r2c_3d(A, B, C, WHOLE, FLAGS), B * (C + 2), 1, 1);
    compare(fftw_mpi_plan_dft_r2c(3, n, PART, FLAGS), fftw_plan_dft_r2c_3d(A, B, C, WHOLE, FLAGS),
            B * (C + 2), 1, 1);
    compare(fftw_mpi_plan_dft_c2r_2d(A, B, PART, FLAGS), fftw_plan_dft_c2r_2d(A, B, WHOLE, FLAGS),
            B + 1, B + 1, B);
    compare(fftw_mpi_plan_dft_c2r_3d(A, B, C, PART, FLAGS),
            fftw_plan_dft_c2r_3d(A, B, C, WHOLE, FLAGS), B * (C + 2), C + 2, C);
    compare(fftw_mpi_plan_dft_c2r(2, n, PART, FLAGS), fftw_plan_dft_c2r_2d(A, B, WHOLE, FLAGS),
            B + 1, B + 1, B);

    /* As fftw3-mpi.f03 declares it. */
    fftw_plan fftw_mpi_plan_dft_2d_f03(ptrdiff_t, ptrdiff_t, void *, void *, MPI_Fint, int, int);
    compare(fftw_mpi_plan_dft_2d_f03(A, B, part, part, MPI_Comm_c2f(MPI_COMM_WORLD), -1, FLAGS),
            fftw_plan_dft_2d(A, B, WHOLE, -1, FLAGS), 2 * B, 1, 1);
}

static void expect(fftw_plan plan, bool exists) {
    wrong += (plan != NULL) != exists;
    fftw_destroy_plan(plan);
}

/* Twelve distributed plans, and seven serial ones. */
static void call_other_planners(void) {
    const ptrdiff_t n[] = {A, B, C, 2};
    const fftw_r2r_kind kinds[] = {FFTW_REDFT10, FFTW_RODFT00, FFTW_DHT};
    compare(fftw_mpi_plan_r2r_2d(A, B, PART, kinds[0], kinds[1], FLAGS),
            fftw_plan_r2r_2d(A, B, WHOLE, kinds[0], kinds[1], FLAGS), B, 1, 1);
    compare(fftw_mpi_plan_r2r_3d(A, B, C, PART, kinds[0], kinds[1], kinds[2], FLAGS),
            fftw_plan_r2r_3d(A, B, C, WHOLE, kinds[0], kinds[1], kinds[2], FLAGS), B * C, 1, 1);
    compare(fftw_mpi_plan_r2r(2, n, PART, kinds, FLAGS),
            fftw_plan_r2r_2d(A, B, WHOLE, kinds[0], kinds[1], FLAGS), B, 1, 1);
    compare(fftw_mpi_plan_many_r2r(2, n, 1, 0, 0, PART, kinds, FLAGS),
            fftw_plan_r2r_2d(A, B, WHOLE, kinds[0], kinds[1], FLAGS), B, 1, 1);
    compare(fftw_mpi_plan_dft(4, n, PART, -1, FLAGS),
            fftw_plan_dft(4, (int[]){A, B, C, 2}, WHOLE, -1, FLAGS), 4 * B * C, 1, 1);
    compare(
        fftw_mpi_plan_transpose(A, A, PART, FLAGS),
        fftw_plan_guru_r2r(0, NULL, 2, (fftw_iodim[]){{A, A, 1}, {A, 1, A}}, WHOLE, NULL, FLAGS), A,
        1, 1);
    expect(fftw_mpi_plan_many_transpose(A, B, 2, 0, 0, PART, FLAGS), true);
    expect(fftw_mpi_plan_dft_1d(A * A, PART, -1, FLAGS), true);
    expect(fftw_mpi_plan_dft_3d(A, 1, C, PART, -1, FLAGS), true);
    expect(fftw_mpi_plan_dft_2d(A, 0, PART, -1, FLAGS), false);
    expect(fftw_mpi_plan_many_dft(2, n, 1, 1, 0, PART, -1, FLAGS), false); /* too few ranks */

    /* FFTW's own planner calls a simpler one, and the plan then goes to its own executor. */
    __typeof__(&fftw_mpi_plan_dft_2d) theirs;
    *(void **)&theirs = dlsym(dlopen(FFTW_MPI_PATH, RTLD_LAZY), "fftw_mpi_plan_dft_2d");
    compare(theirs(A, B, PART, -1, FLAGS), fftw_plan_dft_2d(A, B, WHOLE, -1, FLAGS), 2 * B, 1, 1);
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    fftw_mpi_init();
    call_served_planners();
    call_other_planners();
    fftw_mpi_gather_wisdom(MPI_COMM_WORLD);
    fftw_mpi_cleanup();
    MPI_Finalize();
    return wrong != 0;
}
