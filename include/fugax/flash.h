/* Phase stability and the split into phases at given pressure and temperature. */
#ifndef FUGAX_FLASH_H
#define FUGAX_FLASH_H

#include "cells.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Finds the equilibrium phases of every cell.
 *
 * Inputs: "P" (Pa); "T" (K); "n" (mol per component; the fluid's feed if left out); optionally
 * "state".
 *
 * Outputs, for each PHASE of liquid, vapor and aqueous (Soreide-Whitson's brine):
 *
 *   PHASE.fraction (of the moles), PHASE.x (per component), PHASE.saturation (of the volume),
 *   PHASE.Z, PHASE.density (kg/m3), PHASE.h (J/mol), PHASE.viscosity (Pa s)
 *
 * each also with _P, _T and _n: total derivatives along the equilibrium, with the other two of P,
 * T and the feed amounts constant. An absent phase has fraction and saturation 0, and otherwise
 * the values of a phase that is present. Further outputs:
 *
 *   phases                 how many are present
 *   stability_iterations   over all trial phases
 *   split_iterations
 *   occupancy              the share of vector lanes at work while this cell's batch iterated;
 *                          the one output that depends on other cells
 *   state                  for a warm start; fugax_describe gives its entries
 *
 * To start warm, pass the "state" of the last call as an input; the same array may serve as input
 * and output. Zeros mean a cold start. A stale or garbage state costs time only. Its content is
 * private to one version of the library.
 *
 * `status` gets a fugax_status per cell, and may be NULL. */
FUGAX_API fugax_code fugax_flash(const fugax_fluid *fluid, size_t cells, const fugax_input *inputs,
                                 size_t input_count, const fugax_output *outputs,
                                 size_t output_count, uint8_t *status, const fugax_options *options,
                                 fugax_error *error);

/* Tests whether every cell is stable as one phase. Inputs are "P", "T" and "n". Outputs:
 *
 *   stable                 1 or 0
 *   tpd                    the least tangent-plane distance over RT that a trial phase reached:
 *                          negative if the cell splits, else 0
 *   trial.x                that trial phase's mole fractions; the feed's if the cell is stable
 *   stability_iterations */
FUGAX_API fugax_code fugax_stability(const fugax_fluid *fluid, size_t cells,
                                     const fugax_input *inputs, size_t input_count,
                                     const fugax_output *outputs, size_t output_count,
                                     uint8_t *status, const fugax_options *options,
                                     fugax_error *error);

#ifdef __cplusplus
}
#endif
#endif
