! Internal: the C functions whose results the lfft module turns into Fortran strings.
module lfft_c_strings
    use, intrinsic :: iso_c_binding
    implicit none

    interface
        pure type(c_ptr) function c_isa_name(isa) bind(c, name="lfft_isa_name")
            import
            integer(c_int), value :: isa
        end function

        pure type(c_ptr) function c_status_string(status) bind(c, name="lfft_status_string")
            import
            integer(c_int), value :: status
        end function

        pure type(c_ptr) function c_version() bind(c, name="lfft_version")
            import
        end function

        pure integer(c_size_t) function c_length(text) bind(c, name="strlen")
            import
            type(c_ptr), value :: text
        end function
    end interface
end module

! The API of <lfft/lfft.h> and <lfft/grid.h>, which are the reference, under the same names. A plan
! is a type(c_ptr). Needs the C interoperability of Fortran 2018.
module lfft
    use, intrinsic :: iso_c_binding
    use lfft_c_strings
    implicit none
    private :: c_isa_name, c_status_string, c_version, c_length, copy_text

    integer(c_int), parameter :: LFFT_MAX_LENGTH = 16777216
    integer(c_int), parameter :: LFFT_MAX_RANK = 64

    enum, bind(c) ! lfft_status
        enumerator :: LFFT_OK = 0
        enumerator :: LFFT_ERROR_NULL_POINTER = 1
        enumerator :: LFFT_ERROR_LENGTH_RANGE = 2
        enumerator :: LFFT_ERROR_LENGTH_DIRECT = 4
        enumerator :: LFFT_ERROR_KIND = 5
        enumerator :: LFFT_ERROR_PRECISION = 6
        enumerator :: LFFT_ERROR_ALGORITHM = 7
        enumerator :: LFFT_ERROR_SCALE = 8
        enumerator :: LFFT_ERROR_THREADS = 9
        enumerator :: LFFT_ERROR_RESERVED = 10
        enumerator :: LFFT_ERROR_ISA_UNKNOWN = 11
        enumerator :: LFFT_ERROR_ISA_UNAVAILABLE = 12
        enumerator :: LFFT_ERROR_WRONG_PRECISION = 13
        enumerator :: LFFT_ERROR_WRONG_SPLIT = 14
        enumerator :: LFFT_ERROR_REAL_SIDE = 15
        enumerator :: LFFT_ERROR_ALIGNMENT = 16
        enumerator :: LFFT_ERROR_OVERFLOW = 17
        enumerator :: LFFT_ERROR_COLLISION = 18
        enumerator :: LFFT_ERROR_OVERLAP = 19
        enumerator :: LFFT_ERROR_MEMORY = 20
        enumerator :: LFFT_ERROR_SAMPLE_TYPE = 21
        enumerator :: LFFT_ERROR_FRAME_LENGTH = 22
        enumerator :: LFFT_ERROR_WINDOW = 23
        enumerator :: LFFT_ERROR_OUTPUT = 24
        enumerator :: LFFT_ERROR_SCALING = 25
        enumerator :: LFFT_ERROR_REDUCTION = 26
        enumerator :: LFFT_ERROR_STREAM_LAYOUT = 27
        enumerator :: LFFT_ERROR_CAPACITY = 28
        enumerator :: LFFT_ERROR_RANK = 29
        enumerator :: LFFT_ERROR_HOP = 30
        enumerator :: LFFT_ERROR_TAPS = 31
        enumerator :: LFFT_ERROR_CHANNEL = 32
        enumerator :: LFFT_ERROR_SAMPLE_ORDER = 33
        enumerator :: LFFT_ERROR_LENGTH_DCT1 = 34
        enumerator :: LFFT_ERROR_PULSE = 35
        enumerator :: LFFT_ERROR_CFAR_TEST = 36
        enumerator :: LFFT_ERROR_CFAR_CELLS = 37
        enumerator :: LFFT_ERROR_ARRAY = 38
        enumerator :: LFFT_ERROR_UNITS = 39
        enumerator :: LFFT_ERROR_NEGATIVE_POWER = 40
        enumerator :: LFFT_ERROR_CHANNEL_COUNT = 41
        enumerator :: LFFT_ERROR_CROSS_SIZE = 42
        enumerator :: LFFT_ERROR_KURTOSIS_FRAMES = 43
    end enum

    enum, bind(c) ! lfft_kind
        enumerator :: LFFT_C2C_FORWARD = 0
        enumerator :: LFFT_C2C_BACKWARD = 1
        enumerator :: LFFT_R2C = 2
        enumerator :: LFFT_C2R = 3
        enumerator :: LFFT_DCT1 = 4
        enumerator :: LFFT_DCT2 = 5
        enumerator :: LFFT_DCT3 = 6
        enumerator :: LFFT_DCT4 = 7
        enumerator :: LFFT_DST1 = 8
        enumerator :: LFFT_DST2 = 9
        enumerator :: LFFT_DST3 = 10
        enumerator :: LFFT_DST4 = 11
        enumerator :: LFFT_R2HC = 12
        enumerator :: LFFT_HC2R = 13
        enumerator :: LFFT_DHT = 14
    end enum

    enum, bind(c) ! lfft_precision
        enumerator :: LFFT_F32 = 0
        enumerator :: LFFT_F64 = 1
    end enum

    enum, bind(c) ! lfft_algorithm
        enumerator :: LFFT_ALGORITHM_AUTO = 0
        enumerator :: LFFT_ALGORITHM_DIRECT = 1
    end enum

    enum, bind(c) ! lfft_isa
        enumerator :: LFFT_ISA_AUTO = 0
        enumerator :: LFFT_ISA_SCALAR = 1
        enumerator :: LFFT_ISA_AVX2 = 2
        enumerator :: LFFT_ISA_AVX512 = 3
        enumerator :: LFFT_ISA_NEON = 4
    end enum

    enum, bind(c) ! lfft_form
        enumerator :: LFFT_FORM_DIRECT = 0
        enumerator :: LFFT_FORM_NESTED = 1
        enumerator :: LFFT_FORM_STAGED = 2
    end enum

    type, bind(c) :: lfft_layout
        integer(c_ptrdiff_t) :: stride = 0
        integer(c_ptrdiff_t) :: dist = 0
        integer(c_size_t) :: group = 0
        integer(c_ptrdiff_t) :: group_dist = 0
    end type

    type, bind(c) :: lfft_spec
        integer(c_size_t) :: n = 0
        integer(c_int) :: kind = LFFT_C2C_FORWARD
        integer(c_int) :: precision = LFFT_F32
        type(lfft_layout) :: in = lfft_layout()
        type(lfft_layout) :: out = lfft_layout()
        real(c_double) :: scale = 0
        integer(c_int) :: threads = 0
        integer(c_int) :: algorithm = LFFT_ALGORITHM_AUTO
        integer(c_int) :: isa = LFFT_ISA_AUTO
        logical(c_bool) :: split = .false.
        integer(c_int64_t) :: reserved(8) = 0
    end type

    type, bind(c) :: lfft_axis
        integer(c_size_t) :: n = 0
        integer(c_ptrdiff_t) :: in_stride = 0
        integer(c_ptrdiff_t) :: out_stride = 0
        logical(c_bool) :: batch = .false.
        integer(c_int) :: kind = 0
    end type

    ! The axes are an argument of lfft_grid_plan_create.
    type, bind(c) :: lfft_grid_spec
        integer(c_int), private :: rank = 0
        type(c_ptr), private :: axes = c_null_ptr
        integer(c_int) :: kind = LFFT_C2C_FORWARD
        integer(c_int) :: precision = LFFT_F32
        real(c_double) :: scale = 0
        integer(c_int) :: threads = 0
        integer(c_int) :: isa = LFFT_ISA_AUTO
        logical(c_bool) :: split = .false.
        integer(c_int32_t), private :: padding = 0
        logical(c_bool) :: destroy_input = .false.
        integer(c_int32_t) :: reserved(15) = 0
    end type

    type, bind(c) :: lfft_plan_info
        integer(c_int) :: isa
        integer(c_int) :: form
        character(kind=c_char) :: factors(32) ! lfft_factors makes a string of it
        integer(c_int64_t) :: reserved(8)
    end type

    type, bind(c) :: lfft_machine_info
        integer(c_int) :: isa
        integer(c_int) :: cores
        integer(c_int) :: threads
        integer(c_size_t) :: l1_bytes
        integer(c_size_t) :: l2_bytes
        integer(c_size_t) :: l3_bytes
        integer(c_size_t) :: threading_bytes
        integer(c_size_t) :: streaming_bytes
        integer(c_int64_t) :: reserved(8)
    end type

    interface
        integer(c_int) function lfft_plan_create(plan, spec) bind(c)
            import
            type(c_ptr), intent(out) :: plan
            type(lfft_spec), intent(in) :: spec
        end function

        subroutine lfft_plan_destroy(plan) bind(c)
            import
            type(c_ptr), value :: plan
        end subroutine

        ! Either array may be real or complex, of any rank. Outputs are inout because the gaps in
        ! a layout keep their values.
        integer(c_int) function lfft_execute_f32(plan, count, in, out) bind(c)
            import
            type(c_ptr), value :: plan
            integer(c_size_t), value :: count
            type(*), intent(in) :: in(*)
            type(*), intent(inout) :: out(*)
        end function

        integer(c_int) function lfft_execute_f64(plan, count, in, out) bind(c)
            import
            type(c_ptr), value :: plan
            integer(c_size_t), value :: count
            type(*), intent(in) :: in(*)
            type(*), intent(inout) :: out(*)
        end function

        ! A real side leaves out its `im`.
        integer(c_int) function lfft_execute_split_f32(plan, count, in_re, in_im, &
                                                       out_re, out_im) bind(c)
            import
            type(c_ptr), value :: plan
            integer(c_size_t), value :: count
            real(c_float), intent(in) :: in_re(*)
            real(c_float), intent(in), optional :: in_im(*)
            real(c_float), intent(inout) :: out_re(*)
            real(c_float), intent(inout), optional :: out_im(*)
        end function

        integer(c_int) function lfft_execute_split_f64(plan, count, in_re, in_im, &
                                                       out_re, out_im) bind(c)
            import
            type(c_ptr), value :: plan
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: in_re(*)
            real(c_double), intent(in), optional :: in_im(*)
            real(c_double), intent(inout) :: out_re(*)
            real(c_double), intent(inout), optional :: out_im(*)
        end function

        integer(c_int) function lfft_plan_get_info(plan, info) bind(c)
            import
            type(c_ptr), value :: plan
            type(lfft_plan_info), intent(out) :: info
        end function

        ! The text ends with c_null_char.
        integer(c_size_t) function lfft_plan_describe(plan, text, size) bind(c)
            import
            type(c_ptr), value :: plan
            character(kind=c_char), intent(out) :: text(*)
            integer(c_size_t), value :: size
        end function

        integer(c_int) function lfft_get_machine_info(info) bind(c)
            import
            type(lfft_machine_info), intent(out) :: info
        end function

        pure logical(c_bool) function lfft_isa_available(isa) bind(c)
            import
            integer(c_int), value :: isa
        end function

        pure integer(c_size_t) function lfft_next_length(n) bind(c)
            import
            integer(c_size_t), value :: n
        end function
    end interface

    interface
        subroutine lfft_grid_plan_destroy(plan) bind(c)
            import
            type(c_ptr), value :: plan
        end subroutine

        integer(c_int) function lfft_grid_execute_f32(plan, in, out) bind(c)
            import
            type(c_ptr), value :: plan
            type(*), intent(in) :: in(*)
            type(*), intent(inout) :: out(*)
        end function

        integer(c_int) function lfft_grid_execute_f64(plan, in, out) bind(c)
            import
            type(c_ptr), value :: plan
            type(*), intent(in) :: in(*)
            type(*), intent(inout) :: out(*)
        end function

        integer(c_int) function lfft_grid_execute_split_f32(plan, in_re, in_im, &
                                                            out_re, out_im) bind(c)
            import
            type(c_ptr), value :: plan
            real(c_float), intent(in) :: in_re(*)
            real(c_float), intent(in), optional :: in_im(*)
            real(c_float), intent(inout) :: out_re(*)
            real(c_float), intent(inout), optional :: out_im(*)
        end function

        integer(c_int) function lfft_grid_execute_split_f64(plan, in_re, in_im, &
                                                            out_re, out_im) bind(c)
            import
            type(c_ptr), value :: plan
            real(c_double), intent(in) :: in_re(*)
            real(c_double), intent(in), optional :: in_im(*)
            real(c_double), intent(inout) :: out_re(*)
            real(c_double), intent(inout), optional :: out_im(*)
        end function
    end interface

contains

    ! Packed axes that are all transformed, as in lfft_axes(shape(x)).
    pure function lfft_axes(lengths) result(axes)
        integer, intent(in) :: lengths(:)
        type(lfft_axis) :: axes(size(lengths))
        axes%n = lengths
    end function

    ! The axes are in the order of an array's subscripts, which is the reverse of C's. So a stride of
    ! 0 follows from the axis before, and a real transform halves the first axis that it takes.
    function lfft_grid_plan_create(plan, axes, spec) result(status)
        integer(c_int) :: status
        type(c_ptr), intent(out) :: plan
        type(lfft_axis), intent(in) :: axes(:)
        type(lfft_grid_spec), intent(in) :: spec
        type(lfft_axis), target :: reversed(size(axes))
        type(lfft_grid_spec) :: whole
        interface
            integer(c_int) function create(plan, spec) bind(c, name="lfft_grid_plan_create")
                import
                type(c_ptr), intent(out) :: plan
                type(lfft_grid_spec), intent(in) :: spec
            end function
        end interface
        reversed = axes(size(axes):1:-1)
        whole = spec
        whole%rank = size(axes)
        if (size(axes) > 0) whole%axes = c_loc(reversed)
        status = create(plan, whole)
    end function

    ! These results have computed lengths, not deferred ones, which gfortran keeps in a static
    ! variable that threads would share.
    function lfft_isa_name(isa) result(text)
        integer(c_int), intent(in) :: isa
        character(len=c_length(c_isa_name(isa))) :: text
        call copy_text(c_isa_name(isa), text)
    end function

    function lfft_status_string(status) result(text)
        integer(c_int), intent(in) :: status
        character(len=c_length(c_status_string(status))) :: text
        call copy_text(c_status_string(status), text)
    end function

    function lfft_version() result(text)
        character(len=c_length(c_version())) :: text
        call copy_text(c_version(), text)
    end function

    function lfft_factors(info) result(text)
        type(lfft_plan_info), intent(in) :: info
        character(len=findloc(info%factors, c_null_char, dim=1) - 1) :: text
        text = transfer(info%factors(:len(text)), text)
    end function

    subroutine copy_text(source, text)
        type(c_ptr), intent(in) :: source
        character(len=*), intent(out) :: text
        character(kind=c_char), pointer :: letters(:)
        call c_f_pointer(source, letters, [len(text)])
        text = transfer(letters, text)
    end subroutine
end module
