/* A buffer lets the native kernel take a part of a vector, be followed by a scale or by streaming
 * stores, and visit crowded columns several lines at a time. */
#include "execute/routes.h"

#include <string.h>

/* A chunk's bytes on each side. Short chunks let streaming overlap the arithmetic, and long ones
 * give each visit to a column several lines. */
enum {
    BUFFER_BYTES = LFFT_STACK_SCRATCH_BYTES / 2,
    STREAMED_ROWS_BYTES = 1024,
    ROWS_BYTES = 4096,
    COLUMNS_BYTES = 16384,
    PREFETCH_BYTES = 4096
};

static bool is_on_rows(const lfft_plan *plan) {
    return plan->native->layout == LFFT_KERNEL_ROWS;
}

/* A span is a row, or one sample of all the columns. */
static lfft_spans spans_of(const lfft_plan *plan, const lfft_side *side, const char *start,
                           size_t count) {
    return is_on_rows(plan)
               ? (lfft_spans){(char *)start, side->dist, count, side->length * side->element}
               : (lfft_spans){(char *)start, side->stride, side->length, count * side->element};
}

/* Where a side's signals lie in a buffer. */
typedef struct {
    ptrdiff_t pitch, step, array;
} staging;

static staging staging_of(const lfft_plan *plan, const lfft_side *side, size_t count) {
    if (is_on_rows(plan)) {
        const size_t pitch =
            lfft_round_up(side->length * side->element, lfft_vector_bytes(plan->backend));
        return (staging){(ptrdiff_t)pitch, (ptrdiff_t)(plan->lanes * pitch), 0};
    }
    const size_t pitch = lfft_round_up(count, plan->lanes) * side->element;
    return (staging){(ptrdiff_t)pitch, (ptrdiff_t)(plan->lanes * side->element),
                     (ptrdiff_t)(side->length * pitch)};
}

/* Lanes past the last signal get zeros, which raise no floating-point exception. */
static void read_in(const lfft_plan *plan, const lfft_run *chunk, char *buffer,
                    lfft_kernel_args *args) {
    const staging s = staging_of(plan, &plan->in, chunk->count);
    args->in_pitch = s.pitch;
    args->in_step = s.step;
    for (int array = 0; array < plan->in_arrays; array++) {
        const lfft_spans from = spans_of(plan, &plan->in, chunk->buffers.in[array], chunk->count);
        plan->backend->read_spans(&from, buffer + array * s.array, s.pitch);
        args->in[array] = buffer + array * s.array;
    }
    if (is_on_rows(plan)) {
        const size_t spare = lfft_round_up(chunk->count, plan->lanes) - chunk->count;
        memset(buffer + chunk->count * s.pitch, 0, spare * s.pitch);
    }
}

/* `following` is the number of signals in the next chunk. */
static void run_chunk(const lfft_plan *plan, const lfft_run *chunk, size_t following,
                      char buffers[2][BUFFER_BYTES]) {
    lfft_kernel_args args = lfft_native_args(plan, chunk);
    const bool partial = args.vectors * plan->lanes < chunk->count;
    args.vectors += partial;
    if (partial || plan->crowded) {
        read_in(plan, chunk, buffers[0], &args);
    }
    /* Sides of the same shape share a buffer, and so need half the cache. */
    char *buffer = buffers[plan->native->kind == LFFT_KERNEL_C2C ? 0 : 1];
    const staging s = staging_of(plan, &plan->out, chunk->count);
    args.out_pitch = s.pitch;
    args.out_step = s.step;
    args.out[0] = buffer;
    args.out[1] = buffer + s.array;
    plan->native->run(&args);

    for (int array = 0; array < plan->out_arrays; array++) {
        lfft_write write = {.to =
                                spans_of(plan, &plan->out, chunk->buffers.out[array], chunk->count),
                            .from = args.out[array],
                            .from_pitch = s.pitch,
                            .scale = plan->scale,
                            .stream = chunk->stream};
        if (chunk->stream && following > 0 && array < plan->in_arrays) {
            const char *next = chunk->buffers.in[array] + (ptrdiff_t)chunk->count * plan->in.dist;
            write.ahead = spans_of(plan, &plan->in, next, following);
        }
        plan->backend->write_spans(&write);
    }
}

/* The signals in a chunk of about so many bytes: a multiple of `grain`. */
static size_t chunk_width(const lfft_plan *plan, size_t bytes, size_t grain) {
    return lfft_round_up((2 * bytes + plan->signal_bytes - 1) / plan->signal_bytes, grain);
}

/* Rows with no gaps stream out as one span. What a chunk leaves of its last line waits in front of
 * the next chunk, so that only the run's two ends go through the cache. Returns the rows done. */
static size_t stream_dense_rows(const lfft_plan *plan, const lfft_run *run, char *buffer) {
    const size_t width = chunk_width(plan, STREAMED_ROWS_BYTES, plan->lanes);
    const size_t bytes = width * (size_t)plan->out.dist;
    const size_t chunks = run->count / width;
    const size_t lead = PREFETCH_BYTES / bytes + 1;
    const ptrdiff_t advance = (ptrdiff_t)width * plan->in.dist;
    const lfft_run first = lfft_run_slice(plan, run, 0, width);
    lfft_kernel_args args = lfft_native_args(plan, &first);
    args.out[0] = buffer + LFFT_LINE_BYTES;
    lfft_write write = {
        .to = {.start = run->buffers.out[0], .count = 1}, .scale = plan->scale, .stream = true};
    size_t waiting = 0;
    for (size_t chunk = 0; chunk < chunks; chunk++, args.in[0] += advance) {
        plan->native->run(&args);
        write.from = args.out[0] - waiting;
        write.to.bytes = waiting + bytes;
        waiting =
            chunk + 1 < chunks ? ((uintptr_t)write.to.start + write.to.bytes) % LFFT_LINE_BYTES : 0;
        write.to.bytes -= waiting;
        write.ahead = chunk + lead < chunks
                          ? spans_of(plan, &plan->in, args.in[0] + (ptrdiff_t)lead * advance, width)
                          : (lfft_spans){0};
        plan->backend->write_spans(&write);
        memcpy(buffer, buffer + bytes, LFFT_LINE_BYTES);
        write.to.start += write.to.bytes;
    }
    return chunks * width;
}

void lfft_buffered_run(const lfft_plan *plan, const lfft_run *run) {
    _Alignas(LFFT_LINE_BYTES) char buffers[2][BUFFER_BYTES];
    if (run->count < plan->lanes) {
        run_chunk(plan, run, 0, buffers);
        return;
    }
    const lfft_side *out = &plan->out;
    size_t done = 0;
    size_t width = chunk_width(plan, ROWS_BYTES, plan->lanes);
    size_t count = width;
    if (!is_on_rows(plan)) {
        /* Chunks are whole lines, and a short first one makes the others start on a line. */
        const size_t head = (0 - (uintptr_t)run->buffers.out[0]) % LFFT_LINE_BYTES / out->element;
        width = chunk_width(plan, COLUMNS_BYTES,
                            LFFT_LINE_BYTES / lfft_least(plan->in.element, out->element));
        count = head > 0 && run->count > 2 * width ? head : width;
    } else if (run->stream && out->dist == (ptrdiff_t)(out->length * out->element)) {
        done = stream_dense_rows(plan, run, buffers[0]);
    }
    for (; done < run->count; done += count, count = width) {
        count = lfft_least(count, run->count - done);
        const lfft_run chunk = lfft_run_slice(plan, run, done, count);
        run_chunk(plan, &chunk, lfft_least(width, run->count - done - count), buffers);
    }
}
