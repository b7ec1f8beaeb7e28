! An oil takes up more and more CO2 until a gas appears, at two pressures in turn.
!
!   gfortran examples/fortran/swelling.f90 $(pkg-config --cflags --libs fugax-fortran) -o swelling
!   ./swelling examples/fluids/oil.json
program swelling
    use, intrinsic :: iso_fortran_env, only: int8, real64
    use fugax
    implicit none

    integer, parameter :: cells = 5
    real(real64), parameter :: T = 344.26_real64, pressures(2) = [180e5_real64, 170e5_real64]
    type(fugax_fluid) :: fluid
    type(fugax_error) :: error
    type(fugax_output_info) :: info
    real(real64), allocatable :: n(:, :), state(:, :)
    real(real64), allocatable, target :: x(:, :) ! outputs need the target attribute
    real(real64), target :: vapor(cells), density(cells)
    integer(int8) :: status(cells)
    character(len=1024) :: path
    integer :: co2, cell, step

    call get_command_argument(1, path)
    call fugax_fluid_load(path, fluid, error)
    if (error%code /= FUGAX_OK) error stop trim(error%message)
    co2 = fugax_fluid_find(fluid, "CO2")
    if (co2 == 0) error stop "the fluid has no CO2"

    n = spread(fugax_fluid_values(fluid, "feed"), 2, cells) ! n(components, cells)
    n(co2, :) = [(0.5_real64*cell, cell=0, cells - 1)]
    allocate (x, mold=n)

    ! The state carries each cell's last answer to the next call. Zeros mean a cold start.
    call fugax_describe(fluid, FUGAX_TASK_FLASH, "state", info, error)
    if (error%code /= FUGAX_OK) error stop trim(error%message)
    allocate (state(info%entries, cells), source=0.0_real64)

    print '(a)', "P [bar]  CO2 [mol]  vapor fraction  CO2 in liquid  liquid [kg/m3]  status"
    do step = 1, size(pressures)
        call fugax_flash(fluid, [fugax_out("vapor.fraction", vapor), fugax_out("liquid.x", x), &
                                 fugax_out("liquid.density", density)], error, &
                         P=pressures(step), T=T, n=n, state=state, status=status)
        if (error%code /= FUGAX_OK) error stop trim(error%message)
        do cell = 1, cells
            print '(f7.1, f11.2, f16.6, f15.6, f16.3, 2x, a)', pressures(step)/1e5, n(co2, cell), &
                vapor(cell), x(co2, cell), density(cell), fugax_status_name(status(cell))
        end do
    end do
    call fugax_fluid_free(fluid)
end program
