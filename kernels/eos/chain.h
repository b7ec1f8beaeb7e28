/* The chain rule: from a jet in five scalars to derivatives by P or V, T and the amounts.
 *
 * P, V and T reach a jet through its mechanical variable and d. The amount n_i reaches it through
 * N, B, d and C, so a derivative by n_i is a linear form in 1, B_i, d_i, c_i and, after a
 * derivative by T, in d_iT and d_iTT. Its coefficients are found once per cell, and only the last
 * step loops over the components. */
#ifndef FUGAX_KERNELS_EOS_CHAIN_H
#define FUGAX_KERNELS_EOS_CHAIN_H

#include "kernels/cells/request.h"
#include "kernels/cells/sink.h"
#include "potential.h"

#define NO_VARIABLE ((size_t)VARIABLES)

/* A jet, with how its mechanical variable m moves: m_x is its derivative by P or V. */
struct potential {
    struct jet jet;
    vec m_x, m_T, m_xT, m_TT;
    bool curved_in_shift; /* whether second derivatives by n can involve the shift */
};

INLINE void move_with_pressure(struct potential *Q, const struct phase *phase,
                               const struct conditions *at) {
    Q->m_x = (1 / R) * at->inv_T;
    Q->m_T = -phase->p * at->inv_T;
    Q->m_xT = -Q->m_x * at->inv_T;
    Q->m_TT = -2.0 * Q->m_T * at->inv_T;
}

INLINE void move_with_volume(struct potential *Q) {
    Q->m_x = splat(1);
    Q->m_T = Q->m_xT = Q->m_TT = zero();
}

/* A partial derivative by up to three variables, in any order, with NO_VARIABLE for the rest. */
INLINE vec partial(const struct jet *jet, size_t a, size_t b, size_t c) {
    size_t by[3] = {0};
    size_t order = 0;
    if (a != NO_VARIABLE) {
        by[order++] = a;
    }
    if (b != NO_VARIABLE) {
        by[order++] = b;
    }
    if (c != NO_VARIABLE) {
        by[order++] = c;
    }
    switch (order) {
    case 0:
        return jet->value;
    case 1:
        return jet->first[by[0]];
    case 2:
        return jet->second[at2(by[0], by[1])];
    default:
        return jet->third[at3(by[0], by[1], by[2])];
    }
}

/* The partial by a and b, differentiated once by T. */
INLINE vec along_T(const struct potential *Q, const struct mixture *mixture, size_t a, size_t b) {
    return madd(Q->m_T, partial(&Q->jet, a, b, MECHANICAL),
                mixture->d[1] * partial(&Q->jet, a, b, ATTRACTION));
}

/* The partial by a and b, differentiated by P or V and by T as `by` says: at most thrice in all,
 * and at most twice where T is among them. */
INLINE vec differentiate(const struct potential *Q, const struct mixture *mixture, struct by by,
                         size_t a, size_t b) {
    enum { M = MECHANICAL, D = ATTRACTION };
    const struct jet *jet = &Q->jet;
    if (by.mechanical + by.T == 0) {
        return partial(jet, a, b, NO_VARIABLE);
    }
    if (by.mechanical + by.T == 1 || b != NO_VARIABLE) {
        return by.T ? along_T(Q, mixture, a, b) : Q->m_x * partial(jet, a, b, M);
    }
    if (by.T == 0) {
        return Q->m_x * Q->m_x *
               (by.mechanical == 2 ? partial(jet, a, M, M) : Q->m_x * partial(jet, M, M, M));
    }
    if (by.T == 1) {
        return madd(Q->m_x, along_T(Q, mixture, a, M), Q->m_xT * partial(jet, a, M, NO_VARIABLE));
    }
    return Q->m_T * along_T(Q, mixture, a, M) + mixture->d[1] * along_T(Q, mixture, a, D) +
           Q->m_TT * partial(jet, a, M, NO_VARIABLE) +
           mixture->d[2] * partial(jet, a, D, NO_VARIABLE);
}

INLINE vec scalar_derivative(const struct potential *Q, const struct mixture *mixture,
                             struct by by) {
    return differentiate(Q, mixture, by, NO_VARIABLE, NO_VARIABLE);
}

/* one + B B_i + C c_i + sum over k <= order of d[k] times the k-th T-derivative of d_i */
struct linear_form {
    vec one, B, C, d[ORDERS];
    int order;
};

/* `weight` times the derivative by n_i, and by the other variables in `by`. */
INLINE struct linear_form linear_form(const struct potential *Q, const struct mixture *mixture,
                                      struct by by, vec weight) {
    struct linear_form form;
    form.one = weight * differentiate(Q, mixture, by, AMOUNT, NO_VARIABLE);
    form.B = weight * differentiate(Q, mixture, by, COVOLUME, NO_VARIABLE);
    form.C = weight * differentiate(Q, mixture, by, SHIFT, NO_VARIABLE);
    form.d[0] = weight * differentiate(Q, mixture, by, ATTRACTION, NO_VARIABLE);
    form.d[1] = form.d[2] = zero();
    form.order = by.T;
    if (by.T > 0) {
        struct by one_less = {by.mechanical, (unsigned char)(by.T - 1), 0};
        form.d[1] =
            (double)by.T * weight * differentiate(Q, mixture, one_less, ATTRACTION, NO_VARIABLE);
    }
    if (by.T > 1) {
        form.d[2] = weight * Q->jet.first[ATTRACTION];
    }
    return form;
}

/* With u_i = (1, B_i, d_i, c_i), the sum of u_i' second u_j, the weighted pairs, and, if these are
 * `with_T`, d_iT (d_T . u_j) and its transpose. Indices are those of a jet. */
struct quadratic_form {
    vec second[VARIABLES * (VARIABLES + 1) / 2];
    vec d_T[VARIABLES];
    struct pair_weights pairs;
    bool with_shift;
};

/* `weight` times the derivative by n_i and n_j, and by the one other variable that `by` may have.
 */
INLINE void quadratic_form(const struct potential *Q, const struct mixture *mixture, struct by by,
                           vec weight, struct quadratic_form *form) {
    form->with_shift = Q->curved_in_shift;
#pragma GCC unroll 4
    for (size_t a = AMOUNT; a < VARIABLES; a++) {
#pragma GCC unroll 4
        for (size_t b = AMOUNT; b <= a; b++) {
            if (a < SHIFT || form->with_shift) {
                form->second[at2(a, b)] = weight * differentiate(Q, mixture, by, a, b);
            }
        }
        if (by.T) {
            form->d_T[a] = weight * Q->jet.second[at2(ATTRACTION, a)];
        }
    }
    form->pairs.B = weight * differentiate(Q, mixture, by, COVOLUME, NO_VARIABLE);
    form->pairs.d = weight * differentiate(Q, mixture, by, ATTRACTION, NO_VARIABLE);
    form->pairs.d_T = weight * Q->jet.first[ATTRACTION];
    form->pairs.with_T = by.T > 0;
}

INLINE void expand_to_order(const struct model *model, size_t count, const struct mixture *mixture,
                            struct linear_form form, int order, bool shifted, struct sink sink) {
    const vec *B_n = mixture->B_n;
    const vec *d_n = mixture->d_n;
    const double *shift = model->shift;
    for (size_t i = 0; i < count; i++) {
        vec sum = madd(form.B, B_n[i], form.one);
        for (int k = 0; k <= order; k++) {
            sum = madd(form.d[k], d_n[(size_t)k * count + i], sum);
        }
        put(sink, i, shifted ? madd(form.C, splat(shift[i]), sum) : sum);
    }
}

/* Writes the form's value for every component. */
INLINE void expand_linear(const struct model *model, const struct mixture *mixture,
                          struct linear_form form, struct sink sink) {
    if (form.order == 0) {
        expand_to_order(model, model->count, mixture, form, 0, model->shifted, sink);
    } else if (form.order == 1) {
        expand_to_order(model, model->count, mixture, form, 1, model->shifted, sink);
    } else {
        expand_to_order(model, model->count, mixture, form, 2, model->shifted, sink);
    }
}

/* Row i of u_i' second u_j without the shift, as a form in 1, B_j and d_j. */
struct quadratic_row {
    vec one, B, d;
};

INLINE struct quadratic_row quadratic_row(const vec *second, vec B_i, vec d_i) {
    vec by[SHIFT];
    for (size_t a = AMOUNT; a < SHIFT; a++) {
        by[a] = madd(second[at2(a, ATTRACTION)], d_i,
                     madd(second[at2(a, COVOLUME)], B_i, second[at2(a, AMOUNT)]));
    }
    return (struct quadratic_row){by[AMOUNT], by[COVOLUME], by[ATTRACTION]};
}

INLINE vec quadratic_value(struct quadratic_row row, vec B_j, vec d_j) {
    return madd(row.d, d_j, madd(row.B, B_j, row.one));
}

/* The same plus `rest`, in an order that needs no copy of a register. */
INLINE vec quadratic_entry(struct quadratic_row row, vec B_j, vec d_j, vec rest) {
    row.one += rest;
    return quadratic_value(row, B_j, d_j);
}

#endif
