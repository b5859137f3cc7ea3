/* Reorders with a signal to a lane, along a row, or a real at a time. All three round alike. */
#include "kernels/reordering.h"

#include "kernels/operations.h"

/* Vectors of columns that are taken at once, so that a line is fetched less often. */
enum { SIDE_BY_SIDE = sizeof(vec) < LFFT_LINE_BYTES ? 2 : 1 };

/* It is a constant wherever a routine is inlined. */
typedef enum { ACROSS, ALONG, SINGLY } reach;

/* Likewise. A pair is moved alone, or with its mirror. */
typedef enum { PLAIN, TWIDDLED, CROSSED, UNTANGLED } manner;

typedef struct {
    lfft_reordering r;
    const char *from;
    char *to;
    ptrdiff_t from_stride, to_stride, from_ahead, to_ahead;
    const real *twiddles;
    ptrdiff_t pitch;
    ptrdiff_t left; /* signals */
    bool scales;
    vec sign, scale; /* the first is a zero */
} job;

/* Pair i; along a row, a vector of pairs from there on, or from there `back`. */
typedef struct {
    ptrdiff_t i;
    reach how;
    bool is_edge, back;
    ptrdiff_t offset; /* of a vector of columns */
} place;

LFFT_INLINE vec with_sign(const job *j, vec v) {
    return (vec)((VEC_OF(real_bits))v ^ (VEC_OF(real_bits))j->sign);
}

LFFT_INLINE bool descends(const lfft_strand *strand, place at) {
    return at.how == ALONG && (strand->step < 0) != at.back;
}

LFFT_INLINE vec load_part(const job *j, int part, place at) {
    const lfft_strand *strand = &j->r.from[part];
    if (at.is_edge && !lfft_strand_has(strand, at.i)) {
        return vec_zero();
    }
    const real *p =
        (const real *)(j->from + at.offset + lfft_strand_real(strand, at.i) * j->from_stride);
    if (at.how == ACROSS && at.offset == 0) {
        prefetch_far((const char *)p + j->from_ahead);
    }
    return at.how == SINGLY       ? vec_splat(*p)
           : descends(strand, at) ? vec_flip(vec_load(p - (VEC_LANES - 1)))
                                  : vec_load(p);
}

LFFT_INLINE void store_part(const job *j, int part, place at, vec v) {
    const lfft_strand *strand = &j->r.to[part];
    if (at.is_edge ? !lfft_strand_has(strand, at.i) : strand->step == 0) {
        return;
    }
    real *p = (real *)(j->to + at.offset + lfft_strand_real(strand, at.i) * j->to_stride);
    if (at.how == ACROSS && at.offset == 0) {
        prefetch_far((const char *)p + j->to_ahead);
    }
    if (at.how == SINGLY) {
        *p = v[0];
    } else if (descends(strand, at)) {
        vec_store(p - (VEC_LANES - 1), vec_flip(v));
    } else {
        vec_store(p, v);
    }
}

LFFT_INLINE void load_pair(const job *j, vec *parts, place at) {
    if (at.how != ALONG || j->r.from->step != 2) {
        parts[0] = load_part(j, 0, at);
        parts[1] = load_part(j, 1, at);
    } else if (at.back) {
        vec_load_unzipped(parts, (const real *)j->from + 2 * (at.i - (VEC_LANES - 1)));
        parts[0] = vec_flip(parts[0]);
        parts[1] = vec_flip(parts[1]);
    } else {
        vec_load_unzipped(parts, (const real *)j->from + 2 * at.i);
    }
    if (lfft_collects(&j->r)) {
        parts[1] = with_sign(j, parts[1]);
    }
}

LFFT_INLINE void store_pair(const job *j, const vec *parts, place at) {
    vec re = parts[0], im = lfft_collects(&j->r) ? parts[1] : with_sign(j, parts[1]);
    if (j->scales) {
        re = vec_mul(re, j->scale);
        im = vec_mul(im, j->scale);
    }
    if (at.how != ALONG || j->r.to->step != 2) {
        store_part(j, 0, at, re);
        store_part(j, 1, at, im);
    } else if (at.back) {
        vec_store_zipped((const vec[]){vec_flip(re), vec_flip(im)},
                         (real *)j->to + 2 * (at.i - (VEC_LANES - 1)));
    } else {
        vec_store_zipped((const vec[]){re, im}, (real *)j->to + 2 * at.i);
    }
}

LFFT_INLINE vec load_twiddle(const job *j, ptrdiff_t row, place at) {
    const real *w = j->twiddles + row * j->pitch + at.i;
    return at.how == ALONG ? vec_load(w) : vec_splat(*w);
}

LFFT_INLINE void twiddle(const job *j, vec *to, const vec *parts, ptrdiff_t row, place at) {
    const vec w_re = load_twiddle(j, row, at), w_im = load_twiddle(j, row + 1, at);
    const vec re = parts[0], im = parts[1];
    to[0] = vec_fmsub(re, w_re, vec_mul(im, w_im));
    to[1] = vec_fmadd(im, w_re, vec_mul(re, w_im));
}

LFFT_INLINE void mix(const job *j, vec *to, const vec *own, const vec *mirror, ptrdiff_t row,
                     place at) {
    const vec w_re = load_twiddle(j, row + 2, at), w_im = load_twiddle(j, row + 3, at);
    twiddle(j, to, own, row, at);
    to[0] = vec_fmadd(mirror[0], w_re, vec_fmadd(mirror[1], w_im, to[0]));
    to[1] = vec_fmadd(mirror[0], w_im, vec_fnmadd(mirror[1], w_re, to[1]));
}

/* The packed bins are periodic: their pair 0 is its own mirror. */
LFFT_INLINE void untangle_pairs(const job *j, place at) {
    const place mirror = {j->r.pairs - 1 - at.i, at.how, at.is_edge, true, at.offset};
    vec low[2], high[2], mixed[2];
    load_pair(j, low, at);
    load_pair(j, high, at.is_edge && !lfft_collects(&j->r) ? at : mirror);
    mix(j, mixed, high, low, 4, at);
    store_pair(j, mixed, mirror);
    mix(j, mixed, low, high, 0, at);
    store_pair(j, mixed, at);
}

LFFT_INLINE void exchange(vec *low, vec *high) {
    const vec held = vec_flip(*low);
    *low = vec_flip(*high);
    *high = held;
}

/* Along a row, crossed parts are read or written in turns, at both ends at once. */
LFFT_INLINE void cross_pairs(const job *j, place at) {
    const place mirror = {.i = j->r.pairs - VEC_LANES - at.i, .how = ALONG};
    vec low[2], high[2];
    load_pair(j, low, at);
    load_pair(j, high, mirror);
    if (lfft_collects(&j->r)) {
        exchange(&low[1], &high[1]);
    }
    twiddle(j, low, low, 0, at);
    twiddle(j, high, high, 0, mirror);
    if (!lfft_collects(&j->r)) {
        exchange(&low[1], &high[1]);
    }
    store_pair(j, low, at);
    store_pair(j, high, mirror);
}

LFFT_INLINE void move_vector(const job *j, place at, manner way) {
    if (way == UNTANGLED) {
        untangle_pairs(j, at);
    } else if (way == CROSSED) {
        cross_pairs(j, at);
    } else {
        vec parts[2];
        load_pair(j, parts, at);
        if (way == TWIDDLED) {
            twiddle(j, parts, parts, 0, at);
        }
        store_pair(j, parts, at);
    }
}

LFFT_INLINE void move_pair(const job *j, place at, manner way) {
    move_vector(j, at, way);
    if (at.how == ACROSS && SIDE_BY_SIDE > 1 && j->left > VEC_LANES) {
        at.offset = sizeof(vec);
        move_vector(j, at, way);
    }
}

LFFT_INLINE void move_signals(const job *j, reach how, manner way) {
    const reach at_edges = how == ALONG ? SINGLY : how;
    const ptrdiff_t width = how == ALONG ? VEC_LANES : 1, last = j->r.end - width;
    const ptrdiff_t end = way < CROSSED ? j->r.end : (j->r.pairs + 1) / 2;
    for (ptrdiff_t i = 0; way != CROSSED && i < j->r.first; i++) {
        move_pair(j, (place){.i = i, .how = at_edges, .is_edge = true}, way);
    }
    for (ptrdiff_t i = j->r.first; i < end; i += width) {
        move_pair(j, (place){.i = how == ALONG && i > last ? last : i, .how = how}, way);
    }
    for (ptrdiff_t i = end; way < CROSSED && i < j->r.pairs; i++) {
        move_pair(j, (place){.i = i, .how = at_edges, .is_edge = true}, way);
    }
}

LFFT_INLINE void move_block(job j, const lfft_pass *pass, const lfft_block *block, reach how,
                            manner way) {
    const ptrdiff_t width = how == ACROSS ? SIDE_BY_SIDE * VEC_LANES : 1;
    const ptrdiff_t from_dist = width * pass->in.dist, to_dist = width * pass->out.dist;
    if (how == ALONG) {
        j.from_stride = j.to_stride = sizeof(real);
    }
    for (j.left = (ptrdiff_t)block->count; j.left > 0; j.left -= width) {
        move_signals(&j, how, way);
        j.from += from_dist;
        j.to += to_dist;
    }
}

LFFT_INLINE void move_any_block(const job *j, const lfft_pass *pass, const lfft_block *block,
                                reach how, bool may_twiddle) {
    if (j->r.untangles) {
        move_block(*j, pass, block, how, UNTANGLED);
    } else if (may_twiddle && j->twiddles != NULL) {
        move_block(*j, pass, block, how, TWIDDLED);
    } else {
        move_block(*j, pass, block, how, PLAIN);
    }
}

/* As constants, the strands' steps take the tests out of the loops. */
LFFT_INLINE const job *with_steps(job *j, int from_re, int from_im, int to_re, int to_im) {
    j->r.from[0].step = from_re;
    j->r.from[1].step = from_im;
    j->r.to[0].step = to_re;
    j->r.to[1].step = to_im;
    return j;
}

LFFT_INLINE void reorder(const lfft_pass *pass, const lfft_block *block, reach how) {
    const lfft_reordering *r = pass->details;
    const manner crossed = how == ALONG ? CROSSED : TWIDDLED;
    job j = {.r = *r,
             .from = lfft_view_start(&pass->in, block, 0),
             .to = lfft_view_start(&pass->out, block, 0),
             .from_stride = pass->in.stride,
             .to_stride = pass->out.stride,
             .from_ahead = pass->in.ahead,
             .to_ahead = pass->out.ahead,
             .twiddles = pass->twiddles,
             .pitch = lfft_twiddle_pitch(r),
             .scales = must_scale(scale_of(pass)),
             .sign = vec_splat(r->negates ? (real)-0.0 : 0),
             .scale = vec_splat(scale_of(pass))};
    if (r->from[1].step == -1) {
        move_any_block(with_steps(&j, 1, -1, 2, 2), pass, block, how, true);
    } else if (r->from[1].step == 1) {
        move_block(*with_steps(&j, 1, 1, 1, -1), pass, block, how, PLAIN);
    } else if (r->from[1].step == -2) {
        move_block(*with_steps(&j, 2, -2, 2, 2), pass, block, how, crossed);
    } else if (r->to[1].step == -2) {
        move_block(*with_steps(&j, 2, 2, 2, -2), pass, block, how, crossed);
    } else if (r->to[1].step == -1) {
        move_any_block(with_steps(&j, 2, 2, 1, -1), pass, block, how, true);
    } else if (r->to[1].step == 0) {
        move_any_block(with_steps(&j, 2, 2, 1, 0), pass, block, how, false);
    } else {
        move_any_block(with_steps(&j, 2, 2, 0, 1), pass, block, how, false);
    }
}

void INSTANCE(reorder_columns)(const lfft_pass *pass, const lfft_block *block) {
    reorder(pass, block, ACROSS);
}

void INSTANCE(reorder_rows)(const lfft_pass *pass, const lfft_block *block) {
    reorder(pass, block, ALONG);
}

void INSTANCE(reorder_singly)(const lfft_pass *pass, const lfft_block *block) {
    reorder(pass, block, SINGLY);
}
