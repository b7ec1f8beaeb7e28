! Fortran arrays and array sections in the library's layouts, without a copy.
module fugax_arrays
    use, intrinsic :: iso_fortran_env, only: compiler_version
    use fugax_core
    implicit none

    integer, parameter :: MAX_RANK = 15, MAX_SECTION_RANK = 5

    ! Where the elements of an array lie.
    type :: array_view
        ! Not a c_ptr: gfortran takes what that points to as read-only under intent(in).
        real(c_double), pointer :: first => null()
        integer :: rank = 0
        integer(c_size_t) :: extents(MAX_RANK) = 1
        integer(c_intptr_t) :: strides(MAX_RANK) = 0 ! bytes
        logical :: contiguous = .true.
    end type

    type :: placement
        type(c_ptr) :: data = c_null_ptr
        integer(c_int) :: layout = FUGAX_BY_CELL
        integer(c_size_t) :: stride = 0, entries = 1
    end type

    ! The packed entry of indices i >= j, or i >= j >= k, all counted from 1.
    interface fugax_packed2
        module procedure packed2_short, packed2_long
    end interface

    interface fugax_packed3
        module procedure packed3_short, packed3_long
    end interface

    ! How gfortran's descriptor of an array starts, since version 8.
    type, bind(c) :: gnu_descriptor
        type(c_ptr) :: base
        integer(c_size_t) :: offset, element_bytes
        integer(c_int32_t) :: version, rank_and_type
        integer(c_intptr_t) :: span ! bytes from one element of the parent array to the next
    end type

    abstract interface
        subroutine pointer_inspector(values, found)
            import
            real(c_double), pointer, intent(in) :: values(..)
            logical, intent(out) :: found
        end subroutine
    end interface

contains

    ! Whether gfortran was given a part of each element of an array, such as cells%Z, or a pointer
    ! to that. It then loses the stride, and in some forms the caller has a wrong address already,
    ! so writing there would overwrite the other parts. No inquiry function tells: the descriptor
    ! is read by calling inspect_descriptor as if it took the pointer.
    recursive logical function is_misplaced(values)
        real(c_double), pointer, intent(in) :: values(..)
        logical, parameter :: is_gnu = index(compiler_version(), "GCC") == 1
        procedure(pointer_inspector), pointer :: inspect
        type(c_funptr) :: address

        is_misplaced = .false.
        if (.not. is_gnu .or. rank(values) == 0) return
        address = c_funloc(inspect_descriptor)
        call c_f_procpointer(address, inspect)
        call inspect(values, is_misplaced)
    end function

    recursive subroutine inspect_descriptor(descriptor, found)
        type(gnu_descriptor), intent(in) :: descriptor
        logical, intent(out) :: found

        found = descriptor%element_bytes > 8 .or. descriptor%span > 8
    end subroutine

    ! The address of an element of a section, or null if its rank is past MAX_SECTION_RANK.
    recursive type(c_ptr) function element(values, at)
        real(c_double), target :: values(..)
        integer, intent(in) :: at(MAX_RANK)

        element = c_null_ptr
        select rank (values)
        rank (1)
            element = c_loc(values(at(1)))
        rank (2)
            element = c_loc(values(at(1), at(2)))
        rank (3)
            element = c_loc(values(at(1), at(2), at(3)))
        rank (4)
            element = c_loc(values(at(1), at(2), at(3), at(4)))
        rank (5)
            element = c_loc(values(at(1), at(2), at(3), at(4), at(5)))
        end select
    end function

    recursive type(array_view) function view_of(values) result(view)
        real(c_double), target :: values(..)
        integer :: at(MAX_RANK), axis
        type(c_ptr) :: first

        view%rank = rank(values)
        view%extents(:view%rank) = shape(values, c_size_t)
        if (any(view%extents <= 0)) return
        if (view%rank > 0) view%contiguous = is_contiguous(values)
        if (view%contiguous) then
            first = c_loc(values)
            call c_f_pointer(first, view%first)
        else if (view%rank <= MAX_SECTION_RANK) then
            at = 1
            first = element(values, at)
            call c_f_pointer(first, view%first)
            do axis = 1, view%rank
                at(axis) = int(min(2_c_size_t, view%extents(axis)))
                view%strides(axis) = transfer(element(values, at), 0_c_intptr_t) &
                                     - transfer(first, 0_c_intptr_t)
                at(axis) = 1
            end do
        end if
    end function

    ! The doubles from one element to the next along some axes; 0 unless that is always the same.
    pure recursive integer(c_size_t) function step(view, from, to, if_single)
        type(array_view), intent(in) :: view
        integer, intent(in) :: from, to
        integer(c_size_t), intent(in) :: if_single
        integer(c_size_t) :: passed
        integer :: axis

        step = if_single
        passed = 1
        do axis = from, to
            if (view%extents(axis) == 1) cycle
            if (passed == 1) step = view%strides(axis)/8
            if (view%strides(axis) /= 8*step*passed) step = 0
            passed = passed*view%extents(axis)
        end do
    end function

    ! How many of the first axes hold `elements` together, or -1.
    pure recursive integer function leading_axes(view, elements) result(axes)
        type(array_view), intent(in) :: view
        integer(c_size_t), intent(in) :: elements

        do axes = 0, view%rank
            if (product(view%extents(:axes)) == elements) return
        end do
        axes = -1
    end function

    ! Places a section whose first `axes` axes are the cells' if `cells_first`, else the entries'.
    recursive subroutine place_section(name, view, axes, cells_first, cells, entries, place, error)
        character(len=*), intent(in) :: name
        type(array_view), intent(in) :: view
        integer, intent(in) :: axes
        logical, intent(in) :: cells_first
        integer(c_size_t), intent(in) :: cells, entries
        type(placement), intent(inout) :: place
        type(fugax_error), intent(inout) :: error
        integer(c_size_t) :: cell_step, entry_step

        if (cells_first) then
            cell_step = step(view, 1, axes, entries)
            entry_step = step(view, axes + 1, view%rank, 1_c_size_t)
        else
            entry_step = step(view, 1, axes, 1_c_size_t)
            cell_step = step(view, axes + 1, view%rank, entries)
        end if
        if (entry_step == 1 .and. cell_step >= entries) then
            place = placement(place%data, FUGAX_BY_CELL, cell_step)
        else if ((cell_step == 1 .or. cells == 1) .and. entry_step >= cells) then
            place = placement(place%data, FUGAX_BY_COMPONENT, entry_step)
        else
            call refuse(name//" is a section that no layout describes; pass a copy", error)
        end if
    end subroutine

    ! Checks the shape of an array of `entries` for each of `cells`, and says how it lies.
    recursive subroutine place_array(name, view, layout, cells, entries, place, error)
        character(len=*), intent(in) :: name
        type(array_view), intent(in) :: view
        integer(c_int), intent(in) :: layout
        integer(c_size_t), intent(in) :: cells, entries
        type(placement), intent(out) :: place
        type(fugax_error), intent(inout) :: error
        integer(c_size_t) :: stored_cells
        integer :: axes
        logical :: blocked, cells_first

        blocked = layout == FUGAX_BLOCKED .and. entries > 1
        stored_cells = merge((cells + FUGAX_BLOCK - 1)/FUGAX_BLOCK*FUGAX_BLOCK, cells, blocked)
        call check_size(name, product(view%extents), stored_cells*entries, error)
        if (error%code /= FUGAX_OK .or. cells == 0) return
        if (associated(view%first)) place%data = c_loc(view%first)
        if (entries > 1) place%layout = layout
        if (view%contiguous .and. view%rank <= 1) return

        cells_first = layout == FUGAX_BY_COMPONENT
        axes = leading_axes(view, merge(cells, entries, cells_first))
        if (blocked) then
            if (.not. view%contiguous .or. view%extents(1) /= FUGAX_BLOCK) &
                call refuse(name//" must be contiguous, with 8 cells on its first axis", error)
        else if (axes < 0 .and. cells_first) then
            call refuse(name//" must have its cells first and its components last", error)
        else if (axes < 0) then
            call refuse(name//" must have its components first and its cells last, "// &
                        "or the call needs layout=FUGAX_BY_COMPONENT", error)
        else if (.not. view%contiguous) then
            call place_section(name, view, axes, cells_first, cells, entries, place, error)
        end if
    end subroutine

    elemental integer(c_int64_t) function packed2_long(i, j)
        integer(c_int64_t), intent(in) :: i, j
        packed2_long = (i - 1)*i/2 + j
    end function

    elemental integer(c_int64_t) function packed3_long(i, j, k)
        integer(c_int64_t), intent(in) :: i, j, k
        packed3_long = (i - 1)*i*(i + 1)/6 + packed2_long(j, k)
    end function

    elemental integer(c_int32_t) function packed2_short(i, j)
        integer(c_int32_t), intent(in) :: i, j
        packed2_short = int(packed2_long(int(i, c_int64_t), int(j, c_int64_t)), c_int32_t)
    end function

    elemental integer(c_int32_t) function packed3_short(i, j, k)
        integer(c_int32_t), intent(in) :: i, j, k
        packed3_short = int(packed3_long(int(i, c_int64_t), int(j, c_int64_t), &
                                         int(k, c_int64_t)), c_int32_t)
    end function
end module
