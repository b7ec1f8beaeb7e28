/* The block Thomas algorithm. */
#include "flood.h"

#include <math.h>

static void swap(double *a, double *b) {
    double kept = *a;
    *a = *b;
    *b = kept;
}

static void swap_equations(block_row *row, size_t i, size_t j) {
    swap(&row->residual[i], &row->residual[j]);
    for (size_t k = 0; k < UNKNOWNS; k++) {
        swap(&row->own[i][k], &row->own[j][k]);
        swap(&row->after[i][k], &row->after[j][k]);
    }
}

static void subtract_equation(block_row *row, size_t target, double factor, size_t source) {
    row->residual[target] -= factor * row->residual[source];
    for (size_t k = 0; k < UNKNOWNS; k++) {
        row->own[target][k] -= factor * row->own[source][k];
        row->after[target][k] -= factor * row->after[source][k];
    }
}

static void divide_equation(block_row *row, size_t i, double divisor) {
    row->residual[i] /= divisor;
    for (size_t k = 0; k < UNKNOWNS; k++) {
        row->own[i][k] /= divisor;
        row->after[i][k] /= divisor;
    }
}

/* Gauss-Jordan elimination with partial pivoting, which turns `own` into the identity. */
static void normalize(block_row *row) {
    for (size_t j = 0; j < UNKNOWNS; j++) {
        size_t pivot = j;
        for (size_t i = j + 1; i < UNKNOWNS; i++)
            if (fabs(row->own[i][j]) > fabs(row->own[pivot][j]))
                pivot = i;
        swap_equations(row, j, pivot);
        divide_equation(row, j, row->own[j][j]);
        for (size_t i = 0; i < UNKNOWNS; i++)
            if (i != j)
                subtract_equation(row, i, row->own[i][j], j);
    }
}

/* Takes the unknowns of the cell before out of a row, given that cell's normalized row. */
static void eliminate(block_row *row, const block_row *previous) {
    for (size_t i = 0; i < UNKNOWNS; i++)
        for (size_t j = 0; j < UNKNOWNS; j++) {
            row->residual[i] -= row->before[i][j] * previous->residual[j];
            for (size_t k = 0; k < UNKNOWNS; k++)
                row->own[i][k] -= row->before[i][j] * previous->after[j][k];
        }
}

void solve_rows(block_row rows[CELLS]) {
    for (size_t c = 0; c < CELLS; c++) {
        if (c > 0)
            eliminate(&rows[c], &rows[c - 1]);
        normalize(&rows[c]);
    }
    for (size_t c = CELLS - 1; c-- > 0;)
        for (size_t i = 0; i < UNKNOWNS; i++)
            for (size_t k = 0; k < UNKNOWNS; k++)
                rows[c].residual[i] -= rows[c].after[i][k] * rows[c + 1].residual[k];
}
