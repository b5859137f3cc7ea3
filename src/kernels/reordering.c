/* Reorders with a signal to a lane, along a row, or a real at a time. All three round alike. */
#include "kernels/reordering.h"

#include "kernels/operations.h"

/* It is a constant wherever a routine is inlined. */
typedef enum { ACROSS, ALONG, SINGLY } reach;

typedef struct {
    lfft_reordering r;
    const char *from;
    char *to;
    ptrdiff_t from_stride, to_stride, from_ahead, to_ahead;
    const real *twiddles;
    bool is_twiddled, collects;
    vec sign, scales[2];
} job;

LFFT_INLINE vec reversed(vec v) {
    return vec_swap(vec_reverse(v));
}

LFFT_INLINE vec load_part(const job *j, int part, ptrdiff_t i, reach how, bool is_edge) {
    const lfft_strand *strand = &j->r.from[part];
    if (is_edge && !lfft_strand_has(strand, i)) {
        return vec_zero();
    }
    const real *p = (const real *)(j->from + lfft_strand_real(strand, i) * j->from_stride);
    if (how == ACROSS) {
        prefetch_far((const char *)p + j->from_ahead);
    }
    return how == SINGLY                       ? vec_splat(*p)
           : how == ACROSS || strand->step > 0 ? vec_load(p)
                                               : reversed(vec_load(p - (VEC_LANES - 1)));
}

LFFT_INLINE void store_part(const job *j, int part, ptrdiff_t i, reach how, bool is_edge, vec v) {
    const lfft_strand *strand = &j->r.to[part];
    if (is_edge ? !lfft_strand_has(strand, i) : strand->step == 0) {
        return;
    }
    real *p = (real *)(j->to + lfft_strand_real(strand, i) * j->to_stride);
    if (how == SINGLY) {
        *p = v[0];
    } else if (how == ACROSS) {
        prefetch_far((const char *)p + j->to_ahead);
        vec_store(p, v);
    } else if (strand->step > 0) {
        vec_store(p, v);
    } else {
        vec_store(p - (VEC_LANES - 1), reversed(v));
    }
}

LFFT_INLINE void twiddle(const job *j, vec *parts, ptrdiff_t i, reach how) {
    const real *w = j->twiddles + i;
    const vec w_re = how == ALONG ? vec_load(w) : vec_splat(*w);
    const vec w_im = how == ALONG ? vec_load(w + j->r.pairs) : vec_splat(w[j->r.pairs]);
    const vec re = parts[0], im = parts[1];
    parts[0] = vec_fmsub(re, w_re, vec_mul(im, w_im));
    parts[1] = vec_fmadd(im, w_re, vec_mul(re, w_im));
}

/* Pair i; along a row, a vector of pairs from there on. */
LFFT_INLINE void move_pair(const job *j, ptrdiff_t i, reach how, bool is_edge) {
    vec parts[2];
    if (how == ALONG && j->r.from->step == 2) {
        vec_load_unzipped(parts, (const real *)j->from + 2 * i);
    } else {
        parts[0] = load_part(j, 0, i, how, is_edge);
        parts[1] = load_part(j, 1, i, how, is_edge);
    }
    if (j->collects) {
        parts[1] = vec_mul(parts[1], j->sign);
    }
    if (j->is_twiddled) {
        twiddle(j, parts, i, how);
    }
    parts[0] = vec_mul(parts[0], j->scales[0]);
    parts[1] = vec_mul(parts[1], j->scales[1]);
    if (how == ALONG && j->collects) {
        vec_store_zipped(parts, (real *)j->to + 2 * i);
    } else {
        store_part(j, 0, i, how, is_edge, parts[0]);
        store_part(j, 1, i, how, is_edge, parts[1]);
    }
}

LFFT_INLINE void move_signals(const job *j, reach how) {
    const reach at_edges = how == ALONG ? SINGLY : how;
    const ptrdiff_t width = how == ALONG ? VEC_LANES : 1, last = j->r.end - width;
    for (ptrdiff_t i = 0; i < j->r.first; i++) {
        move_pair(j, i, at_edges, true);
    }
    for (ptrdiff_t i = j->r.first; i < j->r.end; i += width) {
        move_pair(j, how == ALONG && i > last ? last : i, how, false);
    }
    for (ptrdiff_t i = j->r.end; i < j->r.pairs; i++) {
        move_pair(j, i, at_edges, true);
    }
}

LFFT_INLINE void move_block(job j, const lfft_pass *pass, const lfft_block *block, reach how) {
    const ptrdiff_t width = how == ACROSS ? VEC_LANES : 1;
    const ptrdiff_t from_dist = width * pass->in.dist, to_dist = width * pass->out.dist;
    if (how == ALONG) {
        j.from_stride = j.to_stride = sizeof(real);
    }
    for (ptrdiff_t left = (ptrdiff_t)block->count; left > 0; left -= width) {
        if (j.is_twiddled) {
            move_signals(&j, how);
        } else {
            j.is_twiddled = false;
            move_signals(&j, how);
        }
        j.from += from_dist;
        j.to += to_dist;
    }
}

LFFT_INLINE void set_steps(lfft_strand *strands, int first, int second) {
    strands[0].step = first;
    strands[1].step = second;
}

/* Most steps are between pairs in turns and both ends of a signal. As constants, those steps take
 * the tests out of the loops. */
LFFT_INLINE void reorder(const lfft_pass *pass, const lfft_block *block, reach how) {
    const lfft_reordering *r = pass->details;
    const real sign = r->negates ? -1 : 1, scale = scale_of(pass);
    const bool collects = lfft_collects(r);
    job j = {.r = *r,
             .from = lfft_view_start(&pass->in, block, 0),
             .to = lfft_view_start(&pass->out, block, 0),
             .from_stride = pass->in.stride,
             .to_stride = pass->out.stride,
             .from_ahead = pass->in.ahead,
             .to_ahead = pass->out.ahead,
             .twiddles = pass->twiddles,
             .is_twiddled = pass->twiddles != NULL,
             .collects = collects,
             .sign = vec_splat(sign),
             .scales = {vec_splat(scale), vec_splat(collects ? scale : sign * scale)}};
    if (collects && r->from[1].step == -1) {
        set_steps(j.r.from, 1, -1);
        set_steps(j.r.to, 2, 2);
        j.collects = true;
        move_block(j, pass, block, how);
    } else if (r->from->step == 2 && r->to[1].step == -1) {
        set_steps(j.r.from, 2, 2);
        set_steps(j.r.to, 1, -1);
        j.collects = false;
        move_block(j, pass, block, how);
    } else {
        move_block(j, pass, block, how);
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
