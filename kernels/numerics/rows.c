#include "rows.h"

void logarithms(const vec *x, size_t count, vec *to) {
    for (size_t i = 0; i < count; i++) {
        to[i] = logarithm(x[i]);
    }
}

void exponentials(const vec *x, size_t count, vec *to) {
    for (size_t i = 0; i < count; i++) {
        to[i] = exponential(x[i]);
    }
}
