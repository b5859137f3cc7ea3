/* From finished rows, in the transform's order, to the caller's layout. */
#ifndef LFFT_SPECTRUM_ROW_STORE_H
#define LFFT_SPECTRUM_ROW_STORE_H

#include "spectrum/steps.h"

#include <string.h>

/* Rows on their way out. Where they go to columns, a band of them is held and then transposed. */
typedef struct {
    char *out;
    size_t next, end; /* rows of `out` */
    char *held;
    size_t held_rows;
} row_writer;

LFFT_INLINE size_t held_pitch(const lfft_spectrum_plan *plan) {
    return plan->padded_bins * plan->out.element;
}

/* Copies a row so that it starts with the lowest bin. */
static void copy_rotated(const lfft_spectrum_plan *plan, char *to, ptrdiff_t stride,
                         const void *row) {
    const size_t bytes = plan->out.element, lowest = plan->blocks.lowest_bin;
    const size_t upper = plan->out.length - lowest;
    copy_elements(to, stride, (const char *)row + lowest * bytes, (ptrdiff_t)bytes, upper, bytes);
    if (lowest != 0) {
        copy_elements(to + (ptrdiff_t)upper * stride, stride, row, (ptrdiff_t)bytes, lowest, bytes);
    }
}

/* Each piece of bins goes to all the columns at once, so that a line is visited only once. */
LFFT_INLINE void store_columns(const lfft_spectrum_plan *plan, char *to, const char *held,
                               size_t rows, int parts) {
    const int width = parts == 1 ? VEC_REAL_PIECE : VEC_PAIR_PIECE;
    const ptrdiff_t bins = (ptrdiff_t)plan->out.length, stride = plan->out.stride;
    const ptrdiff_t pitch = (ptrdiff_t)held_pitch(plan);
    for (ptrdiff_t k = 0; k < bins; k += width) {
        for (size_t done = 0; done < rows * parts; done += VEC_LANES) {
            const int lanes = (int)lfft_least(rows * parts - done, VEC_LANES);
            vec piece[VEC_REAL_PIECE];
            (parts == 1 ? vec_load_real_rows
                        : vec_load_pair_rows)(piece, width, held + done / parts * pitch, pitch, k);
#pragma GCC unroll 8
            for (int i = 0; i < width; i++) {
                if (k + i < bins) {
                    vec_store_first((real *)(to + (k + i) * stride) + done, piece[i], lanes);
                }
            }
        }
    }
}

static void write_row(const lfft_spectrum_plan *plan, row_writer *writer, const real *row) {
    const size_t place = writer->next++;
    if (!plan->blocks.holds_rows) {
        copy_rotated(plan, writer->out + lfft_side_offset(&plan->out, place), plan->out.stride,
                     row);
        return;
    }
    copy_rotated(plan, writer->held + writer->held_rows++ * held_pitch(plan),
                 (ptrdiff_t)plan->out.element, row);
    if (writer->held_rows == BAND_FRAMES || writer->next == writer->end ||
        lfft_side_run(&plan->out, place) == 1) {
        char *to = writer->out + lfft_side_offset(&plan->out, writer->next - writer->held_rows);
        if (plan->output == LFFT_OUTPUT_COMPLEX) {
            store_columns(plan, to, writer->held, writer->held_rows, 2);
        } else {
            store_columns(plan, to, writer->held, writer->held_rows, 1);
        }
        writer->held_rows = 0;
    }
}

#endif
