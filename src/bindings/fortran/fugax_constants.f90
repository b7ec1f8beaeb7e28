! The constants and enumerations of the C headers, which document them.
module fugax_constants
    use, intrinsic :: iso_c_binding, only: c_double, c_int
    implicit none
    private :: c_double, c_int

    real(c_double), parameter :: FUGAX_GAS_CONSTANT = 8.31446261815324_c_double
    integer(c_int), parameter :: FUGAX_MAX_COMPONENTS = 200, FUGAX_MESSAGE_SIZE = 508
    integer(c_int), parameter :: FUGAX_NAME_SIZE = 48, FUGAX_BLOCK = 8, FUGAX_PACKED = 1
    integer(c_int), parameter :: FUGAX_ALL_THREADS = -1, FUGAX_MAX_PHASES = 4
    integer(c_int), parameter :: FUGAX_PLAN_ONE_CELL = 1

    enum, bind(c)
        enumerator :: FUGAX_OK = 0, FUGAX_ERROR_ARGUMENT, FUGAX_ERROR_FLUID, FUGAX_ERROR_MISSING
        enumerator :: FUGAX_ERROR_UNSUPPORTED, FUGAX_ERROR_FILE, FUGAX_ERROR_LIMIT
        enumerator :: FUGAX_ERROR_MEMORY

        enumerator :: FUGAX_ISA_AUTO = 0, FUGAX_ISA_PORTABLE, FUGAX_ISA_AVX2, FUGAX_ISA_AVX512

        enumerator :: FUGAX_PHASE_STABLE = 0, FUGAX_PHASE_LIQUID, FUGAX_PHASE_VAPOR
        enumerator :: FUGAX_PHASE_AQUEOUS

        enumerator :: FUGAX_UNITS_AUTO = 0, FUGAX_UNITS_METRIC, FUGAX_UNITS_FIELD, FUGAX_UNITS_LAB

        enumerator :: FUGAX_BY_CELL = 0, FUGAX_BY_COMPONENT, FUGAX_BLOCKED, FUGAX_UNIFORM

        enumerator :: FUGAX_STATUS_OK = 0, FUGAX_STATUS_EXTRAPOLATED, FUGAX_STATUS_THIRD_PHASE
        enumerator :: FUGAX_STATUS_NONE, FUGAX_STATUS_BAD_INPUT, FUGAX_STATUS_NOT_CONVERGED

        enumerator :: FUGAX_STABILITY_THOROUGH = 0, FUGAX_STABILITY_FAST

        enumerator :: FUGAX_BRANCH_UPPER = 0, FUGAX_BRANCH_LOWER

        enumerator :: FUGAX_TASK_EVAL = 0, FUGAX_TASK_FLASH, FUGAX_TASK_STABILITY
        enumerator :: FUGAX_TASK_SATURATION, FUGAX_TASK_CRITICAL

        enumerator :: FUGAX_ROOT_SINGLE = 0, FUGAX_ROOT_LIQUID, FUGAX_ROOT_VAPOR, FUGAX_ROOT_GIVEN

        enumerator :: FUGAX_KIND_BUBBLE = 0, FUGAX_KIND_DEW, FUGAX_KIND_PURE, FUGAX_KIND_CRITICAL
        enumerator :: FUGAX_KIND_CRICONDENBAR, FUGAX_KIND_CRICONDENTHERM, FUGAX_KIND_QUALITY
        enumerator :: FUGAX_KIND_SPINODAL
    end enum
end module
