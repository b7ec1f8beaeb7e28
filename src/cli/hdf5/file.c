#include "file.h"

#include "cli/report.h"
#include "cli/results/results.h"

#include <stdlib.h>
#include <string.h>

const char *hdf5_version(void) {
    return strrchr(H5_VERS_INFO, ' ') + 1;
}

void hdf5_start(void) {
    (void)H5dont_atexit(); /* its clean-up crashes on a file that could not be closed */
    (void)H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

static herr_t record_cause(unsigned depth, const H5E_error2_t *error, void *unused) {
    static const char system_cause[] = "error message = '";
    const char *cause = strstr(error->desc, system_cause);
    (void)depth;
    (void)unused;
    if (cause) {
        cause += strlen(system_cause);
        record_failure(EXIT_FILE, "%.*s", (int)strcspn(cause, "'"), cause);
    } else if (error->maj_num != H5E_PLUGIN) { /* the next one names the missing filter */
        record_failure(EXIT_FILE, "%s", error->desc);
    }
    return 0;
}

bool hdf5_ok(int64_t result) {
    if (result >= 0) {
        return true;
    }
    (void)H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, record_cause, NULL);
    return fail(EXIT_FILE, "the HDF5 library reports an error");
}

hid_t string_type(void) {
    hid_t type = H5Tcopy(H5T_C_S1);
    (void)H5Tset_size(type, H5T_VARIABLE);
    (void)H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

void take_strings(hid_t type, void *strings, size_t count, struct names *list) {
    bool is_variable = H5Tis_variable_str(type) > 0;
    size_t size = H5Tget_size(type);
    struct text text = {0};
    for (size_t k = 0; k < count; k++) {
        text.length = 0;
        if (is_variable) {
            char *string = ((char **)strings)[k];
            text_add(&text, string ? string : "");
            (void)H5free_memory(string);
        } else {
            text_add_bytes(&text, (char *)strings + k * size, size);
        }
        names_add(list, trim(text.data));
    }
    free(text.data);
}

static bool read_strings(hid_t attribute, const char *name, struct names *list) {
    hid_t type = H5Aget_type(attribute);
    hid_t space = H5Aget_space(attribute);
    hssize_t count = H5Sget_simple_extent_npoints(space);
    bool ok = hdf5_ok(count) && (H5Tget_class(type) == H5T_STRING || count == 0 ||
                                 fail(EXIT_FILE, "the attribute \"%s\" is not text", name));
    if (ok && count) {
        void *strings = allocate((size_t)count, H5Tget_size(type));
        ok = hdf5_ok(H5Aread(attribute, type, strings));
        take_strings(type, strings, ok ? (size_t)count : 0, list);
        free(strings);
    }
    (void)H5Sclose(space);
    (void)H5Tclose(type);
    return ok;
}

bool read_text_attribute(hid_t object, const char *name, struct names *list) {
    htri_t exists = H5Aexists(object, name);
    if (exists <= 0) {
        return hdf5_ok(exists);
    }
    hid_t attribute = H5Aopen(object, name, H5P_DEFAULT);
    bool ok = hdf5_ok(attribute) && read_strings(attribute, name, list);
    (void)H5Aclose(attribute);
    return ok;
}

bool put_attribute(hid_t object, const char *name, hid_t type, hid_t space, const void *values) {
    hid_t attribute = H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    bool ok = hdf5_ok(attribute) && hdf5_ok(H5Awrite(attribute, type, values));
    (void)H5Aclose(attribute);
    (void)H5Sclose(space);
    return ok;
}

bool has_text_attribute(hid_t object, const char *name, const char *start) {
    struct names texts = {0};
    bool had_failed = failure_code();
    if (!read_text_attribute(object, name, &texts) && !had_failed) {
        clear_failure();
    }
    bool found = texts.count && !strncmp(texts.items[0], start, strlen(start));
    names_free(&texts);
    return found;
}

size_t read_number_attribute(hid_t object, const char *name, double *values, size_t room) {
    if (H5Aexists(object, name) <= 0) {
        return 0;
    }
    hid_t attribute = H5Aopen(object, name, H5P_DEFAULT);
    hid_t space = H5Aget_space(attribute);
    hssize_t count = H5Sget_simple_extent_npoints(space);
    bool ok =
        count > 0 && (size_t)count <= room && H5Aread(attribute, H5T_NATIVE_DOUBLE, values) >= 0;
    (void)H5Sclose(space);
    (void)H5Aclose(attribute);
    return ok ? (size_t)count : 0;
}

hobj_ref_t reference_to(hid_t place, const char *path) {
    hobj_ref_t reference = 0;
    return H5Rcreate(&reference, place, path, H5R_OBJECT, -1) >= 0 ? reference : 0;
}

/* Selects the largest box of cells that starts the run, and returns how many it has. Any run is
 * fewer boxes than twice the grid's rank. `box` gets the selection's shape. */
static size_t select_box(hid_t space, const struct cell_run *run, hsize_t box[H5S_MAX_RANK]) {
    hsize_t start[H5S_MAX_RANK] = {0};
    (void)H5Sget_simple_extent_dims(space, box, NULL);
    size_t cells = 1;
    size_t index = run->first;
    bool can_grow = true;
    for (size_t k = run->grid_rank; k-- > 0;) {
        size_t length = box[k];
        start[k] = index % length;
        index /= length;
        box[k] = can_grow ? smaller(length - start[k], run->cells / cells) : 1;
        cells *= box[k];
        can_grow &= box[k] == length;
    }
    if (run->grid_rank) {
        (void)H5Sselect_hyperslab(space, H5S_SELECT_SET, start, NULL, box, NULL);
    }
    return cells;
}

static bool transfer(hid_t dataset, struct cell_run run, char *into, const char *from) {
    hid_t space = H5Dget_space(dataset);
    hid_t type = run.memory_type;
    bool ok = hdf5_ok(space);
    for (size_t offset = 0; ok && run.cells;) {
        hsize_t box[H5S_MAX_RANK];
        size_t cells = select_box(space, &run, box);
        hid_t memory = H5Screate_simple(H5Sget_simple_extent_ndims(space), box, NULL);
        ok = hdf5_ok(into ? H5Dread(dataset, type, memory, space, H5P_DEFAULT, into + offset)
                          : H5Dwrite(dataset, type, memory, space, H5P_DEFAULT, from + offset));
        offset += (size_t)H5Sget_select_npoints(space) * H5Tget_size(type);
        (void)H5Sclose(memory);
        run.first += cells;
        run.cells -= cells;
    }
    (void)H5Sclose(space);
    return ok;
}

bool read_cells(hid_t dataset, struct cell_run run, void *memory) {
    return transfer(dataset, run, memory, NULL);
}

bool write_cells(hid_t dataset, struct cell_run run, const void *memory) {
    return transfer(dataset, run, NULL, memory);
}
