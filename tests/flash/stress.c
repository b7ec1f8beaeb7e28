/* Audits the flash where it is hardest, and prints a table row for each scenario. tools/stress sets
 * FUGAX_STRESS_CELLS, _SEED, _FLUIDS, _MODES and _SHOWN for a long run. */
#include "audit.h"
#include "hard_cells.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const scenario scenarios[] = {
    {"y8", "y8", 2, {{1e5, 4e7}, {200, 650}, 2}, 0},
    {"my10", "my10", 2, {{1e5, 4e7}, {280, 700}, 2}, 0},
    {"spe5", "spe5", 2, {{1e5, 4e7}, {280, 750}, 2}, 0},
    {"spe3", "spe3", 2, {{1e5, 4e7}, {280, 650}, 2}, 0},
    {"gas7", "gas7", 4, {{5e5, 1.5e7}, {150, 300}, 2}, 0},
    {"oil22", "oil22", 2, {{1e5, 6e7}, {280, 900}, 2}, 0},
    {"h2s_ch4", "h2s_ch4", 4, {{1e6, 2e7}, {180, 370}, 4}, 0},
    {"maljamar_co2", "maljamar_co2", 4, {{3e6, 3e7}, {290, 400}, 2}, 0},
    /* Three and four phases. */
    {"maljamar_res", "maljamar_res", 4, {{7e6, 9e6}, {302, 309}, 0.3}, 1.2},
    {"bsb", "bsb", 3, {{7.5e6, 1e7}, {307, 317}, 0.3}, 1.2},
    {"nwe", "nwe", 4, {{2e6, 2e7}, {260, 330}, 0.7}, 2},
    {"sour_gas", "sour_gas", 4, {{5e5, 4e6}, {160, 190}, 0.5}, 1},
    {"ch4_co2_h2s", "ch4_co2_h2s", 4, {{1e5, 6e6}, {115, 210}, 1}, 0},
    {"nwe_water", "nwe_water", 4, {{6.5e6, 8.5e6}, {295, 305}, 0.3}, 2.5},
    {"nwe_steam", "nwe_water", 4, {{5e5, 3e7}, {270, 620}, 1}, 3},
    {"steam_oil", "steam_oil", 4, {{2e6, 4e6}, {490, 510}, 0.5}, 2},
    {"gas_oil_water", "gas_oil_water", 4, {{1e5, 3e7}, {290, 600}, 1.5}, 2},
    /* Near water's vapour pressure, and fluids that boil within a narrow range. */
    {"c16_water", "c16_water", 2, {{8e4, 1.3e5}, {367, 379}, 2}, 0},
    {"pentane_water", "pentane_water", 3, {{1e5, 4e6}, {320, 480}, 2}, 0},
    {"co2", "co2", 2, {{6e5, 1.5e7}, {220, 380}, 0}, 0},
    {"co2_n2", "co2_n2", 2, {{6e5, 1.5e7}, {220, 340}, 2}, 0},
    {"co2_ppm", "co2_ppm", 2, {{6e5, 1.5e7}, {220, 340}, 5}, 0},
    {"y8_shifted", "y8_shifted", 2, {{5e5, 3e7}, {250, 500}, 1}, 0},
    {"srk_twu_hv", "srk_twu_hv", 4, {{1e5, 6e7}, {275, 480}, 2}, 1},
    /* Soreide-Whitson, as published and corrected, and Bowers-Helgeson. */
    {"brine", "brine", 2, {{1e5, 1e8}, {274, 598}, 3}, 3},
    {"gas_brine", "gas_brine", 4, {{1e5, 1e8}, {274, 598}, 2}, 2},
    {"storage", "storage", 2, {{1e5, 1e8}, {274, 598}, 3}, 0},
    {"oil_brine", "oil_brine", 3, {{1e5, 1e8}, {274, 598}, 2}, 2},
    {"heavy_brine", "heavy_brine", 2, {{1e5, 1e8}, {274, 598}, 4}, 0},
    {"sw_nwe_brine", "sw_nwe_brine", 4, {{6.5e6, 8.5e6}, {295, 305}, 0.3}, 1.5},
    {"bh_fresh", "bh_fresh", 2, {{2e7, 3e8}, {540, 700}, 1.5}, 0},
    {"bh_brine", "bh_brine", 2, {{5e7, 3e8}, {623.15, 873.15}, 1.5}, 0},
    {"bh_gases", "bh_gases", 2, {{5e7, 3e8}, {623.15, 873.15}, 1.5}, 0},
};

/* The ways in which each cell is flashed. All start from the first. */
typedef enum mode { COLD, OTHER_LIMIT, WARM, BYPASS, FAST, PH, PS, VT, UV, MODES } mode;
static const char *const MODE_NAMES[MODES] = {"cold", "limit", "warm", "bypass", "fast",
                                              "PH",   "PS",    "VT",   "UV"};

typedef struct tally {
    size_t cells, with_phases[FUGAX_MAX_PHASES + 1], third_phase, none, missed_by_fast;
    size_t tried[MODES], wrong[MODES];
    double fugacity_gap;
    char *report[MODES]; /* the first wrong cells, as CSV */
    size_t report_size[MODES];
    FILE *reporter[MODES];
} tally;

typedef struct trial {
    const subject *fluid;
    const scenario *setting;
    tally *totals;
    random_source source;
    hard_cells hard;
    results *cold;
    results *before; /* of nudged cells, with the bypass on */
    finding *first;
} trial;

static size_t setting(const char *name, size_t fallback) {
    const char *text = getenv(name);
    return text ? strtoull(text, NULL, 10) : fallback;
}

/* Whether a list with spaces between is empty, or holds the name. */
static int is_chosen(const char *variable, const char *name) {
    const char *list = getenv(variable);
    for (const char *at = list; at && (at = strstr(at, name)); at++) {
        if ((at == list || at[-1] == ' ') && strcspn(at, " ") == strlen(name)) {
            return 1;
        }
    }
    return !list || !*list;
}

static fugax_options options_of(const trial *t, mode way) {
    fugax_options options = fugax_default_options();
    const size_t most = t->setting->max_phases;
    options.max_phases = way != OTHER_LIMIT ? most : most == 2 ? 4 : 2;
    options.stability = way == FAST ? FUGAX_STABILITY_FAST : FUGAX_STABILITY_THOROUGH;
    options.bypass = way == BYPASS;
    return options;
}

static void print_header(FILE *out, const trial *t, mode way, const batch *cells) {
    fprintf(out, "# %s, %s: fugax flash tests/data/fluids/%s.json THESE.csv --max-phases %zu%s\n",
            t->setting->name, MODE_NAMES[way], t->fluid->name, options_of(t, way).max_phases,
            way == FAST ? " --stability fast" : "");
    fprintf(out, "%s,%s,%s", cells->given, cells->thermal, cells->salinity ? "molality," : "");
    for (size_t i = 0; i < cells->components; i++) {
        fprintf(out, "%s,", fugax_fluid_name(t->fluid->library, i));
    }
    fputs("fault\n", out);
}

static int is_warm(const batch *cells, const results *flashed, size_t c) {
    const size_t width = flashed->info[output_index(flashed, "wide_state")].entries;
    return cells->wide_state && largest(cells->wide_state + c * width, width) > 0;
}

static void report(const trial *t, mode way, const batch *cells, const results *flashed, size_t c,
                   const finding *found) {
    tally *totals = t->totals;
    if (totals->wrong[way]++ >= setting("FUGAX_STRESS_SHOWN", 4)) {
        return;
    }
    if (!totals->reporter[way]) {
        totals->reporter[way] = open_memstream(&totals->report[way], &totals->report_size[way]);
        assert_that(totals->reporter[way], "no memory for a report");
        print_header(totals->reporter[way], t, way, cells);
    }
    FILE *out = totals->reporter[way];
    fprintf(out, "%.17g,%.17g,", cells->P[c], cells->T[c]);
    if (cells->salinity) {
        fprintf(out, "%.17g,", cells->salinity[c]);
    }
    for (size_t i = 0; i < cells->components; i++) {
        fprintf(out, "%.17g,", amounts(cells, c)[i]);
    }
    fprintf(out, "%s%s (%zu phases; ln f gap %.1e; tpd %.1e",
            is_warm(cells, flashed, c) ? "warm: " : "", found->reason, found->phases,
            found->fugacity_gap, found->tpd);
    if (way != COLD) {
        fprintf(out, "; cold %zu at %.9g Pa and %.9g K", t->first[c].phases, t->hard.cells.P[c],
                t->hard.cells.T[c]);
    }
    fputs(")\n", out);
}

static int is_settled(const trial *t, size_t c) {
    return t->first[c].verdict == RIGHT && t->cold->status[c] < FUGAX_STATUS_THIRD_PHASE;
}

/* `fast` may miss a second liquid, but neither free water nor a gas for which it has room. Near
 * a critical point, a gas and a light liquid of nearly its density are told apart by a name only.
 */
static int may_fast_miss(const trial *t, size_t c, const finding *found) {
    const double alike = 1.5;
    const finding *thorough = &t->first[c];
    const int has_gas = thorough->least_density >= DENSE || found->least_density < DENSE ||
                        found->least_density < alike * thorough->least_density;
    return !is_settled(t, c) || found->phases == t->setting->max_phases ||
           (has_gas && found->has_water >= thorough->has_water);
}

/* A verdict of one mode, in the light of the cold flash of the same cell. An answer beyond the
 * model's range of composition is `extrapolated`, and need not be found from every start. */
static finding compare(const trial *t, mode way, const results *flashed, size_t c, finding found) {
    const int is_alarm = flashed->status[c] == FUGAX_STATUS_THIRD_PHASE;
    const int has_answer = is_settled(t, c) && t->first[c].phases <= flashed->max_phases &&
                           !t->first[c].is_beyond_model;
    const int is_same_cell = way < PH || t->hard.across[c] == c || c % 2 == 0;
    if (has_answer && is_same_cell && found.verdict == NO_EQUILIBRIUM) {
        found.verdict = FAILED;
        found.reason = "none though the cold flash has an answer";
    }
    if (has_answer && way < PH && is_alarm && found.verdict == RIGHT && found.tpd < -1e-6) {
        found.verdict = FALSE_ALARM;
        found.reason = "third_phase though the cold flash has a stable answer";
    }
    if (way != COLD && found.verdict == RIGHT && !is_alarm && way < PH &&
        t->first[c].verdict == NO_EQUILIBRIUM && found.phases <= t->cold->max_phases &&
        way != FAST && !found.is_beyond_model) {
        found.verdict = FAILED;
        found.reason = "a stable answer where the cold flash says none";
    }
    return found;
}

static void count(const trial *t, mode way, size_t c, const finding *found) {
    tally *totals = t->totals;
    totals->tried[way]++;
    totals->fugacity_gap = fmax(totals->fugacity_gap, found->fugacity_gap);
    if (way == COLD) {
        totals->cells++;
        totals->with_phases[found->phases]++;
        totals->third_phase += t->cold->status[c] == FUGAX_STATUS_THIRD_PHASE;
        totals->none += found->verdict == NO_EQUILIBRIUM;
    }
}

static results *examine(trial *t, mode way, const batch *cells) {
    const fugax_options options = options_of(t, way);
    results *flashed = flash_for_audit(t->fluid, cells, &options);
    t->cold = way == COLD ? flashed : t->cold;
    for (size_t c = 0; c < cells->cells; c++) {
        if (way >= PH && !(is_settled(t, c) && is_settled(t, t->hard.across[c]))) {
            continue;
        }
        finding found = audit_cell(t->fluid, cells, flashed, c, way == COLD ? NULL : &t->first[c]);
        t->first[c] = way == COLD ? found : t->first[c];
        found = compare(t, way, flashed, c, found);
        const int is_allowed =
            way == FAST && found.verdict == UNSTABLE && may_fast_miss(t, c, &found);
#pragma omp critical
        {
            count(t, way, c, &found);
            t->totals->missed_by_fast += (size_t)(is_allowed && is_settled(t, c));
            if (found.verdict > NO_EQUILIBRIUM && !is_allowed) {
                report(t, way, cells, flashed, c, &found);
            }
        }
    }
    return flashed;
}

/* Round trips. Every second cell on a boundary is mixed with the one across it, which reaches what
 * no P and T can give: a boiling pure fluid, or a binary with three phases. */
static batch round_trips(trial *t, mode way) {
    const batch given = batch_given(MODE_NAMES[way], &t->hard.cells, t->cold);
    for (size_t c = 1; c < given.cells; c += 2) {
        const size_t other = t->hard.across[c];
        const double small = random_log_uniform(&t->source, 1e-9, 1);
        const double shares[] = {small, 1 - small, random_uniform(&t->source, 0, 1)};
        const double share = shares[random_below(&t->source, COUNT(shares))];
        given.P[c] += share * (given.P[other] - given.P[c]);
        given.T[c] += share * (given.T[other] - given.T[c]);
    }
    return given;
}

/* States of the nudged cells, or of other cells. A round trip is cold in half of the cells. */
static double *draw_states(trial *t, mode way) {
    const size_t width = t->before->info[output_index(t->before, "wide_state")].entries;
    const size_t cells = t->hard.cells.cells;
    double *states = allocate(cells * width, sizeof *states);
    for (size_t c = 0; c < cells; c++) {
        const size_t kind = random_below(&t->source, way == WARM ? 2 : 4);
        const size_t from = kind == 1 && way != BYPASS ? random_below(&t->source, cells) : c;
        if (way == BYPASS || kind < 2) {
            memcpy(states + c * width, entries(t->before, "wide_state", from),
                   width * sizeof *states);
        }
    }
    return states;
}

static void run_round(const subject *fluid, const scenario *which, tally *totals, uint64_t seed) {
    trial t = {.fluid = fluid, .setting = which, .totals = totals, .source = {seed}};
    t.hard = draw_hard_cells(fluid, which, &t.source);
    t.first = allocate(t.hard.cells.cells, sizeof *t.first);
    examine(&t, COLD, &t.hard.cells);
    batch nudged = nudge(&t.hard.cells, &t.source);
    const fugax_options bypass = options_of(&t, BYPASS);
    t.before = compute(FUGAX_TASK_FLASH, fluid->library, &nudged, "wide_state", &bypass);
    for (mode way = COLD + 1; way < MODES; way++) {
        if (!is_chosen("FUGAX_STRESS_MODES", MODE_NAMES[way]) ||
            (way >= PH && !can_be_given(fluid->library, MODE_NAMES[way]))) {
            continue;
        }
        t.source = (random_source){~seed * MODES + way}; /* the same whichever modes are chosen */
        batch cells = way >= PH ? round_trips(&t, way) : batch_copy(&t.hard.cells);
        double *states = way == OTHER_LIMIT || way == FAST ? NULL : draw_states(&t, way);
        cells.wide_state = states;
        results_free(examine(&t, way, &cells));
        free(states);
        batch_free(&cells);
    }
    results_free(t.before);
    results_free(t.cold);
    free(t.first);
    batch_free(&nudged);
    batch_free(&t.hard.cells);
}

/* Returns how many answers were wrong. */
static size_t print_tally(const scenario *which, tally *totals) {
    size_t wrong = 0;
    printf("| %s | %zu | %zu | %zu | %zu | %zu | %zu | %zu | %zu | %.0e |", which->name,
           which->max_phases, totals->cells, totals->with_phases[2], totals->with_phases[3],
           totals->with_phases[4], totals->third_phase, totals->none, totals->missed_by_fast,
           totals->fugacity_gap);
    for (mode way = COLD; way < MODES; way++) {
        totals->tried[way] ? printf(" %zu |", totals->wrong[way]) : printf(" - |");
        wrong += totals->wrong[way];
        if (totals->reporter[way]) {
            fclose(totals->reporter[way]);
            fputs(totals->report[way], stderr);
            free(totals->report[way]);
        }
    }
    puts("");
    fflush(stdout);
    return wrong;
}

START_TEST(no_answer_is_wrong) {
    const scenario *which = &scenarios[_i];
    subject fluid = subject_load(which->fluid);
    const size_t wanted = setting("FUGAX_STRESS_CELLS", 1);
    const uint64_t seed = setting("FUGAX_STRESS_SEED", 1);
    tally totals = {0};
    for (size_t done = 0; totals.cells < wanted;) {
        const size_t rounds = 1 + (wanted - totals.cells) / MOST_HARD_CELLS;
#pragma omp parallel for schedule(dynamic) if (rounds > 4)
        for (size_t round = done; round < done + rounds; round++) {
            run_round(&fluid, which, &totals, (seed << 32U) + round);
        }
        done += rounds;
    }
    assert_that(print_tally(which, &totals) == 0, "%s has wrong cells", which->name);
    assert_that(fluid.reference->size == 1 || totals.with_phases[1] < totals.cells / 20 * 19,
                "%s hardly splits", which->name);
    subject_free(&fluid);
}
END_TEST

void add_tests(TCase *tests) {
    printf("| Fluid | `max_phases` | Cells | Two phases | Three | Four | `third_phase` | `none` "
           "| Missed by `fast` | Largest gap in ln f |");
    for (mode way = COLD; way < MODES; way++) {
        printf(" Wrong: %s |", MODE_NAMES[way]);
    }
    puts("\n|---|---|---|---|---|---|---|---|---|---|---|---|---|---|---|---|---|---|---|");
    fflush(stdout);
    for (int k = 0; k < (int)COUNT(scenarios); k++) {
        if (is_chosen("FUGAX_STRESS_FLUIDS", scenarios[k].name)) {
            tcase_add_loop_test(tests, no_answer_is_wrong, k, k + 1);
        }
    }
}
