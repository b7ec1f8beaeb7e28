#include "answers.h"

#include "call.h"
#include "comparison.h"
#include "fluids.h"

#include <math.h>
#include <string.h>

/* Above 0.49, solves for the w at which PR78's kappa is PR76's. Peers differ on which side of the
 * threshold 0.49 itself lies, so they get a value just below. */
static double omega_for_pr78(const char *eos, double w) {
    if (w <= 0.49) {
        return fmin(w, 0.49 - 1e-12);
    }
    if (strcmp(eos, "PR76") != 0) {
        return w;
    }
    double kappa = 0.37464 + w * (1.54226 - w * 0.26992);
    for (int step = 0; step < 60; step++) {
        w += (kappa - (0.379642 + w * (1.48503 + w * (-0.164423 + w * 0.016666)))) / 1.3;
    }
    return w;
}

static fugax_fluid *pose_fluid(struct problem *problem, const fugax_fluid *fluid, double T) {
    fugax_fluid_arrays arrays = basic_arrays(fluid);
    size_t n = arrays.components;
    double *kij = allocate(n * n, sizeof *kij);
    double *omega = allocate(n, sizeof *omega);
    double *molar_mass = allocate(n, sizeof *molar_mass);
    fugax_error error;
    if (fugax_fluid_kij(fluid, T, FUGAX_PHASE_STABLE, kij, &error) != FUGAX_OK) {
        fail("%s", error.message);
    }
    for (size_t i = 0; i < n; i++) {
        omega[i] = omega_for_pr78(arrays.eos, arrays.omega[i]);
        molar_mass[i] = isnan(arrays.molar_mass[i]) ? 0.1 : arrays.molar_mass[i]; /* in no answer */
    }
    *problem = (struct problem){.eos = arrays.eos,
                                .components = n,
                                .names = arrays.names,
                                .Tc = arrays.Tc,
                                .Pc = arrays.Pc,
                                .omega = arrays.omega,
                                .omega_pr78 = omega,
                                .molar_mass = molar_mass,
                                .kij = kij};
    arrays.kij = kij;
    return create_fluid(&arrays, fugax_fluid_isa(fluid));
}

static struct states one_mole_each(struct states states) {
    size_t n = states.components;
    double *x = allocate(states.cells * n, sizeof *x);
    for (size_t cell = 0; cell < states.cells; cell++) {
        double total = 0;
        for (size_t i = 0; i < n; i++) {
            total += states.n[cell * n + i];
        }
        for (size_t i = 0; i < n; i++) {
            x[cell * n + i] = states.n[cell * n + i] / total;
        }
    }
    states.n = x;
    return states;
}

static bool *liquid_roots(const fugax_fluid *fluid, struct states states) {
    static const char *const outputs[] = {"root", NULL};
    struct call *call = call_new(fluid, FUGAX_TASK_EVAL, states, FUGAX_BY_CELL, outputs);
    call_make(call);
    bool *liquid = allocate(states.cells, sizeof *liquid);
    for (size_t cell = 0; cell < states.cells; cell++) {
        liquid[cell] = call_value(call, 0, cell, 0) != FUGAX_ROOT_VAPOR;
    }
    return liquid;
}

fugax_curve *trace_envelope(const fugax_fluid *fluid) {
    fugax_curve_options options = {
        .size = sizeof options, .min_P = ENVELOPE_MIN_P, .max_P = ENVELOPE_MAX_P};
    fugax_curve *curve = NULL;
    fugax_error error;
    if (fugax_envelope(fluid, NULL, &options, &curve, &error) != FUGAX_OK) {
        fail("%s", error.message);
    }
    return curve;
}

static double *envelope_answer(struct problem *problem, const fugax_fluid *fluid) {
    problem->width = 3;
    double *answer = allocate(problem->width, sizeof *answer);
    fugax_curve *curve = trace_envelope(fluid);
    for (size_t point = 0; point < fugax_curve_points(curve); point++) {
        answer[0] = fmax(answer[0], fugax_curve_values(curve, "P")[point]);
        answer[1] = fmax(answer[1], fugax_curve_values(curve, "T")[point]);
    }
    fugax_curve_free(curve);
    return answer;
}

static double *round_trips(struct problem *problem) {
    problem->width = 2;
    double *answers = allocate(problem->cells * problem->width, sizeof *answers);
    for (size_t cell = 0; cell < problem->cells; cell++) {
        answers[2 * cell] = problem->P[cell];
        answers[2 * cell + 1] = problem->T[cell];
    }
    return answers;
}

static double *cell_answers(struct problem *problem, const fugax_fluid *fluid,
                            struct states states) {
    static const char *const bubble[] = {"P", "incipient.x", NULL};
    static const char *const fractions[] = {"phases", "vapor.fraction", "liquid.fraction",
                                            "liquid2.fraction", NULL};
    static const struct {
        fugax_task task;
        const char *const *outputs;
    } calls[] = {[PEER_LNPHI] = {FUGAX_TASK_EVAL, LNPHI},
                 [PEER_JACOBIAN] = {FUGAX_TASK_EVAL, JACOBIAN},
                 [PEER_FLASH] = {FUGAX_TASK_FLASH, SPLIT},
                 [PEER_BUBBLE] = {FUGAX_TASK_SATURATION, bubble},
                 [PEER_THREE_PHASES] = {FUGAX_TASK_FLASH, fractions}};
    struct call *call = call_new(fluid, calls[problem->task].task, states, FUGAX_BLOCKED,
                                 calls[problem->task].outputs);
    if (problem->task == PEER_THREE_PHASES) {
        call->options.max_phases = 3;
    } else {
        call->options.stability = FUGAX_STABILITY_FAST;
    }
    call_make(call);
    problem->width = call_writes(call);
    double *answers = allocate(states.cells * problem->width, sizeof *answers);
    double *next = answers;
    for (size_t cell = 0; cell < states.cells; cell++) {
        for (size_t output = 0; output < call->output_count; output++) {
            for (size_t entry = 0; entry < call->output_entries[output]; entry++) {
                *next++ = call_value(call, output, cell, entry);
            }
        }
    }
    return answers;
}

double *pose_problem(struct problem *problem, enum peer_task task, const fugax_fluid *fluid,
                     struct states states) {
    const char *eos = fugax_fluid_eos(fluid);
    if (strcmp(eos, "SRK") != 0 && strncmp(eos, "PR", 2) != 0) {
        return NULL;
    }
    const fugax_fluid *plain = pose_fluid(problem, fluid, states.T[0]);
    states = one_mole_each(states);
    problem->task = task;
    problem->cells = states.cells;
    problem->P = states.P;
    problem->T = states.T;
    problem->x = states.n;
    problem->liquid = liquid_roots(plain, states);
    if (task >= PEER_PH) {
        return round_trips(problem);
    }
    return task == PEER_ENVELOPE ? envelope_answer(problem, plain)
                                 : cell_answers(problem, plain, states);
}

/* Relative for values that are large once multiplied by `scale`, else absolute. */
static double difference(const double *ours, const double *theirs, size_t count, double scale) {
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        double gap = fabs(ours[i] - theirs[i]) * scale / (1 + fabs(ours[i]) * scale);
        largest = fmax(largest, isnan(gap) ? HUGE_VAL : gap);
    }
    return largest;
}

/* Libraries label the two phases differently, so either pairing counts. */
static double split_difference(const double *ours, const double *theirs, size_t n) {
    if (ours[0] != theirs[0]) {
        return HUGE_VAL;
    }
    if (ours[0] == 1) {
        return 0;
    }
    double swapped =
        fmax(fabs(ours[1] + theirs[1] - 1), fmax(difference(ours + 2, theirs + 2 + n, n, 1),
                                                 difference(ours + 2 + n, theirs + 2, n, 1)));
    return fmin(difference(ours + 1, theirs + 1, 1 + 2 * n, 1), swapped);
}

/* Whatever the phases are called, their largest and smallest fractions must agree. */
static double fractions_difference(const double *ours, const double *theirs) {
    if (ours[0] != theirs[0]) {
        return HUGE_VAL;
    }
    double most =
        fmax(ours[1], fmax(ours[2], ours[3])) - fmax(theirs[1], fmax(theirs[2], theirs[3]));
    double least =
        fmin(ours[1], fmin(ours[2], ours[3])) - fmin(theirs[1], fmin(theirs[2], theirs[3]));
    return fmax(fabs(most), fabs(least));
}

double answer_difference(const struct problem *problem, size_t cell, const double *ours,
                         const double *theirs) {
    size_t n = problem->components;
    ours += cell * problem->width;
    theirs += cell * problem->width;
    switch (problem->task) {
    case PEER_JACOBIAN:
        return fmax(fmax(difference(ours, theirs, problem->width, 1),
                         difference(ours + 1 + n, theirs + 1 + n, n, problem->P[cell])),
                    difference(ours + 1 + 2 * n, theirs + 1 + 2 * n, n, problem->T[cell]));
    case PEER_FLASH:
        return split_difference(ours, theirs, n);
    case PEER_THREE_PHASES:
        return fractions_difference(ours, theirs);
    case PEER_ENVELOPE:
        return difference(ours, theirs, 2, 1);
    default:
        return difference(ours, theirs, problem->width, 1);
    }
}
