/* Blocks of any size. A stream keeps the samples of the frame under way, the frames of the chunk
 * under way, and the total of the row under way; all else is read where the caller has it. */
#include "spectrum/batch.h"
#include "spectrum/calls.h"

#include <stdlib.h>
#include <string.h>

struct lfft_spectrum_stream {
    const lfft_spectrum_plan *plan;
    size_t hop;
    /* For each channel: samples from the next frame's start on, with room for a frame more; and
     * frames, one after another. */
    lfft_frames *carry, *staged;
    size_t carried, staged_frames;
    size_t gap; /* samples to pass over first, when the hop is longer than a frame */
    lfft_side carry_side, staged_side;
    lfft_side block_side; /* a block, as frames of one sample */
    lfft_total total;
    lfft_spectrum_counts written;
    lfft_frames given[]; /* for each channel, the part of the block that is being read */
};

/* A push or flush under way. */
typedef struct {
    lfft_batch batch;
    char *out;
    size_t rows;
} delivery;

static void resolve_sides(lfft_spectrum_stream *stream) {
    const lfft_side *in = &stream->plan->in;
    const lfft_layout frames = {.dist = (ptrdiff_t)stream->hop};
    const lfft_layout samples = {.dist = in->stride / (ptrdiff_t)in->element};
    (void)lfft_side_resolve(&stream->carry_side, &frames, in->length, in->element);
    (void)lfft_side_resolve(&stream->staged_side, &(lfft_layout){0}, in->length, in->element);
    (void)lfft_side_resolve(&stream->block_side, &samples, 1, in->element);
}

lfft_spectrum_stream *lfft_channels_stream(const lfft_spectrum_plan *plan) {
    const size_t channels = plan->channels, frame_bytes = plan->in.length * plan->in.element;
    const size_t kept = (2 + lfft_least(plan->chunk_frames, plan->frames_per_row)) * frame_bytes;
    lfft_spectrum_stream *made = malloc(sizeof *made + channels * (3 * sizeof(lfft_frames) + kept) +
                                        plan->padded_bins * sizeof(double));
    if (made == NULL) {
        return NULL;
    }
    *made = (lfft_spectrum_stream){.plan = plan,
                                   .hop = (size_t)(plan->in.dist / plan->in.stride),
                                   .carry = made->given + channels,
                                   .staged = made->given + 2 * channels,
                                   .total = {.power = (double *)(made->given + 3 * channels)}};
    const char *room = (char *)(made->total.power + plan->padded_bins);
    for (size_t c = 0; c < channels; c++, room += kept) {
        made->carry[c] = (lfft_frames){room, &made->carry_side};
        made->staged[c] = (lfft_frames){room + 2 * frame_bytes, &made->staged_side};
    }
    resolve_sides(made);
    lfft_total_clear(&made->total, plan);
    return made;
}

lfft_status lfft_spectrum_stream_create(lfft_spectrum_stream **stream,
                                        const lfft_spectrum_plan *plan) {
    if (stream != NULL) {
        *stream = NULL;
    }
    if (stream == NULL || plan == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    const lfft_side *in = &plan->in;
    if (in->stride != (ptrdiff_t)in->element || in->dist <= 0 || in->group != SIZE_MAX) {
        return LFFT_ERROR_STREAM_LAYOUT;
    }
    *stream = lfft_channels_stream(plan);
    return *stream != NULL ? LFFT_OK : LFFT_ERROR_MEMORY;
}

void lfft_spectrum_stream_destroy(lfft_spectrum_stream *stream) {
    free(stream);
}

static size_t frames_due(const lfft_spectrum_stream *stream, size_t samples) {
    const size_t wanted = stream->gap + stream->plan->in.length - stream->carried;
    return samples < wanted ? 0 : (samples - wanted) / stream->hop + 1;
}

static uint64_t frames_in_row(const lfft_spectrum_stream *stream) {
    return stream->total.counts.frames + stream->staged_frames;
}

static size_t rows_due(const lfft_spectrum_stream *stream, size_t frames) {
    const size_t per_row = stream->plan->frames_per_row;
    if (per_row == SIZE_MAX) {
        return 0;
    }
    const size_t wanted = per_row - (size_t)frames_in_row(stream);
    return frames < wanted ? 0 : (frames - wanted) / per_row + 1;
}

size_t lfft_spectrum_stream_rows(const lfft_spectrum_stream *stream, size_t samples) {
    return stream == NULL ? 0 : rows_due(stream, frames_due(stream, samples));
}

/* The frames that the row's total still lacks. */
static size_t row_wants(const lfft_spectrum_stream *stream) {
    const size_t per_row = stream->plan->frames_per_row;
    return per_row == SIZE_MAX ? SIZE_MAX : per_row - (size_t)stream->total.counts.frames;
}

/* Copies samples that lie `stride` bytes apart into a buffer of the stream's, from sample `at` on.
 */
static void keep(const lfft_spectrum_plan *plan, const lfft_frames *buffer, size_t at,
                 const char *samples, ptrdiff_t stride, size_t count) {
    const size_t bytes = plan->in.element;
    plan->chain->copy_elements((char *)buffer->base + at * bytes, (ptrdiff_t)bytes, samples, stride,
                               count, bytes);
}

static void stage(lfft_spectrum_stream *stream, const lfft_frames *frames, size_t first,
                  size_t count) {
    const lfft_side *side = frames->side;
    for (size_t frame = first; frame < first + count; frame++, stream->staged_frames++) {
        for (size_t c = 0; c < stream->plan->channels; c++) {
            keep(stream->plan, stream->staged + c, stream->staged_frames * side->length,
                 frames[c].base + lfft_side_offset(side, frame), side->stride, side->length);
        }
    }
}

static void reduce_staged(lfft_spectrum_stream *stream, const delivery *to) {
    lfft_batch_reduce(&to->batch, &stream->total, stream->staged, 0, stream->staged_frames);
    stream->staged_frames = 0;
}

static void write_total(lfft_spectrum_stream *stream, delivery *to) {
    stream->plan->chain->write_total(&stream->total, stream->plan, to->out, to->rows++);
    stream->written.frames += stream->total.counts.frames;
    stream->written.skipped += stream->total.counts.skipped;
    lfft_total_clear(&stream->total, stream->plan);
}

/* Takes some of `count` frames, in the largest step that their place in the row allows, and returns
 * how many. */
static size_t take_some(lfft_spectrum_stream *stream, delivery *to, const lfft_frames *frames,
                        size_t first, size_t count) {
    const size_t wanted = row_wants(stream), chunk = lfft_least(stream->plan->chunk_frames, wanted);
    if (frames_in_row(stream) == 0 && count >= wanted) {
        const lfft_rows rows = {frames, first, wanted, to->out, to->rows};
        const size_t whole = count / wanted;
        stream->written.skipped += lfft_batch_write_rows(&to->batch, &rows, whole);
        stream->written.frames += whole * wanted;
        to->rows += whole;
        return whole * wanted;
    }
    if (stream->staged_frames != 0 || count < chunk) {
        count = lfft_least(count, chunk - stream->staged_frames);
        stage(stream, frames, first, count);
        if (stream->staged_frames == chunk) {
            reduce_staged(stream, to);
        }
    } else {
        count = count >= wanted ? wanted : count - count % chunk;
        lfft_batch_reduce(&to->batch, &stream->total, frames, first, count);
    }
    if (row_wants(stream) == 0) {
        write_total(stream, to);
    }
    return count;
}

static void take_frames(lfft_spectrum_stream *stream, delivery *to, const lfft_frames *frames,
                        size_t count) {
    for (size_t done = 0; done < count;) {
        done += take_some(stream, to, frames, done, count - done);
    }
}

/* Copies `count` of a block's samples, from `first` on, to sample `at` of the carry. */
static void carry_over(const lfft_spectrum_stream *stream, size_t at, const void *const *block,
                       size_t first, size_t count) {
    const lfft_spectrum_plan *plan = stream->plan;
    for (size_t c = 0; c < plan->channels; c++) {
        keep(plan, stream->carry + c, at,
             (const char *)block[c] + (ptrdiff_t)first * plan->in.stride, plan->in.stride, count);
    }
}

/* Drops the carry's first samples. */
static void advance_carry(const lfft_spectrum_stream *stream, size_t samples) {
    const size_t bytes = stream->plan->in.element;
    for (size_t c = 0; samples != 0 && c < stream->plan->channels; c++) {
        char *carry = (char *)stream->carry[c].base;
        memmove(carry, carry + samples * bytes, stream->carried * bytes);
    }
}

/* Frames that start in the carry are completed there. */
static void take_block(lfft_spectrum_stream *stream, delivery *to, const void *const *block,
                       size_t samples, size_t frames) {
    const lfft_side *in = &stream->plan->in;
    const size_t hop = stream->hop, carried = stream->carried;
    const size_t straddling = lfft_least(frames, (carried + hop - 1) / hop);
    if (carried != 0) {
        carry_over(stream, carried, block, 0, lfft_least(samples, in->length));
        take_frames(stream, to, stream->carry, straddling);
    }
    /* From here on, places count from the carry's start. */
    if (frames > straddling) {
        const size_t start = stream->gap + straddling * hop;
        lfft_aim_frames(stream->given, stream->plan->channels, block,
                        (ptrdiff_t)(start - carried) * in->stride, in);
        take_frames(stream, to, stream->given, frames - straddling);
    }
    const size_t next = stream->gap + frames * hop, end = carried + samples;
    stream->gap = next > end ? next - end : 0;
    stream->carried = next < end ? end - next : 0;
    if (next < carried) {
        advance_carry(stream, next);
    } else if (next < end) {
        carry_over(stream, 0, block, next - carried, stream->carried);
    }
}

/* Scratch is taken only if the frames complete a chunk or a row. */
static lfft_status open_delivery(delivery *to, const lfft_spectrum_stream *stream, size_t frames) {
    const size_t ready = stream->staged_frames + frames;
    return ready < lfft_least(stream->plan->chunk_frames, row_wants(stream))
               ? LFFT_OK
               : lfft_batch_open(&to->batch, stream->plan, ready);
}

static lfft_status start_call(const lfft_spectrum_stream *stream, size_t real_bytes, size_t *rows) {
    if (rows != NULL) {
        *rows = 0;
    }
    if (stream == NULL || rows == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    return real_bytes == stream->plan->real_bytes ? LFFT_OK : LFFT_ERROR_WRONG_PRECISION;
}

lfft_status lfft_channels_push(lfft_spectrum_stream *stream, size_t samples, const void *const *in,
                               void *out, size_t real_bytes, size_t capacity, size_t *rows) {
    lfft_status status = start_call(stream, real_bytes, rows);
    if (status != LFFT_OK || samples == 0) {
        return status;
    }
    const size_t frames = frames_due(stream, samples), due = rows_due(stream, frames);
    lfft_aim_frames(stream->given, stream->plan->channels, in, 0, &stream->block_side);
    delivery to = {.out = out};
    status = due > capacity ? LFFT_ERROR_CAPACITY
                            : lfft_batch_check(stream->plan, stream->given, samples, out, due);
    if (status == LFFT_OK) {
        status = open_delivery(&to, stream, frames);
    }
    if (status == LFFT_OK) {
        take_block(stream, &to, in, samples, frames);
        lfft_batch_close(&to.batch);
        *rows = to.rows;
    }
    return status;
}

lfft_status lfft_spectrum_stream_push(lfft_spectrum_stream *stream, size_t samples, const void *in,
                                      float *out, size_t capacity, size_t *rows) {
    return lfft_channels_push(stream, samples, &in, out, sizeof *out, capacity, rows);
}

lfft_status lfft_spectrum_stream_push_f64(lfft_spectrum_stream *stream, size_t samples,
                                          const void *in, double *out, size_t capacity,
                                          size_t *rows) {
    return lfft_channels_push(stream, samples, &in, out, sizeof *out, capacity, rows);
}

lfft_status lfft_spectrum_stream_break(lfft_spectrum_stream *stream) {
    if (stream == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    stream->carried = stream->gap = 0;
    return LFFT_OK;
}

static lfft_status flush(lfft_spectrum_stream *stream, void *out, size_t real_bytes, size_t *rows) {
    lfft_status status = start_call(stream, real_bytes, rows);
    if (status != LFFT_OK || frames_in_row(stream) == 0) {
        return status;
    }
    delivery to = {.out = out};
    status = lfft_batch_check(stream->plan, stream->staged, 0, out, 1);
    if (status == LFFT_OK) {
        status = lfft_batch_open(&to.batch, stream->plan, stream->staged_frames);
    }
    if (status == LFFT_OK) {
        reduce_staged(stream, &to);
        write_total(stream, &to);
        lfft_batch_close(&to.batch);
        *rows = to.rows;
    }
    return status;
}

lfft_status lfft_spectrum_stream_flush(lfft_spectrum_stream *stream, float *out, size_t *rows) {
    return flush(stream, out, sizeof *out, rows);
}

lfft_status lfft_spectrum_stream_flush_f64(lfft_spectrum_stream *stream, double *out,
                                           size_t *rows) {
    return flush(stream, out, sizeof *out, rows);
}

lfft_status lfft_spectrum_stream_get_counts(const lfft_spectrum_stream *stream,
                                            lfft_spectrum_counts *counts) {
    if (stream == NULL || counts == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    *counts = stream->written;
    return LFFT_OK;
}
