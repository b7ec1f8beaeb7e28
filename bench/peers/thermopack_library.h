/* thermopack's Fortran entry points. They take every argument by address, NULL for one that is
 * absent, and the lengths of strings at the end. */
#ifndef BENCH_THERMOPACK_LIBRARY_H
#define BENCH_THERMOPACK_LIBRARY_H

#include "peer.h"

enum { TWO_PHASES = 0, LIQUID = 1, VAPOR = 2 };

typedef void molar_property(const double *T, const double *P, const double *x, const int *phase,
                            double *value, double *by_T, double *by_P, double *by_n,
                            const int *residual);
typedef void isobaric_flash(double *T, const double *P, const double *z, double *vapor,
                            double *liquid, double *x, double *y, const double *given, int *phase,
                            int *error);

struct thermopack_library {
    int (*add_eos)(void);
    void (*activate_model)(const int *model);
    void (*init_cubic)(const char *components, const char *eos, const char *mixing,
                       const char *alpha, const char *reference, const int *shift, size_t, size_t,
                       size_t, size_t, size_t);
    void (*init_pseudo)(const char *components, const double *Tc, const double *Pc,
                        const double *omega, const double *molar_mass, const char *mixing,
                        const char *alpha, size_t, size_t, size_t);
    void (*set_kij)(const int *i, const int *j, const double *kij);
    void (*thermo)(const double *T, const double *P, const double *x, const int *phase,
                   double *lnphi, double *lnphi_T, double *lnphi_P, double *lnphi_n, int *found,
                   const int *metastable, double *volume);
    void (*flash)(const double *T, const double *P, const double *z, double *vapor, double *liquid,
                  int *phase, double *x, double *y);
    double (*bubble_pressure)(const double *T, const double *x, double *y, int *error);
    void (*envelope)(const double *z, double *T, double *P, const int *given, const double *beta,
                     const double *max_P, const int *capacity, double *Ts, double *Ps, double *Ks,
                     double *betas, int *points, double *criconden, double *critical,
                     const double *step, const int *stop_at_triple, const double *min_T,
                     const double *step_factor);
    molar_property *enthalpy, *entropy;
    void (*volume)(const double *T, const double *P, const double *x, const int *phase,
                   double *value, double *by_T, double *by_P, double *by_n);
    isobaric_flash *ph_flash, *ps_flash;
    void (*uv_flash)(double *T, double *P, const double *z, double *vapor, double *liquid,
                     double *x, double *y, const double *U, const double *V, int *phase);
};

extern struct thermopack_library thermopack;

#endif
