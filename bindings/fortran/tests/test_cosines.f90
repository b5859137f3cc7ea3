! Cosine and sine transforms, in a plan and in a grid, against their definitions.
program test_cosines
    use lfft
    implicit none
    integer, parameter :: nx = 12, ny = 7, nz = 3
    integer(c_int), parameter :: kinds(*) = [LFFT_DCT1, LFFT_DCT2, LFFT_DCT3, LFFT_DCT4, &
                                             LFFT_DST1, LFFT_DST2, LFFT_DST3, LFFT_DST4]
    real(c_double) :: field(nx, ny, nz)
    type(c_ptr) :: plan
    integer :: i

    field = reshape([(sin(real(i * i, c_double)), i=1, size(field))], shape(field))
    do i = 1, size(kinds)
        call test_a_batch(kinds(i))
        call test_each_axis_keeps_its_kind(kinds(i), kinds(size(kinds) + 1 - i))
    end do

contains

    ! Element (k, j) is the weight of sample j in bin k.
    function matrix(kind, n)
        integer(c_int), intent(in) :: kind
        integer, intent(in) :: n
        real(c_double), parameter :: pi = acos(-1.0_c_double), half = 0.5_c_double
        real(c_double) :: matrix(n, n), j(n, n), k(n, n)
        integer :: m
        j = spread([(m, m=0, n - 1)], 1, n)
        k = transpose(j)
        select case (kind)
        case (LFFT_DCT1); matrix = 2 * cos(pi * j * k / (n - 1))
        case (LFFT_DCT2); matrix = 2 * cos(pi * (j + half) * k / n)
        case (LFFT_DCT3); matrix = 2 * cos(pi * j * (k + half) / n)
        case (LFFT_DCT4); matrix = 2 * cos(pi * (j + half) * (k + half) / n)
        case (LFFT_DST1); matrix = 2 * sin(pi * (j + 1) * (k + 1) / (n + 1))
        case (LFFT_DST2); matrix = 2 * sin(pi * (j + half) * (k + 1) / n)
        case (LFFT_DST3); matrix = 2 * sin(pi * (j + 1) * (k + half) / n)
        case default; matrix = 2 * sin(pi * (j + half) * (k + half) / n)
        end select
        if (kind == LFFT_DCT1 .or. kind == LFFT_DCT3) matrix(:, 1) = matrix(:, 1) / 2
        if (kind == LFFT_DCT1 .or. kind == LFFT_DST3) matrix(:, n) = matrix(:, n) / 2
    end function

    subroutine succeed(status)
        integer(c_int), intent(in) :: status
        if (status /= LFFT_OK) error stop lfft_status_string(status)
    end subroutine

    subroutine test_a_batch(kind)
        integer(c_int), intent(in) :: kind
        real(c_float) :: signals(nx, ny), bins(nx, ny)
        signals = real(field(:, :, 1), c_float)
        call succeed(lfft_plan_create(plan, lfft_spec(n=nx, kind=kind)))
        call succeed(lfft_execute_f32(plan, int(ny, c_size_t), signals, bins))
        call lfft_plan_destroy(plan)
        if (.not. all(abs(bins - matmul(matrix(kind, nx), signals)) < 1e-5)) error stop "batch"
    end subroutine

    ! The second axis names no kind, and so takes the grid's.
    subroutine test_each_axis_keeps_its_kind(along_x, along_y)
        integer(c_int), intent(in) :: along_x, along_y
        real(c_double) :: modes(nx, ny, nz), expected(nx, ny)
        integer :: z
        call succeed(lfft_grid_plan_create(plan, [lfft_axis(nx, kind=along_x), lfft_axis(ny), &
                                                  lfft_axis(nz, batch=.true.)], &
                                           lfft_grid_spec(kind=along_y, precision=LFFT_F64)))
        call succeed(lfft_grid_execute_f64(plan, field, modes))
        call lfft_grid_plan_destroy(plan)
        do z = 1, nz
            expected = matmul(matmul(matrix(along_x, nx), field(:, :, z)), &
                              transpose(matrix(along_y, ny)))
            if (.not. all(abs(modes(:, :, z) - expected) < 1e-12)) error stop "grid"
        end do
    end subroutine
end program
