/* A buffer lets the native kernel take a part of a vector, be followed by a scale or by streaming
 * stores, and visit crowded columns several lines at a time. */
#include "runtime/routes.h"

#include <string.h>

enum { BUFFER_BYTES = LFFT_STACK_SCRATCH_BYTES / 2, ROWS_BYTES = 4096, COLUMNS_BYTES = 16384 };

/* One side's signals in a buffer: as spans, which are rows, or one sample of all the columns. */
typedef struct {
    char *arrays[2];
    ptrdiff_t pitch, step;
    lfft_spans spans;
} staging;

static size_t round_up(size_t value, size_t power_of_two) {
    return (value + power_of_two - 1) & ~(power_of_two - 1);
}

static staging stage(const lfft_plan *plan, const lfft_side *side, char *buffer, size_t count) {
    const bool rows = plan->native->layout == LFFT_KERNEL_ROWS;
    const size_t vector_bytes = plan->backend->lanes * plan->backend->real_bytes;
    const size_t pitch = rows ? round_up(side->length * side->element, vector_bytes)
                              : round_up(count, plan->lanes) * side->element;
    return (staging){.arrays = {buffer, buffer + side->length * (rows ? 0 : pitch)},
                     .pitch = (ptrdiff_t)pitch,
                     .step = (ptrdiff_t)(plan->lanes * (rows ? pitch : side->element)),
                     .spans = {.count = rows ? count : side->length,
                               .bytes = (rows ? side->length : count) * side->element}};
}

static void read_in(const lfft_plan *plan, const lfft_run *chunk, bool more, char *buffer,
                    lfft_kernel_args *args) {
    staging s = stage(plan, &plan->in, buffer, chunk->count);
    s.spans.from_pitch = args->in_pitch;
    s.spans.to_pitch = args->in_pitch = s.pitch;
    args->in_step = s.step;
    for (int array = 0; array < plan->in_arrays; array++) {
        s.spans.from = chunk->buffers.in[array];
        s.spans.ahead = more ? s.spans.from + (ptrdiff_t)chunk->count * plan->in.dist : NULL;
        args->in[array] = s.spans.to = s.arrays[array];
        plan->backend->read_spans(&s.spans);
    }
    if (plan->native->layout == LFFT_KERNEL_ROWS) {
        const size_t spare = round_up(chunk->count, plan->lanes) - chunk->count;
        memset(buffer + chunk->count * s.pitch, 0, spare * s.pitch);
    }
}

static void run_chunk(const lfft_plan *plan, const lfft_run *chunk, bool more,
                      char buffers[2][BUFFER_BYTES]) {
    const bool rows = plan->native->layout == LFFT_KERNEL_ROWS;
    lfft_kernel_args args = lfft_native_args(plan, chunk);
    const bool partial = args.vectors * plan->lanes < chunk->count;
    args.vectors += partial;
    if (partial || plan->crowded || (chunk->stream && !rows)) {
        read_in(plan, chunk, more && chunk->stream, buffers[0], &args);
    }
    const bool same_shape = plan->native->kind == LFFT_KERNEL_C2C;
    staging s = stage(plan, &plan->out, buffers[same_shape ? 0 : 1], chunk->count);
    s.spans.to_pitch = args.out_pitch;
    s.spans.from_pitch = args.out_pitch = s.pitch;
    args.out_step = s.step;
    args.out[0] = s.arrays[0];
    args.out[1] = s.arrays[1];
    plan->native->run(&args);

    s.spans.scale = plan->scale;
    s.spans.stream = chunk->stream;
    for (int array = 0; array < plan->out_arrays; array++) {
        s.spans.from = s.arrays[array];
        s.spans.to = chunk->buffers.out[array];
        plan->backend->write_spans(&s.spans);
    }
}

void lfft_buffered_run(const lfft_plan *plan, const lfft_run *run) {
    _Alignas(LFFT_LINE_BYTES) char buffers[2][BUFFER_BYTES];
    const bool rows = plan->native->layout == LFFT_KERNEL_ROWS;
    const size_t grain = rows ? plan->lanes : 16;
    const size_t width =
        round_up(2 * (rows ? ROWS_BYTES : COLUMNS_BYTES) / plan->signal_bytes, grain);
    for (size_t done = 0; done < run->count; done += width) {
        const lfft_run chunk =
            lfft_run_slice(plan, run, done, lfft_least(width, run->count - done));
        run_chunk(plan, &chunk, done + 2 * width <= run->count, buffers);
    }
}
