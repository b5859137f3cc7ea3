/* The numeric forms of a result. */
#ifndef CLI_TABLES_H
#define CLI_TABLES_H

#include "outputs/axis.h"
#include "outputs/output.h"

/* Writes at the start of the file. Its length depends only on the rank, so that it can be written
 * again once the shape is known. */
bool write_npy_header(output *out, const char *dtype, const shape *dims);
uint64_t npy_header_bytes(size_t rank);

/* CSV holds only numbers and our own column names, never text from a file. */
bool write_csv_curve(output *out, const axis *columns, reals power, bool is_density);

/* A map's lines start with `lead`, which holds any columns before its own. */
bool write_csv_heading(output *out, const char *lead, const axis *rows, const axis *columns);

/* One line for each of `rows`. */
bool write_csv_rows(output *out, const char *lead, const axis *rows, size_t columns, reals power);

#endif
