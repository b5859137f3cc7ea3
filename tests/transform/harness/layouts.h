/* The layouts that users have, by name. */
#ifndef LFFT_TESTS_TRANSFORM_LAYOUTS_H
#define LFFT_TESTS_TRANSFORM_LAYOUTS_H

#include "transform/harness/specs.h"

typedef enum {
    ROWS,
    COLUMNS,
    ROWS_WITH_GAPS,
    COLUMNS_WITH_GAPS,
    TILES,       /* packed groups of 16 columns */
    CUBE_MIDDLE, /* groups of 19 columns, with gaps */
    ROW_GROUPS,
    STRIDED,
    REVERSED_ROWS,
    REVERSED_COLUMNS,
    LAYOUT_NAMES
} layout_name;

/* The spec with those layouts, for up to `count` signals. */
lfft_spec with_layouts(const lfft_spec *spec, layout_name in, layout_name out, size_t count);

/* Rows that can be transformed in place, `gap` complex elements apart. */
lfft_spec with_padded_rows(const lfft_spec *spec, size_t gap);

#endif
