/* The product of every choice that can change a call's route, against the bits of packed rows:
 * class of length, kind, precision, back end, split, both layouts, scale, placement, threads and
 * count. No length is spared any of them. An argument names the tests to run, and may hold
 * wildcards. */
#include "support/effort.h"
#include "support/test.h"
#include "transform/harness/arena.h"
#include "transform/harness/batch.h"
#include "transform/harness/forced_teams.h"
#include "transform/harness/tuning_rows.h"

#include <string.h>

static const double scale = 1.0 / 3;

/* One, two, and around each vector's width. They fall, so that no later call hides a write past the
 * last signal. */
static const size_t counts[] = {ARENA_SIGNALS, 17, 16, 15, 9, 8, 7, 5, 4, 3, 2, 1};

/* The scalar back end takes two signals at a time, so its counts begin at 5. */
static size_t first_count(const lfft_spec *spec) {
    return spec->isa == LFFT_ISA_SCALAR ? COUNT_OF(counts) - 5 : 0;
}

typedef enum { ROW, COLUMN, PAGE_COLUMN, STRIDE, GROUP, ROW_WITH_GAP, REVERSED, SHAPES } shape;

static lfft_layout layout_of(shape name, ptrdiff_t length, ptrdiff_t element) {
    const lfft_layout layouts[SHAPES] = {
        [ROW] = {.stride = 1, .dist = length},
        [COLUMN] = {.stride = ARENA_SIGNALS, .dist = 1},
        [PAGE_COLUMN] = {.stride = 4096 / element, .dist = 1},
        [STRIDE] = {.stride = 2, .dist = 2 * length},
        [GROUP] = {.stride = 7, .dist = 1, .group = 6, .group_dist = 7 * length + 2},
        [ROW_WITH_GAP] = {.stride = 1, .dist = length + 3},
        [REVERSED] = {.stride = -1, .dist = -length},
    };
    return layouts[name];
}

static lfft_layout side_layout(const lfft_spec *spec, side which, shape name) {
    return layout_of(name, (ptrdiff_t)side_length(spec, which), geometry_of(spec, which).element);
}

/* Layouts in which each signal replaces itself. A real row is padded to its bins. Otherwise each
 * signal has room for n bins, and a real sample takes the place of a real part. */
static void lay_out_in_place(lfft_spec *spec, shape name) {
    side bins = spec->kind == LFFT_C2R ? INPUT : OUTPUT;
    lfft_layout layout = side_layout(spec, bins, name);
    bool paired = !is_complex(spec) && !spec->split, padded = paired && layout.stride == 1;
    if (!padded) {
        layout = layout_of(name, (ptrdiff_t)spec->n, geometry_of(spec, bins).element);
    }
    spec->in = spec->out = layout;
    if (paired) {
        *(bins == INPUT ? &spec->out : &spec->in) = (lfft_layout){
            padded ? 1 : 2 * layout.stride, 2 * layout.dist, layout.group, 2 * layout.group_dist};
    }
}

/* What the calls of one length, kind, precision and back end share. */
typedef struct {
    arena *spaces; /* by side; in place uses the output's */
    char *input, *expected[2] /* unscaled and scaled */;
    size_t most_signals;
    size_t reach; /* the bytes of the output's arena that have been in use */
    rng *random;
} sweep;

/* Where a call's sides lie. */
typedef struct {
    bool in_place;
    view views[2];
} site;

static lfft_status execute(const lfft_spec *spec, const lfft_plan *plan, const site *at,
                           size_t count) {
    batch call = {.spec = *spec, .count = count};
    memcpy(call.origins[INPUT], at->views[INPUT].origins, sizeof call.origins[INPUT]);
    memcpy(call.origins[OUTPUT], at->views[OUTPUT].origins, sizeof call.origins[OUTPUT]);
    return batch_execute(&call, plan);
}

static void check_call(const sweep *s, const lfft_spec *spec, const lfft_plan *plan, const site *at,
                       size_t count) {
    if (at->in_place) {
        view_fill(&at->views[INPUT], s->input, count);
    }
    lfft_status status = execute(spec, plan, at, count);
    size_t wrong = view_compare(&at->views[OUTPUT], s->expected[spec->scale != 0], count);
    if (at->in_place) {
        view_wipe(&at->views[INPUT], count);
    }
    if (status != LFFT_OK || wrong != count) {
        print_spec(spec);
        fail_msg("signal %zu of %zu, %s place: %s", wrong, count, at->in_place ? "in" : "out of",
                 status != LFFT_OK ? lfft_status_string(status) : "other bits than a packed row's");
    }
}

/* A lone signal may also change its layout in place. */
static void check_one_thread(const sweep *s, const lfft_spec *spec, const site *at,
                             const site *in_place) {
    force_teams(TEAM_UNFORCED);
    lfft_plan *plan = must_plan(spec);
    for (size_t i = first_count(spec); i < COUNT_OF(counts); i++) {
        check_call(s, spec, plan, at, counts[i]);
    }
    check_call(s, spec, plan, in_place, 1);
    lfft_plan_destroy(plan);
}

/* Waking a thread costs more than most of these calls, so only the largest batch does it. */
static void check_two_threads(const sweep *s, const lfft_spec *spec, const site *at) {
    force_teams(TEAM_OF_THREADS);
    lfft_plan *plan = must_plan(spec);
    for (size_t i = first_count(spec); i < COUNT_OF(counts); i++) {
        check_call(s, spec, plan, at, counts[i]);
        force_teams(TEAM_PLAYED);
    }
    lfft_plan_destroy(plan);
}

/* Room for reversed signals, and then a cache line's start or a few scalars past it. */
static size_t choose_origin(sweep *s, const lfft_spec *spec) {
    ptrdiff_t low = 0, high = 0;
    cover(spec, OUTPUT, ARENA_SIGNALS, &low, &high);
    ptrdiff_t reach = high + 256;
    cover(spec, INPUT, ARENA_SIGNALS, &low, &high);
    size_t origin = (size_t)-low / 64 * 64 + 128;
    origin += rng_one_in(s->random, 2) ? 0 : rng_below(s->random, 8) * scalar_bytes(spec);
    s->reach = origin + reach > s->reach ? origin + reach : s->reach;
    return origin;
}

static void check_layouts(sweep *s, lfft_spec spec, bool in_place) {
    if (!effort_includes(s->random)) {
        return;
    }
    size_t origin = choose_origin(s, &spec);
    const site together = {true,
                           {arena_view(&s->spaces[OUTPUT], &spec, INPUT, origin),
                            arena_view(&s->spaces[OUTPUT], &spec, OUTPUT, origin)}};
    const site apart = {false,
                        {arena_view(&s->spaces[INPUT], &spec, INPUT, choose_origin(s, &spec)),
                         together.views[OUTPUT]}};
    view_fill(&apart.views[INPUT], s->input, s->most_signals);
    for (int scaled = 0; scaled < 2; scaled++) {
        spec.scale = scaled ? scale : 0;
        spec.threads = 1;
        check_one_thread(s, &spec, in_place ? &together : &apart, &together);
        spec.threads = 2;
        check_two_threads(s, &spec, in_place ? &together : &apart);
    }
    if (view_compare(&apart.views[INPUT], s->input, s->most_signals) != s->most_signals) {
        print_spec(&spec);
        fail_msg("%s", "the input was written");
    }
}

static void check_output_shape(sweep *s, lfft_spec spec, shape out) {
    s->reach = 0;
    spec.out = side_layout(&spec, OUTPUT, out);
    for (shape in = ROW; in < SHAPES; in++) {
        spec.in = side_layout(&spec, INPUT, in);
        check_layouts(s, spec, false);
    }
    lay_out_in_place(&spec, out);
    check_layouts(s, spec, true);
    if (!arena_is_blank(&s->spaces[OUTPUT], s->reach)) {
        print_spec(&spec);
        fail_msg("%s", "a call with such an output wrote outside its elements");
    }
}

static arena spaces[2];

static void check_spec(const lfft_spec *spec, rng *random) {
    force_teams(TEAM_UNFORCED);
    sweep s = {.spaces = spaces, .most_signals = counts[first_count(spec)], .random = random};
    signals input = random_input(spec, s.most_signals, random);
    signals output = transform_rows(spec, input);
    s.input = pack(spec, input, 1);
    s.expected[false] = pack(spec, output, 1);
    s.expected[true] = pack(spec, output, scale);
    for (size_t i = 0; i < 2 * SHAPES; i++) {
        lfft_spec variant = *spec;
        variant.split = i % 2;
        check_output_shape(&s, variant, (shape)(i / 2));
    }
    free(input.values);
    free(output.values);
    free(s.input);
    free(s.expected[false]);
    free(s.expected[true]);
}

static void check_real_spec(const lfft_spec *spec, rng *random) {
    if (!is_complex(spec) && spec->algorithm == LFFT_ALGORITHM_AUTO) {
        check_spec(spec, random);
    }
}

/* A real transform of even length may run as a complex one of half that length, so each class is
 * tried at twice its lengths too, unless another class has them. Both lists end with 0. */
typedef struct {
    size_t lengths[8], real_lengths[8];
} length_class;

static void check_class(void **state) {
    const length_class *class = *state;
    size_t threaded = divided_batches(TEAM_OF_THREADS);
    for (const size_t *n = class->lengths; *n != 0; n++) {
        for_each_spec(*n, *n, check_spec);
    }
    for (const size_t *n = class->real_lengths; *n != 0; n++) {
        for_each_spec(*n, *n, check_real_spec);
    }
    assert_true(divided_batches(TEAM_OF_THREADS) > threaded);
}

/* Signal j is j + 1 throughout, so its bin 0 is n times that and its other bins are zero. */
static void check_constants(lfft_spec spec, size_t count) {
    signals input = zero_signals(&spec, INPUT, count), right = zero_signals(&spec, OUTPUT, count);
    for (size_t j = 0; j < count; j++) {
        for (size_t i = 0; i < spec.n; i++) {
            signal_at(input, j)[2 * i] = (double)(j + 1);
        }
        signal_at(right, j)[0] = (double)(spec.n * (j + 1));
    }
    for (spec.isa = LFFT_ISA_SCALAR; spec.isa <= LFFT_ISA_NEON; spec.isa++) {
        if (lfft_isa_available(spec.isa)) {
            signals output = transform_at(&spec, (placement){0}, input);
            for (size_t i = 0; i < count * right.width; i++) {
                assert_true(output.values[i] == right.values[i]);
            }
            free(output.values);
        }
    }
    free(input.values);
    free(right.values);
}

/* A signal that is gathered alone, and stored as a row, once came out as zeros. */
static void known_values_of_a_gathered_signal(void **state) {
    (void)state;
    const lfft_spec columns = {
        .n = 4096, .precision = LFFT_F64, .in = {.stride = 9, .dist = 1}, .threads = 2};
    for (team_mode mode = TEAM_UNFORCED; mode <= TEAM_PLAYED; mode++) {
        force_teams(mode);
        check_constants((lfft_spec){.n = 128, .in.stride = 2, .threads = 1}, 1);
        check_constants(columns, 9);
    }
}

static int create_spaces(void **state) {
    (void)state;
    spaces[INPUT] = arena_create();
    spaces[OUTPUT] = arena_create();
    return 0;
}

static int destroy_spaces(void **state) {
    (void)state;
    arena_destroy(&spaces[INPUT]);
    arena_destroy(&spaces[OUTPUT]);
    return 0;
}

#define CLASS(name, ...)                                                                           \
    { name, check_class, create_spaces, destroy_spaces, &(length_class){__VA_ARGS__}, }

int main(int argc, char **argv) {
    mix_tunings();
    /* The shortest lengths that between them take each sequence of passes that a class has. */
    const struct CMUnitTest tests[] = {
        CLASS("one_kernel_small", {7, 15}, {14, 30}),
        CLASS("one_kernel_direct", {12}, {24}),
        CLASS("one_kernel_nested", {36, 60}, {120}),
        CLASS("one_kernel_along_rows", {16, 32, 64}, {96}),
        CLASS("two_passes", {18, 21, 25, 65}, {42, 50}),
        CLASS("two_passes_joined", {72, 84}, {105, 144}),
        CLASS("two_passes_untangled_in_the_output", {0}, {1024}),
        CLASS("three_passes", {243}, {486}),
        CLASS("four_passes", {2187}, {0}),
        CLASS("loops", {1, 17, 34, 68}, {0}),
        CLASS("rader", {181}, {526}),
        CLASS("matrix", {289}, {135, 578}),
        cmocka_unit_test(known_values_of_a_gathered_signal),
    };
    if (argc > 1) {
        cmocka_set_test_filter(argv[1]);
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
