#include <fugax/fugax.h>
#include <stdio.h>

int main(void) {
    fugax_fluid *fluid;
    fugax_error error;
    if (fugax_fluid_load("examples/fluids/condensate.json", NULL, &fluid, &error)) {
        puts(error.message);
        return 1;
    }

    double P[] = {50e5, 150e5, 250e5}; /* Pa */
    double T[] = {340, 340, 340};      /* K */
    double vapor[3];
    fugax_input inputs[] = {{.name = "P", .data = P}, {.name = "T", .data = T}};
    fugax_output outputs[] = {{.name = "vapor.fraction", .data = vapor}};
    if (fugax_flash(fluid, 3, inputs, 2, outputs, 1, NULL, NULL, &error)) {
        puts(error.message);
        return 1;
    }

    printf("%.4f %.4f %.4f\n", vapor[0], vapor[1], vapor[2]);
    fugax_fluid_free(fluid);
    return 0;
}
