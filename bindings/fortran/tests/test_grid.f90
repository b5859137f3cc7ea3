! The example's transform of a 36 x 48 x 60 grid gives what FFTW's 3-D plan gives.
program test_grid
    use, intrinsic :: iso_c_binding
    use grid_transform
    implicit none

    interface
        type(c_ptr) function fftw_plan_dft_3d(n0, n1, n2, in, out, sign, flags) bind(c)
            import
            integer(c_int), value :: n0, n1, n2, sign, flags
            type(c_ptr), value :: in, out
        end function

        subroutine fftw_execute_dft(plan, in, out) bind(c)
            import
            type(c_ptr), value :: plan, in, out
        end subroutine

        subroutine fftw_destroy_plan(plan) bind(c)
            import
            type(c_ptr), value :: plan
        end subroutine
    end interface

    integer(c_int), parameter :: nx = 36, ny = 48, nz = 60, forward = -1, estimate = 64
    complex(c_double_complex), target, save :: grid(nx, ny, nz), expected(nx, ny, nz)
    real(c_double), save :: parts(nx, ny, nz, 2)
    real(c_double) :: error
    type(c_ptr) :: plan

    call random_init(repeatable=.true., image_distinct=.false.)
    call random_number(parts)
    grid = cmplx(parts(:, :, :, 1) - 0.5, parts(:, :, :, 2) - 0.5, c_double)

    ! FFTW's C interface lists the slowest axis first.
    plan = fftw_plan_dft_3d(nz, ny, nx, c_loc(grid), c_loc(expected), forward, estimate)
    call fftw_execute_dft(plan, c_loc(grid), c_loc(expected))
    call fftw_destroy_plan(plan)

    call transform_grid(grid)

    error = norm2(abs(grid - expected)) / norm2(abs(expected))
    print "(a, es8.1)", "relative L2 difference from FFTW:", error
    if (.not. error < 4 * epsilon(error)) error stop "the grid does not match FFTW"
end program
