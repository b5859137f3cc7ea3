#include "transform/harness/layouts.h"

static lfft_layout named_layout(layout_name name, ptrdiff_t length, ptrdiff_t count) {
    const lfft_layout layouts[LAYOUT_NAMES] = {
        [ROWS] = {0},
        [COLUMNS] = {.stride = count, .dist = 1},
        [ROWS_WITH_GAPS] = {.dist = length + 3},
        [COLUMNS_WITH_GAPS] = {.stride = count + 5, .dist = 1},
        [TILES] = {.stride = 16, .dist = 1, .group = 16},
        [CUBE_MIDDLE] = {.stride = 21, .dist = 1, .group = 19, .group_dist = 21 * length + 2},
        [ROW_GROUPS] = {.group = 11, .group_dist = 11 * length + 7},
        [STRIDED] = {.stride = 3},
        [REVERSED_ROWS] = {.stride = -1},
        [REVERSED_COLUMNS] = {.stride = -count, .dist = -1},
    };
    return layouts[name];
}

lfft_spec with_layouts(const lfft_spec *spec, layout_name in, layout_name out, size_t count) {
    lfft_spec result = *spec;
    result.in = named_layout(in, (ptrdiff_t)side_length(spec, INPUT), (ptrdiff_t)count);
    result.out = named_layout(out, (ptrdiff_t)side_length(spec, OUTPUT), (ptrdiff_t)count);
    return result;
}

lfft_spec with_padded_rows(const lfft_spec *spec, size_t gap) {
    size_t scalars = 2 * ((is_complex(spec) ? spec->n : spec->n / 2 + 1) + gap);
    lfft_spec result = *spec;
    result.in = (lfft_layout){.dist = (ptrdiff_t)(scalars / side_parts(spec, INPUT))};
    result.out = (lfft_layout){.dist = (ptrdiff_t)(scalars / side_parts(spec, OUTPUT))};
    return result;
}
