#include <fugax/cells.h>

#include <stdlib.h>
#include <string.h>

const char *fugax_version(void) {
    return FUGAX_VERSION_TEXT;
}

const char *fugax_status_name(int status) {
    static const char *const names[] = {"ok",   "extrapolated", "third_phase",
                                        "none", "bad_input",    "not_converged"};
    return status >= 0 && status <= FUGAX_STATUS_NOT_CONVERGED ? names[status] : NULL;
}

double *fugax_blocked_alloc(size_t cells, size_t entries) {
    const size_t line = FUGAX_BLOCK * sizeof(double);
    size_t blocks = cells / FUGAX_BLOCK + (cells % FUGAX_BLOCK != 0);
    if (entries && blocks > SIZE_MAX / line / entries) {
        return NULL;
    }
    size_t bytes = blocks && entries ? blocks * entries * line : line;
    double *data = aligned_alloc(line, bytes);
    return data ? memset(data, 0, bytes) : NULL;
}

void fugax_free(void *memory) {
    free(memory);
}
