/* What the library knows of the CPU beyond its instruction sets. */
#ifndef FUGAX_ISA_H
#define FUGAX_ISA_H

#include <stdbool.h>

/* See kernels/cells/stream.h. Call it once a fluid exists. */
bool fgx_prefers_streaming(void);

#endif
