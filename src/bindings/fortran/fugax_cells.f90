! One call on many cells: from Fortran arrays to the library's lists of inputs and outputs.
module fugax_cells
    use fugax_arrays
    use fugax_fluids
    implicit none

    integer, parameter :: MAX_INPUTS = 4

    ! An output and the array that receives it; fugax_out makes one.
    type :: fugax_output
        private
        character(len=FUGAX_NAME_SIZE + 1) :: name = ""
        type(array_view) :: view
        logical :: packed = .false.
    end type

    type :: fugax_output_info
        integer :: rank = 0, entries = 0
        integer :: packed_entries = 0 ! 0 unless it is symmetric
        character(len=:), allocatable :: unit
        character(len=FUGAX_NAME_SIZE), allocatable :: labels(:) ! a coded output's words, from 0
    end type

    type :: input_list
        integer :: count = 0
        character(len=8) :: names(MAX_INPUTS) = ""
        type(array_view) :: views(MAX_INPUTS)
    end type

contains

    ! The array is written after this function has returned, so it must be a target or a pointer.
    ! Declaring the argument a pointer has the compiler check that.
    recursive type(fugax_output) function fugax_out(name, values, packed) result(output)
        character(len=*), intent(in) :: name
        real(c_double), pointer, intent(in) :: values(..)
        logical, intent(in), optional :: packed

        output%name = name(:min(len(name), FUGAX_NAME_SIZE))
        output%view%extents = 0
        if (associated(values)) output%view = view_of(values)
        if (present(packed)) output%packed = packed
    end function

    recursive subroutine describe(fluid, task, name, info, error)
        type(fugax_fluid), intent(in) :: fluid
        integer, intent(in) :: task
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
        integer, intent(in) :: task
        character(len=*), intent(in) :: name
        type(fugax_output_info), intent(out) :: info
        type(fugax_error), intent(out) :: error
        type(fugax_c_output_info) :: found
        character(len=size(found%unit)) :: unit

        call describe(fluid, task, name, found, error)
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
        integer, intent(in) :: task, number
        character(len=:), allocatable :: text
        character(kind=c_char) :: name(FUGAX_NAME_SIZE)
        character(len=FUGAX_NAME_SIZE) :: padded

        padded = ""
        if (fugax_c_output_name(task, int(number - 1, c_size_t), name) /= 0) &
            call copy_text(name, padded)
        text = trim(padded)
    end function

    recursive subroutine add_input(inputs, name, values)
        type(input_list), intent(inout) :: inputs
        character(len=*), intent(in) :: name
        real(c_double), target, optional :: values(..)

        if (.not. present(values)) return
        inputs%count = inputs%count + 1
        inputs%names(inputs%count) = name
        inputs%views(inputs%count) = view_of(values)
    end subroutine

    recursive type(fugax_output) function last_input_as_output(inputs)
        type(input_list), intent(in) :: inputs
        last_input_as_output = fugax_output(inputs%names(inputs%count), inputs%views(inputs%count))
    end function

    ! A scalar, or a single n(components), stands for every cell.
    pure recursive logical function is_uniform(name, view, components)
        character(len=*), intent(in) :: name
        type(array_view), intent(in) :: view
        integer(c_size_t), intent(in) :: components

        is_uniform = view%rank == 0 .and. name /= "n" .and. name /= "state"
        if (name == "n") is_uniform = view%rank == 1 .and. view%extents(1) == components
    end function

    ! The first input that is not uniform tells; "n" follows "P", "V" and "T".
    pure recursive integer(c_size_t) function count_cells(inputs, components) result(cells)
        type(input_list), intent(in) :: inputs
        integer(c_size_t), intent(in) :: components
        integer :: i

        cells = 1
        do i = 1, inputs%count
            if (inputs%names(i) == "state") cycle
            if (is_uniform(inputs%names(i), inputs%views(i), components)) cycle
            cells = product(inputs%views(i)%extents)
            if (inputs%names(i) == "n") cells = (cells + components - 1)/components
            return
        end do
    end function

    recursive subroutine place_input(fluid, name, view, layout, cells, input, error)
        type(fugax_fluid), intent(in) :: fluid
        character(len=*), intent(in) :: name
        type(array_view), intent(in) :: view
        integer, intent(in) :: layout
        integer(c_size_t), intent(in) :: cells
        type(fugax_c_input), intent(out) :: input
        type(fugax_error), intent(inout) :: error
        type(fugax_c_output_info) :: info
        type(placement) :: place

        info%entries = 1
        if (name == "n") info%entries = fugax_fluid_components(fluid)
        if (name == "state") call describe(fluid, FUGAX_TASK_FLASH, name, info, error)
        if (cells == 1 .and. layout /= FUGAX_BLOCKED .or. &
            .not. is_uniform(name, view, info%entries)) then
            call place_array(name, view, layout, cells, info%entries, place, error)
        else if (view%contiguous) then
            place = placement(c_loc(view%first), FUGAX_UNIFORM)
        else
            call refuse(name//" must be contiguous to stand for every cell", error)
        end if
        input = fugax_c_input(c_null_ptr, place%data, place%layout, place%stride)
    end subroutine

    recursive subroutine place_output(fluid, task, given, layout, cells, output, error)
        type(fugax_fluid), intent(in) :: fluid
        integer, intent(in) :: task, layout
        type(fugax_output), intent(in) :: given
        integer(c_size_t), intent(in) :: cells
        type(fugax_c_output), intent(out) :: output
        type(fugax_error), intent(inout) :: error
        type(fugax_c_output_info) :: info
        type(placement) :: place

        call describe(fluid, task, given%name, info, error)
        if (given%packed .and. info%packed_entries > 0) info%entries = info%packed_entries
        call place_array(trim(given%name), given%view, layout, cells, info%entries, place, error)
        output = fugax_c_output(c_null_ptr, place%data, place%layout, &
                                merge(FUGAX_PACKED, 0, given%packed), place%stride)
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

    recursive subroutine compute(run, task, fluid, inputs, outputs, options, error, status, &
                                 layout, threads)
        procedure(fugax_c_task) :: run
        integer, intent(in) :: task
        type(fugax_fluid), intent(in) :: fluid
        type(input_list), intent(in) :: inputs
        type(fugax_output), intent(in) :: outputs(:)
        type(fugax_c_options), value :: options
        type(fugax_error), intent(out) :: error
        integer(c_int8_t), target, optional :: status(..)
        integer, intent(in), optional :: layout, threads
        character(len=FUGAX_NAME_SIZE + 1), target :: names(size(outputs) + MAX_INPUTS)
        type(fugax_c_input) :: c_inputs(MAX_INPUTS)
        type(fugax_c_output) :: c_outputs(size(outputs))
        type(fugax_c_error) :: failure
        type(c_ptr) :: status_address
        integer(c_size_t) :: cells
        integer(c_int) :: code
        integer :: order, i

        order = FUGAX_BY_CELL
        if (present(layout)) order = layout
        if (all(order /= [FUGAX_BY_CELL, FUGAX_BY_COMPONENT, FUGAX_BLOCKED])) &
            call refuse("layout must be FUGAX_BY_CELL, FUGAX_BY_COMPONENT or FUGAX_BLOCKED", error)
        if (.not. c_associated(fluid%handle)) call refuse("the fluid is not made, or freed", error)
        if (error%code /= FUGAX_OK) return

        cells = count_cells(inputs, fugax_c_fluid_components(fluid%handle))
        do i = 1, inputs%count
            call place_input(fluid, trim(inputs%names(i)), inputs%views(i), order, cells, &
                             c_inputs(i), error)
            names(i) = trim(inputs%names(i))//c_null_char
            c_inputs(i)%name = c_loc(names(i))
        end do
        do i = 1, size(outputs)
            call place_output(fluid, task, outputs(i), order, cells, c_outputs(i), error)
            names(MAX_INPUTS + i) = trim(outputs(i)%name)//c_null_char
            c_outputs(i)%name = c_loc(names(MAX_INPUTS + i))
        end do
        call place_status(status, cells, status_address, error)
        if (error%code /= FUGAX_OK .or. cells == 0) return

        options%size = c_sizeof(options)
        if (present(threads)) options%threads = threads
        code = run(fluid%handle, cells, c_inputs, int(inputs%count, c_size_t), c_outputs, &
                   size(outputs, kind=c_size_t), status_address, options, failure)
        call report(code, failure, error)
    end subroutine
end module
