/* Loops that do nothing but arithmetic, or nothing but move bytes. probes.c is compiled once for
 * each instruction set. */
#ifndef BENCH_PROBES_H
#define BENCH_PROBES_H

#include "call.h"

/* Vector operations in one call of an arithmetic probe. */
enum { PROBE_OPERATIONS = 12000 };

enum store_kind { STORE_PLAIN, STORE_STREAMING };

/* One way to read the inputs and fill the outputs of a call, whose cells are a multiple of 64. */
struct move {
    const struct call *call;
    enum store_kind stores;
    size_t streams; /* 0: block by block, as a kernel goes; else array by array, in so many parts */
    size_t prefetch; /* doubles ahead, or 0 */
    double sum;
};

struct probes {
    size_t lanes;
    work_function *multiply_add, *divide; /* on a double */
    work_function *move;                  /* on a struct move */
};

extern const struct probes portable_probes, avx2_probes, avx512_probes;

#endif
