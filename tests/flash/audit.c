#include "audit.h"

#include "answer.h"

#include <math.h>
#include <string.h>

/* What the manual promises. */
static const double EQUAL_FUGACITY = 1e-10;
static const double GIVEN_VALUE = 1e-10; /* of nRT, nR or V */
static const double UNSTABLE_SPLIT_TPD = -1e-8;

static const double EQUAL_PRESSURE = 1e-9;   /* in units of RT/v, in which ln f would show it */
static const double BALANCE = 1e-11;         /* of each component's amount */
static const double SAME_PHASE = 1e-6;       /* in ln x and ln Z */
static const double ROUND_OFF = 1e-12;       /* of a sum of mole fractions, or of a tpd */
static const double LEAST_FRACTION = 1e-290; /* below it, doubles begin to lose digits */
static const double TPD_PER_LN_T = 30;       /* a heat of vaporisation over RT, at most */

results *flash_for_audit(const subject *fluid, const batch *cells, const fugax_options *options) {
    char names[512];
    int length = snprintf(names, sizeof names, "phases wide_state P T V%s",
                          can_be_given(fluid->library, "PH") ? " H S U" : "");
    const size_t most = options ? options->max_phases : 0;
    const char *phase = NULL;
    for (size_t p = 0; (phase = fugax_fluid_phase(fluid->library, most, p)); p++) {
        length += snprintf(names + length, sizeof names - (size_t)length, " %s.fraction %s.x %s.Z",
                           phase, phase, phase);
    }
    return compute(FUGAX_TASK_FLASH, fluid->library, cells, names, options);
}

static int is_given_PT(const batch *cells) {
    return *cells->given == 'P' && *cells->thermal == 'T';
}

static void start_answer(answer *claim, const subject *fluid, const batch *cells, size_t cell,
                         double P, double T) {
    set_conditions(&claim->at, fluid, P, T, cells->salinity ? cells->salinity + cell : NULL);
    claim->count = 0;
    claim->moles = 0;
    for (size_t i = 0; i < claim->at.size; i++) {
        claim->moles += amounts(cells, cell)[i];
    }
    for (size_t i = 0; i < MODEL_COMPONENTS; i++) {
        claim->z[i] = i < claim->at.size ? amounts(cells, cell)[i] / claim->moles : 0;
        claim->plane[i] = 0;
    }
}

/* Takes each ln f from the phase that is richest in the component. Returns the largest gap. */
static double lay_plane(answer *claim) {
    double gap = 0;
    for (size_t i = 0; i < claim->at.size; i++) {
        double most = 0;
        double lowest = INFINITY;
        double highest = -INFINITY;
        for (const claimed_phase *p = claim->phases; p < claim->phases + claim->count; p++) {
            if (p->x[i] > most) {
                most = p->x[i];
                claim->plane[i] = log(most) + p->state.lnphi[i];
            }
        }
        for (const claimed_phase *p = claim->phases; most > 0 && p < claim->phases + claim->count;
             p++) {
            const double floor = log(LEAST_FRACTION) + p->state.lnphi[i];
            if (p->x[i] > LEAST_FRACTION || claim->plane[i] > floor) {
                lowest = fmin(lowest, log(p->x[i]) + p->state.lnphi[i]);
                highest = fmax(highest, log(p->x[i]) + p->state.lnphi[i]);
            }
        }
        gap = fmax(gap, highest - lowest);
    }
    return gap;
}

/* The cell as one phase on a root. Returns 0 if Soreide-Whitson does not allow that kind there. */
static int make_lone(answer *claim, fugax_phase root) {
    claimed_phase *feed = claim->phases;
    feed->x = claim->z;
    feed->aqueous = root == FUGAX_PHASE_AQUEOUS;
    claim->count = 1;
    solve_phase(&claim->at, root, claim->z, &feed->state);
    lay_plane(claim);
    if (!claim->at.model->is_brine || claim->at.model->water < 0) {
        return root != FUGAX_PHASE_AQUEOUS;
    }
    const int dense = feed->state.reduced_density >= DENSE;
    const double load = solute_load(&claim->at, claim->z);
    return root == FUGAX_PHASE_AQUEOUS ? dense && load < LEAST_OTHER_LOAD
                                       : !dense || load >= MOST_AQUEOUS_LOAD;
}

double least_tpd(const subject *fluid, const batch *cells, size_t cell) {
    answer claim;
    start_answer(&claim, fluid, cells, cell, cells->P[cell], cells->T[cell]);
    make_lone(&claim, FUGAX_PHASE_STABLE);
    return search_tangent_plane(&claim, NULL).least;
}

/* Collects the phases that are present, and returns what is wrong with their amounts, or NULL. */
static const char *read_phases(answer *claim, const results *flashed, size_t cell) {
    const conditions *at = &claim->at;
    vector balance = {0};
    const char *name = NULL;
    for (size_t p = 0; (name = fugax_fluid_phase(at->fluid->library, claim->max_phases, p)); p++) {
        claimed_phase *phase = &claim->phases[claim->count];
        phase->name = name;
        phase->aqueous = at->model->is_brine && strcmp(name, "aqueous") == 0;
        phase->fraction = *of_phase(flashed, name, "fraction", cell);
        phase->x = of_phase(flashed, name, "x", cell);
        double sum = 0;
        for (size_t i = 0; i < at->size; i++) {
            sum += phase->x[i] >= 0 ? phase->x[i] : NAN;
            balance[i] += phase->fraction * phase->x[i];
        }
        if (!(phase->fraction >= 0 && fabs(sum - 1) < ROUND_OFF)) {
            return "fractions are negative or do not sum to 1";
        }
        if (phase->fraction > 0) {
            phase->reported_Z = *of_phase(flashed, name, "Z", cell);
            place_phase(at, phase->aqueous, phase->x, phase->reported_Z, &phase->state);
            claim->count++;
        }
    }
    for (size_t i = 0; i < at->size; i++) {
        if (!(fabs(balance[i] - claim->z[i]) <= BALANCE * claim->z[i])) {
            return "material is lost";
        }
    }
    return (double)claim->count == value(flashed, "phases", cell) &&
                   claim->count <= claim->max_phases
               ? NULL
               : "the count of phases is wrong";
}

static int are_the_same(const conditions *at, const claimed_phase *a, const claimed_phase *b) {
    int same = fabs(a->state.Z - b->state.Z) <= SAME_PHASE * a->state.Z;
    for (size_t i = 0; i < at->size; i++) {
        same &= fabs(a->x[i] - b->x[i]) <= SAME_PHASE * a->x[i];
    }
    return same;
}

static const char *fault_of_phases(const answer *claim) {
    const conditions *at = &claim->at;
    for (const claimed_phase *p = claim->phases; p < claim->phases + claim->count; p++) {
        if (!(fabs(p->state.imbalance) <= EQUAL_PRESSURE && p->state.reduced_density < 1)) {
            return "a phase is not at the cell's pressure";
        }
        if (p->aqueous && (p->state.reduced_density < DENSE - ROUND_OFF ||
                           solute_load(at, p->x) > MOST_AQUEOUS_LOAD + ROUND_OFF)) {
            return "the brine is not dense and dilute";
        }
        if (!p->aqueous && at->model->is_brine && at->model->water >= 0 &&
            p->state.reduced_density > DENSE + ROUND_OFF &&
            solute_load(at, p->x) < LEAST_OTHER_LOAD - ROUND_OFF) {
            return "a brine has the non-aqueous kij";
        }
        for (const claimed_phase *q = claim->phases; q < p; q++) {
            if (are_the_same(at, p, q)) {
                return "two phases are the same";
            }
        }
    }
    return NULL;
}

static int is_beyond_model(const conditions *at, const claimed_phase *phase) {
    const model *fluid = at->model;
    if (fluid->salt >= 0 && fluid->water >= 0) {
        return phase->x[fluid->salt] > MOST_SALT_PER_WATER * phase->x[fluid->water];
    }
    return fluid->is_brine && fluid->water >= 0 && phase->state.reduced_density >= DENSE &&
           solute_load(at, phase->x) >= LEAST_OTHER_LOAD &&
           solute_load(at, phase->x) < MOST_AQUEOUS_LOAD;
}

typedef struct totals {
    double V, S, U;
} totals;

/* A mole of a phase. Its Helmholtz energy is eval's, which the reference holds to account. */
static totals molar_values(const conditions *at, const claimed_phase *phase, int caloric) {
    const double V = phase->reported_Z * R * at->T / at->P;
    double A = 0;
    double A_T = 0;
    const fugax_input inputs[] = {
        fugax_in("V", &V, FUGAX_BY_CELL), fugax_in("T", &at->T, FUGAX_BY_CELL),
        fugax_in("n", phase->x, FUGAX_BY_CELL), fugax_in("salinity", &at->m, FUGAX_BY_CELL)};
    const fugax_output outputs[] = {fugax_out("A", &A, FUGAX_BY_CELL),
                                    fugax_out("A_T", &A_T, FUGAX_BY_CELL)};
    fugax_options options = fugax_default_options();
    options.phase = phase->aqueous ? FUGAX_PHASE_AQUEOUS : FUGAX_PHASE_STABLE;
    fugax_error error;
    if (caloric) {
        assert_ok(fugax_eval(at->fluid->library, 1, inputs, at->model->is_brine ? 4 : 3, outputs, 2,
                             NULL, &options, &error),
                  &error);
    }
    return (totals){V, -A_T, A - at->T * A_T};
}

static int meets_given_values(const answer *claim, const batch *cells, size_t cell) {
    const conditions *at = &claim->at;
    const char thermal = *cells->thermal;
    totals sum = {0, 0, 0};
    for (const claimed_phase *p = claim->phases; p < claim->phases + claim->count; p++) {
        const totals molar = molar_values(at, p, thermal != 'T');
        sum.V += claim->moles * p->fraction * molar.V;
        sum.S += claim->moles * p->fraction * molar.S;
        sum.U += claim->moles * p->fraction * molar.U;
    }
    const double got = thermal == 'T'   ? at->T
                       : thermal == 'S' ? sum.S
                       : thermal == 'U' ? sum.U
                                        : sum.U + at->P * sum.V;
    return (*cells->given == 'P' || fabs(sum.V / cells->P[cell] - 1) <= GIVEN_VALUE) &&
           fabs(got - cells->T[cell]) <=
               GIVEN_VALUE * claim->moles * R * (thermal == 'S' ? 1 : at->T);
}

/* Whether an earlier search was on this plane, to a tenth of what would count. */
static int was_searched(const answer *claim, const finding *earlier, double unstable) {
    if (earlier->P == 0 || earlier->phases != claim->count) {
        return 0;
    }
    double distance =
        fabs(claim->at.P / earlier->P - 1) + TPD_PER_LN_T * fabs(claim->at.T / earlier->T - 1);
    for (size_t i = 0; i < claim->at.size; i++) {
        distance = fmax(distance, fabs(claim->plane[i] - earlier->plane[i]));
    }
    return distance < -unstable / 10;
}

/* Lets the library name a further phase that the search has missed. It is measured here. */
static double follow_hints(const answer *claim) {
    const conditions *at = &claim->at;
    batch phases = batch_at(at->fluid->library, claim->count, at->P, at->T);
    for (size_t p = 0; p < claim->count; p++) {
        memcpy(amounts(&phases, p), claim->phases[p].x, at->size * sizeof(double));
    }
    if (at->model->is_brine) {
        batch_salt(&phases, at->m, at->m, 0);
    }
    results *tested = compute(FUGAX_TASK_STABILITY, at->fluid->library, &phases, "trial.x", NULL);
    double least = 0;
    for (size_t p = 0; p < claim->count; p++) {
        least = fmin(least, search_tangent_plane(claim, entries(tested, "trial.x", p)).doubtful);
    }
    results_free(tested);
    batch_free(&phases);
    return least;
}

/* Only a brine model can lack an equilibrium, and not where one phase is stable. */
static finding judge_none(const subject *fluid, const batch *cells, size_t cell) {
    const model *exact = fluid->reference;
    int is_false = !exact->is_brine && !exact->is_hot_brine;
    for (int aqueous = 0; !is_false && is_given_PT(cells) && aqueous <= exact->is_brine;
         aqueous++) {
        answer claim;
        start_answer(&claim, fluid, cells, cell, cells->P[cell], cells->T[cell]);
        is_false = make_lone(&claim, aqueous ? FUGAX_PHASE_AQUEOUS : FUGAX_PHASE_STABLE) &&
                   search_tangent_plane(&claim, NULL).doubtful == 0 && follow_hints(&claim) == 0;
    }
    return (finding){.verdict = is_false ? FAILED : NO_EQUILIBRIUM, .reason = "none"};
}

/* The phase rule forbids another phase at given P and T, and names allow three beside water. */
static const char *fault_of_alarm(const answer *claim, int is_PT, finding *found) {
    size_t present = 0;
    for (size_t i = 0; i < claim->at.size; i++) {
        present += claim->z[i] > 0;
    }
    if (claim->count < claim->max_phases && claim->count - (size_t)found->has_water < 3) {
        return "third_phase with room for more";
    }
    if (is_PT && present <= claim->count) {
        return "third_phase against the phase rule";
    }
    const double noise = -ROUND_OFF - 2 * found->fugacity_gap;
    return found->tpd > noise && follow_hints(claim) > noise ? "no further phase is to be found"
                                                             : NULL;
}

static finding conclude(finding found, verdict outcome, const char *reason) {
    found.verdict = outcome;
    found.reason = reason;
    return found;
}

static finding judge_stability(const answer *claim, finding found, int is_alarm, int is_PT,
                               const finding *earlier) {
    const double unstable = claim->count == 1 ? MISSED_TPD : UNSTABLE_SPLIT_TPD;
    found.tpd = earlier && was_searched(claim, earlier, unstable)
                    ? earlier->tpd
                    : search_tangent_plane(claim, NULL).least;
    found.P = claim->at.P;
    found.T = claim->at.T;
    memcpy(found.plane, claim->plane, sizeof found.plane);
    const char *fault = is_alarm ? fault_of_alarm(claim, is_PT, &found) : NULL;
    if (fault) {
        return conclude(found, FALSE_ALARM, fault);
    }
    if (!is_alarm && found.tpd < unstable) {
        return conclude(found, UNSTABLE,
                        claim->count == 1 ? "the lone phase is unstable" : "the split is unstable");
    }
    return is_named_rightly(claim) ? conclude(found, RIGHT, "")
                                   : conclude(found, WRONG_NAME, "a phase has the wrong name");
}

/* A binary has three phases at a given pair where each split at that P and T is stable. */
static int needs_more_phases(const subject *fluid, const batch *cells, size_t cell, size_t most) {
    if (most == FUGAX_MAX_PHASES) {
        return 0;
    }
    fugax_options options = fugax_default_options();
    options.max_phases = FUGAX_MAX_PHASES;
    const batch one = batch_part(cells, cell, 1);
    results *flashed = flash_for_audit(fluid, &one, &options);
    const finding found = audit_cell(fluid, &one, flashed, 0, NULL);
    results_free(flashed);
    return found.verdict == RIGHT && found.phases > most;
}

finding audit_cell(const subject *fluid, const batch *cells, const results *flashed, size_t cell,
                   const finding *earlier) {
    const int status = flashed->status[cell];
    finding found = {0};
    if (status >= FUGAX_STATUS_NONE) {
        return status == FUGAX_STATUS_NONE ? judge_none(fluid, cells, cell)
                                           : conclude(found, FAILED, fugax_status_name(status));
    }
    answer claim;
    start_answer(&claim, fluid, cells, cell,
                 *cells->given == 'P' ? cells->P[cell] : value(flashed, "P", cell),
                 *cells->thermal == 'T' ? cells->T[cell] : value(flashed, "T", cell));
    claim.max_phases = flashed->max_phases;
    const char *fault = read_phases(&claim, flashed, cell);
    fault = fault ? fault : fault_of_phases(&claim);
    if (fault) {
        return conclude(found, WRONG_SPLIT, fault);
    }
    found.phases = claim.count;
    found.least_density = 1;
    for (const claimed_phase *p = claim.phases; p < claim.phases + claim.count; p++) {
        found.least_density = fmin(found.least_density, p->state.reduced_density);
        found.is_beyond_model |= is_beyond_model(&claim.at, p);
        found.has_water |= strcmp(p->name, "aqueous") == 0;
    }
    found.fugacity_gap = lay_plane(&claim);
    if (!(found.fugacity_gap <= EQUAL_FUGACITY)) {
        return conclude(found, WRONG_SPLIT, "fugacities differ");
    }
    const int is_alarm = status == FUGAX_STATUS_THIRD_PHASE;
    if (!is_alarm && !meets_given_values(&claim, cells, cell)) {
        return conclude(found, WRONG_SPLIT, "the phases do not add up to the given values");
    }
    if (is_alarm && !is_given_PT(cells) &&
        needs_more_phases(fluid, cells, cell, claim.max_phases)) {
        return conclude(found, RIGHT, "");
    }
    return judge_stability(&claim, found, is_alarm, is_given_PT(cells), earlier);
}

size_t assert_equilibria(const subject *fluid, const batch *cells, const results *flashed) {
    size_t splits = 0;
    for (size_t c = 0; c < cells->cells; c++) {
        const finding found = audit_cell(fluid, cells, flashed, c, NULL);
        assert_that(found.verdict == RIGHT, "%s: %s (ln f gap %.1e, tpd %.1e) at %s", fluid->name,
                    found.reason, found.fugacity_gap, found.tpd, describe_cell(cells, c));
        splits += found.phases > 1;
    }
    return splits;
}
