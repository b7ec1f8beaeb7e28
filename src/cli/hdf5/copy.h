/* Copies objects from one HDF5 file to another, with their attributes, the references between them
 * and the dimensions that netCDF gives them. */
#ifndef FUGAX_CLI_HDF5_COPY_H
#define FUGAX_CLI_HDF5_COPY_H

#include "scales.h"

/* Set the two files and zero the rest to start. Call free_copy at the end. */
struct copy {
    hid_t from;
    hid_t to;
    struct copied_object *objects;
    size_t count;
    struct scales scales; /* of the file `to` */
};

/* Copies the objects at the root that are called `names`, and calls them `new_names`. */
bool copy_objects(struct copy *copy, const struct names *names, const struct names *new_names);

/* The reference to an object's copy, or 0 if it has none. */
hobj_ref_t copy_of(const struct copy *copy, hobj_ref_t original);

void free_copy(struct copy *copy);

#endif
