#include "spectrum/batch.h"
#include "spectrum/calls.h"

size_t lfft_spectrum_rows(const lfft_spectrum_plan *plan, size_t frames) {
    return plan == NULL || frames == 0 ? 0 : (frames - 1) / plan->frames_per_row + 1;
}

static size_t write_all_rows(const lfft_batch *batch, const lfft_frames *in, size_t frames,
                             char *out) {
    const size_t per_row = batch->plan->frames_per_row;
    const size_t whole = frames / per_row, rest = frames % per_row;
    size_t skipped = 0;
    if (whole != 0) {
        skipped += lfft_batch_write_rows(batch, &(lfft_rows){in, 0, per_row, out, 0}, whole);
    }
    if (rest != 0) {
        const lfft_rows last = {in, frames - rest, rest, out, whole};
        skipped += lfft_batch_write_rows(batch, &last, 1);
    }
    return skipped;
}

lfft_status lfft_channels_execute(const lfft_spectrum_plan *plan, size_t frames,
                                  const void *const *in, void *out, size_t real_bytes,
                                  lfft_spectrum_counts *counts) {
    if (plan == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    if (real_bytes != plan->real_bytes) {
        return LFFT_ERROR_WRONG_PRECISION;
    }
    size_t skipped = 0;
    if (frames != 0) {
        lfft_frames *source = __builtin_alloca(plan->channels * sizeof *source);
        lfft_aim_frames(source, plan->channels, in, 0, &plan->in);
        lfft_batch batch;
        lfft_status status =
            lfft_batch_check(plan, source, frames, out, lfft_spectrum_rows(plan, frames));
        if (status == LFFT_OK) {
            status = lfft_batch_open(&batch, plan, frames);
        }
        if (status != LFFT_OK) {
            return status;
        }
        skipped = write_all_rows(&batch, source, frames, out);
        lfft_batch_close(&batch);
    }
    if (counts != NULL) {
        *counts = (lfft_spectrum_counts){frames, skipped};
    }
    return LFFT_OK;
}

lfft_status lfft_spectrum_execute(const lfft_spectrum_plan *plan, size_t frames, const void *in,
                                  float *out, lfft_spectrum_counts *counts) {
    return lfft_channels_execute(plan, frames, &in, out, sizeof *out, counts);
}

lfft_status lfft_spectrum_execute_f64(const lfft_spectrum_plan *plan, size_t frames, const void *in,
                                      double *out, lfft_spectrum_counts *counts) {
    return lfft_channels_execute(plan, frames, &in, out, sizeof *out, counts);
}
