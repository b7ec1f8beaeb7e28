/* Stands in for the HDF5 reader and writer in a build without that library. */
#include "cli/report.h"
#include "cli/results/results.h"

static bool refuse(const char *path) {
    return fail(EXIT_FILE, "%s: this fugax was built without HDF5; use CSV, or -Dhdf5=enabled",
                path);
}

bool open_hdf5_states(struct states *states) {
    return refuse(states->path);
}

bool open_hdf5_results(struct results *results) {
    return refuse(results->options->output_path);
}

const char *hdf5_version(void) {
    return NULL;
}
