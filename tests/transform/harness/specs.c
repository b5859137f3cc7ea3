#include "transform/harness/specs.h"

#include "support/effort.h"
#include "support/test.h"

#include <inttypes.h>

/* The choices at one length, as the digits of one number. */
enum { ISAS = LFFT_ISA_NEON, KINDS = 4, PRECISIONS = 2, VARIANTS = ISAS * KINDS * PRECISIONS * 2 };

bool is_fast_length(size_t n) {
    for (size_t factor = 2; n > 0 && factor <= 13; factor++) {
        while (n % factor == 0) {
            n /= factor;
        }
    }
    return n == 1;
}

size_t count_exceeding(const lfft_spec *spec, size_t bytes) {
    return bytes / ((side_width(spec, INPUT) + side_width(spec, OUTPUT)) * scalar_bytes(spec)) + 1;
}

/* False if the library should not support that variant here. */
static bool make_spec(lfft_spec *spec, size_t n, size_t variant) {
    *spec = (lfft_spec){
        .n = n,
        .threads = 1,
        .isa = (lfft_isa)(LFFT_ISA_SCALAR + variant % ISAS),
        .kind = (lfft_kind)(variant / ISAS % KINDS),
        .precision = (lfft_precision)(variant / ISAS / KINDS % PRECISIONS),
        .algorithm = (lfft_algorithm)(variant / ISAS / KINDS / PRECISIONS),
    };
    return lfft_isa_available(spec->isa) &&
           (spec->algorithm == LFFT_ALGORITHM_AUTO || has_direct_form(n));
}

static void sweep(size_t shortest, size_t longest, bool sampled, spec_check *check) {
    rng sampler = rng_stream(shortest);
    size_t checked = 0;
    for (size_t n = shortest; n <= longest; n++) {
        for (size_t variant = 0; variant < VARIANTS; variant++) {
            lfft_spec spec;
            if ((n <= DENSE_LENGTH || is_fast_length(n) || shortest == longest) &&
                make_spec(&spec, n, variant) &&
                (!sampled || checked == 0 || effort_includes(&sampler))) {
                rng random = rng_stream(n * VARIANTS + variant / ISAS);
                check(&spec, &random);
                checked++;
            }
        }
    }
    assert_true(checked > 0);
}

void for_each_spec(size_t shortest, size_t longest, spec_check *check) {
    sweep(shortest, longest, false, check);
}

void for_sampled_specs(size_t shortest, size_t longest, spec_check *check) {
    sweep(shortest, longest, true, check);
}

void for_typical_specs(spec_check *check) {
    static const size_t lengths[] = {3, 12, 31, 45, 60, 64, 130, 185, 211, 289, 1024};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        for_sampled_specs(lengths[i], lengths[i], check);
    }
}

lfft_spec random_spec(rng *random, size_t longest) {
    for (;;) {
        lfft_spec spec;
        size_t n = 1 + rng_below(random, longest);
        if ((is_fast_length(n) || rng_one_in(random, 1 + n / 256)) &&
            make_spec(&spec, n, rng_below(random, VARIANTS))) {
            return spec;
        }
    }
}

lfft_plan *must_plan(const lfft_spec *spec) {
    lfft_plan *plan = NULL;
    lfft_status status = lfft_plan_create(&plan, spec);
    if (status != LFFT_OK) {
        print_spec(spec);
        fail_msg("cannot plan: %s", lfft_status_string(status));
    }
    return plan;
}

lfft_machine_info machine_info(void) {
    lfft_machine_info info;
    assert_int_equal(lfft_get_machine_info(&info), LFFT_OK);
    return info;
}

void print_spec(const lfft_spec *spec) {
    static const char *const kinds[] = {"forward", "backward", "r2c",  "c2r",  "dct1",
                                        "dct2",    "dct3",     "dct4", "dst1", "dst2",
                                        "dst3",    "dst4",     "r2hc", "hc2r", "dht"};
    print_error("LFFT_TEST_SEED=%" PRIu64 ": n %zu %s f%zu %s%s%s, scale %g, threads %d\n",
                rng_seed(), spec->n, kinds[spec->kind], 8 * scalar_bytes(spec),
                lfft_isa_name(spec->isa), spec->algorithm == LFFT_ALGORITHM_DIRECT ? " direct" : "",
                spec->split ? " split" : "", spec->scale, spec->threads);
    print_error("in {%td, %td, %zu, %td}, out {%td, %td, %zu, %td}\n", spec->in.stride,
                spec->in.dist, spec->in.group, spec->in.group_dist, spec->out.stride,
                spec->out.dist, spec->out.group, spec->out.group_dist);
}
