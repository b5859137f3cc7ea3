! Every function of the module but the grids', called as a Fortran user would.
program test_calls
    use lfft
    implicit none
    integer, parameter :: n = 12, bins = n / 2 + 1
    integer(c_size_t), parameter :: batch = 5
    real(c_double) :: signals(n, batch)
    complex(c_double_complex) :: expected(n, batch)
    integer :: i, k

    signals = reshape([(sin(real(i * i, c_double)), i=1, size(signals))], shape(signals))
    expected = matmul(reshape([((exp(cmplx(0, -2 * acos(-1.0_c_double) * i * k / n, c_double)), &
                                 i=0, n - 1), k=0, n - 1)], [n, n]), signals)

    call test_complex_in_place()
    call test_real_both_ways()
    call test_split_without_an_imaginary_input()
    call test_split_without_an_imaginary_output()
    call test_errors()
    call test_queries()

contains

    subroutine check(passed, what)
        logical, intent(in) :: passed
        character(len=*), intent(in) :: what
        if (.not. passed) error stop what
    end subroutine

    subroutine succeed(status)
        integer(c_int), intent(in) :: status
        call check(status == LFFT_OK, lfft_status_string(status))
    end subroutine

    subroutine test_complex_in_place()
        complex(c_float_complex) :: data(n, batch)
        type(c_ptr) :: plan
        data = cmplx(signals, kind=c_float)
        call succeed(lfft_plan_create(plan, lfft_spec(n=n)))
        call succeed(lfft_execute_f32(plan, batch - 1, data(1, 2), data(1, 2)))
        call lfft_plan_destroy(plan)
        call check(all(abs(data(:, 1) - signals(:, 1)) < 1e-7), "the signal before the batch")
        call check(all(abs(data(:, 2:) - expected(:, 2:)) < 1e-5), "c2c")
    end subroutine

    subroutine test_real_both_ways()
        complex(c_double_complex) :: spectra(bins, batch)
        real(c_double) :: back(n, batch)
        type(c_ptr) :: plan
        call succeed(lfft_plan_create(plan, lfft_spec(n=n, kind=LFFT_R2C, precision=LFFT_F64)))
        call succeed(lfft_execute_f64(plan, batch, signals, spectra))
        call lfft_plan_destroy(plan)
        call check(all(abs(spectra - expected(:bins, :)) < 1e-12), "r2c")

        call succeed(lfft_plan_create(plan, lfft_spec(n=n, kind=LFFT_C2R, precision=LFFT_F64, &
                                                      scale=1.0_c_double / n)))
        call succeed(lfft_execute_f64(plan, batch, spectra, back))
        call lfft_plan_destroy(plan)
        call check(all(abs(back - signals) < 1e-12), "c2r")
    end subroutine

    subroutine test_split_without_an_imaginary_input()
        real(c_float) :: re(bins, batch), im(bins, batch)
        type(c_ptr) :: plan
        call succeed(lfft_plan_create(plan, lfft_spec(n=n, kind=LFFT_R2C, split=.true.)))
        call succeed(lfft_execute_split_f32(plan, batch, real(signals, c_float), &
                                            out_re=re, out_im=im))
        call lfft_plan_destroy(plan)
        call check(all(abs(cmplx(re, im) - expected(:bins, :)) < 1e-5), "split r2c")
    end subroutine

    subroutine test_split_without_an_imaginary_output()
        real(c_double) :: back(n, batch)
        type(c_ptr) :: plan
        call succeed(lfft_plan_create(plan, lfft_spec(n=n, kind=LFFT_C2R, precision=LFFT_F64, &
                                                      split=.true., in=lfft_layout(dist=n))))
        call succeed(lfft_execute_split_f64(plan, batch, real(expected), aimag(expected), back))
        call lfft_plan_destroy(plan)
        call check(all(abs(back - n * signals) < 1e-11), "split c2r")
    end subroutine

    subroutine test_errors()
        type(c_ptr) :: plan
        integer(c_int) :: status
        status = lfft_plan_create(plan, lfft_spec(n=LFFT_MAX_LENGTH + 1))
        call check(status == LFFT_ERROR_LENGTH_RANGE, "too long a length")
        call check(.not. c_associated(plan), "the plan after an error")
        call check(index(lfft_status_string(status), "length") > 0, "the message")
    end subroutine

    subroutine test_queries()
        type(c_ptr) :: plan
        type(lfft_plan_info) :: info
        type(lfft_machine_info) :: machine
        character(kind=c_char, len=500) :: text
        integer(c_size_t) :: length
        call succeed(lfft_plan_create(plan, lfft_spec(n=n, isa=LFFT_ISA_SCALAR, &
                                                      algorithm=LFFT_ALGORITHM_DIRECT)))
        call succeed(lfft_plan_get_info(plan, info))
        length = lfft_plan_describe(plan, text, len(text, c_size_t))
        call check(index(text(:length), "12 points") > 0, "the passes")
        call lfft_plan_destroy(plan)
        call check(info%form == LFFT_FORM_DIRECT, "the form")
        call check(lfft_factors(info) == "12", "the factors")
        call check(lfft_isa_name(info%isa)//"." == "scalar.", "the back end's name")

        call succeed(lfft_get_machine_info(machine))
        call check(machine%cores >= 1, "the cores")
        call check(logical(lfft_isa_available(machine%isa)), "the automatic back end")
        call check(.not. logical(lfft_isa_available(99)), "an unknown back end")
        call check(lfft_next_length(17_c_size_t) == 18, "the next length")
        call check(len(lfft_version()) >= len("1.0.0"), "the version's length")
        call check(verify(lfft_version(), "0123456789.") == 0, "the version's characters")
    end subroutine
end program
