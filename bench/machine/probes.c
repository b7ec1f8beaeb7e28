#include "probes.h"

#if defined(__SSE2__)
#include <immintrin.h>
#endif

#if defined(__AVX512F__)
enum { LANES = 8 };
#elif defined(__AVX2__)
enum { LANES = 4 };
#else
enum { LANES = 2 };
#endif

/* Enough independent chains to hide the latency of two arithmetic units. */
enum { CHAINS = 12, LINE = 8 };

typedef double vector __attribute__((vector_size(LANES * sizeof(double))));

#define INLINE static inline __attribute__((always_inline))

INLINE void stream(double *to, vector value) {
#if defined(__AVX512F__)
    _mm512_stream_pd(to, value);
#elif defined(__AVX2__)
    _mm256_stream_pd(to, value);
#elif defined(__SSE2__)
    _mm_stream_pd(to, value);
#else
    *(vector *)to = value;
#endif
}

INLINE double total(vector value) {
    double sum = 0;
    for (size_t lane = 0; lane < LANES; lane++) {
        sum += value[lane];
    }
    return sum;
}

/* The chains start from *number and end in it, so that the compiler can drop nothing. */
INLINE void run_chains(double *number, bool dividing) {
    vector factor = (vector){0} + (0.7371 + 1e-9 * *number);
    vector chains[CHAINS];
    for (size_t k = 0; k < CHAINS; k++) {
        chains[k] = factor + (double)k;
    }
    for (size_t step = 0; step < PROBE_OPERATIONS / CHAINS; step++) {
#pragma GCC unroll 12
        for (size_t k = 0; k < CHAINS; k++) {
            chains[k] = dividing ? factor / chains[k] : chains[k] * factor + factor;
        }
    }
    for (size_t k = 1; k < CHAINS; k++) {
        chains[0] += chains[k];
    }
    *number = total(chains[0]);
}

static void multiply_add(void *number) {
    run_chains(number, false);
}

static void divide(void *number) {
    run_chains(number, true);
}

/* Both loops below take `streams` equal parts of `count` doubles side by side, a line at a time,
 * because one core gets more from memory with several pages in flight. */

INLINE vector read_lines(const double *from, size_t count, size_t streams, size_t prefetch) {
    typedef uint64_t bits __attribute__((vector_size(sizeof(vector))));
    bits seen = {0}; /* OR has a quarter of an addition's latency */
    size_t part = count / streams;
    for (size_t at = 0; at < part; at += LINE) {
        for (size_t k = 0; k < streams; k++) {
            const double *line = from + k * part + at;
            if (prefetch > 0) {
                __builtin_prefetch(line + prefetch, 0, 2);
            }
            for (size_t lane = 0; lane < LINE; lane += LANES) {
                seen |= *(const bits *)(line + lane);
            }
        }
    }
    return __builtin_convertvector((bits)(seen != 0) & 1U, vector);
}

INLINE void write_lines(double *to, size_t count, size_t streams, size_t prefetch,
                        enum store_kind stores, vector value) {
    size_t part = count / streams;
    for (size_t at = 0; at < part; at += LINE) {
        for (size_t k = 0; k < streams; k++) {
            double *line = to + k * part + at;
            if (prefetch > 0 && stores == STORE_PLAIN) {
                __builtin_prefetch(line + prefetch, 0, 2);
            }
            for (size_t lane = 0; lane < LINE; lane += LANES) {
                if (stores == STORE_STREAMING) {
                    stream(line + lane, value);
                } else {
                    *(vector *)(line + lane) = value;
                }
            }
        }
    }
}

INLINE void move_in_steps(struct move *move, size_t step, size_t streams, size_t prefetch,
                          enum store_kind stores) {
    const struct call *call = move->call;
    vector value = (vector){0} + 0.7371;
    for (size_t cell = 0; cell < call->cells; cell += step) {
        for (size_t i = 0; i < call->input_count; i++) {
            size_t entries = call->input_entries[i];
            value += read_lines(call->inputs[i].data + cell * entries, step * entries, streams,
                                prefetch);
        }
        for (size_t i = 0; i < call->output_count; i++) {
            size_t entries = call->output_entries[i];
            write_lines(call->outputs[i].data + cell * entries, step * entries, streams, prefetch,
                        stores, value);
        }
    }
    move->sum = total(value);
}

/* Constant arguments leave the inner loops without a branch. */
INLINE void move_with(struct move *move, size_t prefetch, enum store_kind stores) {
    switch (move->streams) {
    case 0:
        move_in_steps(move, FUGAX_BLOCK, 1, prefetch, stores);
        break;
    case 1:
        move_in_steps(move, move->call->cells, 1, prefetch, stores);
        break;
    default:
        move_in_steps(move, move->call->cells, 8, prefetch, stores);
    }
}

static void move_bytes(void *context) {
    struct move *move = context;
    if (move->stores == STORE_STREAMING) {
        move_with(move, move->prefetch, STORE_STREAMING);
    } else if (move->prefetch > 0) {
        move_with(move, move->prefetch, STORE_PLAIN);
    } else {
        move_with(move, 0, STORE_PLAIN);
    }
}

const struct probes PROBES = {LANES, multiply_add, divide, move_bytes};
