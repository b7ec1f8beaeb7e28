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
!
! A new input is an optional argument after the last, and an entry in its call's list.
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
        class(*), intent(in), optional :: layout, threads, phase
        type(fugax_c_options) :: options

        call take_integer("phase", phase, options%phase, error)
        call compute(fugax_c_eval, FUGAX_TASK_EVAL, fluid, &
                     [input("P", P), input("V", V), input("T", T), input("n", n, PER_COMPONENT)], &
                     outputs, options, error, status, layout, threads)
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
        class(*), intent(in), optional :: layout, threads, stability, bypass
        type(fugax_c_options) :: options

        call take_integer("stability", stability, options%stability, error)
        call take_logical("bypass", bypass, options%bypass, error)
        call compute(fugax_c_flash, FUGAX_TASK_FLASH, fluid, &
                     [input("P", P), input("T", T), input("n", n, PER_COMPONENT), &
                      input("state", state, UPDATED)], &
                     outputs, options, error, status, layout, threads)
    end subroutine

    recursive subroutine fugax_stability(fluid, outputs, error, P, T, n, status, layout, threads, &
                                         stability)
        type(fugax_fluid), intent(in) :: fluid
        type(fugax_output), intent(in) :: outputs(:)
        type(fugax_error), intent(out) :: error
        real(c_double), intent(in), target :: P(..), T(..)
        real(c_double), intent(in), target, optional :: n(..)
        integer(c_int8_t), intent(out), target, optional :: status(..)
        class(*), intent(in), optional :: layout, threads, stability
        type(fugax_c_options) :: options

        call take_integer("stability", stability, options%stability, error)
        call compute(fugax_c_stability, FUGAX_TASK_STABILITY, fluid, &
                     [input("P", P), input("T", T), input("n", n, PER_COMPONENT)], &
                     outputs, options, error, status, layout, threads)
    end subroutine

    ! Takes one of P and T.
    recursive subroutine fugax_saturation(fluid, outputs, error, P, T, n, status, layout, threads, &
                                          branch)
        type(fugax_fluid), intent(in) :: fluid
        type(fugax_output), intent(in) :: outputs(:)
        type(fugax_error), intent(out) :: error
        real(c_double), intent(in), target, optional :: P(..), T(..), n(..)
        integer(c_int8_t), intent(out), target, optional :: status(..)
        class(*), intent(in), optional :: layout, threads, branch
        type(fugax_c_options) :: options

        call take_integer("branch", branch, options%branch, error)
        call compute(fugax_c_saturation, FUGAX_TASK_SATURATION, fluid, &
                     [input("P", P), input("T", T), input("n", n, PER_COMPONENT)], &
                     outputs, options, error, status, layout, threads)
    end subroutine

    recursive subroutine fugax_critical(fluid, outputs, error, n, status, layout, threads)
        type(fugax_fluid), intent(in) :: fluid
        type(fugax_output), intent(in) :: outputs(:)
        type(fugax_error), intent(out) :: error
        real(c_double), intent(in), target, optional :: n(..)
        integer(c_int8_t), intent(out), target, optional :: status(..)
        class(*), intent(in), optional :: layout, threads

        call compute(fugax_c_critical, FUGAX_TASK_CRITICAL, fluid, &
                     [input("n", n, PER_COMPONENT)], &
                     outputs, fugax_c_options(), error, status, layout, threads)
    end subroutine
end module
