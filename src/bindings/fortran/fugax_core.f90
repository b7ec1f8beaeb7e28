! Errors, text, the version and instruction sets.
!
! Whatever many threads call at once uses no function with a result of deferred length, since
! gfortran keeps that length in a static variable.
module fugax_core
    use fugax_c
    implicit none

    ! Every call that can fail sets one of these. The message is blank on success.
    type :: fugax_error
        integer :: code = FUGAX_OK
        character(len=FUGAX_MESSAGE_SIZE) :: message = ""
    end type

    interface
        integer(c_size_t) function c_strlen(text) bind(c, name="strlen")
            import
            type(c_ptr), value :: text
        end function
    end interface

contains

    ! A copy of C text; empty for a null pointer.
    recursive subroutine read_text(address, text)
        type(c_ptr), intent(in) :: address
        character(len=:), allocatable, intent(out) :: text
        character(kind=c_char), pointer :: characters(:)

        text = ""
        if (.not. c_associated(address)) return
        call c_f_pointer(address, characters, [c_strlen(address)])
        text = repeat(" ", size(characters))
        call copy_text(characters, text)
    end subroutine

    ! The characters before the first null, padded with blanks.
    pure recursive subroutine copy_text(characters, text)
        character(kind=c_char), intent(in) :: characters(:)
        character(len=*), intent(out) :: text
        integer :: i

        text = ""
        do i = 1, min(size(characters), len(text))
            if (characters(i) == c_null_char) exit
            text(i:i) = characters(i)
        end do
    end subroutine

    pure recursive subroutine report(code, failure, error)
        integer(c_int), intent(in) :: code
        type(fugax_c_error), intent(in) :: failure
        type(fugax_error), intent(inout) :: error

        error%code = code
        if (code /= FUGAX_OK) call copy_text(failure%message, error%message)
    end subroutine

    pure recursive subroutine refuse(message, error)
        character(len=*), intent(in) :: message
        type(fugax_error), intent(inout) :: error

        if (error%code == FUGAX_OK) error = fugax_error(FUGAX_ERROR_ARGUMENT, message)
    end subroutine

    ! Integers and logicals come in as class(*), so that a host may have any default kind, whatever
    ! this module was compiled with. This gives -1 for any other type, which is no code or index.
    pure recursive integer(c_int) function as_int(value)
        class(*), intent(in) :: value
        integer(c_int64_t), parameter :: largest = huge(as_int)

        select type (value)
        type is (integer(c_int32_t))
            as_int = value
        type is (integer(c_int64_t))
            as_int = int(max(-largest, min(value, largest)), c_int)
        class default
            as_int = -1
        end select
    end function

    ! C's index for one that is counted from 1.
    pure recursive integer(c_size_t) function from_0(number)
        class(*), intent(in) :: number
        from_0 = int(as_int(number), c_size_t) - 1
    end function

    ! Sets `option` to an optional argument, if that is present.
    pure recursive subroutine take_integer(name, given, option, error)
        character(len=*), intent(in) :: name
        class(*), intent(in), optional :: given
        integer(c_int), intent(inout) :: option
        type(fugax_error), intent(inout) :: error

        if (.not. present(given)) return
        option = as_int(given)
        select type (given)
        type is (integer(c_int32_t))
        type is (integer(c_int64_t))
        class default
            call refuse(name//" must be an integer of 4 or 8 bytes", error)
        end select
    end subroutine

    ! As take_integer, with 1 for true.
    pure recursive subroutine take_logical(name, given, option, error)
        character(len=*), intent(in) :: name
        class(*), intent(in), optional :: given
        integer(c_int), intent(inout) :: option
        type(fugax_error), intent(inout) :: error

        if (.not. present(given)) return
        select type (given)
        type is (logical(c_int32_t))
            option = merge(1_c_int, 0_c_int, given)
        type is (logical(c_int64_t))
            option = merge(1_c_int, 0_c_int, given)
        class default
            call refuse(name//" must be a logical of 4 or 8 bytes", error)
        end select
    end subroutine

    pure recursive subroutine check_size(name, given, needed, error)
        character(len=*), intent(in) :: name
        integer(c_size_t), intent(in) :: given, needed
        type(fugax_error), intent(inout) :: error
        character(len=80) :: counts

        if (given == needed) return
        write (counts, '(" has ", i0, " values, but must have ", i0)') given, needed
        call refuse(name//trim(counts), error)
    end subroutine

    function fugax_version() result(text)
        character(len=:), allocatable :: text
        call read_text(fugax_c_version(), text)
    end function

    function fugax_isa_name(isa) result(text)
        class(*), intent(in) :: isa
        character(len=:), allocatable :: text
        call read_text(fugax_c_isa_name(as_int(isa)), text)
    end function

    logical function fugax_isa_supported(isa)
        class(*), intent(in) :: isa
        fugax_isa_supported = fugax_c_isa_supported(as_int(isa)) /= 0
    end function

    integer function fugax_isa_best()
        fugax_isa_best = fugax_c_isa_best()
    end function

    integer function fugax_max_threads()
        fugax_max_threads = fugax_c_max_threads()
    end function

    function fugax_status_name(status) result(text)
        integer(c_int8_t), intent(in) :: status
        character(len=:), allocatable :: text
        call read_text(fugax_c_status_name(int(status, c_int)), text)
    end function

    function fugax_task_name(task) result(text)
        class(*), intent(in) :: task
        character(len=:), allocatable :: text
        call read_text(fugax_c_task_name(as_int(task)), text)
    end function

    function fugax_kind_name(code) result(text)
        class(*), intent(in) :: code
        character(len=:), allocatable :: text
        call read_text(fugax_c_kind_name(as_int(code)), text)
    end function
end module
