/* A component's alpha function: its name and keys, its built-in parameters, and their checks. */
#include "definition.h"

const struct alpha_model fgx_alpha_models[ALPHA_KINDS] = {
    [ALPHA_SOAVE] = {"", {NULL}},
    [ALPHA_TWU] = {"twu", {"L", "M", "N"}},
    [ALPHA_MATHIAS_COPEMAN] = {"mathias-copeman", {"c"}},
    [ALPHA_BRINE] = {"", {NULL}},
};

/* Published sets stay below a tenth of this. */
static const double LARGEST_PARAMETER = 100;

fugax_code fgx_set_alpha(struct component *component, const char *model, fugax_error *error) {
    const char *names[ALPHA_KINDS];
    for (size_t k = 0; k < ALPHA_KINDS; k++) {
        names[k] = fgx_alpha_models[k].name;
    }
    size_t index = 0;
    fugax_code code = fgx_choose("alpha model", model, names, ALPHA_KINDS, &index, error);
    component->alpha = (enum alpha_kind)index;
    for (size_t k = 0; k < ALPHA_PARAMETERS; k++) {
        component->alpha_parameters[k] = NAN;
    }
    return code;
}

static fugax_code take_twu_set(fugax_fluid *fluid, size_t i, fugax_error *error) {
    struct component *component = &fluid->components[i];
    const struct twu_table *table = fluid->eos == EOS_SRK ? &fgx_tc_rk : &fgx_tc_pr;
    for (const struct twu_set *set = table->sets; set < table->sets + table->count; set++) {
        if (fgx_is_species(component, set->id)) {
            fgx_fill(&fluid->values[KEY_TC][i], set->Tc);
            fgx_fill(&fluid->values[KEY_PC][i], set->Pc);
            fgx_fill(&fluid->values[KEY_SHIFT][i], set->shift);
            component->alpha_parameters[0] = set->L;
            component->alpha_parameters[1] = set->M;
            component->alpha_parameters[2] = set->N;
            return FUGAX_OK;
        }
    }
    return fgx_fail(error, FUGAX_ERROR_FLUID,
                    "there is no built-in Twu set for \"%s\" with eos %s: give its \"alpha\" an L, "
                    "an M and an N, or name \"twu\" for the other components only",
                    component->name, fugax_fluid_eos(fluid));
}

/* The slope of alpha by T/Tc at the critical point. */
static double critical_slope(const struct component *component) {
    const double *c = component->alpha_parameters;
    return component->alpha == ALPHA_TWU ? c[2] * (c[1] - 1 - c[0] * c[1]) : -c[0];
}

static fugax_code check_parameters(const fugax_fluid *fluid, size_t i, fugax_error *error) {
    const struct component *component = &fluid->components[i];
    const struct alpha_model *model = &fgx_alpha_models[component->alpha];
    for (size_t k = 0; k < ALPHA_PARAMETERS; k++) {
        double value = component->alpha_parameters[k];
        const char *key = model->keys[model->keys[1] ? k : 0];
        if (isnan(value)) {
            return fgx_fail(error, FUGAX_ERROR_FLUID, "the %s alpha of \"%s\" needs \"%s\"",
                            model->name, component->name, key);
        }
        if (fabs(value) > LARGEST_PARAMETER) {
            return fgx_fail(error, FUGAX_ERROR_FLUID,
                            "\"%s\" of the alpha of \"%s\" has %.15g: it must be within %g of 0",
                            key, component->name, value, LARGEST_PARAMETER);
        }
    }
    /* The critical point of a cubic is one only if alpha/T falls there. */
    if (critical_slope(component) >= 1) {
        return fgx_fail(
            error, FUGAX_ERROR_FLUID,
            "the %s alpha of \"%s\" rises faster than T, so it would boil above its Tc: "
            "check the signs and the order of its parameters",
            model->name, component->name);
    }
    return FUGAX_OK;
}

fugax_code fgx_complete_alpha(fugax_fluid *fluid, size_t i, fugax_error *error) {
    const struct component *component = &fluid->components[i];
    const double *c = component->alpha_parameters;
    if (!component->alpha) {
        return FUGAX_OK;
    }
    if (!fgx_is_srk_or_pr(fluid->eos)) {
        return fgx_fail(
            error, FUGAX_ERROR_FLUID,
            "\"alpha\" of component \"%s\" applies to SRK, PR76 and PR78, not to eos %s",
            component->name, fugax_fluid_eos(fluid));
    }
    if (component->alpha == ALPHA_TWU && isnan(c[0]) && isnan(c[1]) && isnan(c[2])) {
        return take_twu_set(fluid, i, error);
    }
    return check_parameters(fluid, i, error);
}
