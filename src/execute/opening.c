/* The first level of a row that is transformed depth first. */
#include "execute/depth_first.h"

#include "kernels/kernel.h"
#include "layout/layout.h"

#include <string.h>

/* The last vector of the row goes by way of a buffer, since its last run overhangs the output. */
__attribute__((noinline)) static void open_overhang(const lfft_row_job *j, lfft_stretch *s) {
    enum { MOST_LANES = LFFT_LINE_BYTES / (2 * sizeof(float)) };
    _Alignas(LFFT_LINE_BYTES) char runs[LFFT_KERNEL_MAX_TWIDDLED * LFFT_LINE_BYTES];
    const lfft_level *level = j->d->levels;
    const size_t lanes = j->d->lanes, bytes = level->radix * j->d->pair;
    const uint32_t *places = s->places;
    char *out = s->block.arrays[LFFT_OUT];
    uint32_t in_order[MOST_LANES];
    for (size_t lane = 0; lane < lanes; lane++) {
        in_order[lane] = (uint32_t)(lane * bytes);
    }
    s->places = in_order;
    s->block.arrays[LFFT_OUT] = runs;
    level->kernel.run(&level->kernel, &s->block);
    for (size_t lane = 0; lane < lanes; lane++) {
        memcpy(out + places[lane], runs + lane * bytes,
               bytes - (lane + 1 < lanes ? 0 : LFFT_LINE_BYTES));
    }
    memcpy(j->last_line, runs + lanes * bytes - LFFT_LINE_BYTES, LFFT_LINE_BYTES);
}

/* The samples go by way of a buffer, a few whole lines at a time, so that each is fetched once. */
__attribute__((noinline)) static void open_gathered(const lfft_depth_first *d, lfft_stretch s) {
    enum { SLICE_BYTES = 256 };
    _Alignas(LFFT_LINE_BYTES) char buffer[LFFT_KERNEL_MAX_TWIDDLED * SLICE_BYTES];
    const lfft_level *level = d->levels;
    const size_t each = SLICE_BYTES / d->pair;
    const char *in = s.block.arrays[LFFT_IN];
    lfft_pass kernel = level->kernel;
    kernel.in.stride = SLICE_BYTES;
    s.block.arrays[LFFT_IN] = buffer;
    for (size_t left = s.block.count; left > 0; left -= s.block.count, in += SLICE_BYTES) {
        lfft_copy_each(buffer, SLICE_BYTES, in, (size_t)level->kernel.in.stride, level->radix,
                       SLICE_BYTES);
        s.block.count = lfft_least(each, left);
        kernel.run(&kernel, &s.block);
        s.twiddles = (const char *)s.twiddles + (level->radix - 1) * SLICE_BYTES;
        s.places += s.block.count;
    }
}

/* The last vector steps back, unless the places fill it. */
static inline void open_round(const lfft_row_job *j, size_t round, size_t next, const char *in,
                              ptrdiff_t in_ahead) {
    const lfft_depth_first *d = j->d;
    const lfft_level *level = d->levels;
    const bool overhangs = j->last_line != NULL && round + 1 == d->round_count;
    const size_t whole = (level->columns - overhangs) & (0 - d->lanes);
    lfft_stretch s;
    s.block.arrays[LFFT_IN] = (char *)in;
    s.block.count = whole;
    s.places = d->places;
    s.in_ahead = in_ahead;
    lfft_aim_round(&s, d, j->work, round, next);
    if (d->gathers) {
        open_gathered(d, s);
    } else {
        level->kernel.run(&level->kernel, &s.block);
    }
    if (whole == level->columns) {
        return;
    }
    s.block.arrays[LFFT_IN] += (level->columns - d->lanes) * d->pair;
    s.block.count = d->lanes;
    s.twiddles = (const char *)s.twiddles + whole * (level->radix - 1) * d->pair;
    s.places += level->columns - d->lanes;
    if (overhangs) {
        open_overhang(j, &s);
    } else {
        level->kernel.run(&level->kernel, &s.block);
    }
}

static void open_tangled(const lfft_row_job *j, size_t begin, size_t end, char *buffer) {
    const lfft_depth_first *d = j->d;
    const ptrdiff_t half = d->tangle.width * d->tangle.out.stride;
    buffer += LFFT_LINE_BYTES;
    lfft_places places = {.block = {.arrays = {[LFFT_IN] = (char *)j->in, [LFFT_OUT] = buffer},
                                    .count = d->levels->columns}};
    for (size_t round = begin; round < end; round++) {
        const size_t mirror = d->round_count - 1 - round;
        places.first = round * places.block.count;
        d->tangle.run(&d->tangle, &places.block);
        open_round(j, round, mirror, buffer, 0);
        if (mirror != round) {
            open_round(j, mirror, round + 1, buffer + half, 0);
        }
    }
}

void lfft_open_row(void *job, size_t begin, size_t end, int worker) {
    const lfft_row_job *j = job;
    if (j->d->tangle.run != NULL) {
        open_tangled(j, begin, end, j->scratch + worker * j->d->worker_bytes);
        return;
    }
    const size_t bytes = j->d->levels->columns * j->d->pair;
    for (size_t round = begin; round < end; round++) {
        const bool has_next = round + 1 < end;
        open_round(j, round, round + has_next, j->in + round * bytes,
                   (ptrdiff_t)(has_next * bytes));
    }
}
