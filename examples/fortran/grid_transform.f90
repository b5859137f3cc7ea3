! A 3-D transform of grid(nx, ny, nz), in place. A program that does many would keep the plan.
module grid_transform
    use lfft
    implicit none
    private
    public :: transform_grid

contains

    subroutine transform_grid(grid)
        complex(c_double_complex), contiguous, intent(inout) :: grid(:, :, :)
        type(c_ptr) :: plan
        integer(c_int) :: status

        status = lfft_grid_plan_create(plan, lfft_axes(shape(grid)), &
                                       lfft_grid_spec(precision=LFFT_F64))
        if (status == LFFT_OK) status = lfft_grid_execute_f64(plan, grid, grid)
        call lfft_grid_plan_destroy(plan)
        if (status /= LFFT_OK) error stop lfft_status_string(status)
    end subroutine
end module
