/* Starting values for Newton's method. */
#ifndef FUGAX_BOUNDARY_EQUILIBRIUM_GUESS_H
#define FUGAX_BOUNDARY_EQUILIBRIUM_GUESS_H

#include "boundary/equilibrium/point.h"

/* Sets the ln K_i and whichever of LN_T and LN_P is not fixed from Wilson's correlation, with y as
 * the liquid or as the vapour. */
void fgx_guess_wilson(const struct solver *solver, struct point *point, bool y_is_liquid);

/* Improves such guesses by a round of successive substitution, which also sets their volumes.
 * Each point is left RUNNING or FAILED. */
void fgx_guess_substitute(struct solver *solver, struct point *const *points, size_t count,
                          bool y_is_liquid);

/* Takes the trial phase in a cell of the last stability test as a point's y. */
void fgx_guess_take_trial(const struct solver *solver, struct point *point, size_t cell);

/* Completes such points at their T and P. Each is left RUNNING or FAILED. */
void fgx_guess_from_trials(struct solver *solver, struct point *const *points, size_t count);

#endif
