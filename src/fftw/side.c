#include "side.h"

#include <stdlib.h>
#include <string.h>

static const ptrdiff_t MOST_BYTES = (ptrdiff_t)1 << 56;

static lfft_fftw_side side_of(const lfft_problem *problem, bool output) {
    const bool real = lfft_problem_has_real_side(problem, output);
    const ptrdiff_t scalar = (ptrdiff_t)lfft_problem_scalar_size(problem);
    lfft_fftw_side side = {.arrays = problem->split && !real ? 2 : 1,
                           .element = problem->split || real ? scalar : 2 * scalar,
                           .count = lfft_problem_axis_count(problem)};
    const fftw_iodim64 *axes = lfft_problem_axes(problem);
    for (int i = 0; i < side.count; i++) {
        side.axes[i].n = axes[i].n;
        side.axes[i].stride = output ? axes[i].os : axes[i].is;
    }
    if (lfft_problem_is_real(problem) && !real && problem->rank > 0) {
        side.axes[side.count - 1].n = side.axes[side.count - 1].n / 2 + 1;
    }
    return side;
}

lfft_fftw_side lfft_input_of(const lfft_problem *problem) {
    return side_of(problem, false);
}

lfft_fftw_side lfft_output_of(const lfft_problem *problem) {
    return side_of(problem, true);
}

static bool multiply(ptrdiff_t *value, ptrdiff_t factor) {
    return !__builtin_mul_overflow(*value, factor, value) && *value > -MOST_BYTES &&
           *value < MOST_BYTES;
}

bool lfft_side_measure(const lfft_fftw_side *side, lfft_side_span *extent) {
    *extent = (lfft_side_span){.size = side->element};
    ptrdiff_t bytes = side->element;
    for (int i = 0; i < side->count; i++) {
        ptrdiff_t reach = side->axes[i].stride;
        if (!multiply(&bytes, side->axes[i].n) ||
            !multiply(&reach, (side->axes[i].n - 1) * side->element)) {
            return false;
        }
        extent->size += reach < 0 ? -reach : reach;
        extent->origin += reach < 0 ? -reach : 0;
    }
    return true;
}

bool lfft_side_repeats(const lfft_fftw_side *side) {
    for (int i = 0; i < side->count; i++) {
        if (side->axes[i].stride == 0) {
            return true;
        }
    }
    return false;
}

bool lfft_side_nests(const lfft_fftw_side *side) {
    for (int i = 0; i < side->count; i++) {
        const ptrdiff_t step = labs(side->axes[i].stride);
        ptrdiff_t reach = 0;
        for (int k = 0; k < side->count; k++) {
            const ptrdiff_t other = labs(side->axes[k].stride);
            reach += k != i && other <= step ? other * (side->axes[k].n - 1) : 0;
        }
        if (side->axes[i].n > 1 && step <= reach) {
            return false;
        }
    }
    return true;
}

lfft_fftw_side lfft_side_packed(const lfft_fftw_side *side) {
    lfft_fftw_side packed = *side;
    ptrdiff_t stride = 1;
    for (int i = side->count - 1; i >= 0; i--) {
        packed.axes[i].stride = stride;
        stride *= side->axes[i].n;
    }
    return packed;
}

static inline void copy_each(char *to, ptrdiff_t to_step, const char *from, ptrdiff_t from_step,
                             ptrdiff_t count, size_t bytes) {
    for (ptrdiff_t i = 0; i < count; i++) {
        memcpy(to + i * to_step, from + i * from_step, bytes);
    }
}

/* A constant size makes each copy one move. */
static void copy_line(char *to, ptrdiff_t to_step, const char *from, ptrdiff_t from_step,
                      ptrdiff_t count, ptrdiff_t element) {
    if (to_step == element && from_step == element) {
        memcpy(to, from, (size_t)(count * element));
    } else if (element == sizeof(float)) {
        copy_each(to, to_step, from, from_step, count, sizeof(float));
    } else if (element == sizeof(double)) {
        copy_each(to, to_step, from, from_step, count, sizeof(double));
    } else {
        copy_each(to, to_step, from, from_step, count, 2 * sizeof(double));
    }
}

static void copy_from_axis(int axis, char *to, const lfft_fftw_side *to_side, const char *from,
                           const lfft_fftw_side *from_side) {
    const ptrdiff_t element = to_side->element;
    if (axis + 1 == to_side->count) {
        copy_line(to, to_side->axes[axis].stride * element, from,
                  from_side->axes[axis].stride * element, to_side->axes[axis].n, element);
        return;
    }
    for (ptrdiff_t i = 0; i < to_side->axes[axis].n; i++) {
        copy_from_axis(axis + 1, to + i * to_side->axes[axis].stride * element, to_side,
                       from + i * from_side->axes[axis].stride * element, from_side);
    }
}

void lfft_side_copy(char *to, const lfft_fftw_side *to_side, const char *from,
                    const lfft_fftw_side *from_side) {
    if (to_side->count == 0) {
        memcpy(to, from, (size_t)to_side->element);
    } else {
        copy_from_axis(0, to, to_side, from, from_side);
    }
}
