! A grid's axes are in Fortran's order, in each of the grid calls.
program test_axes
    use lfft
    implicit none
    integer, parameter :: nx = 6, ny = 3, nz = 5, bins = nx / 2 + 1
    real(c_double) :: field(nx, ny, nz)
    complex(c_double_complex) :: expected(nx, ny, nz) ! transformed along x and z
    type(lfft_axis) :: axes(3)
    type(c_ptr) :: plan
    integer :: i

    field = reshape([(sin(real(i * i, c_double)), i=1, size(field))], shape(field))
    do i = 1, ny
        expected(:, i, :) = matmul(dft(nx), matmul(field(:, i, :), dft(nz)))
    end do
    axes = lfft_axes(shape(field))
    axes(2)%batch = .true.

    call test_the_first_axis_is_halved()
    call test_strides_transpose()
    call test_split_both_ways()
    call test_ranks_at_the_limits()

contains

    function dft(n)
        integer, intent(in) :: n
        complex(c_double_complex) :: dft(n, n)
        integer :: j, k
        do concurrent(j=0:n - 1, k=0:n - 1)
            dft(j + 1, k + 1) = exp(cmplx(0, -2 * acos(-1.0_c_double) * j * k / n, c_double))
        end do
    end function

    subroutine succeed(status)
        integer(c_int), intent(in) :: status
        if (status /= LFFT_OK) error stop lfft_status_string(status)
    end subroutine

    subroutine test_the_first_axis_is_halved()
        complex(c_double_complex) :: half(bins, ny, nz)
        call succeed(lfft_grid_plan_create(plan, axes, &
                                           lfft_grid_spec(kind=LFFT_R2C, precision=LFFT_F64)))
        call succeed(lfft_grid_execute_f64(plan, field, half))
        call lfft_grid_plan_destroy(plan)
        if (.not. all(abs(half - expected(:bins, :, :)) < 1e-12)) error stop "r2c"
    end subroutine

    subroutine test_strides_transpose()
        complex(c_float_complex) :: plane(nx, nz), turned(nz, nx)
        plane = cmplx(field(:, 1, :), kind=c_float)
        call succeed(lfft_grid_plan_create(plan, [lfft_axis(nx, out_stride=nz), &
                                                  lfft_axis(nz, out_stride=1)], lfft_grid_spec()))
        call succeed(lfft_grid_execute_f32(plan, plane, turned))
        call lfft_grid_plan_destroy(plan)
        if (.not. all(abs(transpose(turned) - expected(:, 1, :)) < 1e-5)) error stop "strides"
    end subroutine

    subroutine test_split_both_ways()
        real(c_double) :: re(bins, ny, nz), im(bins, ny, nz)
        real(c_float) :: back(nx, ny, nz)
        call succeed(lfft_grid_plan_create(plan, axes, lfft_grid_spec(kind=LFFT_R2C, &
                                           precision=LFFT_F64, split=.true.)))
        call succeed(lfft_grid_execute_split_f64(plan, field, out_re=re, out_im=im))
        call lfft_grid_plan_destroy(plan)
        call succeed(lfft_grid_plan_create(plan, axes, lfft_grid_spec(kind=LFFT_C2R, &
                                           scale=1.0_c_double / (nx * nz), split=.true.)))
        call succeed(lfft_grid_execute_split_f32(plan, real(re, c_float), real(im, c_float), back))
        call lfft_grid_plan_destroy(plan)
        if (.not. all(abs(back - field) < 1e-6)) error stop "split"
    end subroutine

    subroutine test_ranks_at_the_limits()
        complex(c_float_complex) :: point(1)
        point = (1, 2)
        call succeed(lfft_grid_plan_create(plan, axes(:0), lfft_grid_spec(scale=2)))
        call succeed(lfft_grid_execute_f32(plan, point, point))
        call lfft_grid_plan_destroy(plan)
        if (.not. abs(point(1) - (2, 4)) < 1e-6) error stop "no axes"
        if (lfft_grid_plan_create(plan, lfft_axes([(1, i=0, LFFT_MAX_RANK)]), lfft_grid_spec()) &
            /= LFFT_ERROR_RANK) error stop "too many axes"
    end subroutine
end program
