! Finds the wave vector of a plane wave on a 36 x 48 x 60 grid.
program plane_wave
    use, intrinsic :: iso_c_binding, only: dp => c_double
    use grid_transform
    implicit none
    integer, parameter :: edges(3) = [36, 48, 60], wave(3) = [5, 7, 11]
    real(dp), parameter :: pi = acos(-1.0_dp)
    complex(dp), allocatable :: grid(:, :, :)
    integer :: x, y, z, found(3)

    allocate (grid(0:edges(1) - 1, 0:edges(2) - 1, 0:edges(3) - 1))
    do concurrent(z=0:edges(3) - 1, y=0:edges(2) - 1, x=0:edges(1) - 1)
        grid(x, y, z) = exp(cmplx(0, 2 * pi * sum(real(wave * [x, y, z], dp) / edges), dp))
    end do

    call transform_grid(grid)

    found = maxloc(abs(grid)) - 1
    print "(a, 3(1x, i0))", "wave vector:", found
    if (any(found /= wave)) error stop "not the wave that was put in"
    deallocate (grid)
end program
