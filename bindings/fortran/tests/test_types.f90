! The module's types have the size and the field offsets of the C structs.
program test_types
    use lfft
    implicit none

    type, bind(c) :: numbered_structs
        integer(c_size_t) :: sizes(6)
        type(lfft_spec) :: spec
        type(lfft_plan_info) :: plan
        type(lfft_machine_info) :: machine
        type(lfft_axis) :: axis
        type(lfft_grid_spec) :: grid
    end type

    interface
        type(c_ptr) function numbered_address() bind(c)
            import
        end function
    end interface

    type(numbered_structs), pointer :: c
    call c_f_pointer(numbered_address(), c)

    if (any(c%sizes /= [c_sizeof(c%spec%in), c_sizeof(c%spec), c_sizeof(c%plan), &
                        c_sizeof(c%machine), c_sizeof(c%axis), c_sizeof(c%grid)])) &
        error stop "sizes differ"

    associate (s => c%spec)
        call check_order("lfft_spec", [integer(c_int64_t) :: s%n, s%kind, s%precision, &
                         s%in%stride, s%in%dist, s%in%group, s%in%group_dist, &
                         s%out%stride, s%out%dist, s%out%group, s%out%group_dist, nint(s%scale), &
                         s%threads, s%algorithm, s%isa, s%reserved(1), s%reserved(8)])
        if (.not. s%split) error stop "lfft_spec%split"
    end associate

    associate (p => c%plan)
        call check_order("lfft_plan_info", &
                         [integer(c_int64_t) :: p%isa, p%form, p%reserved(1), p%reserved(8)])
        if (lfft_factors(p)//"." /= "12x5.") error stop "lfft_plan_info%factors"
    end associate

    associate (m => c%machine)
        call check_order("lfft_machine_info", [integer(c_int64_t) :: m%isa, m%cores, m%threads, &
                         m%l1_bytes, m%l2_bytes, m%l3_bytes, m%threading_bytes, &
                         m%streaming_bytes, m%reserved(1), m%reserved(8)])
    end associate

    associate (a => c%axis, g => c%grid)
        call check_order("lfft_axis", [integer(c_int64_t) :: a%n, a%in_stride, a%out_stride, a%kind])
        call check_order("lfft_grid_spec", [integer(c_int64_t) :: g%kind, g%precision, &
                         nint(g%scale), g%threads, g%isa, g%reserved(1), g%reserved(15)])
        if (.not. g%destroy_input) error stop "lfft_grid_spec%destroy_input"
        if (.not. (a%batch .and. g%split)) error stop "lfft_axis%batch or lfft_grid_spec%split"
    end associate

contains

    subroutine check_order(name, fields)
        character(len=*), intent(in) :: name
        integer(c_int64_t), intent(in) :: fields(:)
        integer :: i
        if (any(fields /= [(i, i=1, size(fields))])) error stop name
    end subroutine
end program
