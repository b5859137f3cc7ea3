/* The C side of test_types.f90: each public struct with its fields numbered in order. */
#include <lfft/grid.h>

typedef struct {
    size_t sizes[6];
    lfft_spec spec;
    lfft_plan_info plan;
    lfft_machine_info machine;
    lfft_axis axis;
    lfft_grid_spec grid;
} numbered_structs;

static const numbered_structs numbered = {
    {sizeof(lfft_layout), sizeof(lfft_spec), sizeof(lfft_plan_info), sizeof(lfft_machine_info),
     sizeof(lfft_axis), sizeof(lfft_grid_spec)},
    {1, 2, 3, {4, 5, 6, 7}, {8, 9, 10, 11}, 12, 13, 14, 15, true, {16, [7] = 17}},
    {1, 2, "12x5", {3, [7] = 4}},
    {1, 2, 3, 4, 5, 6, 7, 8, {9, [7] = 10}},
    {1, 2, 3, true, 4},
    {0, NULL, 1, 2, 3, 4, 5, true, 0, true, {6, [14] = 7}},
};

const numbered_structs *numbered_address(void);
const numbered_structs *numbered_address(void) {
    return &numbered;
}
