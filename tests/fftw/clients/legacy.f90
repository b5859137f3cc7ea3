! A program for FFTW's legacy interface that knows nothing of lfft.
program legacy
  implicit none
  include 'fftw3.f'
  integer, parameter :: plan_kind = selected_int_kind(18)
  integer(plan_kind) :: plan
  complex(kind(1d0)) :: cube(3, 4, 5)
  real :: image(6, 4)
  complex :: bins(4, 4)
  integer :: i

  print *, FFTW_BACKWARD, FFTW_MEASURE, FFTW_PATIENT, FFTW_WISDOM_ONLY, FFTW_R2HC, FFTW_RODFT11

  call dfftw_plan_dft_3d(plan, 3, 4, 5, cube, cube, FFTW_FORWARD, FFTW_ESTIMATE)
  cube = reshape([(cmplx(mod(i * i, 7), mod(i, 11), kind(1d0)), i = 1, 60)], shape(cube))
  call dfftw_execute_dft(plan, cube, cube)
  call dfftw_destroy_plan(plan)
  print *, nint(10 * real(cube)), nint(10 * aimag(cube))

  call sfftw_plan_dft_r2c_2d(plan, 6, 4, image, bins, FFTW_ESTIMATE)
  image = reshape([(real(mod(i * i, 13)), i = 1, 24)], shape(image))
  call sfftw_execute_dft_r2c(plan, image, bins)
  call sfftw_destroy_plan(plan)
  print *, nint(10 * real(bins)), nint(10 * aimag(bins))
end program
