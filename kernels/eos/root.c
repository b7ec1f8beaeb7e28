/* The roots of the cubic, in y = p (W - B). With A = p d and e_k = (1 + delta_k) p B:
 *
 *   h(y) = (y - 1)(y + e1)(y + e2) + A y = y^3 + c2 y^2 + c1 y - c0
 *
 * The roots that count are the positive ones, and there are one or three. Solving for y rather
 * than Z keeps the relative precision of a liquid's free volume at any pressure. */
#include "phase.h"

#define TINY 1e-300

struct cubic {
    vec c2, c1, c0;
    vec p, q; /* t = y + c2/3 solves t^3 + 3 p t = 2 q */
    vec y;
    vec product, half_sum, discriminant; /* of the two other roots */
    mask others_wanted;
};

INLINE struct cubic cubic_of(const struct model *model, const struct phase *phase) {
    vec B = phase->p * phase->mixture.B;
    vec sum = (2 + model->delta1 + model->delta2) * B;
    struct cubic h;
    h.c2 = sum - 1.0;
    h.c0 = (1 + model->delta1) * (1 + model->delta2) * B * B;
    h.c1 = madd(phase->p, phase->mixture.d[0], h.c0 - sum);
    vec third = (1.0 / 3) * h.c2;
    h.p = nmadd(third, third, (1.0 / 3) * h.c1);
    h.q = madd(third, nmadd(third, third, 0.5 * h.c1), 0.5 * h.c0);
    return h;
}

/* Cardano's formulas to 1e-4, for |t| of the root that lies furthest from the other two. */
INLINE vec estimate_lone_root(vec p, vec q) {
    static const double two_cos_third_acos[] = {1.7321232, 0.33081171, -0.08176648, 0.01888836};
    static const double inverse_cube_root[] = {1, 1.0 / 3, 2.0 / 9, 14.0 / 81};
    vec discriminant = madd(p * p, p, q * q);
    mask one_real = at_most(zero(), discriminant);
    vec square = choose(one_real, discriminant + TINY, -p);
    vec inv_root = rough_recip_root(square);
    vec root = square * inv_root;

    vec cube = q + root;
    vec inv_s = rough_recip_cbrt(cube);
    vec correction = polynomial(nmadd(cube * inv_s, inv_s * inv_s, splat(1)), inverse_cube_root, 4);
    vec of_one = madd(cube * inv_s * inv_s, correction, -p * inv_s) * correction;

    vec of_three = root * polynomial(q * inv_root * (inv_root * inv_root), two_cos_third_acos, 4);
    return choose(one_real, of_one, of_three);
}

/* One step of Halley's method, which cubes the error. */
INLINE vec refine_lone_root(vec p, vec q, vec t) {
    vec slope = madd(t, t, p); /* a third of it */
    vec value = madd(t, madd(splat(2), p, slope), -2.0 * q);
    return t - value * slope / nmadd(value, t, madd(3.0 * slope, slope, splat(TINY)));
}

/* Divides out the lone root, from the end that is free of cancellation. The other two matter if
 * they are real and positive, or if the lone one is not. */
INLINE void deflate(struct cubic *h) {
    vec lone = h->y;
    vec inv_lone = recip(lone);
    h->product = h->c0 * inv_lone;
    h->half_sum = 0.5 * choose(less(magnitude(h->product), lone * lone),
                               (h->c1 - h->product) * inv_lone, -h->c2 - lone);
    h->discriminant = madd(h->half_sum, h->half_sum, -h->product);
    h->others_wanted =
        either(both(above(h->discriminant, 0), above(h->half_sum, 0)), below(lone, 0));
}

INLINE vec attraction_integral(const struct model *model, vec ratio, vec r1, vec inv_B) {
    return model->delta1 == model->delta2
               ? r1
               : logarithm(ratio) * (inv_B * (1 / (model->delta1 - model->delta2)));
}

/* Compares g = y - ln y - A f between the outer roots. */
static mask liquid_is_stable(const struct model *model, const struct phase *phase, vec liquid,
                             vec vapor) {
    vec B = phase->p * phase->mixture.B;
    vec e1 = (1 + model->delta1) * B;
    vec e2 = (1 + model->delta2) * B;
    vec inv_across = recip((vapor + e1) * (liquid + e2));
    vec f_gain = attraction_integral(model, (liquid + e1) * (vapor + e2) * inv_across,
                                     (vapor - liquid) * inv_across, recip(B));
    return less(logarithm(vapor * recip(liquid)),
                madd(phase->p * phase->mixture.d[0], f_gain, vapor - liquid));
}

static void select_root(const struct model *model, struct phase *phase, struct cubic *h) {
    vec lone = h->y;
    vec outer = h->half_sum + times_sign(square_root(h->discriminant), h->half_sum);
    vec inner = h->product * recip(outer);
    vec smallest = lesser(inner, lone);
    vec largest = choose(h->others_wanted, greater(greater(outer, inner), lone), lone);
    mask three = both(h->others_wanted, above(lone, 0));
    mask liquid = both(three, phase->want_liquid);
    mask open = unless(three, either(phase->want_liquid, phase->want_vapor));
    if (any(open)) {
        liquid = either(liquid, both(open, liquid_is_stable(model, phase, smallest, largest)));
    }
    h->y = choose(liquid, smallest, largest);
    phase->three_roots = three;
    phase->took_liquid = liquid;
}

/* One step of Newton's method, left out at a double root, where it would only amplify noise. */
INLINE vec polish(const struct cubic *h) {
    vec y = h->y;
    vec value = madd(madd(y + h->c2, y, h->c1), y, -h->c0);
    vec step = value / madd(madd(splat(3), y, 2.0 * h->c2), y, h->c1);
    return choose(less(magnitude(step), 1e-3 * y), y - step, y);
}

INLINE void invert_volumes(const struct model *model, struct phase *phase) {
    vec B = phase->mixture.B;
    vec W1 = madd(splat(1 + model->delta1), B, phase->free);
    vec W2 = madd(splat(1 + model->delta2), B, phase->free);
    vec attractive = recip(W1 * W2);
    vec repulsive = recip(B * phase->free);
    phase->r1 = W2 * attractive;
    phase->r2 = W1 * attractive;
    phase->r = B * repulsive;
    phase->inv_B = phase->free * repulsive;
    phase->f = W1 * phase->r2;
}

/* On entry f and log_y hold the arguments of their logarithms. */
static void take_logarithms(const struct model *model, struct phase *phases, size_t count,
                            struct prefetcher *ahead) {
    for (size_t k = 0; k < count; k++) {
        struct phase *phase = &phases[k];
        prefetch_step(ahead);
        phase->log_y = logarithm(phase->log_y);
        phase->f = attraction_integral(model, phase->f, phase->r1, phase->inv_B);
    }
}

INLINE void solve_strip(const struct model *restrict model, struct phase *restrict phases,
                        const vec *inv_p, size_t count, struct prefetcher *ahead) {
    struct cubic cubics[STRIP];
    for (size_t k = 0; k < count; k++) {
        cubics[k] = cubic_of(model, &phases[k]);
    }
    for (size_t k = 0; k < count; k++) {
        prefetch_step(ahead);
        cubics[k].y = estimate_lone_root(cubics[k].p, magnitude(cubics[k].q));
    }
    for (size_t k = 0; k < count; k++) {
        struct cubic *h = &cubics[k];
        h->y = nmadd(splat(1.0 / 3), h->c2,
                     times_sign(refine_lone_root(h->p, magnitude(h->q), h->y), h->q));
    }
    for (size_t k = 0; k < count; k++) {
        deflate(&cubics[k]);
        phases[k].three_roots = phases[k].took_liquid = no_lanes();
    }
    for (size_t k = 0; k < count; k++) {
        if (any(cubics[k].others_wanted)) {
            select_root(model, &phases[k], &cubics[k]);
        }
    }
    for (size_t k = 0; k < count; k++) {
        phases[k].log_y = polish(&cubics[k]);
        phases[k].free = phases[k].log_y * inv_p[k];
    }
    for (size_t k = 0; k < count; k++) {
        prefetch_step(ahead);
        invert_volumes(model, &phases[k]);
    }
}

void solve_roots(const struct model *model, struct phase *phases, const vec *inv_p, size_t count,
                 struct prefetcher *ahead) {
    if (ahead) {
        solve_strip(model, phases, inv_p, count, ahead);
    } else if (count == STRIP) {
        solve_strip(model, phases, inv_p, STRIP, NULL);
    } else if (count == 1) {
        solve_strip(model, phases, inv_p, 1, NULL);
    } else if (count == 2) {
        solve_strip(model, phases, inv_p, 2, NULL);
    } else {
        solve_strip(model, phases, inv_p, count, NULL);
    }
    take_logarithms(model, phases, count, ahead);
}

INLINE void complete_volumes(const struct model *model, struct phase *phases, size_t count,
                             bool own) {
    for (struct phase *phase = phases; phase < phases + count; phase++) {
        invert_volumes(model, phase);
        phase->p = own ? own_pressure(phase) : phase->p;
        phase->log_y = phase->p * phase->free;
        phase->three_roots = phase->took_liquid = no_lanes();
    }
    take_logarithms(model, phases, count, NULL);
}

void take_volumes(const struct model *model, struct phase *phases, size_t count) {
    complete_volumes(model, phases, count, true);
}

void hold_volumes(const struct model *model, struct phase *phases, size_t count) {
    complete_volumes(model, phases, count, false);
}
