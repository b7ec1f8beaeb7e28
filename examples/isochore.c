/* The isochore of a fluid inclusion, by the Bowers-Helgeson equation.
 *
 * An inclusion keeps its contents and very nearly its volume. It was therefore trapped somewhere on
 * the line of P against T at its molar volume, and a geothermometer's T gives the pressure. */
#include <fugax/fugax.h>
#include <stdio.h>

enum { POINTS = 11 };

int main(void) {
    const char *names[] = {"H2O", "NaCl", "CO2"};
    const double n[] = {0.8826, 0.0174, 0.1}; /* 1 mol; the brine has 6 mass percent of salt */
    const double V = 25e-6;                   /* m3 */
    const fugax_fluid_arrays arrays = {
        .size = sizeof arrays, .eos = "BH", .components = 3, .names = names};

    double T[POINTS], P[POINTS], density[POINTS];
    uint8_t status[POINTS];
    for (int i = 0; i < POINTS; i++)
        T[i] = 273.15 + 400 + 25 * i;
    const fugax_input inputs[] = {fugax_in("V", &V, FUGAX_UNIFORM), fugax_in("T", T, FUGAX_BY_CELL),
                                  fugax_in("n", n, FUGAX_UNIFORM)};
    const fugax_output outputs[] = {fugax_out("P", P, FUGAX_BY_CELL),
                                    fugax_out("density", density, FUGAX_BY_CELL)};

    fugax_fluid *fluid;
    fugax_error error;
    fugax_code code = fugax_fluid_create(&arrays, NULL, &fluid, &error);
    if (code == FUGAX_OK)
        code = fugax_eval(fluid, POINTS, inputs, 3, outputs, 2, status, NULL, &error);
    fugax_fluid_free(fluid);
    if (code != FUGAX_OK) {
        fprintf(stderr, "isochore: %s\n", error.message);
        return 1;
    }

    printf("Isochore of %.0f cm3/mol, or %.1f kg/m3\n", V * 1e6, density[0]);
    printf("T [C]   P [MPa]  status\n");
    for (int i = 0; i < POINTS; i++)
        printf("%5.0f  %8.3f  %s\n", T[i] - 273.15, P[i] / 1e6, fugax_status_name(status[i]));
    return 0;
}
