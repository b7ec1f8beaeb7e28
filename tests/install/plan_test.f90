! Tests the Fortran module's plans, and its inputs and options beyond P, T and n.
program plan_test
    use, intrinsic :: iso_fortran_env, only: int8, dp => real64
    use fugax
    implicit none

    integer, parameter :: nc = 3, cells = 16
    type(fugax_fluid) :: oil
    type(fugax_error) :: error
    real(dp), target :: P(cells), T, n(nc, cells), beta(cells), x(nc, cells)
    integer :: c

    call fugax_fluid_builtin("C1,nC10,CO2", oil, error)
    P = [(10e5_dp*c, c=1, cells)]
    T = 350
    n = reshape([(0.4_dp + 0.01_dp*c, 0.5_dp, 0.1_dp, c=1, cells)], shape(n))
    call fugax_flash(oil, [fugax_out("vapor.fraction", beta), fugax_out("liquid.x", x)], error, &
                     P=P, T=T, n=n)
    call expect(beta(1) > 0.4 .and. beta(1) < 0.6, "the plain flash")

    call test_a_plan_on_scalars()
    call test_a_plan_on_ranges()
    call test_refusals()
    call test_tables()
    call test_negative_amounts()
    call test_models()
    call test_given_pairs()
    call test_more_phases()
    call test_salinity()
    call fugax_fluid_free(oil)
    print '(a)', "passed"

contains

    subroutine expect(condition, what)
        logical, intent(in) :: condition
        character(len=*), intent(in) :: what

        if (error%code /= FUGAX_OK) error stop what//": "//trim(error%message)
        if (.not. condition) error stop what
    end subroutine

    subroutine expect_refusal(cause)
        character(len=*), intent(in) :: cause

        if (error%code == FUGAX_OK .or. index(error%message, cause) == 0) &
            error stop "not refused for "//cause//": "//trim(error%message)
        error = fugax_error()
    end subroutine

    ! An optimiser must see that a run reads and writes these local variables.
    subroutine test_a_plan_on_scalars()
        real(dp), target :: pressure, amounts(nc), fraction, state(nc + 4)
        type(fugax_plan) :: plan
        integer(int8) :: status

        state = 0
        call fugax_plan_create(oil, FUGAX_TASK_FLASH, &
                               [fugax_in("P", pressure), fugax_in("T", T), fugax_in("n", amounts), &
                                fugax_in("state", state)], &
                               [fugax_out("vapor.fraction", fraction), fugax_out("state", state)], &
                               plan, error, one_cell=.true., stability=FUGAX_STABILITY_FAST)
        do c = 1, cells
            pressure = P(c)
            amounts = n(:, c)
            fraction = -1
            call fugax_plan_run(plan, error, status)
            call expect(abs(fraction - beta(c)) < 1e-8 .and. status == FUGAX_STATUS_OK, "one cell")
        end do
        call expect(any(state /= 0), "the state")
        call fugax_plan_free(plan)
    end subroutine

    subroutine test_a_plan_on_ranges()
        real(dp), target :: table(nc + 2, cells), rows(cells, nc), across(cells, nc)
        real(dp), target :: blocks(8, nc, 2), blocked(8, nc, 2)
        type(fugax_plan) :: plan
        integer(int8) :: status(3)

        table = -1
        call fugax_plan_create(oil, FUGAX_TASK_FLASH, &
                               [fugax_in("P", P), fugax_in("T", T), fugax_in("n", n)], &
                               [fugax_out("vapor.fraction", table(1, :)), &
                                fugax_out("liquid.x", table(3:, :))], plan, error)
        call fugax_plan_run(plan, error, status, first=4, last=6)
        call expect(all(table(3:, 4:6) == x(:, 4:6)) .and. all(status == 0), "a range")
        call fugax_plan_run(plan, error, first=cells)
        call expect(table(1, cells) == beta(cells), "the last cell")
        call expect(count(table /= -1) == 4*(nc + 1), "no other cell")
        call fugax_plan_run(plan, error)
        call expect(all(table(1, :) == beta), "all cells")
        call fugax_plan_free(plan)

        rows = transpose(n)
        call fugax_plan_create(oil, FUGAX_TASK_FLASH, &
                               [fugax_in("P", P), fugax_in("T", T), fugax_in("n", rows)], &
                               [fugax_out("liquid.x", across)], plan, error, &
                               layout=FUGAX_BY_COMPONENT)
        call fugax_plan_run(plan, error, first=7)
        call expect(all(across(7, :) == x(:, 7)), "by component")
        call fugax_plan_free(plan)

        blocks(:, :, 2) = rows(9:, :)
        call fugax_plan_create(oil, FUGAX_TASK_FLASH, &
                               [fugax_in("P", P), fugax_in("T", T), fugax_in("n", blocks)], &
                               [fugax_out("liquid.x", blocked)], plan, error, layout=FUGAX_BLOCKED)
        call fugax_plan_run(plan, error, first=9, last=16)
        call expect(all(blocked(:, :, 2) == transpose(x(:, 9:))), "blocked")
        call fugax_plan_run(plan, error, first=2)
        call expect_refusal("block")
        call fugax_plan_free(plan)
    end subroutine

    subroutine test_refusals()
        type cell
            real(dp) :: T, P
        end type
        type(cell), target :: grid(cells)
        real(dp), target :: Z(cells)
        type(fugax_plan) :: plan
        integer(int8) :: status(2)

        call fugax_plan_create(oil, FUGAX_TASK_EVAL, [fugax_in("P", P), fugax_in("n", n)], &
                               [fugax_out("Z", Z)], plan, error)
        call expect_refusal("takes")
        call fugax_plan_run(plan, error)
        call expect_refusal("not made")
        call fugax_eval(oil, [fugax_out("Z", Z)], error, T=T, n=n, inputs=[fugax_in("P", grid%P)])
        call expect_refusal("derived type")
        call fugax_eval(oil, [fugax_out("Z", Z)], error, P=P, T=T, n=n, inputs=[fugax_in("H", T)])
        call expect_refusal('no input "H"')
        call fugax_flash(oil, [fugax_out("phases", Z)], error, P=P, T=T, n=n, max_phases=5)
        call expect_refusal("max_phases")

        call fugax_plan_create(oil, FUGAX_TASK_EVAL, &
                               [fugax_in("P", P), fugax_in("T", T), fugax_in("n", n)], &
                               [fugax_out("Z", Z)], plan, error)
        call fugax_plan_run(plan, error, first=0)
        call expect_refusal("within")
        call fugax_plan_run(plan, error, last=cells + 1)
        call expect_refusal("within")
        call fugax_plan_run(plan, error, status)
        call expect_refusal("status")
        call fugax_plan_free(plan)
    end subroutine

    subroutine test_tables()
        type(fugax_output_info) :: info
        real(dp), target :: again(cells)

        call fugax_describe_input(oil, FUGAX_TASK_FLASH, "K", info, error)
        call expect(info%entries == nc .and. info%rank == 1, "an input's shape")
        call expect(fugax_input_name(FUGAX_TASK_CRITICAL, 1) == "n" .and. &
                    fugax_input_name(FUGAX_TASK_CRITICAL, 2) == "", "the inputs' names")
        call expect(fugax_task_name(FUGAX_TASK_FLASH) == "flash", "a task's name")
        call expect(fugax_every_output_name(FUGAX_TASK_FLASH, 1) == "phases", "every output")
        call expect(fugax_fluid_phase(oil, 2, 3) == "" .and. &
                    fugax_fluid_phase(oil, 3, 3) == "liquid2", "the phases' names")
        call fugax_flash(oil, [fugax_out("vapor.fraction", again)], error, T=T, &
                         inputs=[fugax_in("n", n), fugax_in("P", P)])
        call expect(all(again == beta), "inputs by name")
    end subroutine

    subroutine test_negative_amounts()
        real(dp), target :: Z, exact
        integer(int8) :: status

        call fugax_eval(oil, [fugax_out("Z", exact)], error, P=P(1), T=T, n=[1.0_dp, 0.0_dp, 0.1_dp])
        call fugax_eval(oil, [fugax_out("Z", Z)], error, P=P(1), T=T, &
                        n=[1.0_dp, -1e-9_dp, 0.1_dp], status=status)
        call expect(status == FUGAX_STATUS_BAD_INPUT, "a negative amount")
        call fugax_eval(oil, [fugax_out("Z", Z)], error, P=P(1), T=T, &
                        n=[1.0_dp, -1e-9_dp, 0.1_dp], negative_tolerance=1e-8_dp)
        call expect(Z == exact, "a negative amount within the tolerance")
    end subroutine

    subroutine expect_same_fluid(fluid, text, what)
        type(fugax_fluid), intent(inout) :: fluid
        character(len=*), intent(in) :: text, what
        character(len=:), allocatable :: json, expected
        type(fugax_fluid) :: twin

        call expect(.true., what)
        call fugax_fluid_parse(text, twin, error)
        call expect(.true., what)
        call fugax_fluid_json(twin, expected, error)
        call fugax_fluid_json(fluid, json, error)
        call expect(json == expected, what)
        call fugax_fluid_free(twin)
        call fugax_fluid_free(fluid)
    end subroutine

    subroutine test_models()
        real(dp), parameter :: g12(3) = [5800, 2, 0], g21(3) = [-1200, -15, 0]
        type(fugax_fluid) :: fluid

        call fugax_fluid_create("SRK", ["C1 ", "H2O", "CO2"], fluid, error, &
                                alpha=[fugax_alpha(), &
                                       fugax_alpha("mathias-copeman", [1.0_dp, -0.5_dp, 0.25_dp]), &
                                       fugax_alpha("twu")], &
                                huron_vidal=[fugax_huron_vidal(3, 2, 0.03_dp, g12, g21)])
        call expect_same_fluid(fluid, '{"eos": "SRK", "components": ["C1", {"name": "H2O", &
            &"alpha": {"model": "mathias-copeman", "c": [1, -0.5, 0.25]}}, {"name": "CO2", &
            &"alpha": "twu"}], "kij": {"pairs": [{"between": ["CO2", "H2O"], &
            &"model": "huron-vidal", "nonrandomness": 0.03, "g12": [5800, 2, 0], &
            &"g21": [-1200, -15, 0]}]}}', "new models")
        call fugax_fluid_create("SW", ["H2O", "CO2"], fluid, error, aqueous_correction="none")
        call expect_same_fluid(fluid, '{"eos": "SW", "components": ["H2O", "CO2"], &
            &"aqueous_correction": "none"}', "the aqueous correction")

        call fugax_fluid_create("SRK", ["H2O", "CO2"], fluid, error, alpha=[fugax_alpha("twu")])
        call expect_refusal("alpha has 1")
        call fugax_fluid_create("SRK", ["H2O", "CO2"], fluid, error, &
                                huron_vidal=[fugax_huron_vidal(0, 1, 0.03_dp, g12, g21)])
        call expect_refusal("counted from 1")
    end subroutine

    subroutine test_given_pairs()
        real(dp), target :: H(cells), S(cells), U(cells), V(cells), K(nc, cells), found(cells)

        call fugax_flash(oil, [fugax_out("H", H), fugax_out("S", S), fugax_out("U", U), &
                               fugax_out("V", V), fugax_out("K", K)], error, P=P, T=T, n=n)
        call fugax_flash(oil, [fugax_out("T", found)], error, P=P, H=H, n=n, K=K)
        call expect(all(abs(found - T) < 1e-6), "P and H")
        call fugax_flash(oil, [fugax_out("T", found)], error, P=P, S=S, n=n)
        call expect(all(abs(found - T) < 1e-6), "P and S")
        call fugax_flash(oil, [fugax_out("P", found)], error, V=V, T=T, n=n)
        call expect(all(abs(found/P - 1) < 1e-7), "V and T")
        call fugax_flash(oil, [fugax_out("P", found)], error, U=U, V=V, n=n)
        call expect(all(abs(found/P - 1) < 1e-7), "U and V")
    end subroutine

    subroutine test_more_phases()
        type(fugax_fluid) :: wet
        type(fugax_output_info) :: info
        real(dp), allocatable :: state(:)
        real(dp), target :: phases, water, bubble

        call fugax_fluid_builtin("C1=0.3,nC10=0.3,H2O=0.4", wet, error)
        call fugax_describe(wet, FUGAX_TASK_FLASH, "wide_state", info, error)
        allocate (state(info%entries), source=0.0_dp)
        call fugax_flash(wet, [fugax_out("phases", phases), fugax_out("aqueous.fraction", water)], &
                         error, P=20e5_dp, T=300.0_dp, max_phases=3, wide_state=state)
        call expect(phases == 3 .and. abs(water - 0.4) < 0.02 .and. any(state /= 0), "free water")
        call fugax_saturation(wet, [fugax_out("P", bubble)], error, T=300.0_dp, max_phases=3)
        call expect(bubble > 100e5_dp .and. bubble < 200e5_dp, "the bubble point beside water")
        call fugax_fluid_free(wet)
    end subroutine

    subroutine test_salinity()
        type(fugax_fluid) :: brine
        real(dp), target :: by_cell(2, 2), own(2)

        call fugax_fluid_create("SW", ["H2O", "CO2"], brine, error, salinity=2.0_dp, &
                                feed=[0.8_dp, 0.2_dp])
        call fugax_flash(brine, [fugax_out("aqueous.x", own)], error, P=100e5_dp, T=T)
        call fugax_flash(brine, [fugax_out("aqueous.x", by_cell)], error, P=100e5_dp, T=T, &
                         salinity=[0.0_dp, 2.0_dp])
        call expect(abs(by_cell(2, 2)/own(2) - 1) < 1e-9, "the fluid's own salinity")
        call expect(by_cell(2, 1) > 1.2*own(2), "salting out")
        call expect(fugax_fluid_salinity_warning(brine, 0.0_dp) == "", "fresh water")
        call expect(index(fugax_fluid_salinity_warning(brine, 5.0_dp), "chabab") > 0, "strong brine")
        call fugax_fluid_free(brine)
    end subroutine
end program
