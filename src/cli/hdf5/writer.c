/* Results as HDF5. The first process lays the file out alone. Then every process opens it, and
 * writes its own cells whenever it has them. */
#include "cli/report.h"
#include "cli/results/output_file.h"
#include "cli/team.h"
#include "layout.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct hdf5_writer {
    hid_t file;
    hid_t *datasets; /* the fields, the status, then the text columns */
    size_t count;
    char folder[PATH_MAX]; /* of the draft, for several ranks; else empty */
};

/* MPI-IO gets the draft's bare name: Open MPI aborts on a long path, and ROMIO takes what comes
 * before a colon for a file system. Returns the folder to come back to, or -1. */
static int enter_folder(const struct hdf5_writer *writer) {
    int before = *writer->folder ? open(".", O_RDONLY) : -1;
    if (before >= 0 && chdir(writer->folder) != 0) {
        (void)close(before);
        return -1;
    }
    return before;
}

static bool leave_folder(int before) {
    bool ok = before < 0 || fchdir(before) == 0 || fail(EXIT_FILE, "%s", strerror(errno));
    if (before >= 0) {
        (void)close(before);
    }
    return ok;
}

/* Says which file a new failure is about. */
static bool checked(const struct results *results, bool ok) {
    if (!ok) {
        locate_failure("cannot write %s", results->options->output_path);
    }
    return ok;
}

static bool grow(hid_t dataset, size_t cells) {
    hsize_t shape[H5S_MAX_RANK];
    hid_t space = H5Dget_space(dataset);
    (void)H5Sget_simple_extent_dims(space, shape, NULL);
    (void)H5Sclose(space);
    shape[0] = cells;
    return hdf5_ok(H5Dset_extent(dataset, shape));
}

static bool put(const struct results *results, size_t index, const struct chunk *chunk, hid_t type,
                const void *values) {
    const struct hdf5_writer *writer = results->writer;
    hid_t dataset = writer->datasets[index];
    struct cell_run run = {results->grid.rank, chunk->first, chunk->cells, type};
    return (results->grid.is_known || grow(dataset, chunk->first + chunk->cells)) &&
           write_cells(dataset, run, values);
}

static bool put_texts(const struct results *results, const struct chunk *chunk) {
    const struct hdf5_writer *writer = results->writer;
    size_t first = results->field_count + 1;
    size_t columns = writer->count - first;
    const char **texts = allocate(columns ? chunk->cells : 0, sizeof *texts);
    hid_t type = string_type();
    bool ok = true;
    for (size_t k = 0; ok && k < columns; k++) {
        for (size_t cell = 0; cell < chunk->cells; cell++) {
            texts[cell] = chunk->texts.data + chunk->text_at[cell * columns + k];
        }
        ok = put(results, first + k, chunk, type, texts);
    }
    (void)H5Tclose(type);
    free(texts);
    return ok;
}

static bool write_chunk(struct results *results, const struct chunk *chunk, size_t from,
                        size_t to) {
    bool ok = from > 0 || put_texts(results, chunk);
    for (size_t k = from; ok && k < to; k++) {
        const struct field *field = &results->fields[k];
        ok = field->is_uniform || put(results, k, chunk, H5T_NATIVE_DOUBLE, field->data);
    }
    if (ok && to == results->field_count) {
        ok = put(results, to, chunk, H5T_NATIVE_UINT8, chunk->status);
    }
    return checked(results, ok);
}

static void close_writer(struct results *results) {
    struct hdf5_writer *writer = results->writer;
    bool had_failed = failure_code();
    bool ok = true;
    for (size_t k = 0; k < writer->count; k++) {
        ok &= hdf5_ok(H5Dclose(writer->datasets[k]));
    }
    int before = enter_folder(writer);
    ok &= writer->file < 0 || hdf5_ok(H5Fclose(writer->file));
    ok &= leave_folder(before);
    (void)checked(results, ok || had_failed);
    if (team_is_well()) {
        (void)end_draft(results->options->output_path);
    }
    remove_draft();
    free(writer->datasets);
    free(writer);
}

static bool open_draft(const struct results *results, const char *draft) {
    struct hdf5_writer *writer = results->writer;
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    (void)H5Pset_cache(access, 0, 0, 0, 0); /* each value is written once */
#ifdef FUGAX_MPI
    if (team_size() > 1) {
        (void)H5Pset_fapl_mpio(access, MPI_COMM_WORLD, MPI_INFO_NULL);
    }
#endif
    const char *slash = strrchr(draft, '/');
    if (team_size() > 1 && slash) {
        memcpy(writer->folder, draft, (size_t)(slash + 1 - draft));
    }
    int before = enter_folder(writer);
    writer->file = H5Fopen(before >= 0 && slash ? slash + 1 : draft, H5F_ACC_RDWR, access);
    bool ok = hdf5_ok(writer->file);
    ok &= leave_folder(before);
    (void)H5Pclose(access);
    size_t fields = results->field_count;
    size_t texts =
        results->states && !results->states->passes_objects ? results->text_names.count : 0;
    writer->datasets = allocate(fields + 1 + texts, sizeof *writer->datasets);
    for (size_t k = 0; ok && k < fields + 1 + texts; k++) {
        const char *name = k < fields    ? results->fields[k].name
                           : k == fields ? "status"
                                         : results->text_names.items[k - fields - 1];
        writer->datasets[k] = H5Dopen2(writer->file, name, H5P_DEFAULT);
        ok = hdf5_ok(writer->datasets[k]);
        writer->count += ok;
    }
    return ok;
}

bool open_hdf5_results(struct results *results) {
    const char *path = results->options->output_path;
    struct hdf5_writer *writer = allocate(1, sizeof *writer);
    writer->file = H5I_INVALID_HID;
    results->writer = writer;
    results->write = write_chunk;
    results->close = close_writer;
    hdf5_start();

    char draft[PATH_MAX] = "";
    const char *started = team_rank() == 0 ? start_draft(path) : NULL;
    if (started && checked(results, lay_out_file(results, started)) && reserve_draft(path)) {
        (void)snprintf(draft, sizeof draft, "%s", started);
    }
    team_share(draft, sizeof draft);
    if (*draft && access(draft, W_OK) != 0) {
        record_failure(
            EXIT_FILE,
            "cannot write %s: rank %zu has no access to it; all ranks must share its folder", path,
            team_rank());
    }
    return team_is_well() && checked(results, open_draft(results, draft));
}
