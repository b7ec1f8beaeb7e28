/* H5Ocopy copies the objects bare, and the rest is done by hand: it leaves references dangling, and
 * in HDF5 1.10 it crashes on more than a few attributes that keep their order, as netCDF's do. */
#include "copy.h"

#include "cli/report.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

struct copied_object {
    hobj_ref_t original;
    hobj_ref_t copy;
};

static int by_original(const void *first, const void *second) {
    hobj_ref_t a = ((const struct copied_object *)first)->original;
    hobj_ref_t b = ((const struct copied_object *)second)->original;
    return (a > b) - (a < b);
}

hobj_ref_t copy_of(const struct copy *copy, hobj_ref_t original) {
    struct copied_object key = {.original = original};
    const struct copied_object *found =
        copy->count ? bsearch(&key, copy->objects, copy->count, sizeof key, by_original) : NULL;
    return found ? found->copy : 0;
}

/* Points the references in `count` values at the copies. Those without one become null. */
static void redirect(const struct copy *copy, hid_t type, char *values, size_t count) {
    if (H5Tdetect_class(type, H5T_REFERENCE) <= 0) {
        return;
    }
    size_t size = H5Tget_size(type);
    H5T_class_t kind = H5Tget_class(type);
    hid_t base = kind == H5T_ARRAY || kind == H5T_VLEN ? H5Tget_super(type) : H5Tcopy(type);
    for (char *value = values; value < values + count * size; value += size) {
        if (kind == H5T_ARRAY) {
            redirect(copy, base, value, size / H5Tget_size(base));
        } else if (kind == H5T_VLEN) {
            hvl_t list;
            memcpy(&list, value, sizeof list);
            if (list.len) {
                redirect(copy, base, list.p, list.len);
            }
        } else if (kind == H5T_COMPOUND) {
            for (unsigned k = 0; (int)k < H5Tget_nmembers(type); k++) {
                hid_t member = H5Tget_member_type(type, k);
                redirect(copy, member, value + H5Tget_member_offset(type, k), 1);
                (void)H5Tclose(member);
            }
        } else if (size == sizeof(hobj_ref_t)) {
            hobj_ref_t reference;
            memcpy(&reference, value, size);
            reference = copy_of(copy, reference);
            memcpy(value, &reference, size);
        } else {
            memset(value, 0, size); /* a reference to a region */
        }
    }
    (void)H5Tclose(base);
}

/* The values of an attribute or a dataset, in memory. */
struct values {
    hid_t type;
    hid_t space;
    size_t count;
    char *data;
};

/* Takes over `type` and `space`. */
static struct values make_values(hid_t type, hid_t space) {
    hssize_t count = H5Sget_simple_extent_npoints(space);
    struct values values = {H5Tcopy(type), space, count > 0 ? (size_t)count : 0, NULL};
    values.data = allocate(values.count, larger(H5Tget_size(type), 1));
    (void)H5Tclose(type);
    return values;
}

static void free_values(struct values *values) {
    (void)H5Dvlen_reclaim(values->type, values->space, H5P_DEFAULT, values->data);
    (void)H5Tclose(values->type);
    (void)H5Sclose(values->space);
    free(values->data);
}

static bool copy_attribute(const struct copy *copy, hid_t from, hid_t to, const char *name) {
    hid_t attribute = H5Aopen(from, name, H5P_DEFAULT);
    if (!hdf5_ok(attribute)) {
        return false;
    }
    struct values values = make_values(H5Aget_type(attribute), H5Aget_space(attribute));
    bool ok = hdf5_ok(H5Aread(attribute, values.type, values.data));
    if (ok) {
        redirect(copy, values.type, values.data, values.count);
        ok = put_attribute(to, name, values.type, H5Scopy(values.space), values.data);
    }
    free_values(&values);
    (void)H5Aclose(attribute);
    return ok;
}

static herr_t list_attribute(hid_t object, const char *name, const H5A_info_t *info, void *names) {
    (void)object;
    (void)info;
    names_add(names, name);
    return 0;
}

static bool copy_attributes(const struct copy *copy, hid_t from, hid_t to) {
    struct names names = {0};
    bool ok = H5Aiterate2(from, H5_INDEX_CRT_ORDER, H5_ITER_INC, NULL, list_attribute, &names) >= 0;
    if (!ok) {
        names_free(&names);
        ok = hdf5_ok(H5Aiterate2(from, H5_INDEX_NAME, H5_ITER_INC, NULL, list_attribute, &names));
    }
    for (size_t k = 0; ok && k < names.count; k++) {
        const char *name = names.items[k]; /* an object with two links is visited twice */
        ok = is_scale_link(name) || H5Aexists(to, name) > 0 || copy_attribute(copy, from, to, name);
    }
    names_free(&names);
    return ok;
}

/* MATLAB's cell arrays are datasets of references. */
static bool copy_references(const struct copy *copy, hid_t from, hid_t to) {
    hid_t type = H5Dget_type(from);
    if (H5Tdetect_class(type, H5T_REFERENCE) <= 0) {
        return hdf5_ok(H5Tclose(type));
    }
    struct values values = make_values(type, H5Dget_space(from));
    bool ok = hdf5_ok(H5Dread(from, values.type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data));
    if (ok) {
        redirect(copy, values.type, values.data, values.count);
        ok = hdf5_ok(H5Dwrite(to, values.type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data));
    }
    free_values(&values);
    return ok;
}

static bool copy_scales(struct copy *copy, hid_t from, hid_t to) {
    hobj_ref_t scales[H5S_MAX_RANK];
    size_t rank = read_scales(from, scales);
    for (size_t k = 0; k < rank; k++) {
        scales[k] = copy_of(copy, scales[k]);
    }
    note_scale(&copy->scales, to);
    return attach_scales(&copy->scales, to, scales, rank);
}

static bool complete_object(struct copy *copy, hid_t from, hid_t to) {
    return copy_attributes(copy, from, to) &&
           (H5Iget_type(from) != H5I_DATASET ||
            (copy_references(copy, from, to) && copy_scales(copy, from, to)));
}

static bool note_object(struct copy *copy, hid_t from, hid_t to) {
    copy->objects = make_room(copy->objects, copy->count, sizeof *copy->objects);
    copy->objects[copy->count++] =
        (struct copied_object){reference_to(from, "."), reference_to(to, ".")};
    return true;
}

static herr_t list_hard_link(hid_t group, const char *name, const H5L_info_t *link, void *names) {
    (void)group;
    if (link->type == H5L_TYPE_HARD) {
        names_add(names, name);
    }
    return 0;
}

typedef bool visitor(struct copy *copy, hid_t from, hid_t to);

/* Visits an object and its copy, and each pair below them. */
static bool visit_tree(struct copy *copy, const char *name, const char *new_name, visitor *visit) {
    hid_t top = H5Oopen(copy->from, name, H5P_DEFAULT);
    hid_t new_top = H5Oopen(copy->to, new_name, H5P_DEFAULT);
    struct names paths = {0};
    names_add(&paths, ".");
    bool ok = hdf5_ok(top) && hdf5_ok(new_top) &&
              (H5Iget_type(new_top) != H5I_GROUP ||
               hdf5_ok(H5Lvisit(new_top, H5_INDEX_NAME, H5_ITER_INC, list_hard_link, &paths)));
    for (size_t k = 0; ok && k < paths.count; k++) {
        hid_t from = H5Oopen(top, paths.items[k], H5P_DEFAULT);
        hid_t to = H5Oopen(new_top, paths.items[k], H5P_DEFAULT);
        ok = hdf5_ok(from) && hdf5_ok(to) && visit(copy, from, to);
        (void)H5Oclose(from);
        (void)H5Oclose(to);
    }
    names_free(&paths);
    (void)H5Oclose(top);
    (void)H5Oclose(new_top);
    return ok;
}

static bool copy_values(hid_t from, hid_t to, hid_t type, hid_t space) {
    enum { RUN_VALUES = 4096 };
    size_t count = (size_t)H5Sget_simple_extent_npoints(space);
    size_t rank = (size_t)H5Sget_simple_extent_ndims(space);
    bool ok = true;
    for (size_t first = 0; ok && first < count; first += RUN_VALUES) {
        hsize_t length = smaller(count - first, RUN_VALUES);
        struct values values = make_values(H5Tcopy(type), H5Screate_simple(1, &length, NULL));
        struct cell_run run = {rank, first, length, values.type};
        ok = read_cells(from, run, values.data) && write_cells(to, run, values.data);
        free_values(&values);
    }
    return ok;
}

/* H5Ocopy leaves the fill value of strings, which netCDF sets, pointing into the old file. */
static bool renew_strings(struct copy *copy, hid_t from, hid_t to) {
    if (H5Iget_type(from) != H5I_DATASET) {
        return true;
    }
    hid_t type = H5Dget_type(from);
    hid_t space = H5Dget_space(from);
    hid_t creation = H5Dget_create_plist(from);
    H5D_fill_value_t fill = H5D_FILL_VALUE_DEFAULT;
    char path[PATH_MAX];
    bool ok = true;
    if (H5Tis_variable_str(type) > 0 && H5Pfill_value_defined(creation, &fill) >= 0 &&
        fill == H5D_FILL_VALUE_USER_DEFINED && H5Iget_name(to, path, sizeof path) < PATH_MAX) {
        ok = hdf5_ok(H5Ldelete(copy->to, path, H5P_DEFAULT));
        hid_t fresh = H5Dcreate2(copy->to, path, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
        ok = ok && hdf5_ok(fresh) && copy_values(from, fresh, type, space);
        (void)H5Dclose(fresh);
    }
    (void)H5Pclose(creation);
    (void)H5Sclose(space);
    (void)H5Tclose(type);
    return ok;
}

static bool copy_bare(struct copy *copy, const char *name, const char *new_name) {
    hid_t how = H5Pcreate(H5P_OBJECT_COPY);
    (void)H5Pset_copy_object(how, H5O_COPY_WITHOUT_ATTR_FLAG);
    bool ok = hdf5_ok(H5Ocopy(copy->from, name, copy->to, new_name, how, H5P_DEFAULT));
    (void)H5Pclose(how);
    return ok && visit_tree(copy, name, new_name, renew_strings) &&
           visit_tree(copy, name, new_name, note_object);
}

static bool fail_to_copy(const char *name) {
    locate_failure("the copy of \"%.80s\"", name);
    return false;
}

bool copy_objects(struct copy *copy, const struct names *names, const struct names *new_names) {
    for (size_t k = 0; k < names->count; k++) {
        if (!copy_bare(copy, names->items[k], new_names->items[k])) {
            return fail_to_copy(names->items[k]);
        }
    }
    if (copy->count) {
        qsort(copy->objects, copy->count, sizeof *copy->objects, by_original);
    }
    for (size_t k = 0; k < names->count; k++) {
        if (!visit_tree(copy, names->items[k], new_names->items[k], complete_object)) {
            return fail_to_copy(names->items[k]);
        }
    }
    return true;
}

void free_copy(struct copy *copy) {
    free(copy->objects);
    free(copy->scales.uses);
}
