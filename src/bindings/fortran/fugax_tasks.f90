! The calls on many cells. The C headers list their outputs.
!
! P, V and T are scalars, or arrays of any rank with a value for each cell. n is n(components) for
! every cell, or has the axes that `layout` names; without it every cell holds the fluid's feed.
! `layout` holds for all arrays of a call:
!
!   FUGAX_BY_CELL (default)   n(components, cells)        lnphi_n(j, i, cells)
!   FUGAX_BY_COMPONENT        n(cells, components)        lnphi_n(cells, j, i)
!   FUGAX_BLOCKED             n(8, components, blocks)    lnphi_n(8, j, i, blocks)
!
! where lnphi_n is the derivative of ln phi_i by n_j. The cells may span several axes.
module fugax_tasks
    use fugax_cells
    implicit none

contains

    recursive subroutine fugax_eval(fluid, outputs, error, P, V, T, n, status, layout, threads, &
                                    phase)
        type(fugax_fluid), intent(in) :: fluid
        type(fugax_output), intent(in) :: outputs(:)
        type(fugax_error), intent(out) :: error
        real(c_double), intent(in), target, optional :: P(..), V(..), n(..)
        real(c_double), intent(in), target :: T(..)
        integer(c_int8_t), intent(out), target, optional :: status(..)
        integer, intent(in), optional :: layout, threads, phase
        type(input_list) :: inputs
        type(fugax_c_options) :: options

        call add_input(inputs, "P", P)
        call add_input(inputs, "V", V)
        call add_input(inputs, "T", T)
        call add_input(inputs, "n", n)
        if (present(phase)) options%phase = phase
        call compute(fugax_c_eval, FUGAX_TASK_EVAL, fluid, inputs, outputs, options, error, &
                     status, layout, threads)
    end subroutine

    ! `state` is read for a warm start and then updated; fill it with zeros before its first use.
    ! fugax_describe gives its entries.
    recursive subroutine fugax_flash(fluid, outputs, error, P, T, n, state, status, layout, &
                                     threads, stability, bypass)
        type(fugax_fluid), intent(in) :: fluid
        type(fugax_output), intent(in) :: outputs(:)
        type(fugax_error), intent(out) :: error
        real(c_double), intent(in), target :: P(..), T(..)
        real(c_double), intent(in), target, optional :: n(..)
        real(c_double), intent(inout), target, optional :: state(..)
        integer(c_int8_t), intent(out), target, optional :: status(..)
        integer, intent(in), optional :: layout, threads, stability
        logical, intent(in), optional :: bypass
        type(input_list) :: inputs
        type(fugax_output) :: all_outputs(size(outputs) + 1)
        type(fugax_c_options) :: options
        integer :: count

        call add_input(inputs, "P", P)
        call add_input(inputs, "T", T)
        call add_input(inputs, "n", n)
        call add_input(inputs, "state", state)
        count = size(outputs)
        all_outputs(:count) = outputs
        if (present(state)) then
            count = count + 1
            all_outputs(count) = last_input_as_output(inputs)
        end if
        if (present(stability)) options%stability = stability
        if (present(bypass)) options%bypass = merge(1, 0, bypass)
        call compute(fugax_c_flash, FUGAX_TASK_FLASH, fluid, inputs, all_outputs(:count), options, &
                     error, status, layout, threads)
    end subroutine

    recursive subroutine fugax_stability(fluid, outputs, error, P, T, n, status, layout, threads, &
                                         stability)
        type(fugax_fluid), intent(in) :: fluid
        type(fugax_output), intent(in) :: outputs(:)
        type(fugax_error), intent(out) :: error
        real(c_double), intent(in), target :: P(..), T(..)
        real(c_double), intent(in), target, optional :: n(..)
        integer(c_int8_t), intent(out), target, optional :: status(..)
        integer, intent(in), optional :: layout, threads, stability
        type(input_list) :: inputs
        type(fugax_c_options) :: options

        call add_input(inputs, "P", P)
        call add_input(inputs, "T", T)
        call add_input(inputs, "n", n)
        if (present(stability)) options%stability = stability
        call compute(fugax_c_stability, FUGAX_TASK_STABILITY, fluid, inputs, outputs, options, &
                     error, status, layout, threads)
    end subroutine

    ! Takes one of P and T.
    recursive subroutine fugax_saturation(fluid, outputs, error, P, T, n, status, layout, threads, &
                                          branch)
        type(fugax_fluid), intent(in) :: fluid
        type(fugax_output), intent(in) :: outputs(:)
        type(fugax_error), intent(out) :: error
        real(c_double), intent(in), target, optional :: P(..), T(..), n(..)
        integer(c_int8_t), intent(out), target, optional :: status(..)
        integer, intent(in), optional :: layout, threads, branch
        type(input_list) :: inputs
        type(fugax_c_options) :: options

        call add_input(inputs, "P", P)
        call add_input(inputs, "T", T)
        call add_input(inputs, "n", n)
        if (present(branch)) options%branch = branch
        call compute(fugax_c_saturation, FUGAX_TASK_SATURATION, fluid, inputs, outputs, options, &
                     error, status, layout, threads)
    end subroutine

    recursive subroutine fugax_critical(fluid, outputs, error, n, status, layout, threads)
        type(fugax_fluid), intent(in) :: fluid
        type(fugax_output), intent(in) :: outputs(:)
        type(fugax_error), intent(out) :: error
        real(c_double), intent(in), target, optional :: n(..)
        integer(c_int8_t), intent(out), target, optional :: status(..)
        integer, intent(in), optional :: layout, threads
        type(input_list) :: inputs

        call add_input(inputs, "n", n)
        call compute(fugax_c_critical, FUGAX_TASK_CRITICAL, fluid, inputs, outputs, &
                     fugax_c_options(), error, status, layout, threads)
    end subroutine
end module
