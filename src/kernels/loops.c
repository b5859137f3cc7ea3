/* The transform of a small odd length, as a loop over the paper's coupled pairs: their sums meet
 * cosines, and their differences sines. With no pairs, it is the transform of length 1 too.
 *
 * Across signals, a vector meets one root at a time. For a lone signal, one term meets a vector of
 * roots. Each bin adds the same products in the same order either way. */
#include "kernels/operations.h"
#include "kernels/primes.h"

/* Enough to hide a multiply-add's latency, on sixteen registers. */
enum { CHAINS = 8 };

typedef struct {
    const lfft_prime *tables;
    ptrdiff_t n, half, pitch;
    ptrdiff_t in_stride, out_stride;
    const char *in[2];
    char *out[2];
    void *scratch;
    real scale;
    bool reversed; /* coupled bins change places */
} loop;

LFFT_INLINE const real *sample(const loop *l, ptrdiff_t i, int part) {
    return (const real *)(l->in[part] + i * l->in_stride);
}

LFFT_INLINE real *bin(const loop *l, ptrdiff_t k, int part) {
    return (real *)(l->out[part] + k * l->out_stride);
}

LFFT_INLINE void put(const loop *l, ptrdiff_t k, int part, vec v) {
    vec_store(bin(l, k, part), vec_scaled(v, l->scale));
}

/* The sum and the difference of a coupled pair, in one part. */
LFFT_INLINE void pre_add(const loop *l, signal_kind s, ptrdiff_t i, int part, vec *terms) {
    if (s == TO_REALS) {
        const ptrdiff_t k = i <= l->half ? i : l->n - i;
        terms[0] = vec_mul(vec_load(sample(l, k, 0)), vec_splat(2));
        terms[1] = vec_mul(vec_load(sample(l, k, 1)), vec_splat(i <= l->half ? 2 : -2));
        return;
    }
    const vec a = vec_load(sample(l, i, part));
    const vec b = vec_load(sample(l, l->n - i, part));
    terms[0] = vec_add(a, b);
    terms[1] = vec_sub(a, b);
}

/* Bin k is even - j * odd, and its couple even + j * odd. */
LFFT_INLINE void post_add(const loop *l, signal_kind s, ptrdiff_t k, const vec *even,
                          const vec *odd) {
    const ptrdiff_t coupled = l->n - k;
    if (s == PAIRED) {
        put(l, l->reversed ? coupled : k, 0, vec_fmadd(vec_swap(odd[0]), conjugating(1), even[0]));
        put(l, l->reversed ? k : coupled, 0, vec_fnmadd(vec_swap(odd[0]), conjugating(1), even[0]));
    } else if (s == SPLIT) {
        put(l, k, 0, vec_add(even[0], odd[1]));
        put(l, k, 1, vec_sub(even[1], odd[0]));
        put(l, coupled, 0, vec_sub(even[0], odd[1]));
        put(l, coupled, 1, vec_add(even[1], odd[0]));
    } else if (s == FROM_REALS) {
        put(l, k <= l->half ? k : coupled, 0, even[0]);
        put(l, k <= l->half ? k : coupled, 1, k <= l->half ? vec_sub(vec_zero(), odd[0]) : odd[0]);
    } else {
        put(l, k, 0, vec_sub(even[0], odd[0]));
        put(l, coupled, 0, vec_add(even[0], odd[0]));
    }
}

/* The bins from power b on. */
LFFT_INLINE void add_products(const loop *l, signal_kind s, int parts, const vec *first,
                              ptrdiff_t b) {
    const int bins = CHAINS / 2 / parts;
    const real *cosines = (const real *)l->tables->cosines + b;
    const real *sines = (const real *)l->tables->sines + b;
    const vec *terms = l->scratch;
    vec even[CHAINS / 2], odd[CHAINS / 2];
#pragma GCC unroll 4
    for (int i = 0; i < CHAINS / 2; i++) {
        even[i] = first[i % parts];
        odd[i] = vec_zero();
    }
    for (ptrdiff_t a = 0; a < l->half;
         a++, terms += 2 * parts, cosines += l->pitch, sines += l->pitch) {
#pragma GCC unroll 4
        for (int i = 0; i < CHAINS / 2; i++) {
            even[i] = vec_fmadd(terms[2 * (i % parts)], vec_splat(cosines[i / parts]), even[i]);
            odd[i] = vec_fmadd(terms[2 * (i % parts) + 1], vec_splat(sines[i / parts]), odd[i]);
        }
    }
#pragma GCC unroll 4
    for (int i = 0; i < bins; i++) {
        if (b + i < l->half) {
            post_add(l, s, l->tables->powers[b + i], even + i * parts, odd + i * parts);
        }
    }
}

LFFT_INLINE void transform_vector(const loop *l, signal_kind s) {
    const int parts = s == SPLIT ? 2 : 1;
    vec *terms = l->scratch;
    vec first[2], total[2];
#pragma GCC unroll 2
    for (int part = 0; part < parts; part++) {
        first[part] = total[part] = vec_load(sample(l, 0, part));
    }
    for (ptrdiff_t a = 0; a < l->half; a++) {
#pragma GCC unroll 2
        for (int part = 0; part < parts; part++, terms += 2) {
            pre_add(l, s, l->tables->powers[a], part, terms);
            total[part] = vec_add(total[part], terms[0]);
        }
    }
    put(l, 0, 0, total[0]);
    if (s == SPLIT || s == FROM_REALS) {
        put(l, 0, 1, s == SPLIT ? total[1] : vec_zero());
    }
    for (ptrdiff_t b = 0; b < l->half; b += CHAINS / 2 / parts) {
        add_products(l, s, parts, first, b);
    }
}

/* A lone signal's terms are the sums of a coupled pair's parts, and then their differences. */
LFFT_INLINE void pre_add_lone(const loop *l, signal_kind s, ptrdiff_t i, real *terms) {
    if (s == TO_REALS) {
        const ptrdiff_t k = i <= l->half ? i : l->n - i;
        terms[0] = *sample(l, k, 0) * 2;
        terms[1] = *sample(l, k, 1) * (real)(i <= l->half ? 2 : -2);
    } else if (s == FROM_REALS) {
        terms[0] = *sample(l, i, 0) + *sample(l, l->n - i, 0);
        terms[1] = *sample(l, i, 0) - *sample(l, l->n - i, 0);
    } else {
        const vec_pair a = pair_load(sample(l, i, 0), sample(l, i, 1), s == PAIRED);
        const vec_pair b = pair_load(sample(l, l->n - i, 0), sample(l, l->n - i, 1), s == PAIRED);
        *(vec_pair *)terms = a + b;
        *(vec_pair *)(terms + 2) = a - b;
    }
}

/* As post_add, for a vector of bins from power b on. */
LFFT_INLINE void post_add_lone(const loop *l, signal_kind s, ptrdiff_t b, const vec *even,
                               const vec *odd) {
    const ptrdiff_t count = l->half - b < VEC_LANES ? l->half - b : VEC_LANES;
    const uint32_t *powers = l->tables->powers + b;
    real own[2 * VEC_LANES], coupled[2 * VEC_LANES];
    if (s == TO_REALS) {
        vec_store(own, vec_scaled(vec_sub(even[0], odd[0]), l->scale));
        vec_store(coupled, vec_scaled(vec_add(even[0], odd[0]), l->scale));
        for (ptrdiff_t i = 0; i < count; i++) {
            *bin(l, powers[i], 0) = own[i];
            *bin(l, l->n - powers[i], 0) = coupled[i];
        }
        return;
    }
    const bool reals = s == FROM_REALS;
    vec_store_zipped(
        (const vec[]){vec_scaled(reals ? even[0] : vec_add(even[0], odd[1]), l->scale),
                      vec_scaled(vec_sub(reals ? vec_zero() : even[1], odd[0]), l->scale)},
        l->reversed ? coupled : own);
    vec_store_zipped((const vec[]){vec_scaled(reals ? even[0] : vec_sub(even[0], odd[1]), l->scale),
                                   vec_scaled(reals ? odd[0] : vec_add(even[1], odd[0]), l->scale)},
                     l->reversed ? own : coupled);
    for (ptrdiff_t i = 0; i < count; i++) {
        const ptrdiff_t k = powers[i];
        if (!reals || k <= l->half) {
            pair_store(bin(l, k, 0), bin(l, k, 1), *(vec_pair *)(own + 2 * i), s == PAIRED);
        }
        if (!reals || k > l->half) {
            pair_store(bin(l, l->n - k, 0), bin(l, l->n - k, 1), *(vec_pair *)(coupled + 2 * i),
                       s == PAIRED);
        }
    }
}

/* So many vectors of bins, from power b on. */
LFFT_INLINE void add_lone_products(const loop *l, signal_kind s, int parts, int vectors,
                                   const real *first, const real *terms, ptrdiff_t b) {
    const real *cosines = (const real *)l->tables->cosines + b;
    const real *sines = (const real *)l->tables->sines + b;
    vec even[CHAINS / 2], odd[CHAINS / 2];
#pragma GCC unroll 4
    for (int i = 0; i < vectors * parts; i++) {
        even[i] = vec_splat(first[i % parts]);
        odd[i] = vec_zero();
    }
    for (ptrdiff_t a = 0; a < l->half;
         a++, terms += 2 * parts, cosines += l->pitch, sines += l->pitch) {
#pragma GCC unroll 4
        for (int i = 0; i < vectors * parts; i++) {
            const ptrdiff_t at = i / parts * VEC_LANES;
            even[i] = vec_fmadd(vec_splat(terms[i % parts]), vec_load(cosines + at), even[i]);
            odd[i] = vec_fmadd(vec_splat(terms[parts + i % parts]), vec_load(sines + at), odd[i]);
        }
    }
#pragma GCC unroll 2
    for (int v = 0; v < vectors; v++) {
        post_add_lone(l, s, b + v * VEC_LANES, even + v * parts, odd + v * parts);
    }
}

LFFT_INLINE void transform_lone(const loop *l, signal_kind s) {
    const int parts = s == PAIRED || s == SPLIT ? 2 : 1;
    const real first[2] = {*sample(l, 0, 0), parts == 2 ? *sample(l, 0, 1) : 0};
    real terms[2 * LFFT_LONGEST_LOOP];
    vec_pair total = {first[0], first[1]};
    for (ptrdiff_t a = 0; a < l->half; a++) {
        real *next = terms + 2 * parts * a;
        pre_add_lone(l, s, l->tables->powers[a], next);
        total += pair_load(next, parts == 2 ? next + 1 : first + 1, parts == 2);
    }
    if (must_scale(l->scale)) {
        total *= l->scale;
    }
    *bin(l, 0, 0) = total[0];
    if (s != TO_REALS) {
        *bin(l, 0, 1) = total[1];
    }
    ptrdiff_t b = 0;
    for (; b + VEC_LANES < l->half; b += 2 * VEC_LANES) {
        add_lone_products(l, s, parts, 2, first, terms, b);
    }
    if (b < l->half) {
        add_lone_products(l, s, parts, 1, first, terms, b);
    }
}

/* As a whole kernel, or as the last pass of a staged transform, which has rounds. */
LFFT_INLINE void run(const lfft_pass *pass, const lfft_block *block, signal_kind s, bool lone) {
    const lfft_prime *tables = pass->details;
    const ptrdiff_t lanes = lone ? 1 : s == PAIRED ? VEC_LANES / 2 : VEC_LANES;
    const ptrdiff_t turns = pass->rounds != NULL ? rounds_end(pass, block) - pass->rounds
                                                 : ((ptrdiff_t)block->count + lanes - 1) / lanes;
    loop l = {.tables = tables,
              .n = pass->length,
              .half = pass->length / 2,
              .pitch = tables->pitch,
              .in_stride = pass->in.stride,
              .out_stride = pass->out.stride,
              .scratch = lone ? NULL : block->arrays[LFFT_SCRATCH] + tables->scratch,
              .scale = scale_of(pass),
              .reversed = s == PAIRED && pass->backward};
    for (ptrdiff_t i = 0; i < turns; i++) {
#pragma GCC unroll 2
        for (int part = 0; part < 2; part++) {
            l.in[part] = lfft_view_start(&pass->in, block, part) +
                         (pass->rounds != NULL ? pass->rounds[i].in : i * lanes * pass->in.dist);
            l.out[part] = lfft_view_start(&pass->out, block, part) +
                          (pass->rounds != NULL ? pass->rounds[i].out : i * lanes * pass->out.dist);
        }
        if (lone) {
            transform_lone(&l, s);
        } else {
            transform_vector(&l, s);
        }
    }
}

#define LOOP(name, s, lone)                                                                        \
    static void name(const lfft_pass *pass, const lfft_block *block) {                             \
        run(pass, block, s, lone);                                                                 \
    }

LOOP(columns, PAIRED, false)
LOOP(split_columns, SPLIT, false)
LOOP(r2c_columns, FROM_REALS, false)
LOOP(c2r_columns, TO_REALS, false)
LOOP(lone_pairs, PAIRED, true)
LOOP(lone_parts, SPLIT, true)
LOOP(lone_r2c, FROM_REALS, true)
LOOP(lone_c2r, TO_REALS, true)

const lfft_kernel INSTANCE(loop_kernels)[] = {
    {.kind = LFFT_KERNEL_C2C,
     .layout = LFFT_KERNEL_COLUMNS,
     .lanes = VEC_LANES / 2,
     .run = columns},
    {.kind = LFFT_KERNEL_C2C,
     .layout = LFFT_KERNEL_SPLIT,
     .lanes = VEC_LANES,
     .run = split_columns},
    {.kind = LFFT_KERNEL_R2C, .layout = LFFT_KERNEL_SPLIT, .lanes = VEC_LANES, .run = r2c_columns},
    {.kind = LFFT_KERNEL_C2R, .layout = LFFT_KERNEL_SPLIT, .lanes = VEC_LANES, .run = c2r_columns},
    {.kind = LFFT_KERNEL_C2C, .layout = LFFT_KERNEL_LONE, .lanes = 1, .run = lone_pairs},
    {.kind = LFFT_KERNEL_C2C, .layout = LFFT_KERNEL_LONE_SPLIT, .lanes = 1, .run = lone_parts},
    {.kind = LFFT_KERNEL_R2C, .layout = LFFT_KERNEL_LONE_SPLIT, .lanes = 1, .run = lone_r2c},
    {.kind = LFFT_KERNEL_C2R, .layout = LFFT_KERNEL_LONE_SPLIT, .lanes = 1, .run = lone_c2r},
    {.run = NULL}};
