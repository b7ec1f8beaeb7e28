#include <fugax/fugax.h>
#include <stdio.h>

int main(void) {
    double P[] = {50e5, 150e5, 250e5}, T = 340, vapor[3]; /* Pa and K */
    fugax_input in[] = {fugax_in("P", P, FUGAX_BY_CELL), fugax_in("T", &T, FUGAX_UNIFORM)};
    fugax_output out = fugax_out("vapor.fraction", vapor, FUGAX_BY_CELL);
    fugax_fluid *fluid;
    fugax_error error;
    int failed = fugax_fluid_load("examples/fluids/condensate.json", NULL, &fluid, &error) ||
                 fugax_flash(fluid, 3, in, 2, &out, 1, NULL, NULL, &error);
    failed ? puts(error.message) : printf("%.4f %.4f %.4f\n", vapor[0], vapor[1], vapor[2]);
    fugax_fluid_free(fluid);
    return failed;
}
