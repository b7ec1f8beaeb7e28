/* Each case queues its work in a run. docs/performance.md describes the workloads. */
#ifndef BENCH_CASES_H
#define BENCH_CASES_H

#include "call.h"

/* A blocked evaluation of random states in the settings' ranges. */
struct call *eval_call(const struct run *run, const fugax_fluid *fluid, size_t cells,
                       const char *const *outputs);

/* A blocked flash that gives the phase count, vapour fraction and both compositions. */
struct call *flash_call(const fugax_fluid *fluid, struct states states,
                        fugax_stability_test stability);

/* As add_call, and records the iterations. */
json_t *add_flash(struct run *run, const char *label, struct call *call);

void measure_lnphi(struct run *run);
void measure_jacobian(struct run *run);
void measure_grid(struct run *run);

void measure_outputs(struct run *run);
void measure_second_order(struct run *run);
void measure_ppr78(struct run *run);
void measure_huron_vidal(struct run *run);
void measure_bowers_helgeson(struct run *run);

void measure_traces(struct run *run);
void measure_flash_traces(struct run *run);
void measure_components(struct run *run);
void measure_cells(struct run *run);

void measure_flash(struct run *run);
void measure_thorough(struct run *run);
void measure_threads(struct run *run);
void measure_python(struct run *run);

void measure_three_phases(struct run *run);
void measure_four_phases(struct run *run);
void measure_brine(struct run *run);

void measure_given_ph(struct run *run);
void measure_given_ps(struct run *run);
void measure_given_vt(struct run *run);
void measure_given_uv(struct run *run);

void measure_saturation(struct run *run);
void measure_envelope(struct run *run);

void measure_limits(struct run *run);

#endif
