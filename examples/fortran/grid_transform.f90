! A 3-D transform of grid(nx, ny, nz), in place, as one batch of 1-D transforms along each axis.
module grid_transform
    use lfft
    implicit none
    private
    public :: transform_grid

contains

    subroutine transform_grid(grid)
        complex(c_double_complex), contiguous, intent(inout) :: grid(:, :, :)
        integer :: nx, ny, nz
        nx = size(grid, 1)
        ny = size(grid, 2)
        nz = size(grid, 3)

        call transform_axis(grid, nx, lfft_layout())
        call transform_axis(grid, ny, lfft_layout(stride=nx, dist=1, group=nx, group_dist=nx * ny))
        call transform_axis(grid, nz, lfft_layout(stride=nx * ny, dist=1))
    end subroutine

    subroutine transform_axis(grid, n, layout)
        complex(c_double_complex), contiguous, intent(inout) :: grid(:, :, :)
        integer, intent(in) :: n
        type(lfft_layout), intent(in) :: layout
        type(c_ptr) :: plan
        integer(c_int) :: status

        status = lfft_plan_create(plan, lfft_spec(n=n, precision=LFFT_F64, in=layout, out=layout))
        if (status == LFFT_OK) then
            status = lfft_execute_f64(plan, size(grid, kind=c_size_t) / n, grid, grid)
        end if
        call lfft_plan_destroy(plan)
        if (status /= LFFT_OK) error stop lfft_status_string(status)
    end subroutine
end module
