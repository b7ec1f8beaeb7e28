/* Audits the flash where it is hardest, and prints a table row for each fluid. tools/stress sets
 * FUGAX_STRESS_CELLS, FUGAX_STRESS_SEED and FUGAX_STRESS_FLUIDS for a long run. */
#include "audit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DRAWN = 256, PAIRS = 16, HALVINGS = 30, SHOWN = 4 };

static const struct {
    const char *name;
    region where;
} fluids[] = {
    {"y8", {{1e5, 4e7}, {200, 650}, 2}},      {"my10", {{1e5, 4e7}, {280, 700}, 2}},
    {"spe5", {{1e5, 4e7}, {280, 750}, 2}},    {"spe3", {{1e5, 4e7}, {280, 650}, 2}},
    {"gas7", {{5e5, 1.5e7}, {150, 300}, 2}},  {"oil22", {{1e5, 6e7}, {280, 900}, 2}},
    {"h2s_ch4", {{1e6, 2e7}, {180, 370}, 4}}, {"maljamar_co2", {{3e6, 3e7}, {290, 400}, 2}},
};

typedef struct tally {
    size_t cells, splits, third_phase, verdicts[VERDICTS], wrong_when_warm;
    double fugacity_gap;
} tally;

typedef struct trial {
    const subject *fluid;
    region where;
    random_source source;
    tally *totals;
    results *previous; /* whose states are stale for the next cells */
} trial;

static size_t setting(const char *name, size_t fallback) {
    const char *text = getenv(name);
    return text ? strtoull(text, NULL, 10) : fallback;
}

static void record(const trial *t, const batch *cells, size_t c, finding found, size_t *count) {
    if (++*count <= SHOWN && found.verdict != RIGHT) {
        fprintf(stderr, "%s%s: %s (ln f gap %.1e, tpd %.1e) at %s\n", t->fluid->name,
                count == &t->totals->wrong_when_warm ? ", warm" : "", found.reason,
                found.fugacity_gap, found.tpd, describe_cell(cells, c));
    }
}

/* Flashes cells from cold and from stale states, and audits the answers. Writes for each cell a
 * number that changes at every phase boundary. */
static void examine(trial *t, batch cells, int *zone) {
    const char *outputs = audited_outputs(t->fluid->library);
    results *cold = flash(t->fluid->library, &cells, outputs);
    cells.state = entries(t->previous ? t->previous : cold, "state", 0);
    results *warm = flash(t->fluid->library, &cells, outputs);
    for (size_t c = 0; c < cells.cells; c++) {
        const int split = value(cold, "phases", c) == 2;
        const int third_phase = cold->status[c] == FUGAX_STATUS_THIRD_PHASE;
        const int agrees =
            warm->status[c] == cold->status[c] &&
            value(warm, "phases", c) == value(cold, "phases", c) &&
            fabs(value(warm, "vapor.fraction", c) - value(cold, "vapor.fraction", c)) < 1e-9;
        const finding found = audit_cell(t->fluid, &cells, cold, c);
        const finding again = agrees ? (finding){0} : audit_cell(t->fluid, &cells, warm, c);
        zone[c] = split + third_phase;
#pragma omp critical
        {
            t->totals->cells++;
            t->totals->splits += (size_t)split;
            t->totals->third_phase += (size_t)third_phase;
            t->totals->fugacity_gap = fmax(t->totals->fugacity_gap, found.fugacity_gap);
            record(t, &cells, c, found, &t->totals->verdicts[found.verdict]);
            if (again.verdict != RIGHT) {
                record(t, &cells, c, again, &t->totals->wrong_when_warm);
            }
        }
    }
    results_free(warm);
    if (t->previous) {
        results_free(t->previous);
    }
    t->previous = cold;
}

/* Cells 2k and 2k + 1 share a feed. A quarter of the feeds lack components or have traces. */
static batch draw_pairs(trial *t) {
    const batch cells = batch_draw(t->fluid->library, DRAWN, t->where, random_bits(&t->source));
    const size_t size = cells.components;
    for (size_t c = 0; c < DRAWN; c += 2) {
        double *n = amounts(&cells, c);
        random_feed(&t->source, size, fugax_fluid_values(t->fluid->library, "feed"),
                    random_uniform(&t->source, 0, 1.5 * t->where.spread), n);
        const size_t kept = random_below(&t->source, size);
        const double thinned = random_below(&t->source, 4) ? 0 : random_uniform(&t->source, 0, 0.7);
        for (size_t i = 0; i < size; i++) {
            if (i != kept && random_uniform(&t->source, 0, 1) < thinned) {
                n[i] *=
                    random_below(&t->source, 3) ? 0 : random_log_uniform(&t->source, 1e-20, 1e-4);
            }
        }
        memcpy(amounts(&cells, c + 1), n, size * sizeof *n);
    }
    return cells;
}

/* Moves each cell whose feed has a critical point to within 1e-6 to 3e-2 of it. */
static void move_near_critical(trial *t, const batch *cells) {
    double P[DRAWN / 2];
    double T[DRAWN / 2];
    const fugax_input n = {"n", cells->n, FUGAX_BY_CELL, 2 * cells->components};
    const fugax_output outputs[] = {fugax_out("P", P, FUGAX_BY_CELL),
                                    fugax_out("T", T, FUGAX_BY_CELL)};
    fugax_error error;
    assert_ok(fugax_critical(t->fluid->library, DRAWN / 2, &n, 1, outputs, 2, NULL, NULL, &error),
              &error);
    for (size_t c = 0; c < DRAWN; c++) {
        const double radius = random_log_uniform(&t->source, 1e-6, 3e-2);
        if (P[c / 2] > 0 && P[c / 2] < 2e8 && T[c / 2] > t->where.T[0] / 2) {
            cells->P[c] = P[c / 2] * (1 + random_uniform(&t->source, -radius, radius));
            cells->T[c] = T[c / 2] * (1 + random_uniform(&t->source, -radius, radius));
        }
    }
}

/* Halves the way between cells on either side of a boundary, be it a true or a false one. */
static void close_in_on_boundaries(trial *t, const batch *cells, const int *zone) {
    size_t first[PAIRS];
    size_t pairs = 0;
    for (size_t c = 0; c < DRAWN && pairs < PAIRS; c += 2) {
        first[pairs] = c;
        pairs += zone[c] != zone[c + 1];
    }
    batch middle = batch_at(t->fluid->library, pairs, 0, 0);
    for (int halving = 0; halving < HALVINGS && pairs > 0; halving++) {
        for (size_t k = 0; k < pairs; k++) {
            copy_cell(&middle, k, cells, first[k]);
            middle.P[k] = sqrt(middle.P[k] * cells->P[first[k] + 1]);
            middle.T[k] = sqrt(middle.T[k] * cells->T[first[k] + 1]);
        }
        int found[PAIRS] = {0};
        examine(t, middle, found);
        for (size_t k = 0; k < pairs; k++) {
            copy_cell(cells, first[k] + (found[k] != zone[first[k]]), &middle, k);
        }
    }
    batch_free(&middle);
}

static void run_round(trial t, int near_critical) {
    int zone[DRAWN] = {0};
    batch earlier = draw_pairs(&t);
    t.previous = flash(t.fluid->library, &earlier, "state");
    batch cells = draw_pairs(&t);
    if (near_critical) {
        move_near_critical(&t, &cells);
    }
    examine(&t, cells, zone);
    close_in_on_boundaries(&t, &cells, zone);
    results_free(t.previous);
    batch_free(&earlier);
    batch_free(&cells);
}

START_TEST(no_failure_and_no_missed_split) {
    subject fluid = subject_load(fluids[_i].name);
    const size_t wanted = setting("FUGAX_STRESS_CELLS", 1000);
    const uint64_t seed = setting("FUGAX_STRESS_SEED", 1);
    tally totals = {0};
    for (size_t done = 0; totals.cells < wanted;) {
        const size_t rounds = 2 + (wanted - totals.cells) / (DRAWN + PAIRS * HALVINGS);
#pragma omp parallel for schedule(dynamic) if (rounds > 4)
        for (size_t round = done; round < done + rounds; round++) {
            run_round((trial){&fluid, fluids[_i].where, {(seed << 32U) + round}, &totals, NULL},
                      round % 2 == 1);
        }
        done += rounds;
    }
    printf("| %s | %zu | %zu | %zu | %zu | %zu | %zu | %zu | %zu | %.0e |\n", fluid.name,
           totals.cells, totals.splits, totals.third_phase, totals.verdicts[FAILED],
           totals.verdicts[MISSED_SPLIT], totals.verdicts[WRONG_SPLIT],
           totals.verdicts[FALSE_ALARM], totals.wrong_when_warm, totals.fugacity_gap);
    fflush(stdout);
    assert_that(totals.verdicts[RIGHT] == totals.cells && totals.wrong_when_warm == 0,
                "%s has wrong cells", fluid.name);
    ck_assert(totals.splits > totals.cells / 10 && totals.splits < totals.cells / 10 * 9);
    subject_free(&fluid);
}
END_TEST

void add_tests(TCase *tests) {
    const char *chosen = getenv("FUGAX_STRESS_FLUIDS");
    puts("| Fluid | Cells | Split | `third_phase` | `not_converged` | Missed splits | Wrong splits "
         "| False `third_phase` | Wrong when warm | Largest gap in ln f |\n"
         "|---|---|---|---|---|---|---|---|---|---|");
    fflush(stdout);
    for (int k = 0; k < (int)COUNT(fluids); k++) {
        if (!chosen || !*chosen || strstr(chosen, fluids[k].name)) {
            tcase_add_loop_test(tests, no_failure_and_no_missed_split, k, k + 1);
        }
    }
}
