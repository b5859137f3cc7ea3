/* AVX-512 against AVX2, bit for bit. It does little besides the transforms themselves, so that it
 * can reach every kernel under Bochs, where the other tests would take hours. */
#include <lfft/lfft.h>
#include <string.h>

#include "support/guarded.h"
#include "support/random.h"
#include "support/test.h"

enum { SKIPPED = 77, LONGEST_KERNEL = 64, LANES = 16, SMALL_BYTES = 1 << 17, PERIOD = 1 << 16 };

typedef enum { ROWS, COLUMNS } arrangement;

static const struct {
    arrangement in, out;
    bool split;
} layouts[] = {{ROWS, ROWS, false},    {COLUMNS, COLUMNS, false}, {COLUMNS, COLUMNS, true},
               {ROWS, COLUMNS, false}, {COLUMNS, ROWS, false},    {ROWS, ROWS, true}};

/* Every batch ends at a guard page, so a tail that strays from its mask faults. */
typedef struct {
    guarded input[2];  /* by precision */
    guarded output[2]; /* AVX2's and AVX-512's */
} buffers;

static size_t real_bytes(lfft_precision precision) {
    return precision == LFFT_F32 ? sizeof(float) : sizeof(double);
}

static guarded random_input(size_t bytes, lfft_precision precision) {
    rng random = rng_stream(precision);
    guarded input = guarded_create(bytes, GUARD_END, 0);
    for (size_t i = 0; i < PERIOD / real_bytes(precision); i++) {
        if (precision == LFFT_F32) {
            ((float *)input.data)[i] = (float)rng_uniform(&random);
        } else {
            ((double *)input.data)[i] = rng_uniform(&random);
        }
    }
    for (size_t at = PERIOD; at < bytes; at += PERIOD) {
        memcpy(input.data + at, input.data, PERIOD);
    }
    return input;
}

static buffers buffers_create(size_t least) {
    const size_t bytes = (least + PERIOD - 1) / PERIOD * PERIOD;
    return (buffers){{random_input(bytes, LFFT_F32), random_input(bytes, LFFT_F64)},
                     {guarded_create(bytes, GUARD_END, 0), guarded_create(bytes, GUARD_END, 0)}};
}

static void buffers_destroy(buffers *space) {
    for (int i = 0; i < 2; i++) {
        guarded_destroy(&space->input[i]);
        guarded_destroy(&space->output[i]);
    }
}

typedef struct {
    void *re, *im;
    size_t bytes;
} side;

static side side_at_end(const guarded *buffer, const lfft_spec *spec, size_t count, bool is_real) {
    const bool half = spec->kind == LFFT_R2C || spec->kind == LFFT_C2R;
    const size_t reals = is_real ? spec->n : 2 * (half ? spec->n / 2 + 1 : spec->n);
    const size_t bytes = count * reals * real_bytes(spec->precision);
    assert_true(bytes <= buffer->size);
    char *start = buffer->data + buffer->size - bytes;
    return (side){start, spec->split && !is_real ? start + bytes / 2 : NULL, bytes};
}

static lfft_status execute(const lfft_plan *plan, const lfft_spec *spec, size_t count, side in,
                           side out) {
    if (spec->precision == LFFT_F32) {
        return spec->split ? lfft_execute_split_f32(plan, count, in.re, in.im, out.re, out.im)
                           : lfft_execute_f32(plan, count, in.re, out.re);
    }
    return spec->split ? lfft_execute_split_f64(plan, count, in.re, in.im, out.re, out.im)
                       : lfft_execute_f64(plan, count, in.re, out.re);
}

static void compare(const buffers *space, lfft_spec spec, size_t layout, size_t count) {
    const lfft_layout arranged[] = {[ROWS] = {0}, [COLUMNS] = {(ptrdiff_t)count, 1, 0, 0}};
    spec.in = arranged[layouts[layout].in];
    spec.out = arranged[layouts[layout].out];
    spec.split = layouts[layout].split;
    spec.threads = 1;
    const side in = side_at_end(&space->input[spec.precision], &spec, count, spec.kind == LFFT_R2C);
    side out[2];
    for (int i = 0; i < 2; i++) {
        lfft_plan *plan;
        spec.isa = i == 0 ? LFFT_ISA_AVX2 : LFFT_ISA_AVX512;
        out[i] = side_at_end(&space->output[i], &spec, count, spec.kind == LFFT_C2R);
        assert_int_equal(lfft_plan_create(&plan, &spec), LFFT_OK);
        assert_int_equal(execute(plan, &spec, count, in, out[i]), LFFT_OK);
        lfft_plan_destroy(plan);
    }
    if (memcmp(out[0].re, out[1].re, out[0].bytes) != 0) {
        fail_msg("n %zu, kind %d, precision %d, algorithm %d, layout %zu, count %zu", spec.n,
                 spec.kind, spec.precision, spec.algorithm, layout, count);
    }
}

/* A whole vector and a tail, whose width changes from case to case. */
static void compare_variants(const buffers *space, lfft_spec spec, size_t *cases) {
    for (spec.kind = LFFT_C2C_FORWARD; spec.kind <= LFFT_C2R; spec.kind++) {
        for (spec.precision = LFFT_F32; spec.precision <= LFFT_F64; spec.precision++) {
            for (size_t layout = 0; layout < COUNT_OF(layouts); layout++) {
                compare(space, spec, layout, LANES + (*cases)++ % (LANES + 1));
            }
        }
    }
}

static void every_length_to_64(void **state) {
    (void)state;
    buffers space = buffers_create(SMALL_BYTES);
    size_t cases = 0;
    for (size_t n = 2; n <= LONGEST_KERNEL; n = lfft_next_length(n + 1)) {
        compare_variants(&space, (lfft_spec){.n = n}, &cases);
        if (n % 4 == 0) {
            compare_variants(&space, (lfft_spec){.n = n, .algorithm = LFFT_ALGORITHM_DIRECT},
                             &cases);
        }
    }
    print_message("%zu cases\n", cases);
    buffers_destroy(&space);
}

/* N = 4 has the least arithmetic to emulate. The odd count leaves the output off a cache line. */
static void streaming_stores(void **state) {
    (void)state;
    lfft_machine_info machine;
    assert_int_equal(lfft_get_machine_info(&machine), LFFT_OK);
    buffers space = buffers_create(machine.streaming_bytes / 2 + PERIOD);
    for (lfft_precision precision = LFFT_F32; precision <= LFFT_F64; precision++) {
        const size_t count = (machine.streaming_bytes / (16 * real_bytes(precision)) + 1) | 1;
        compare(&space, (lfft_spec){.n = 4, .precision = precision}, precision, count);
    }
    buffers_destroy(&space);
}

int main(void) {
    if (!lfft_isa_available(LFFT_ISA_AVX2) || !lfft_isa_available(LFFT_ISA_AVX512)) {
        print_message("this build or this CPU lacks AVX2 or AVX-512\n");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_length_to_64),
                                       cmocka_unit_test(streaming_stores)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
