/* What a back end's samples.h adds to the vocabulary of kernels/instance.h.
 *
 *   vec_from_uint8(p), vec_from_int8(p), vec_from_int16(p), vec_from_floats(p)
 *                                      VEC_LANES adjacent scalars, each as the real of its value
 *   vec_unzip_floats(v, p)             in double precision: vec_load_unzipped() of floats
 *   vec_sum_pairs(v)                   the upper half added to the lower until one pair is left,
 *                                      and that pair in every place
 *   vec_max(a, b)
 *   vec_keep_lanes(v, lanes)           +0 in each lane whose bit is clear
 *   vec_log10(v)                       SLEEF's, within 1 ulp, by its ISA-suffixed name
 *
 * The rest is for tiles, in single precision.
 *
 * `words` is four bytes of samples in each lane, not yet converted. Samples have only the alignment
 * of their scalar type. The arguments `bytes` and `at` are constants.
 *
 *   words_load_rows(w, rows, pitch)    a transpose: lane r of w[0] ... w[3] is the 16 bytes at
 *                                      rows + r * pitch
 *   words_load_adjacent(w, p, bytes)   lane r is the 2, 4 or 8 bytes at p + r * bytes; 2 fill the
 *                                      start of w[0], and 8 go on into w[1]
 *   words_as_reals(w)                  each word as the float that it is
 *   words_signed(w, at, bytes)         the signed integer of 1 or 2 bytes at byte `at` of each
 *                                      word, shifted to the top of 32 bits, as a float
 *   words_unsigned_byte(w, at)         byte `at` of each word, as a float from 0 to 255
 *   vec_finite_lanes(v)                bit r is set if lane r is finite
 *
 * These are for the fused kernels, likewise.
 *
 *   vec_load_doubled(p, odd)           the even lanes at p, or the odd ones, each twice
 *   vec_mix(a, b, part)                that part of the pairs of a and b, in an order of its own
 *   vec_unmix(v, low, high)            from two such, the a's lanes in v[0] and the b's in v[1] */
#ifndef LFFT_FRAMES_VOCABULARY_H
#define LFFT_FRAMES_VOCABULARY_H

#include "kernels/instance.h"

#include <stdbool.h>

#include "samples.h"

enum { ALL_LANES = (1 << VEC_LANES) - 1 };

#endif
