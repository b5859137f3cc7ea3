#include "spectrum/batch.h"

#include "layout/overlap.h"
#include "machine/threads.h"

#include <stdatomic.h>
#include <stdlib.h>

/* A round's results take a little of the stack, or on the heap are enough to repay waking a team.
 */
enum { ROUND_STACK_BYTES_PER_BIN = 384, CHUNKS_PER_WORKER = 16, SAMPLES_PER_WORKER = 2 << 20 };
enum { RESULT_BYTES_PER_WORKER = 4 << 20 };

/* Long frames get no more workers than have room in so much scratch. */
enum { MAX_TEAM_BYTES = 1 << 30 };

/* A line-aligned buffer in the calling function's frame. */
#define ON_STACK(bytes) ((char *)__builtin_alloca_with_align(bytes, 8 * LFFT_LINE_BYTES))

static lfft_status check_channel(const lfft_spectrum_plan *plan, const lfft_frames *frames,
                                 size_t frame_count, const void *out, size_t row_count) {
    if ((frame_count != 0 && frames->base == NULL) || (row_count != 0 && out == NULL)) {
        return LFFT_ERROR_NULL_POINTER;
    }
    const uintptr_t in_mask = lfft_sample_formats[plan->sample_type].part_bytes - 1;
    if (((uintptr_t)frames->base & in_mask) != 0 || (uintptr_t)out % plan->real_bytes != 0) {
        return LFFT_ERROR_ALIGNMENT;
    }
    if ((frame_count != 0 && frame_count > frames->side->max_count) ||
        row_count > plan->out.max_count) {
        return LFFT_ERROR_OVERFLOW;
    }
    if (row_count > plan->out.distinct_count) {
        return LFFT_ERROR_COLLISION;
    }
    const lfft_buffers b = lfft_buffers_of(frame_count != 0 ? frames->base : NULL, NULL,
                                           row_count != 0 ? (void *)out : NULL, NULL);
    const lfft_side *in = frame_count != 0 ? frames->side : &plan->in;
    const lfft_reach in_reach = lfft_side_reach(in, lfft_most(frame_count, 1));
    const lfft_reach out_reach = lfft_side_reach(&plan->out, lfft_most(row_count, 1));
    if (lfft_is_low(b.in[0], in_reach) && (row_count == 0 || lfft_is_low(out, out_reach)) &&
        lfft_lie_apart(b.in[0], in_reach, b.out[0], out_reach)) {
        return LFFT_OK;
    }
    lfft_extent read, written;
    lfft_side_extent(&read, in, frame_count);
    lfft_side_extent(&written, &plan->out, row_count);
    return lfft_buffers_check(&b, &read, &written, false);
}

lfft_status lfft_batch_check(const lfft_spectrum_plan *plan, const lfft_frames *frames,
                             size_t frame_count, const void *out, size_t row_count) {
    lfft_status status = LFFT_OK;
    for (size_t c = 0; status == LFFT_OK && c < plan->channels; c++) {
        status = check_channel(plan, frames + c, frame_count, out, row_count);
    }
    return status;
}

/* The bytes that a plain transform would move in the time that these frames take. */
static size_t work_bytes(const lfft_spectrum_plan *plan, size_t frames) {
    size_t bytes;
    return __builtin_mul_overflow(frames, 2 * plan->real_bytes * plan->n * plan->channels, &bytes)
               ? SIZE_MAX
               : bytes;
}

/* A stream's call has steps that are much smaller than the whole. */
static int team_for(const lfft_batch *batch, size_t frames) {
    return work_bytes(batch->plan, frames) < LFFT_SMALL_BATCH_BYTES ? 1 : batch->team;
}

/* A worker's scratch is a total, then one chunk's result, then the chain's own. */
typedef struct {
    lfft_total total;
    char *chunk, *scratch;
} worker_space;

static size_t chunk_bytes(const lfft_spectrum_plan *plan) {
    return plan->padded_bins * plan->real_bytes;
}

static size_t total_bytes(const lfft_spectrum_plan *plan) {
    return plan->padded_bins * sizeof(double);
}

static size_t worker_bytes(const lfft_spectrum_plan *plan) {
    return total_bytes(plan) + chunk_bytes(plan) +
           lfft_round_up(plan->scratch_bytes, LFFT_LINE_BYTES);
}

static worker_space space_at(const lfft_spectrum_plan *plan, char *start) {
    char *chunk = start + total_bytes(plan);
    return (worker_space){{.power = (double *)start}, chunk, chunk + chunk_bytes(plan)};
}

/* A macro, as the stack's part must be taken in the frame that uses it. */
#define SPACE_OF(batch, worker)                                                                    \
    space_at((batch)->plan, (batch)->heap != NULL                                                  \
                                ? (batch)->heap + (worker)*worker_bytes((batch)->plan)             \
                                : ON_STACK(worker_bytes((batch)->plan)))

/* One worker's share of a round. */
static size_t chunks_per_worker(const lfft_spectrum_plan *plan) {
    if (plan->frames_per_row <= plan->chunk_frames) {
        return 0;
    }
    const size_t chunks = SAMPLES_PER_WORKER / (plan->chunk_frames * plan->n * plan->channels);
    return lfft_fit(lfft_most(chunks, CHUNKS_PER_WORKER), 1, chunk_bytes(plan),
                    RESULT_BYTES_PER_WORKER);
}

lfft_status lfft_batch_open(lfft_batch *batch, const lfft_spectrum_plan *plan, size_t frames) {
    const int wanted = lfft_team_size(plan->threads, work_bytes(plan, frames));
    *batch = (lfft_batch){.plan = plan, .team = wanted};
    if (plan->on_stack) {
        batch->round_chunks = ROUND_STACK_BYTES_PER_BIN / plan->real_bytes;
        return LFFT_OK;
    }
    const size_t chunks = chunks_per_worker(plan);
    const size_t share = worker_bytes(plan) + chunks * chunk_bytes(plan);
    const size_t team = lfft_least((size_t)wanted, MAX_TEAM_BYTES / share);
    const bool alone = team <= 1 || frames <= 1;
    batch->team = alone ? 1 : (int)team;
    batch->round_chunks = alone ? 0 : team * chunks;
    batch->heap = aligned_alloc(LFFT_LINE_BYTES, alone ? worker_bytes(plan) : team * share);
    return batch->heap != NULL ? LFFT_OK : LFFT_ERROR_MEMORY;
}

void lfft_batch_close(lfft_batch *batch) {
    free(batch->heap);
}

/* In place of a chunk whose sum has overflowed: the total, in double, has room for each frame. */
static void join_singly(const lfft_spectrum_plan *plan, const worker_space *space,
                        lfft_total *total, const lfft_frames *frames, size_t first, size_t count) {
    for (size_t frame = first; frame < first + count; frame++) {
        (void)plan->chain->reduce_chunk(plan, space->scratch, frames, frame, 1, space->chunk);
        lfft_total_join(total, plan, space->chunk);
    }
}

static void reduce_alone(const lfft_spectrum_plan *plan, const worker_space *space,
                         lfft_total *total, const lfft_frames *frames, size_t first, size_t count) {
    for (size_t done = 0; done < count; done += plan->chunk_frames) {
        const size_t some = lfft_least(count - done, plan->chunk_frames);
        total->counts.skipped += plan->chain->reduce_chunk(plan, space->scratch, frames,
                                                           first + done, some, space->chunk);
        if (lfft_chunk_overflowed(plan, space->chunk)) {
            join_singly(plan, space, total, frames, first + done, some);
        } else {
            lfft_total_join(total, plan, space->chunk);
        }
    }
    total->counts.frames += count;
}

/* A run of frames. With `results`, each chunk's power goes there; otherwise it joins `total`. */
typedef struct {
    const lfft_batch *batch;
    const lfft_frames *frames;
    size_t first;
    char *results;
    lfft_total *total;
    atomic_size_t skipped;
} chunk_job;

static void reduce_range(void *context, size_t begin, size_t end, int worker) {
    chunk_job *job = context;
    const lfft_spectrum_plan *plan = job->batch->plan;
    const worker_space space = SPACE_OF(job->batch, worker);
    if (job->results == NULL) {
        reduce_alone(plan, &space, job->total, job->frames, job->first + begin, end - begin);
        return;
    }
    size_t skipped = 0;
    for (size_t at = begin; at < end; at += plan->chunk_frames) {
        char *result = job->results + at / plan->chunk_frames * chunk_bytes(plan);
        skipped += plan->chain->reduce_chunk(plan, space.scratch, job->frames, job->first + at,
                                             lfft_least(end - at, plan->chunk_frames), result);
    }
    atomic_fetch_add_explicit(&job->skipped, skipped, memory_order_relaxed);
}

/* Out of line, so that it takes its stack only while it runs. */
__attribute__((noinline)) static void rejoin(const chunk_job *job, size_t at, size_t count) {
    const worker_space space = SPACE_OF(job->batch, 0);
    join_singly(job->batch->plan, &space, job->total, job->frames, job->first + at, count);
}

static void reduce_in_rounds(chunk_job *job, size_t count) {
    const lfft_batch *batch = job->batch;
    const lfft_spectrum_plan *plan = batch->plan;
    job->results = batch->heap != NULL ? batch->heap + batch->team * worker_bytes(plan)
                                       : ON_STACK(batch->round_chunks * chunk_bytes(plan));
    job->total->counts.frames += count;
    while (count > 0) {
        const size_t frames = lfft_least(count, batch->round_chunks * plan->chunk_frames);
        lfft_run_ranges(team_for(batch, frames), frames, 0, plan->chunk_frames, reduce_range, job);
        const char *result = job->results;
        for (size_t at = 0; at < frames; at += plan->chunk_frames, result += chunk_bytes(plan)) {
            if (lfft_chunk_overflowed(plan, result)) {
                rejoin(job, at, lfft_least(frames - at, plan->chunk_frames));
            } else {
                lfft_total_join(job->total, plan, result);
            }
        }
        job->first += frames;
        count -= frames;
    }
    job->total->counts.skipped += atomic_load(&job->skipped);
    job->results = NULL;
}

void lfft_batch_reduce(const lfft_batch *batch, lfft_total *total, const lfft_frames *frames,
                       size_t first, size_t count) {
    chunk_job job = {.batch = batch, .frames = frames, .first = first, .total = total};
    if (team_for(batch, count) > 1 && count > batch->plan->chunk_frames) {
        reduce_in_rounds(&job, count);
    } else {
        reduce_range(&job, 0, count, 0);
    }
}

typedef struct {
    const lfft_batch *batch;
    const lfft_rows *rows;
    atomic_size_t skipped;
} row_job;

static void write_range(void *context, size_t begin, size_t end, int worker) {
    row_job *job = context;
    const lfft_spectrum_plan *plan = job->batch->plan;
    const lfft_rows *rows = job->rows;
    worker_space space = SPACE_OF(job->batch, worker);
    size_t split = begin, skipped = 0;
    if (plan->chain->count_short_rows != NULL) {
        split += plan->chain->count_short_rows(plan, rows, end - begin);
        skipped = plan->chain->write_short_rows(plan, space.scratch, rows, begin, split);
    }
    if (skipped == LFFT_SUM_OVERFLOWED) {
        skipped = 0;
        split = begin;
    }
    for (size_t row = split; row < end; row++) {
        lfft_total_clear(&space.total, plan);
        reduce_alone(plan, &space, &space.total, rows->frames,
                     rows->first_frame + row * rows->per_row, rows->per_row);
        plan->chain->write_total(&space.total, plan, rows->out, rows->first_row + row);
        skipped += space.total.counts.skipped;
    }
    if (skipped != 0) {
        atomic_fetch_add_explicit(&job->skipped, skipped, memory_order_relaxed);
    }
}

/* The whole team works on each row in turn. Worker 0's own total is free meanwhile. */
static size_t write_shared_rows(const lfft_batch *batch, const lfft_rows *rows, size_t begin,
                                size_t end) {
    double stack[LFFT_MAX_STACK_LENGTH];
    lfft_total total = {.power = batch->heap != NULL ? (double *)batch->heap : stack};
    size_t skipped = 0;
    for (size_t row = begin; row < end; row++) {
        lfft_total_clear(&total, batch->plan);
        lfft_batch_reduce(batch, &total, rows->frames, rows->first_frame + row * rows->per_row,
                          rows->per_row);
        batch->plan->chain->write_total(&total, batch->plan, rows->out, rows->first_row + row);
        skipped += total.counts.skipped;
    }
    return skipped;
}

size_t lfft_batch_write_rows(const lfft_batch *batch, const lfft_rows *rows, size_t count) {
    const int team = team_for(batch, count * rows->per_row);
    /* Long rows that the team cannot divide evenly are shared. */
    const bool long_rows = rows->per_row > batch->plan->chunk_frames;
    const size_t divided =
        long_rows && team_for(batch, rows->per_row) > 1 ? count - count % team : count;
    row_job job = {.batch = batch, .rows = rows};
    if (divided != 0) {
        const size_t grain = rows->per_row <= LFFT_SLOTS ? batch->plan->row_grain : 1;
        lfft_run_ranges(team, divided, 0, grain, write_range, &job);
    }
    return atomic_load(&job.skipped) + write_shared_rows(batch, rows, divided, count);
}
