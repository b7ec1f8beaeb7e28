#include "helpers.h"

#include <math.h>
#include <stdio.h>

const char *const literature[LITERATURE_FLUIDS] = {"y8",   "my10",  "spe5",    "gas7",
                                                   "spe3", "oil22", "h2s_ch4", "maljamar_co2"};

fugax_fluid *binary(const char *eos, const char *first, const char *second, double kij) {
    const fugax_fluid_arrays arrays = {.size = sizeof arrays,
                                       .eos = eos,
                                       .components = 2,
                                       .names = (const char *const[]){first, second},
                                       .kij = (const double[]){0, kij, kij, 0},
                                       .feed = (const double[]){0.5, 0.5}};
    const fugax_fluid_options options = {.size = sizeof options, .isa = test_isa()};
    fugax_fluid *fluid = NULL;
    fugax_error error;
    assert_ok(fugax_fluid_create(&arrays, &options, &fluid, &error), &error);
    return fluid;
}

static fugax_input feed(const fugax_fluid *fluid, const double *n) {
    return fugax_in("n", n ? n : fugax_fluid_values(fluid, "feed"), FUGAX_BY_CELL);
}

static fugax_output by_cell(const char *name, double *data) {
    return fugax_out(name, data, FUGAX_BY_CELL);
}

saturation saturate(const fugax_fluid *fluid, const double *n, const char *given, double value,
                    fugax_branch branch) {
    saturation point = {0};
    const fugax_input inputs[] = {feed(fluid, n), fugax_in(given, &value, FUGAX_BY_CELL)};
    const fugax_output outputs[] = {by_cell("T", &point.T), by_cell("P", &point.P),
                                    by_cell("kind", &point.kind), by_cell("incipient.x", point.x)};
    fugax_options options = fugax_default_options();
    options.branch = branch;
    fugax_error error;
    assert_ok(fugax_saturation(fluid, 1, inputs, 2, outputs, 4, &point.status, &options, &error),
              &error);
    return point;
}

critical critical_point(const fugax_fluid *fluid, const double *n) {
    critical point = {0};
    const fugax_input input = feed(fluid, n);
    const fugax_output outputs[] = {by_cell("T", &point.T), by_cell("P", &point.P),
                                    by_cell("V", &point.V)};
    fugax_error error;
    assert_ok(fugax_critical(fluid, 1, &input, 1, outputs, 3, &point.status, NULL, &error), &error);
    return point;
}

typedef fugax_code curve_call(const fugax_fluid *, const double *, const fugax_curve_options *,
                              fugax_curve **, fugax_error *);

static curve trace(curve_call *call, const fugax_fluid *fluid, const double *n,
                   fugax_curve_options options) {
    fugax_curve *owner = NULL;
    fugax_error error;
    options.size = sizeof options;
    assert_ok(call(fluid, n, &options, &owner, &error), &error);
    return (curve){.owner = owner,
                   .points = fugax_curve_points(owner),
                   .line = fugax_curve_values(owner, "line"),
                   .kind = fugax_curve_values(owner, "kind"),
                   .T = fugax_curve_values(owner, "T"),
                   .P = fugax_curve_values(owner, "P"),
                   .V = fugax_curve_values(owner, "V"),
                   .vapor_fraction = fugax_curve_values(owner, "vapor.fraction"),
                   .x = fugax_curve_values(owner, "incipient.x"),
                   .status = fugax_curve_status(owner),
                   .warning = fugax_curve_warning(owner, 0)};
}

curve envelope(const fugax_fluid *fluid, const double *n, fugax_curve_options options) {
    return trace(fugax_envelope, fluid, n, options);
}

curve spinodal(const fugax_fluid *fluid, const double *n, fugax_curve_options options) {
    return trace(fugax_spinodal, fluid, n, options);
}

size_t count_kind(const curve *points, fugax_kind kind) {
    size_t count = 0;
    for (size_t i = 0; i < points->points; i++) {
        count += points->kind[i] == (double)kind;
    }
    return count;
}

size_t only(const curve *points, fugax_kind kind) {
    assert_that(count_kind(points, kind) == 1, "%zu points are marked %s", count_kind(points, kind),
                fugax_kind_name((int)kind));
    size_t index = 0;
    while (points->kind[index] != (double)kind) {
        index++;
    }
    return index;
}

double flashed(const fugax_fluid *fluid, const double *n, double P, double T, const char *output) {
    double result = NAN;
    const fugax_input inputs[] = {feed(fluid, n), fugax_in("P", &P, FUGAX_BY_CELL),
                                  fugax_in("T", &T, FUGAX_BY_CELL)};
    const fugax_output wanted = by_cell(output, &result);
    fugax_error error;
    assert_ok(fugax_flash(fluid, 1, inputs, 3, &wanted, 1, NULL, NULL, &error), &error);
    assert_that(!isnan(result), "the flash fails at %.17g Pa and %.17g K", P, T);
    return result;
}

bool splits(const fugax_fluid *fluid, const double *n, double P, double T) {
    return flashed(fluid, n, P, T, "phases") > 1;
}

void assert_equilibrium(const fugax_fluid *fluid, const double *n, double P, double T,
                        const double *x) {
    double lnf[2][FUGAX_MAX_COMPONENTS];
    for (size_t phase = 0; phase < 2; phase++) {
        const fugax_input inputs[] = {feed(fluid, phase ? x : n), fugax_in("P", &P, FUGAX_BY_CELL),
                                      fugax_in("T", &T, FUGAX_BY_CELL)};
        const fugax_output output = by_cell("lnf", lnf[phase]);
        fugax_error error;
        assert_ok(fugax_eval(fluid, 1, inputs, 3, &output, 1, NULL, NULL, &error), &error);
    }
    double sum = 0;
    for (size_t i = 0; i < fugax_fluid_components(fluid); i++) {
        sum += x[i];
        if (lnf[0][i] != lnf[1][i]) { /* both are infinite for an absent component */
            assert_near(lnf[1][i], lnf[0][i], 5e-9, "ln f %zu at %.17g Pa and %.17g K", i, P, T);
        }
    }
    assert_near(sum, 1, 1e-14, "the sum of mole fractions");
}
