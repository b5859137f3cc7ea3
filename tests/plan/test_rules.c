/* Every rule of the planner, on every row of tuning: random specs find the ways into its route, and
 * the route has the bits of packed rows at the counts where it starts and ends. */
#include "machine/tuning.h"
#include "plan/rules.h"
#include "support/effort.h"
#include "support/test.h"
#include "support/wrap.h"
#include "transform/harness/tuning.h"

#include <string.h>

static bool forces_streaming;
WRAP(bool, lfft_should_stream, size_t bytes) {
    return forces_streaming || real_lfft_should_stream(bytes);
}

enum { MOST_RULES = 64, SPECS = 3000, STREAMED_BYTES = 300 << 10, MOST_SPAN_BYTES = 16 << 20 };

/* Through both lists. */
static const char *rule_name(size_t number) {
    const lfft_rule *rule = lfft_streaming_rules;
    for (; rule->name != NULL && number > 0; number--) {
        rule++;
    }
    return rule->name != NULL ? rule->name : lfft_rules[number].name;
}

static size_t number_of(const lfft_route *route) {
    size_t number = 0;
    while (strcmp(rule_name(number), route->rule) != 0) {
        number++;
    }
    return number;
}

static lfft_layout random_layout(const lfft_spec *spec, size_t choice, rng *random) {
    const ptrdiff_t n = (ptrdiff_t)spec->n;
    const ptrdiff_t critical = (ptrdiff_t)32 << rng_below(random, 7);
    const lfft_layout layouts[] = {{0},
                                   {0},
                                   {.dist = n + 3},
                                   {.stride = 200, .dist = 1},
                                   {.stride = critical, .dist = 1},
                                   {.stride = critical / 4, .dist = n * critical / 4},
                                   {.stride = 3}};
    return layouts[choice % COUNT_OF(layouts)];
}

static lfft_spec any_spec(rng *random) {
    static const size_t lengths[] = {4,  7,  8,  12, 16, 17,  18,  24,  32,  36,  45,
                                     50, 60, 64, 72, 96, 100, 128, 211, 256, 289, 512};
    lfft_spec spec = random_spec(random, SHORT_LENGTH);
    spec.n = lengths[rng_below(random, COUNT_OF(lengths))];
    spec.n = rng_one_in(random, 50) ? (size_t)4096 << 4 * rng_below(random, 2) : spec.n;
    spec.kind = rng_one_in(random, 2) ? spec.kind : (lfft_kind)(spec.kind % 2);
    spec.algorithm = has_direct_form(spec.n) ? spec.algorithm : LFFT_ALGORITHM_AUTO;
    if (rng_one_in(random, 8)) {
        spec.kind = (lfft_kind)(LFFT_DCT1 + rng_below(random, LFFT_DHT - LFFT_DCT1 + 1));
        spec.algorithm = LFFT_ALGORITHM_AUTO;
    }
    spec.split = rng_one_in(random, 4);
    spec.scale = rng_one_in(random, 4) ? 0.25 : 0;
    const size_t choice = rng_next(random);
    spec.in = spec.out = random_layout(&spec, choice, random);
    if (rng_one_in(random, 3)) {
        spec.out = random_layout(&spec, rng_next(random), random);
    }
    return spec;
}

static bool fits(const lfft_side *layout, size_t count) {
    return count <= layout->distinct_count &&
           lfft_side_reach(layout, count).above <= MOST_SPAN_BYTES;
}

/* False if the layouts cannot hold enough signals for the route. */
static bool check_route(const lfft_spec *spec, const lfft_plan *plan, const lfft_route *route,
                        rng *random) {
    forces_streaming = route == plan->streaming;
    const size_t least = forces_streaming ? count_exceeding(spec, STREAMED_BYTES) : route->least;
    const size_t most =
        least + 1 + rng_below(random, (rng_one_in(random, 2) ? 2 : 20) * route->width);
    if (!fits(&plan->in, most) || !fits(&plan->out, most)) {
        return false;
    }
    const signals input = random_input(spec, most, random);
    const signals expected = transform_rows(spec, input);
    const size_t counts[] = {least > 1 ? least - 1 : 1, least, most};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        const bool alike = is_complex(spec) && memcmp(&spec->in, &spec->out, sizeof spec->in) == 0;
        placement place = {.in_place = alike && rng_one_in(random, 2),
                           .edge = (guard_edge)rng_below(random, 2)};
        place.margin[OUTPUT] = place.in_place ? 0 : 2 * rng_below(random, 8);
        assert_transform(spec, place, signal_range(input, 0, counts[i]),
                         signal_range(expected, 0, counts[i]));
    }
    free(expected.values);
    free(input.values);
    return true;
}

static void check_rules(size_t checked[MOST_RULES], rng *random) {
    size_t on_this_row[MOST_RULES] = {0};
    for (size_t i = 0; i < SPECS; i++) {
        const lfft_spec spec = any_spec(random);
        lfft_plan *plan = must_plan(&spec);
        char text[4096];
        assert_true(lfft_plan_describe(plan, text, sizeof text) < sizeof text);
        for (const lfft_route *route = plan->streaming != NULL ? plan->streaming : plan->routes;
             route != NULL; route = route->next) {
            const size_t rule = number_of(route);
            assert_non_null(strstr(text, route->rule));
            if (on_this_row[rule] < effort_scaled(10) && check_route(&spec, plan, route, random)) {
                on_this_row[rule]++;
                checked[rule]++;
            }
        }
        lfft_plan_destroy(plan);
    }
}

/* Some rules need the widest vectors. */
static void each_rule_gives_the_same_bits_on_each_tuning(void **state) {
    (void)state;
    size_t checked[MOST_RULES] = {0};
    rng random = rng_stream(1);
    for (size_t row = 0; use_tuning(row); row++) {
        check_rules(checked, &random);
    }
    for (size_t rule = 0; rule_name(rule) != NULL; rule++) {
        if (checked[rule] == 0 && lfft_isa_available(LFFT_ISA_AVX512)) {
            fail_msg("no spec reached the rule \"%s\"", rule_name(rule));
        }
    }
}

static void each_cpu_gets_its_row(void **state) {
    (void)state;
    static const struct {
        lfft_cpu_identity cpu;
        const char *row;
    } cases[] = {{{LFFT_OTHER, .family = 26}, "generic"},
                 {{LFFT_AMD, .family = 25}, "generic"},
                 {{LFFT_AMD, .family = 26}, "zen5"},
                 {{LFFT_AMD, .family = 27, .has_avx512_fp16 = true}, "zen5"},
                 {{LFFT_INTEL, .family = 6}, "intel"},
                 {{LFFT_INTEL, .has_avx512_fp16 = true}, "sapphire-rapids"},
                 {{.vendor = LFFT_ARM}, "arm"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const lfft_tuning tuning = lfft_tuning_for(cases[i].cpu);
        assert_string_equal(tuning.name, cases[i].row);
    }
}

static void tiles_shrink_to_fit_small_caches(void **state) {
    (void)state;
    const size_t small[LFFT_CACHE_LEVELS] = {16 << 10, 128 << 10}, unknown[LFFT_CACHE_LEVELS] = {0};
    lfft_tuning row;
    for (size_t i = 0; lfft_tuning_row(&row, i); i++) {
        lfft_tuning fitted = row;
        lfft_tuning_fit(&fitted, unknown);
        assert_int_equal(fitted.l1_tile_bytes, row.l1_tile_bytes);
        assert_int_equal(fitted.l2_tile_bytes, row.l2_tile_bytes);
        lfft_tuning_fit(&fitted, small);
        assert_in_range(fitted.l1_tile_bytes, 1, small[0] - 1);
        assert_in_range(fitted.l2_tile_bytes, 1, small[1] - 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_rule_gives_the_same_bits_on_each_tuning),
        cmocka_unit_test(each_cpu_gets_its_row),
        cmocka_unit_test(tiles_shrink_to_fit_small_caches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
