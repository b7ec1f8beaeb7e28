! One call on many cells: from Fortran arrays to the library's lists of inputs and outputs.
module fugax_cells
    use fugax_arrays
    use fugax_fluids
    implicit none

    ! An output and the array that receives it; fugax_out makes one.
    type :: fugax_output
        private
        character(len=FUGAX_NAME_SIZE + 1) :: name = ""
        type(array_view) :: view
        integer(c_int) :: packed = 0
        character(len=160) :: flaw = "" ! for the call to refuse, since fugax_out cannot
    end type

    type :: fugax_output_info
        integer :: rank = 0, entries = 0
        integer :: packed_entries = 0 ! 0 unless it is symmetric
        character(len=:), allocatable :: unit
        character(len=FUGAX_NAME_SIZE), allocatable :: labels(:) ! a coded output's words, from 0
    end type

    ! An input and the array that holds it; fugax_in makes one.
    type :: fugax_input
        private
        character(len=FUGAX_NAME_SIZE + 1) :: name = ""
        type(array_view) :: view
        logical :: given = .false.
        logical :: updated = .false. ! the output of its name is written back to it
        logical :: misplaced = .false.
    end type

    character(len=*), parameter :: MISPLACED = "the array is a field of an array of a derived &
        &type, which gfortran misplaces: pass a plain array, and copy the field"

contains

    ! The array is written after this function has returned, so it must be a target or a pointer.
    ! Declaring the argument a pointer has the compiler check that.
    recursive type(fugax_output) function fugax_out(name, values, packed) result(output)
        character(len=*), intent(in) :: name
        real(c_double), pointer, intent(in) :: values(..)
        class(*), intent(in), optional :: packed
        type(fugax_error) :: error

        output%name = name(:min(len(name), int(FUGAX_NAME_SIZE)))
        output%view%extents = 0
        call take_logical("packed", packed, output%packed, error)
        if (associated(values)) then
            if (is_misplaced(values)) call refuse(MISPLACED, error)
            output%view = view_of(values)
        end if
        output%flaw = error%message(:len(output%flaw))
    end function

    ! The array is read after this function has returned, so it too must be a target or a pointer.
    recursive type(fugax_input) function fugax_in(name, values) result(input)
        character(len=*), intent(in) :: name
        real(c_double), pointer, intent(in) :: values(..)

        input%name = name(:min(len(name), int(FUGAX_NAME_SIZE)))
        input%given = .true.
        input%view%rank = 1
        input%view%extents = 0
        if (associated(values)) then
            input%misplaced = is_misplaced(values)
            input%view = view_of(values)
        end if
    end function

    ! An argument of a call, which may be absent.
    recursive type(fugax_input) function argument(name, values, updated)
        character(len=*), intent(in) :: name
        real(c_double), target, optional :: values(..)
        logical, intent(in), optional :: updated

        if (.not. present(values)) return
        argument%name = name
        argument%given = .true.
        argument%view = view_of(values)
        if (present(updated)) argument%updated = updated
    end function

    recursive subroutine describe(describer, fluid, task, name, info, error)
        procedure(fugax_c_describer) :: describer
        type(fugax_fluid), intent(in) :: fluid
        integer(c_int), intent(in) :: task
        character(len=*), intent(in) :: name
        type(fugax_c_output_info), intent(out) :: info
        type(fugax_error), intent(inout) :: error
        type(fugax_c_error) :: failure
        integer(c_int) :: code

        if (error%code /= FUGAX_OK) return
        info%size = c_sizeof(info)
        code = describer(fluid%handle, task, trim(name)//c_null_char, info, failure)
        call report(code, failure, error)
    end subroutine

    ! Describes an output of a task, or fails as the task would if the fluid cannot give it.
    subroutine fugax_describe(fluid, task, name, info, error)
        type(fugax_fluid), intent(in) :: fluid
        class(*), intent(in) :: task
        character(len=*), intent(in) :: name
        type(fugax_output_info), intent(out) :: info
        type(fugax_error), intent(out) :: error
        type(fugax_c_output_info) :: found

        call describe(fugax_c_describe, fluid, as_int(task), name, found, error)
        call read_info(found, info)
    end subroutine

    ! The same for an input.
    subroutine fugax_describe_input(fluid, task, name, info, error)
        type(fugax_fluid), intent(in) :: fluid
        class(*), intent(in) :: task
        character(len=*), intent(in) :: name
        type(fugax_output_info), intent(out) :: info
        type(fugax_error), intent(out) :: error
        type(fugax_c_output_info) :: found

        call describe(fugax_c_describe_input, fluid, as_int(task), name, found, error)
        call read_info(found, info)
    end subroutine

    subroutine read_info(found, info)
        type(fugax_c_output_info), intent(in) :: found
        type(fugax_output_info), intent(out) :: info
        character(len=size(found%unit)) :: unit

        call copy_text(found%unit, unit)
        info%unit = trim(unit)
        info%rank = int(found%rank)
        info%entries = int(found%entries)
        info%packed_entries = int(found%packed_entries)
        allocate (info%labels(0:-1))
        if (c_associated(found%labels)) call read_labels(found%labels, info%labels)
    end subroutine

    subroutine read_labels(list, labels)
        type(c_ptr), intent(in) :: list
        character(len=FUGAX_NAME_SIZE), allocatable, intent(out) :: labels(:)
        character(len=:), allocatable :: label
        type(c_ptr), pointer :: addresses(:)
        integer :: count, i

        count = 0
        do
            call c_f_pointer(list, addresses, [count + 1])
            if (.not. c_associated(addresses(count + 1))) exit
            count = count + 1
        end do
        allocate (labels(0:count - 1))
        do i = 1, count
            call read_text(addresses(i), label)
            labels(i - 1) = label
        end do
    end subroutine

    subroutine list_output(lister, task, number, text)
        procedure(fugax_c_lister) :: lister
        class(*), intent(in) :: task, number
        character(len=:), allocatable, intent(out) :: text
        character(kind=c_char) :: name(FUGAX_NAME_SIZE)
        character(len=FUGAX_NAME_SIZE) :: padded

        padded = ""
        if (lister(as_int(task), from_0(number), name) /= 0) call copy_text(name, padded)
        text = trim(padded)
    end subroutine

    ! These three list a task's outputs or inputs, counted from 1; empty past the last.
    function fugax_output_name(task, number) result(text)
        class(*), intent(in) :: task, number
        character(len=:), allocatable :: text
        call list_output(fugax_c_output_name, task, number, text)
    end function

    function fugax_every_output_name(task, number) result(text)
        class(*), intent(in) :: task, number
        character(len=:), allocatable :: text
        call list_output(fugax_c_every_output_name, task, number, text)
    end function

    function fugax_input_name(task, number) result(text)
        class(*), intent(in) :: task, number
        character(len=:), allocatable :: text
        call read_text(fugax_c_input_name(as_int(task), from_0(number)), text)
    end function

    ! A scalar, or a single n(components), stands for every cell.
    pure recursive logical function is_uniform(given, info)
        type(fugax_input), intent(in) :: given
        type(fugax_c_output_info), intent(in) :: info

        if (info%rank == 0) then
            is_uniform = info%entries == 1 .and. given%view%rank == 0
        else
            is_uniform = given%view%rank == 1 .and. given%view%extents(1) == info%entries
        end if
    end function

    ! An input of one value per cell tells, or else one per component. A state does not.
    pure recursive integer(c_size_t) function count_cells(inputs, infos) result(cells)
        type(fugax_input), intent(in) :: inputs(:)
        type(fugax_c_output_info), intent(in) :: infos(:)
        integer :: indices, i

        cells = 1
        do indices = 0, 1
            do i = 1, size(inputs)
                if (.not. inputs(i)%given .or. infos(i)%rank /= indices) cycle
                if (indices == 0 .and. infos(i)%entries > 1) cycle
                if (is_uniform(inputs(i), infos(i))) cycle
                cells = (product(inputs(i)%view%extents) + infos(i)%entries - 1)/infos(i)%entries
                return
            end do
        end do
    end function

    ! Text for C, which lasts as long as `storage`.
    recursive subroutine keep_name(name, storage, address)
        character(len=*), intent(in) :: name
        character(len=FUGAX_NAME_SIZE + 1), intent(out), target :: storage
        type(c_ptr), intent(out) :: address

        storage = name
        storage(len_trim(name) + 1:) = c_null_char
        address = c_loc(storage)
    end subroutine

    recursive subroutine place_input(given, info, layout, cells, place, error)
        type(fugax_input), intent(in) :: given
        type(fugax_c_output_info), intent(in) :: info
        integer(c_int), intent(in) :: layout
        integer(c_size_t), intent(in) :: cells
        type(placement), intent(out) :: place
        type(fugax_error), intent(inout) :: error

        if (given%misplaced) call refuse(trim(given%name)//": "//MISPLACED, error)
        if (cells == 1 .and. layout /= FUGAX_BLOCKED .or. .not. is_uniform(given, info)) then
            call place_array(trim(given%name), given%view, layout, cells, info%entries, place, error)
        else if (given%view%contiguous) then
            place = placement(c_loc(given%view%first), FUGAX_UNIFORM)
        else
            call refuse(trim(given%name)//" must be contiguous to stand for every cell", error)
        end if
        place%entries = info%entries
    end subroutine

    recursive subroutine place_output(fluid, task, given, layout, cells, place, error)
        type(fugax_fluid), intent(in) :: fluid
        integer(c_int), intent(in) :: task, layout
        type(fugax_output), intent(in) :: given
        integer(c_size_t), intent(in) :: cells
        type(placement), intent(out) :: place
        type(fugax_error), intent(inout) :: error
        type(fugax_c_output_info) :: info

        if (given%flaw /= "") call refuse(trim(given%name)//": "//given%flaw, error)
        call describe(fugax_c_describe, fluid, task, given%name, info, error)
        if (given%packed /= 0 .and. info%packed_entries > 0) info%entries = info%packed_entries
        call place_array(trim(given%name), given%view, layout, cells, info%entries, place, error)
        place%entries = info%entries
    end subroutine

    recursive subroutine place_status(status, cells, address, error)
        integer(c_int8_t), target, optional :: status(..)
        integer(c_size_t), intent(in) :: cells
        type(c_ptr), intent(out) :: address
        type(fugax_error), intent(inout) :: error

        address = c_null_ptr
        if (.not. present(status)) return
        call check_size("status", size(status, kind=c_size_t), cells, error)
        if (error%code /= FUGAX_OK .or. cells == 0) return
        if (rank(status) > 0) then
            if (.not. is_contiguous(status)) call refuse("status must be contiguous", error)
        end if
        if (error%code == FUGAX_OK) address = c_loc(status)
    end subroutine

    recursive subroutine take_call_options(options, error, threads, negative_tolerance, phase, &
                                           stability, bypass, branch, max_phases)
        type(fugax_c_options), intent(out) :: options
        type(fugax_error), intent(inout) :: error
        class(*), intent(in), optional :: threads, phase, stability, bypass, branch, max_phases
        real(c_double), intent(in), optional :: negative_tolerance
        integer(c_int) :: count

        count = 0
        call take_integer("threads", threads, options%threads, error)
        call take_integer("phase", phase, options%phase, error)
        call take_integer("stability", stability, options%stability, error)
        call take_logical("bypass", bypass, options%bypass, error)
        call take_integer("branch", branch, options%branch, error)
        call take_integer("max_phases", max_phases, count, error)
        if (count < 0) call refuse("max_phases must be 2, 3 or 4", error)
        options%max_phases = count
        if (present(negative_tolerance)) options%negative_tolerance = negative_tolerance
        options%size = c_sizeof(options)
    end subroutine

    ! Makes the library's lists, of `read` inputs and `written` outputs. `names`, `places` and
    ! `c_outputs` need room for both; `places` gets the inputs first.
    recursive subroutine make_lists(task, fluid, inputs, outputs, layout, cells, names, places, &
                                    c_inputs, read, c_outputs, written, error)
        integer(c_int), intent(in) :: task
        type(fugax_fluid), intent(in) :: fluid
        type(fugax_input), intent(in) :: inputs(:)
        type(fugax_output), intent(in) :: outputs(:)
        class(*), intent(in), optional :: layout
        integer(c_size_t), intent(out) :: cells, read, written
        character(len=FUGAX_NAME_SIZE + 1), target :: names(:)
        type(placement), intent(out) :: places(:)
        type(fugax_c_input), intent(out) :: c_inputs(:)
        type(fugax_c_output), intent(out) :: c_outputs(:)
        type(fugax_error), intent(inout) :: error
        type(fugax_c_output_info) :: infos(size(inputs))
        type(placement) :: place
        type(c_ptr) :: name
        integer(c_int) :: order
        integer :: i

        cells = 0
        read = 0
        written = size(outputs)
        order = FUGAX_BY_CELL
        call take_integer("layout", layout, order, error)
        if (all(order /= [FUGAX_BY_CELL, FUGAX_BY_COMPONENT, FUGAX_BLOCKED])) &
            call refuse("layout must be FUGAX_BY_CELL, FUGAX_BY_COMPONENT or FUGAX_BLOCKED", error)
        if (.not. c_associated(fluid%handle)) call refuse("the fluid is not made, or freed", error)
        do i = 1, size(inputs)
            if (inputs(i)%given) &
                call describe(fugax_c_describe_input, fluid, task, inputs(i)%name, infos(i), error)
        end do
        if (error%code /= FUGAX_OK) return

        cells = count_cells(inputs, infos)
        do i = 1, size(inputs)
            if (.not. inputs(i)%given) cycle
            read = read + 1
            call place_input(inputs(i), infos(i), order, cells, place, error)
            call keep_name(inputs(i)%name, names(read), name)
            places(read) = place
            c_inputs(read) = fugax_c_input(name, place%data, place%layout, place%stride)
            if (.not. inputs(i)%updated) cycle
            written = written + 1
            c_outputs(written) = fugax_c_output(name, place%data, place%layout, 0, place%stride)
        end do
        do i = 1, size(outputs)
            call place_output(fluid, task, outputs(i), order, cells, place, error)
            call keep_name(outputs(i)%name, names(read + i), name)
            places(read + i) = place
            c_outputs(i) = fugax_c_output(name, place%data, place%layout, &
                                          outputs(i)%packed*FUGAX_PACKED, place%stride)
        end do
    end subroutine

    ! Takes a call's own arguments and the further `inputs`. Does nothing if `error` is set already.
    recursive subroutine compute(run, task, fluid, arguments, inputs, outputs, options, error, &
                                 status, layout)
        procedure(fugax_c_task) :: run
        integer(c_int), intent(in) :: task
        type(fugax_fluid), intent(in) :: fluid
        type(fugax_input), intent(in) :: arguments(:)
        type(fugax_input), intent(in), optional :: inputs(:)
        type(fugax_output), intent(in) :: outputs(:)
        type(fugax_c_options), intent(in) :: options
        type(fugax_error), intent(inout) :: error
        integer(c_int8_t), target, optional :: status(..)
        class(*), intent(in), optional :: layout
        character(len=FUGAX_NAME_SIZE + 1), target :: names(size(arguments) + size(outputs))
        type(placement) :: places(size(names))
        type(fugax_c_input) :: c_inputs(size(arguments))
        type(fugax_c_output) :: c_outputs(size(names))
        type(fugax_c_error) :: failure
        type(c_ptr) :: status_address
        integer(c_size_t) :: cells, read, written
        integer(c_int) :: code

        if (present(inputs)) then
            call compute(run, task, fluid, [arguments, inputs], outputs=outputs, options=options, &
                         error=error, status=status, layout=layout)
            return
        end if
        call make_lists(task, fluid, arguments, outputs, layout, cells, names, places, c_inputs, &
                        read, c_outputs, written, error)
        call place_status(status, cells, status_address, error)
        if (error%code /= FUGAX_OK .or. cells == 0) return
        code = run(fluid%handle, cells, c_inputs, read, c_outputs, written, status_address, &
                   options, failure)
        call report(code, failure, error)
    end subroutine
end module
