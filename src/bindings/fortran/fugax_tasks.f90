! The calls on many cells. The C headers list their outputs.
!
! P, T and their like are scalars, or arrays of any rank with a value for each cell. n and K are
! n(components) for every cell, or have the axes that `layout` names. Without n, every cell holds
! the fluid's feed.
! `layout` holds for all arrays of a call:
!
!   FUGAX_BY_CELL (default)   n(components, cells)        lnphi_n(j, i, cells)
!   FUGAX_BY_COMPONENT        n(cells, components)        lnphi_n(cells, j, i)
!   FUGAX_BLOCKED             n(8, components, blocks)    lnphi_n(8, j, i, blocks)
!
! where lnphi_n is the derivative of ln phi_i by n_j. The cells may span several axes.
!
! `inputs` takes any input by its name, as in inputs=[fugax_in("salinity", m)].
! Callers may pass arguments by position, so a new one goes after the last.
module fugax_tasks
    use fugax_cells
    implicit none

contains

    recursive subroutine fugax_eval(fluid, outputs, error, P, V, T, n, status, layout, threads, &
                                    phase, salinity, negative_tolerance, inputs)
        type(fugax_fluid), intent(in) :: fluid
        type(fugax_output), intent(in) :: outputs(:)
        type(fugax_error), intent(out) :: error
        real(c_double), intent(in), target, optional, dimension(..) :: P, V, T, n, salinity
        integer(c_int8_t), intent(out), target, optional :: status(..)
        class(*), intent(in), optional :: layout, threads, phase
        real(c_double), intent(in), optional :: negative_tolerance
        type(fugax_input), intent(in), optional :: inputs(:)
        type(fugax_c_options) :: options

        call take_call_options(options, error, threads, negative_tolerance, phase=phase)
        call compute(fugax_c_eval, FUGAX_TASK_EVAL, fluid, &
                     [argument("P", P), argument("V", V), argument("T", T), argument("n", n), &
                      argument("salinity", salinity)], &
                     inputs, outputs, options, error, status, layout)
    end subroutine

    ! Takes one of the pairs (P, T), (P, H), (P, S), (V, T) and (U, V). `state` or `wide_state` is
    ! read for a warm start and then updated; fill it with zeros before its first use.
    ! fugax_describe gives its entries.
    recursive subroutine fugax_flash(fluid, outputs, error, P, T, n, state, status, layout, &
                                     threads, stability, bypass, H, S, U, V, salinity, K, &
                                     wide_state, max_phases, negative_tolerance, inputs)
        type(fugax_fluid), intent(in) :: fluid
        type(fugax_output), intent(in) :: outputs(:)
        type(fugax_error), intent(out) :: error
        real(c_double), intent(in), target, optional, dimension(..) :: P, T, n, H, S, U, V, &
                                                                       salinity, K
        real(c_double), intent(inout), target, optional :: state(..), wide_state(..)
        integer(c_int8_t), intent(out), target, optional :: status(..)
        class(*), intent(in), optional :: layout, threads, stability, bypass, max_phases
        real(c_double), intent(in), optional :: negative_tolerance
        type(fugax_input), intent(in), optional :: inputs(:)
        type(fugax_c_options) :: options

        call take_call_options(options, error, threads, negative_tolerance, stability=stability, &
                               bypass=bypass, max_phases=max_phases)
        call compute(fugax_c_flash, FUGAX_TASK_FLASH, fluid, &
                     [argument("P", P), argument("T", T), argument("H", H), argument("S", S), &
                      argument("U", U), argument("V", V), argument("n", n), &
                      argument("salinity", salinity), argument("K", K), &
                      argument("state", state, updated=.true.), &
                      argument("wide_state", wide_state, updated=.true.)], &
                     inputs, outputs, options, error, status, layout)
    end subroutine

    recursive subroutine fugax_stability(fluid, outputs, error, P, T, n, status, layout, threads, &
                                         stability, salinity, negative_tolerance, inputs)
        type(fugax_fluid), intent(in) :: fluid
        type(fugax_output), intent(in) :: outputs(:)
        type(fugax_error), intent(out) :: error
        real(c_double), intent(in), target, optional, dimension(..) :: P, T, n, salinity
        integer(c_int8_t), intent(out), target, optional :: status(..)
        class(*), intent(in), optional :: layout, threads, stability
        real(c_double), intent(in), optional :: negative_tolerance
        type(fugax_input), intent(in), optional :: inputs(:)
        type(fugax_c_options) :: options

        call take_call_options(options, error, threads, negative_tolerance, stability=stability)
        call compute(fugax_c_stability, FUGAX_TASK_STABILITY, fluid, &
                     [argument("P", P), argument("T", T), argument("n", n), &
                      argument("salinity", salinity)], &
                     inputs, outputs, options, error, status, layout)
    end subroutine

    ! Takes one of P and T.
    recursive subroutine fugax_saturation(fluid, outputs, error, P, T, n, status, layout, threads, &
                                          branch, salinity, max_phases, negative_tolerance, inputs)
        type(fugax_fluid), intent(in) :: fluid
        type(fugax_output), intent(in) :: outputs(:)
        type(fugax_error), intent(out) :: error
        real(c_double), intent(in), target, optional, dimension(..) :: P, T, n, salinity
        integer(c_int8_t), intent(out), target, optional :: status(..)
        class(*), intent(in), optional :: layout, threads, branch, max_phases
        real(c_double), intent(in), optional :: negative_tolerance
        type(fugax_input), intent(in), optional :: inputs(:)
        type(fugax_c_options) :: options

        call take_call_options(options, error, threads, negative_tolerance, branch=branch, &
                               max_phases=max_phases)
        call compute(fugax_c_saturation, FUGAX_TASK_SATURATION, fluid, &
                     [argument("P", P), argument("T", T), argument("n", n), &
                      argument("salinity", salinity)], &
                     inputs, outputs, options, error, status, layout)
    end subroutine

    recursive subroutine fugax_critical(fluid, outputs, error, n, status, layout, threads, &
                                        negative_tolerance, inputs)
        type(fugax_fluid), intent(in) :: fluid
        type(fugax_output), intent(in) :: outputs(:)
        type(fugax_error), intent(out) :: error
        real(c_double), intent(in), target, optional :: n(..)
        integer(c_int8_t), intent(out), target, optional :: status(..)
        class(*), intent(in), optional :: layout, threads
        real(c_double), intent(in), optional :: negative_tolerance
        type(fugax_input), intent(in), optional :: inputs(:)
        type(fugax_c_options) :: options

        call take_call_options(options, error, threads, negative_tolerance)
        call compute(fugax_c_critical, FUGAX_TASK_CRITICAL, fluid, [argument("n", n)], &
                     inputs, outputs, options, error, status, layout)
    end subroutine
end module

! The same calls, prepared once. They share this file because hosts' makefiles list the files.
module fugax_plans
    use fugax_cells
    implicit none

    ! A prepared call with its arrays and its workspace, so each thread needs its own. The fluid and
    ! the arrays must outlive it. A copy refers to the same plan: free only one of them.
    type :: fugax_plan
        private
        type(c_ptr) :: handle = c_null_ptr, workspace = c_null_ptr
        integer(c_size_t) :: cells = 0, inputs = 0
        logical :: blocked = .false.
        ! For each input and then each output: where it starts, the bytes from one cell to the
        ! next, and where a run starts.
        integer(c_intptr_t), allocatable :: starts(:), steps(:)
        type(c_ptr), allocatable :: addresses(:)
        type(fugax_c_error) :: failure
    end type

contains

    elemental integer(c_intptr_t) function cell_step(place) result(bytes)
        type(placement), intent(in) :: place

        select case (place%layout)
        case (FUGAX_UNIFORM)
            bytes = 0
        case (FUGAX_BY_COMPONENT)
            bytes = 8
        case default
            bytes = 8*max(place%stride, place%entries)
        end select
    end function

    ! The options are those of the task's plain call. For a warm start, list the state as an input
    ! and as an output. `one_cell` is C's FUGAX_PLAN_ONE_CELL.
    recursive subroutine fugax_plan_create(fluid, task, inputs, outputs, plan, error, one_cell, &
                                           layout, threads, phase, stability, bypass, branch, &
                                           max_phases, negative_tolerance)
        type(fugax_fluid), intent(in) :: fluid
        class(*), intent(in) :: task
        type(fugax_input), intent(in) :: inputs(:)
        type(fugax_output), intent(in) :: outputs(:)
        type(fugax_plan), intent(out) :: plan
        type(fugax_error), intent(out) :: error
        class(*), intent(in), optional :: one_cell, layout, threads, phase, stability, bypass, &
                                          branch, max_phases
        real(c_double), intent(in), optional :: negative_tolerance
        character(len=FUGAX_NAME_SIZE + 1), target :: names(size(inputs) + size(outputs))
        type(placement) :: places(size(names))
        type(fugax_c_input) :: c_inputs(size(inputs))
        type(fugax_c_output) :: c_outputs(size(names))
        type(fugax_c_options) :: options
        integer(c_size_t) :: written
        integer(c_int) :: code, alone

        alone = 0
        call take_logical("one_cell", one_cell, alone, error)
        call take_call_options(options, error, threads, negative_tolerance, phase, stability, &
                               bypass, branch, max_phases)
        call make_lists(as_int(task), fluid, inputs, outputs, layout, plan%cells, names, places, &
                        c_inputs, plan%inputs, c_outputs, written, error)
        if (error%code /= FUGAX_OK) return
        code = fugax_c_plan_create(fluid%handle, as_int(task), plan%cells, c_inputs, plan%inputs, &
                                   c_outputs, written, options, alone*FUGAX_PLAN_ONE_CELL, &
                                   plan%handle, plan%failure)
        if (code == FUGAX_OK) &
            code = fugax_c_workspace_create(plan%handle, plan%workspace, plan%failure)
        call report(code, plan%failure, error)
        if (code /= FUGAX_OK) then
            call fugax_plan_free(plan)
            return
        end if
        plan%addresses = [places%data, c_null_ptr] ! one more, in case there is no output
        plan%starts = transfer(plan%addresses, 0_c_intptr_t, size(places))
        plan%steps = cell_step(places)
        plan%blocked = any(places%layout == FUGAX_BLOCKED)
    end subroutine

    ! Runs on what the plan's arrays hold now: on all their cells, or on `first` to `last`. With
    ! `first` alone, on that cell. `status` has a value for each cell that is run.
    recursive subroutine fugax_plan_run(plan, error, status, first, last)
        type(fugax_plan), intent(inout), target :: plan
        type(fugax_error), intent(out) :: error
        integer(c_int8_t), intent(out), target, optional :: status(..)
        class(*), intent(in), optional :: first, last
        type(c_ptr) :: status_address
        integer(c_size_t) :: skipped, end
        integer(c_int) :: code
        integer :: i

        skipped = 0
        end = plan%cells
        if (present(first)) skipped = from_0(first)
        if (present(first)) end = skipped + 1
        if (present(last)) end = as_int(last)
        if (.not. c_associated(plan%handle)) call refuse("the plan is not made, or freed", error)
        if (skipped < 0 .or. end > plan%cells .or. end < skipped) &
            call refuse("first and last must be integers within the plan's cells", error)
        if (plan%blocked .and. mod(skipped, int(FUGAX_BLOCK, c_size_t)) /= 0) &
            call refuse("with FUGAX_BLOCKED, first must start a block", error)
        call place_status(status, end - skipped, status_address, error)
        if (error%code /= FUGAX_OK) return

        do i = 1, size(plan%starts)
            plan%addresses(i) = transfer(plan%starts(i) + skipped*plan%steps(i), c_null_ptr)
        end do
        code = fugax_c_plan_run(plan%handle, plan%workspace, end - skipped, plan%addresses, &
                                plan%addresses(plan%inputs + 1), status_address, plan%failure)
        call report(code, plan%failure, error)
    end subroutine

    recursive subroutine fugax_plan_free(plan)
        type(fugax_plan), intent(inout) :: plan

        call fugax_c_workspace_free(plan%workspace)
        call fugax_c_plan_free(plan%handle)
        plan = fugax_plan()
    end subroutine
end module
