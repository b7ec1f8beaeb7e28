#include "machine.h"

enum { TRIAL_ROUNDS = 2 };

static const double TRIAL_SECONDS = 0.001;

const struct probes *probes_of(fugax_isa isa) {
    if (!fugax_isa_supported(isa)) {
        return NULL;
    }
#if defined(__x86_64__)
    if (isa != FUGAX_ISA_PORTABLE) {
        return isa == FUGAX_ISA_AVX512 ? &avx512_probes : &avx2_probes;
    }
#endif
    return &portable_probes;
}

void add_fastest_move(struct run *run, const char *label, const struct call *call,
                      enum store_kind stores) {
    static const struct {
        size_t streams, prefetch;
    } patterns[] = {{0, 0}, {1, 0}, {8, 0}, {0, 1024}, {1, 1024}, {8, 128}};
    const struct probes *probes = probes_of(fugax_isa_best());
    struct move *ways = allocate(COUNT_OF(patterns), sizeof *ways);
    struct timing trials[COUNT_OF(patterns)];
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        if (stores == STORE_PLAIN || patterns[i].prefetch == 0) {
            ways[count] = (struct move){call, stores, patterns[i].streams, patterns[i].prefetch, 0};
            trials[count] = (struct timing){.work = probes->move, .context = &ways[count]};
            count++;
        }
    }
    time_in_turn(trials, count, TRIAL_ROUNDS, TRIAL_SECONDS);
    size_t best = 0;
    for (size_t i = 1; i < count; i++) {
        best = trials[i].least < trials[best].least ? i : best;
    }
    json_t *record = run_add(run, label, probes->move, &ways[best], call->cells);
    set_count(record, "streams", ways[best].streams);
    set_count(record, "prefetch_bytes", ways[best].prefetch * sizeof(double));
}

void add_fastest_moves(struct run *run, const struct call *call) {
    add_fastest_move(run, "move_plain", call, STORE_PLAIN);
    add_fastest_move(run, "move_streaming", call, STORE_STREAMING);
}
