/* Another library, as the benchmark sees it. A process gives each peer one problem. */
#ifndef BENCH_PEER_H
#define BENCH_PEER_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* With the answers of one cell, in order. */
enum peer_task {
    PEER_LNPHI,        /* lnphi */
    PEER_JACOBIAN,     /* Z, lnphi, lnphi_P, lnphi_T, and lnphi_n for one mole */
    PEER_FLASH,        /* phases, vapour fraction, liquid x, vapour x */
    PEER_BUBBLE,       /* P, incipient x */
    PEER_ENVELOPE,     /* highest P, highest T, points */
    PEER_THREE_PHASES, /* phases, and three fractions in any order */
    PEER_PH,           /* P and T, found again from what the peer's own flash at them gives */
    PEER_PS,
    PEER_UV
};

/* Where an envelope starts, and the most that it may reach, in Pa. */
#define ENVELOPE_MIN_P 1e5
#define ENVELOPE_MAX_P 1e8

struct problem {
    enum peer_task task;
    const char *eos; /* "SRK", "PR76" or "PR78" */
    size_t components;
    const char *const *names;
    const double *Tc, *Pc, *omega, *molar_mass, *kij;

    /* For a peer that always takes PR78's kappa: acentric factors that give the fluid's. */
    const double *omega_pr78;

    size_t cells;
    size_t width; /* answers per cell */
    const double *P, *T;
    const double *x;    /* mole fractions, by cell */
    const bool *liquid; /* whether the stable root is the smallest, so that no peer tries both */
};

struct peer {
    /* Returns NULL, or why the peer cannot take the problem. */
    const char *(*open)(const char *location, const struct problem *problem);

    /* The timed work on the cells from `first` up to `end`. A cell that fails gets NaN. */
    void (*solve)(size_t first, size_t end, double *answers);

    /* Optional and not timed: brings what `solve` left into the form above. */
    void (*finish)(size_t cells, double *answers);

    /* Optional: the calls of `solve` without their work, whose time is subtracted. */
    void (*idle)(size_t cells);
};

extern const struct peer thermopack_peer, darts_peer;

/* In a module of its own for each number of components. */
extern const struct peer opm_peer;

#ifdef __cplusplus
}
#endif
#endif
