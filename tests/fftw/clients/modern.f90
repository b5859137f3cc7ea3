! A program for FFTW's Fortran 2003 interface that knows nothing of lfft.
module fftw3
  use, intrinsic :: iso_c_binding
  implicit none
  include 'fftw3.f03'
end module

program modern
  use fftw3
  implicit none
  type(c_ptr) :: plan, memory
  complex(c_double_complex), pointer :: bins(:, :)
  real(c_double) :: image(6, 5)
  complex(c_float_complex) :: rows(4, 3), columns(3, 4)
  integer :: i

  memory = fftw_alloc_complex(20_c_size_t)
  call c_f_pointer(memory, bins, [4, 5])
  plan = fftw_plan_dft_r2c_2d(5, 6, image, bins, ior(FFTW_ESTIMATE, FFTW_PRESERVE_INPUT))
  image = reshape([(real(mod(i * i, 13), c_double), i = 1, 30)], shape(image))
  call fftw_execute_dft_r2c(plan, image, bins)
  call fftw_destroy_plan(plan)
  print *, nint(10 * real(bins)), nint(10 * aimag(bins))
  call fftw_free(memory)

  plan = fftwf_plan_guru64_dft(1, [fftwf_iodim64(4, 1, 3)], 1, [fftwf_iodim64(3, 4, 1)], rows, &
                               columns, sign=FFTW_BACKWARD, flags=FFTW_ESTIMATE)
  rows = reshape([(cmplx(mod(i * i, 7), i), i = 1, 12)], shape(rows))
  call fftwf_execute_dft(plan, rows, columns)
  call fftwf_destroy_plan(plan)
  print *, nint(real(columns)), nint(aimag(columns))
  print *, fftw_import_wisdom_from_filename('no such file' // c_null_char)
end program
