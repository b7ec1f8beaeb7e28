#include "audit.h"

#include <math.h>
#include <string.h>

enum { MOST_STEPS = 300, MOST_RESTING_POINTS = 8, MOST_TRAIL_POINTS = 96 };

static const double EQUAL_FUGACITY = 1e-10;
static const double UNSTABLE_SPLIT_TPD = -1e-8;
static const double CLEARLY_UNSTABLE_TPD = -1e-6;

typedef double vector[MODEL_COMPONENTS];

typedef struct search {
    conditions at;
    vector z;
    vector plane; /* ln(f / P) of the phases under test */
    int water, salt;
    double least;
    size_t resting, larger;            /* the phases under test are the first resting points */
    vector rests[MOST_RESTING_POINTS]; /* ln x of stationary points, where a trial may stop */
    size_t walked;
    vector trail[MOST_TRAIL_POINTS]; /* ln w of points that trials have passed */
} search;

static void start_search(search *s, const subject *fluid, const batch *cells, size_t cell) {
    set_conditions(&s->at, fluid, cells->P[cell], cells->T[cell]);
    double total = 0;
    s->water = s->salt = -1;
    for (size_t i = 0; i < s->at.size; i++) {
        total += amounts(cells, cell)[i];
        s->water = component_is(&fluid->reference->components[i], "H2O") ? (int)i : s->water;
        s->salt = component_is(&fluid->reference->components[i], "NaCl") ? (int)i : s->salt;
    }
    for (size_t i = 0; i < s->at.size; i++) {
        s->z[i] = amounts(cells, cell)[i] / total;
    }
    s->least = 0;
    s->resting = s->larger = s->walked = 0;
}

/* Writes ln(f / P) of a phase that is present, and notes it as a place to stop. */
static void add_phase(search *s, fugax_phase phase, const double *x, double *lnf) {
    fugacity_coefficients(&s->at, phase, x, lnf);
    for (size_t i = 0; i < s->at.size; i++) {
        s->rests[s->resting][i] = log(x[i]);
        lnf[i] += log(x[i]);
    }
    s->resting++;
}

/* Soreide-Whitson's two sets of kij each describe one kind of phase. */
static int is_in_model(const search *s, fugax_phase phase, const double *w) {
    return !s->at.is_brine || s->water < 0 ||
           (phase == FUGAX_PHASE_AQUEOUS ? w[s->water] > 0.8 : w[s->water] < 0.5);
}

static int can_hold_salt(const search *s) {
    return s->salt >= 0 && s->water >= 0 && s->z[s->water] > 0;
}

/* Bowers-Helgeson means nothing beyond 35 % of salt, unless the larger phase is there already. */
static void cap_salt(const search *s, double *lnw) {
    if (can_hold_salt(s)) {
        const double fitted = log(35 * 18.01528 / (65 * 58.44277));
        const double most =
            fmax(fitted, s->rests[s->larger][s->salt] - s->rests[s->larger][s->water]);
        lnw[s->salt] = fmin(lnw[s->salt], lnw[s->water] + most);
    }
}

static void normalize(const search *s, double *lnw, double *w) {
    double top = -INFINITY;
    double total = 0;
    for (size_t i = 0; i < s->at.size; i++) {
        top = s->z[i] > 0 && lnw[i] > top ? lnw[i] : top;
    }
    for (size_t i = 0; i < s->at.size; i++) {
        w[i] = s->z[i] > 0 && lnw[i] - top > -600 ? exp(lnw[i] - top) : 0;
        total += w[i];
    }
    const double shift = top + log(total);
    for (size_t i = 0; i < s->at.size; i++) {
        w[i] /= total;
        lnw[i] -= shift;
    }
}

/* The distance between two compositions, or `limit` if it is more. */
static double distance_up_to(const search *s, const double *lnw, const double *lnx, double limit) {
    double sum = 0;
    for (size_t i = s->at.size; i-- > 0 && sum < limit;) {
        sum += s->z[i] > 0 ? fabs(lnw[i] - lnx[i]) : 0;
    }
    return sum < limit ? sum : limit;
}

static double nearest(const search *s, const double *lnw, vector *points, size_t count,
                      double limit) {
    for (size_t k = 0; k < count; k++) {
        limit = distance_up_to(s, lnw, points[k], limit);
    }
    return limit;
}

/* Writes the step of successive substitution from w, and returns its length. */
static double substitute(search *s, fugax_phase phase, const double *w, const double *lnw,
                         double *step) {
    fugacity_coefficients(&s->at, phase, w, step);
    double tpd = 0;
    for (size_t i = 0; i < s->at.size; i++) {
        step[i] = s->z[i] > 0 ? s->plane[i] - step[i] - lnw[i] : 0;
        tpd -= w[i] * step[i];
    }
    s->least = tpd < s->least && is_in_model(s, phase, w) ? tpd : s->least;
    double length = 0;
    for (size_t i = 0; i < s->at.size; i++) {
        step[i] += s->z[i] > 0 ? tpd : 0;
        length += fabs(step[i]);
    }
    return length;
}

/* Successive substitution, with every third step stretched to where the steps would add up. Each
 * point met is evidence, so a step that overshoots does no harm. A trial ends at a stationary
 * point, or where it joins the trail of an earlier one. */
static void descend(search *s, fugax_phase phase, double *lnw) {
    const size_t earlier = phase == FUGAX_PHASE_AQUEOUS ? 0 : s->walked;
    vector w = {0};
    vector step = {0};
    double last_length = INFINITY;
    for (int k = 1; k <= MOST_STEPS && s->least > CLEARLY_UNSTABLE_TPD; k++) {
        cap_salt(s, lnw);
        normalize(s, lnw, w);
        const double distance = nearest(s, lnw, s->rests, s->resting, 4);
        if (distance < 2e-3 || nearest(s, lnw, s->trail, earlier, distance / 5) < distance / 5) {
            return;
        }
        const double length = substitute(s, phase, w, lnw, step);
        if (!(length > 1e-7) || (distance < 0.2 && length > distance / 2)) {
            if (length <= 1e-7 && s->resting < MOST_RESTING_POINTS) {
                memcpy(s->rests[s->resting++], lnw, sizeof(vector));
            }
            return;
        }
        if (s->walked < MOST_TRAIL_POINTS && (k < 6 || k % 3 == 0)) {
            memcpy(s->trail[s->walked++], lnw, sizeof(vector));
        }
        const double ratio = length / last_length;
        const double room = fmax(1, distance / 3 / length);
        const double stretch = k % 3 ? 1 : ratio < 1 ? fmin(1 / (1 - ratio), room) : room;
        for (size_t i = 0; i < s->at.size; i++) {
            lnw[i] += stretch * step[i];
        }
        last_length = length;
    }
}

static void descend_from_wilson(search *s, const double *lnx, double power) {
    vector lnw = {0};
    for (size_t i = 0; i < s->at.size; i++) {
        const component *c = &s->at.fluid->reference->components[i];
        const double lnK = log((double)c->Pc / s->at.P) +
                           5.373 * (1 + (double)c->omega) * (1 - (double)c->Tc / s->at.T);
        lnw[i] = lnx[i] + ((int)i == s->salt ? 0 : power * lnK);
    }
    descend(s, FUGAX_PHASE_STABLE, lnw);
}

/* Starts one substitution away from x, as if x had the given root. */
static void descend_from(search *s, const double *x, fugax_phase root) {
    vector lnw = {0};
    fugacity_coefficients(&s->at, root, x, lnw);
    for (size_t i = 0; i < s->at.size; i++) {
        lnw[i] = s->plane[i] - lnw[i];
    }
    descend(s, root == FUGAX_PHASE_AQUEOUS ? root : FUGAX_PHASE_STABLE, lnw);
}

/* A lattice of salt and gas contents, since salt alone can split a fluid. */
static void descend_from_brines(search *s) {
    for (int k = 0; k < 9; k++) {
        const double salt[] = {0.004, 0.05, 0.3};
        const double gas[] = {0.03, 0.5, 1.5};
        vector lnw = {0};
        for (size_t i = 0; i < s->at.size; i++) {
            lnw[i] = log(s->z[i] * ((int)i == s->water ? 1 : gas[k % 3]));
        }
        lnw[s->salt] = lnw[s->water] + log(salt[k / 3]);
        descend(s, FUGAX_PHASE_STABLE, lnw);
    }
}

static void search_everywhere(search *s) {
    const size_t phases = s->resting;
    vector lnw = {0};
    for (size_t k = 0; k < phases; k++) {
        descend_from_wilson(s, s->rests[k], 1);
        descend_from_wilson(s, s->rests[k], -1);
        descend_from_wilson(s, s->rests[k], 0.2);
        descend_from_wilson(s, s->rests[k], -0.2);
    }
    descend_from(s, s->z, FUGAX_PHASE_LIQUID);
    descend_from(s, s->z, FUGAX_PHASE_VAPOR);
    memcpy(lnw, s->plane, sizeof lnw);
    descend(s, FUGAX_PHASE_STABLE, lnw); /* an ideal gas */
    for (size_t i = 0; i < s->at.size; i++) {
        vector pure = {0};
        pure[i] = 1;
        if (s->z[i] > 0 && (int)i != s->salt) {
            descend_from(s, pure,
                         s->at.is_brine && (int)i == s->water ? FUGAX_PHASE_AQUEOUS
                                                              : FUGAX_PHASE_LIQUID);
        }
    }
    if (can_hold_salt(s)) {
        descend_from_brines(s);
    }
    for (size_t i = 0; phases == 2 && i < s->at.size; i++) {
        lnw[i] = log(exp(s->rests[0][i]) + exp(s->rests[1][i]));
    }
    if (phases == 2) {
        descend(s, FUGAX_PHASE_STABLE, lnw); /* half way between the phases */
    }
}

double least_tpd(const subject *fluid, const batch *cells, size_t cell) {
    search s = {0};
    start_search(&s, fluid, cells, cell);
    add_phase(&s, FUGAX_PHASE_STABLE, s.z, s.plane);
    search_everywhere(&s);
    return s.least;
}

const char *audited_outputs(const fugax_fluid *fluid) {
    static const char all[] = "aqueous.fraction aqueous.x "
                              "phases liquid.fraction liquid.x vapor.fraction vapor.x state";
    return strcmp(fugax_fluid_eos(fluid), "SW") == 0 ? all : strstr(all, "phases");
}

typedef struct answer {
    size_t count;
    double fraction[3];
    const double *x[3];
    fugax_phase model[3];
} answer;

/* Collects the phases that are present, and returns what is wrong with their amounts, or NULL. */
static const char *read_phases(const search *s, const results *flashed, size_t cell, answer *a) {
    static const char *const names[3][2] = {{"liquid.fraction", "liquid.x"},
                                            {"vapor.fraction", "vapor.x"},
                                            {"aqueous.fraction", "aqueous.x"}};
    vector balance = {0};
    for (int p = 0; p < 2 + s->at.is_brine; p++) {
        const double fraction = value(flashed, names[p][0], cell);
        const double *x = entries(flashed, names[p][1], cell);
        double sum = 0;
        for (size_t i = 0; i < s->at.size; i++) {
            sum += x[i] >= 0 ? x[i] : NAN;
            balance[i] += fraction * x[i];
        }
        if (!(fraction >= 0 && fabs(sum - 1) < 1e-12)) {
            return "fractions are negative, or do not sum to 1";
        }
        a->fraction[a->count] = fraction;
        a->x[a->count] = x;
        a->model[a->count] = p == 2 ? FUGAX_PHASE_AQUEOUS : FUGAX_PHASE_STABLE;
        a->count += fraction > 0;
    }
    for (size_t i = 0; i < s->at.size; i++) {
        if (!(fabs(balance[i] - s->z[i]) <= 1e-11 * s->z[i])) {
            return "material is lost";
        }
    }
    return (double)a->count == value(flashed, "phases", cell) && a->count <= 2
               ? NULL
               : "the count of phases is wrong";
}

/* Lets the library name a third phase that the search has missed. Its distance is measured here. */
static void follow_hint(search *s, const double *x) {
    const fugax_fluid *fluid = s->at.fluid->library;
    batch phase = batch_at(fluid, 1, s->at.P, s->at.T);
    memcpy(phase.n, x, s->at.size * sizeof *x);
    results *tested = compute(FUGAX_TASK_STABILITY, fluid, &phase, "trial.x", NULL);
    const double *w = entries(tested, "trial.x", 0);
    vector lnw = {0};
    vector step = {0};
    for (size_t i = 0; i < s->at.size; i++) {
        lnw[i] = log(w[i]);
    }
    substitute(s, FUGAX_PHASE_STABLE, w, lnw, step);
    results_free(tested);
    batch_free(&phase);
}

static finding judge_split(search *s, const answer *a, int third_phase) {
    vector other;
    vector feed;
    add_phase(s, a->model[1], a->x[1], other);
    s->larger = a->fraction[1] > a->fraction[0];
    fugacity_coefficients(&s->at, FUGAX_PHASE_STABLE, s->z, feed);
    double gap = 0;
    double contrast = 0;
    double gain = 0;
    size_t present = 0;
    for (size_t i = 0; i < s->at.size; i++) {
        if (s->z[i] > 0) {
            const double difference = fabs(other[i] - s->plane[i]);
            gap = difference <= gap ? gap : difference;
            contrast = fmax(contrast, fabs(s->rests[0][i] - s->rests[1][i]));
            gain += s->z[i] * (log(s->z[i]) + feed[i] - a->fraction[0] * s->plane[i] -
                               a->fraction[1] * other[i]);
            present++;
        }
    }
    const char *fault = !(gap <= EQUAL_FUGACITY)                    ? "fugacities differ"
                        : contrast < 1e-6                           ? "the phases are the same"
                        : gain < -EQUAL_FUGACITY && !s->at.is_brine ? "the Gibbs energy rises"
                                                                    : NULL;
    if (fault) {
        return (finding){WRONG_SPLIT, fault, gap, 0};
    }
    search_everywhere(s);
    if (third_phase && s->least > -1e-12) {
        follow_hint(s, a->x[s->larger]);
    }
    if (third_phase && (present == 2 || s->least > -1e-12)) {
        return (finding){FALSE_ALARM, "no third phase is to be found", gap, s->least};
    }
    return !third_phase && s->least < UNSTABLE_SPLIT_TPD
               ? (finding){WRONG_SPLIT, "the split is unstable", gap, s->least}
               : (finding){RIGHT, "", gap, s->least};
}

finding audit_cell(const subject *fluid, const batch *cells, const results *flashed, size_t cell) {
    const int status = flashed->status[cell];
    if (status >= FUGAX_STATUS_NONE) {
        return (finding){FAILED, fugax_status_name(status), 0, 0};
    }
    search s = {0};
    answer a = {0};
    start_search(&s, fluid, cells, cell);
    const char *fault = read_phases(&s, flashed, cell, &a);
    if (fault || a.count == 0) {
        return (finding){WRONG_SPLIT, fault, 0, 0};
    }
    add_phase(&s, a.model[0], a.x[0], s.plane);
    if (a.count == 2) {
        return judge_split(&s, &a, status == FUGAX_STATUS_THIRD_PHASE);
    }
    search_everywhere(&s);
    return s.least < MISSED_TPD || status == FUGAX_STATUS_THIRD_PHASE
               ? (finding){MISSED_SPLIT, "the lone phase is unstable", 0, s.least}
               : (finding){RIGHT, "", 0, s.least};
}

size_t assert_equilibria(const subject *fluid, const batch *cells, const results *flashed) {
    size_t splits = 0;
    for (size_t c = 0; c < cells->cells; c++) {
        const finding found = audit_cell(fluid, cells, flashed, c);
        assert_that(found.verdict == RIGHT, "%s: %s (ln f gap %.1e, tpd %.1e) at %s", fluid->name,
                    found.reason, found.fugacity_gap, found.tpd, describe_cell(cells, c));
        splits += value(flashed, "phases", c) == 2;
    }
    return splits;
}
