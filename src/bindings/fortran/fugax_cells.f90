! One call on many cells: from Fortran arrays to the library's lists of inputs and outputs.
module fugax_cells
    use fugax_arrays
    use fugax_fluids
    implicit none

    ! What an input holds for a cell: one value, one per component, or as many as the output of
    ! its name, which is then written back to it.
    integer, parameter :: ONE_VALUE = 0, PER_COMPONENT = 1, UPDATED = 2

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

    type :: named_input
        character(len=FUGAX_NAME_SIZE) :: name = ""
        integer :: holds = ONE_VALUE
        logical :: given = .false.
        type(array_view) :: view
    end type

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
            if (is_misplaced(values)) call refuse("the array is a field of an array of a derived &
                &type, which gfortran misplaces: pass a plain array, and assign it to the field", &
                error)
            output%view = view_of(values)
        end if
        output%flaw = error%message(:len(output%flaw))
    end function

    recursive subroutine describe(fluid, task, name, info, error)
        type(fugax_fluid), intent(in) :: fluid
        integer(c_int), intent(in) :: task
        character(len=*), intent(in) :: name
        type(fugax_c_output_info), intent(out) :: info
        type(fugax_error), intent(inout) :: error
        type(fugax_c_error) :: failure
        integer(c_int) :: code

        if (error%code /= FUGAX_OK) return
        info%size = c_sizeof(info)
        code = fugax_c_describe(fluid%handle, task, trim(name)//c_null_char, info, failure)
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
        character(len=size(found%unit)) :: unit

        call describe(fluid, as_int(task), name, found, error)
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

    ! Lists a task's outputs, counted from 1; empty past the last.
    function fugax_output_name(task, number) result(text)
        class(*), intent(in) :: task, number
        character(len=:), allocatable :: text
        character(kind=c_char) :: name(FUGAX_NAME_SIZE)
        character(len=FUGAX_NAME_SIZE) :: padded

        padded = ""
        if (fugax_c_output_name(as_int(task), from_0(number), name) /= 0) call copy_text(name, padded)
        text = trim(padded)
    end function

    ! An argument of a call, which may be absent.
    recursive type(named_input) function input(name, values, holds)
        character(len=*), intent(in) :: name
        real(c_double), target, optional :: values(..)
        integer, intent(in), optional :: holds

        input%name = name
        input%given = present(values)
        if (present(holds)) input%holds = holds
        if (present(values)) input%view = view_of(values)
    end function

    ! A scalar, or a single n(components), stands for every cell.
    pure recursive logical function is_uniform(given, components)
        type(named_input), intent(in) :: given
        integer(c_size_t), intent(in) :: components

        is_uniform = given%holds == ONE_VALUE .and. given%view%rank == 0
        if (given%holds == PER_COMPONENT) &
            is_uniform = given%view%rank == 1 .and. given%view%extents(1) == components
    end function

    ! An input of one value per cell tells, or else one per component.
    pure recursive integer(c_size_t) function count_cells(inputs, components) result(cells)
        type(named_input), intent(in) :: inputs(:)
        integer(c_size_t), intent(in) :: components
        integer :: holds, i

        cells = 1
        do holds = ONE_VALUE, PER_COMPONENT
            do i = 1, size(inputs)
                if (.not. inputs(i)%given .or. inputs(i)%holds /= holds) cycle
                if (is_uniform(inputs(i), components)) cycle
                cells = product(inputs(i)%view%extents)
                if (holds == PER_COMPONENT) cells = (cells + components - 1)/components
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

    recursive subroutine place_input(fluid, task, given, layout, cells, placed, error)
        type(fugax_fluid), intent(in) :: fluid
        integer(c_int), intent(in) :: task, layout
        type(named_input), intent(in) :: given
        integer(c_size_t), intent(in) :: cells
        type(fugax_c_input), intent(out) :: placed
        type(fugax_error), intent(inout) :: error
        type(fugax_c_output_info) :: info
        type(placement) :: place

        info%entries = 1
        if (given%holds == PER_COMPONENT) info%entries = fugax_fluid_components(fluid)
        if (given%holds == UPDATED) call describe(fluid, task, given%name, info, error)
        if (cells == 1 .and. layout /= FUGAX_BLOCKED .or. .not. is_uniform(given, info%entries)) then
            call place_array(trim(given%name), given%view, layout, cells, info%entries, place, error)
        else if (given%view%contiguous) then
            place = placement(c_loc(given%view%first), FUGAX_UNIFORM)
        else
            call refuse(trim(given%name)//" must be contiguous to stand for every cell", error)
        end if
        placed = fugax_c_input(c_null_ptr, place%data, place%layout, place%stride)
    end subroutine

    recursive subroutine place_output(fluid, task, given, layout, cells, output, error)
        type(fugax_fluid), intent(in) :: fluid
        integer(c_int), intent(in) :: task, layout
        type(fugax_output), intent(in) :: given
        integer(c_size_t), intent(in) :: cells
        type(fugax_c_output), intent(out) :: output
        type(fugax_error), intent(inout) :: error
        type(fugax_c_output_info) :: info
        type(placement) :: place

        if (given%flaw /= "") call refuse(trim(given%name)//": "//given%flaw, error)
        call describe(fluid, task, given%name, info, error)
        if (given%packed /= 0 .and. info%packed_entries > 0) info%entries = info%packed_entries
        call place_array(trim(given%name), given%view, layout, cells, info%entries, place, error)
        output = fugax_c_output(c_null_ptr, place%data, place%layout, given%packed*FUGAX_PACKED, &
                                place%stride)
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

    ! Does nothing if `error` is set already.
    recursive subroutine compute(run, task, fluid, inputs, outputs, options, error, status, &
                                 layout, threads)
        procedure(fugax_c_task) :: run
        integer(c_int), intent(in) :: task
        type(fugax_fluid), intent(in) :: fluid
        type(named_input), intent(in) :: inputs(:)
        type(fugax_output), intent(in) :: outputs(:)
        type(fugax_c_options), value :: options
        type(fugax_error), intent(inout) :: error
        integer(c_int8_t), target, optional :: status(..)
        class(*), intent(in), optional :: layout, threads
        character(len=FUGAX_NAME_SIZE + 1), target :: names(size(inputs) + size(outputs))
        type(fugax_c_input) :: c_inputs(size(inputs))
        type(fugax_c_output) :: c_outputs(size(inputs) + size(outputs))
        type(fugax_c_error) :: failure
        type(c_ptr) :: status_address
        integer(c_size_t) :: cells, read, written
        integer(c_int) :: code, order
        integer :: i

        order = FUGAX_BY_CELL
        call take_integer("layout", layout, order, error)
        call take_integer("threads", threads, options%threads, error)
        if (all(order /= [FUGAX_BY_CELL, FUGAX_BY_COMPONENT, FUGAX_BLOCKED])) &
            call refuse("layout must be FUGAX_BY_CELL, FUGAX_BY_COMPONENT or FUGAX_BLOCKED", error)
        if (.not. c_associated(fluid%handle)) call refuse("the fluid is not made, or freed", error)
        if (error%code /= FUGAX_OK) return

        cells = count_cells(inputs, fugax_c_fluid_components(fluid%handle))
        read = 0
        written = size(outputs)
        do i = 1, size(inputs)
            if (.not. inputs(i)%given) cycle
            read = read + 1
            call place_input(fluid, task, inputs(i), order, cells, c_inputs(read), error)
            call keep_name(inputs(i)%name, names(size(outputs) + i), c_inputs(read)%name)
            if (inputs(i)%holds /= UPDATED) cycle
            written = written + 1
            c_outputs(written) = fugax_c_output(c_inputs(read)%name, c_inputs(read)%data, &
                                                c_inputs(read)%layout, 0, c_inputs(read)%stride)
        end do
        do i = 1, size(outputs)
            call place_output(fluid, task, outputs(i), order, cells, c_outputs(i), error)
            call keep_name(outputs(i)%name, names(i), c_outputs(i)%name)
        end do
        call place_status(status, cells, status_address, error)
        if (error%code /= FUGAX_OK .or. cells == 0) return

        options%size = c_sizeof(options)
        code = run(fluid%handle, cells, c_inputs, read, c_outputs, written, status_address, &
                   options, failure)
        call report(code, failure, error)
    end subroutine
end module
