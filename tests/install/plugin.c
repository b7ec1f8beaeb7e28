/* A host's plugin that makes one call with threads. */
#include <fugax/fugax.h>

enum { CELLS = 20000 };

int flash(void);

int flash(void) {
    static double Z[CELLS];
    const double P = 1e7;
    const double T = 300;
    fugax_input in[] = {fugax_in("P", &P, FUGAX_UNIFORM), fugax_in("T", &T, FUGAX_UNIFORM)};
    fugax_output out = fugax_out("liquid.Z", Z, FUGAX_BY_CELL);
    fugax_options options = fugax_default_options();
    options.threads = 2;
    fugax_fluid *fluid = NULL;
    fugax_code code = fugax_fluid_builtin("CO2", NULL, &fluid, NULL);
    code = code ? code : fugax_flash(fluid, CELLS, in, 2, &out, 1, NULL, &options, NULL);
    fugax_fluid_free(fluid);
    return (int)code;
}
