#include "dimensions.h"

#include "cli/report.h"

#include <stdio.h>
#include <string.h>

static const char *const index_names[] = {"component", "component_2", "component_3"};

static bool lists_components(hid_t file, const char *name, const fugax_fluid *fluid) {
    hid_t scale = H5Dopen2(file, name, H5P_DEFAULT);
    struct names labels = {0};
    bool same = scale >= 0 && is_scale(scale) && read_labels(scale, &labels) &&
                labels.count == fugax_fluid_components(fluid);
    for (size_t k = 0; same && k < labels.count; k++) {
        same = !strcmp(labels.items[k], fugax_fluid_name(fluid, k));
    }
    names_free(&labels);
    (void)H5Dclose(scale);
    return same;
}

/* The states may have brought a scale of that name, in this order of components or another. */
static hobj_ref_t component_scale(struct copy *copy, const fugax_fluid *fluid, size_t index) {
    char name[64];
    (void)snprintf(name, sizeof name, "%s", index_names[index]);
    for (size_t k = 1; H5Lexists(copy->to, name, H5P_DEFAULT) > 0; k++) {
        if (lists_components(copy->to, name, fluid)) {
            return reference_to(copy->to, name);
        }
        (void)snprintf(name, sizeof name, "%s.%zu", index_names[index], k);
    }
    hsize_t count = fugax_fluid_components(fluid);
    const char *names[FUGAX_MAX_COMPONENTS];
    for (size_t k = 0; k < count; k++) {
        names[k] = fugax_fluid_name(fluid, k);
    }
    hid_t type = string_type();
    hid_t space = H5Screate_simple(1, &count, NULL);
    hid_t creation = H5Pcreate(H5P_DATASET_CREATE);
    (void)H5Pset_obj_track_times(creation, false);
    hid_t scale = H5Dcreate2(copy->to, name, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    bool ok = hdf5_ok(scale) &&
              hdf5_ok(H5Dwrite(scale, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, names)) &&
              make_scale(&copy->scales, scale, name);
    (void)H5Dclose(scale);
    (void)H5Pclose(creation);
    (void)H5Sclose(space);
    (void)H5Tclose(type);
    return ok ? reference_to(copy->to, name) : 0;
}

/* netCDF wants a scale for every dimension of a dataset, or for none. */
static bool attach_all(struct copy *copy, const char *name, const hobj_ref_t *scales, size_t rank) {
    for (size_t k = 0; k < rank; k++) {
        if (!scales[k]) {
            return true;
        }
    }
    hid_t dataset = H5Dopen2(copy->to, name, H5P_DEFAULT);
    bool ok = hdf5_ok(dataset) && attach_scales(&copy->scales, dataset, scales, rank);
    (void)H5Dclose(dataset);
    return ok;
}

bool name_dimensions(struct copy *copy, const struct results *results) {
    const hobj_ref_t *given = hdf5_states_scales(results->states);
    size_t rank = results->grid.rank;
    if (!given[0]) {
        return true;
    }
    hobj_ref_t scales[H5S_MAX_RANK] = {0};
    for (size_t k = 0; k < rank; k++) {
        scales[k] = copy_of(copy, given[k]);
    }
    bool ok = attach_all(copy, "status", scales, rank);
    for (size_t k = 0, made = 0; ok && k < results->field_count; k++) {
        const struct field *field = &results->fields[k];
        for (; made < field->info.rank; made++) {
            scales[rank + made] = component_scale(copy, results->fluid, made);
        }
        size_t skipped = field->is_uniform ? rank : 0;
        if (field->info.rank || field->info.entries == 1) {
            ok = attach_all(copy, field->name, scales + skipped, rank + field->info.rank - skipped);
        }
    }
    return ok && !failure_code();
}
