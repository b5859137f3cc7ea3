/* How much stack a call takes, and what happens on a thread that has too little. */
#include "support/test.h"
#include "transform/harness/batch.h"
#include "transform/harness/layouts.h"

#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    SMALL_STACK = 8 << 10,
    SMALL_SPLIT_STACK = 12 << 10,
    ANY_STACK = 56 << 10,
    ROOM = 256 << 10
};

typedef struct {
    batch call;
    lfft_plan *plan;
    size_t wasted; /* before the call */
    lfft_status status;
    const char *top; /* of the stack, as the library finds it */
} probe;

static probe probe_create(const lfft_spec *spec, size_t count, rng *random) {
    signals input = random_input(spec, count, random);
    probe made = {.call = batch_create(spec, (placement){0}, input), .plan = must_plan(spec)};
    free(input.values);
    /* The dynamic linker takes its own share, the first time. */
    assert_int_equal(batch_execute(&made.call, made.plan), LFFT_OK);
    return made;
}

static void *execute(void *argument) {
    probe *p = argument;
    p->top = __builtin_alloca(p->wasted + 1);
    p->status = batch_execute(&p->call, p->plan);
    return NULL; /* NOLINT(clang-analyzer-core.StackAddressEscape): only the address is used. */
}

static void run_on_stack(probe *p, char *stack) {
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    assert_int_equal(pthread_attr_setstack(&attributes, stack, ROOM), 0);
    assert_int_equal(pthread_create(&thread, &attributes, execute, p), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
    assert_int_equal(p->status, LFFT_OK);
}

/* Runs on a stack of canaries, and finds the deepest that changed. */
static void check_stack_of(const lfft_spec *spec, size_t count, ptrdiff_t limit, rng *random) {
    guarded stack = guarded_create(ROOM, GUARD_START, 0);
    probe p = probe_create(spec, count, random);
    run_on_stack(&p, stack.data);
    const char *deepest = stack.data;
    while ((unsigned char)*deepest == CANARY) {
        deepest++;
    }
    if (p.top - deepest > limit) {
        print_spec(spec);
        fail_msg("%td bytes of stack for %zu signals", p.top - deepest, count);
    }
    lfft_plan_destroy(p.plan);
    batch_destroy(&p.call);
    guarded_destroy(&stack);
}

static void check_small(const lfft_spec *spec, rng *random) {
    for (layout_name name = ROWS; name < LAYOUT_NAMES; name++) {
        lfft_spec laid_out = with_layouts(spec, name, name, 3);
        check_stack_of(&laid_out, 3, SMALL_STACK, random);
        laid_out.split = true;
        check_stack_of(&laid_out, 3, SMALL_SPLIT_STACK, random);
    }
}

static void a_few_short_signals_need_8_kib(void **state) {
    (void)state;
    for_sampled_specs(12, 16, check_small);
}

static void check_any(const lfft_spec *spec, rng *random) {
    static const lfft_layout layouts[] = {{0}, {.stride = 512, .dist = 1}, {.stride = -2}};
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        lfft_spec laid_out = *spec;
        laid_out.in = laid_out.out = layouts[i];
        check_stack_of(&laid_out, spec->n <= SHORT_LENGTH ? 150 : 17, ANY_STACK, random);
    }
}

static void no_call_needs_over_56_kib(void **state) {
    (void)state;
    for_sampled_specs(52, SHORT_LENGTH, check_any);
    for (size_t n = 128; n <= SWEPT_LENGTH; n *= 2) {
        for_sampled_specs(n, n, check_any);
    }
    rng random = rng_stream(2);
    for (lfft_kind kind = LFFT_DCT1; kind <= LFFT_DHT; kind++) {
        for (size_t n = 60; n <= SHORT_LENGTH; n += 1 + (kind > LFFT_DCT3)) {
            check_any(&(lfft_spec){.n = n, .kind = kind, .threads = 1}, &random);
        }
    }
    /* Depth first, where an opening has buffers of its own. */
    for (lfft_kind kind = LFFT_C2C_FORWARD; kind <= LFFT_DCT4; kind++) {
        check_stack_of(&(lfft_spec){.n = 16384, .kind = kind, .threads = 1}, 1, ANY_STACK, &random);
    }
    /* Plans within plans, and the longest loop. */
    static const size_t others[] = {135, 179, 3 * 179, 719, 17 * 19, 3 * 211};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        for_sampled_specs(others[i], others[i], check_any);
    }
}

/* A call whose scratch is several pages starts with less than that left, above one guard page. */
static void an_overrun_faults_before_it_passes_the_guard_page(void **state) {
    (void)state;
    /* On arm64 the compiler probes only every 64 KiB, the size of that system's guard. */
#ifdef __aarch64__
    const size_t guard = 64 << 10;
#else
    const size_t guard = (size_t)sysconf(_SC_PAGESIZE);
#endif
    rng random = rng_stream(1);
    probe p = probe_create(&(lfft_spec){.n = SWEPT_LENGTH, .threads = 1}, 1, &random);
    char *below =
        mmap(NULL, (size_t)2 * ROOM, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    assert_ptr_not_equal(below, MAP_FAILED);
    char *stack = below + ROOM;
    assert_int_equal(mprotect(stack - guard, guard, PROT_NONE), 0);
    run_on_stack(&p, stack);
    p.wasted = (size_t)(p.top - stack) - SMALL_STACK;

    const pid_t child = fork();
    if (child == 0) {
        (void)signal(SIGSEGV, SIG_DFL);
        run_on_stack(&p, stack);
        _exit(0);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGSEGV);
    for (size_t i = 0; i < ROOM - guard; i++) {
        assert_int_equal(below[i], 0);
    }
    munmap(below, (size_t)2 * ROOM);
    lfft_plan_destroy(p.plan);
    batch_destroy(&p.call);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_few_short_signals_need_8_kib),
        cmocka_unit_test(no_call_needs_over_56_kib),
        cmocka_unit_test(an_overrun_faults_before_it_passes_the_guard_page),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
