#include "driver.h"

#include "support/test.h"

#include <dlfcn.h>
#include <string.h>

entry driver_find(library from, bool single, const char *name) {
    static const char *const paths[2][2] = {{"libfftw3.so.3", "libfftw3f.so.3"},
                                            {LIBRARY_PATH, LIBRARY_PATH}};
    static const char *const prefixes[2][2] = {{"fftw_", "fftwf_"}, {"dfftw_", "sfftw_"}};
    static void *opened[2][2];
    if (opened[from][single] == NULL) {
        opened[from][single] = dlopen(paths[from][single], RTLD_NOW | RTLD_LOCAL);
        assert_non_null(opened[from][single]);
    }
    char symbol[80];
    snprintf(symbol, sizeof symbol, "%s%s", prefixes[name[strlen(name) - 1] == '_'][single], name);
    void *address = dlsym(opened[from][single], symbol);
    assert_non_null(address);
    entry function;
    memcpy(&function, &address, sizeof function);
    return function;
}

void call_add(call *c, const void *pointer) {
    c->words[c->count++] = (intptr_t)pointer;
}

void call_add_int(call *c, int value) {
    c->values[c->count] = value;
    c->words[c->count] = c->legacy ? (intptr_t)&c->values[c->count] : value;
    c->count++;
}

void call_add_list(call *c, const int *values, int count, int *room) {
    for (int i = 0; i < count; i++) {
        room[i] = values[c->legacy ? count - 1 - i : i];
    }
    call_add(c, room);
}

/* On x86-64 and arm64 Linux, each integer or pointer takes one register or one slot of the stack,
 * and a function ignores any that it did not ask for. */
static void *invoke(const call *c, library from, bool single, const char *name,
                    const intptr_t *first) {
    typedef intptr_t w;
    typedef void *any(w, w, w, w, w, w, w, w, w, w, w, w, w, w);
    char full[64];
    snprintf(full, sizeof full, "%s%s", name, c->legacy ? "_" : "");
    w a[COUNT_OF(c->words) + 1] = {first != NULL ? *first : 0};
    memcpy(a + (first != NULL), c->words, sizeof c->words);
    return ((any *)driver_find(from, single, full))(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7],
                                                    a[8], a[9], a[10], a[11], a[12], a[13]);
}

void *call_planner(call *c, library from, bool single, const char *name) {
    void *plan = NULL;
    const intptr_t result = (intptr_t)&plan;
    void *returned = invoke(c, from, single, name, c->legacy ? &result : NULL);
    return c->legacy ? plan : returned;
}

void call_with_plan(call *c, library from, bool single, const char *name, void *plan) {
    const intptr_t first = c->legacy ? (intptr_t)&plan : (intptr_t)plan;
    invoke(c, from, single, name, &first);
}

static void add_arrays(call *c, const job *j, int side, void *const arrays[2]) {
    call_add(c, arrays[0]);
    if (j->split && !job_is_real(j, side)) {
        call_add(c, arrays[1]);
    }
}

/* What a planner's list arguments point to. */
typedef struct {
    int n[MOST_RANK], embed[2][MOST_RANK];
    fftw_iodim narrow[MOST_AXES];
    fftw_iodim64 wide[MOST_AXES];
} lists;

static void add_dims(call *c, const job *j, int first, int count, lists *room) {
    const int *is = j->sides[IN].strides, *os = j->sides[OUT].strides;
    for (int i = first; i < first + count; i++) {
        room->narrow[i] = (fftw_iodim){j->n[i], is[i], os[i]};
        room->wide[i] = (fftw_iodim64){j->n[i], is[i], os[i]};
    }
    call_add_int(c, count);
    if (j->legacy) {
        call_add(c, j->n + first);
        call_add(c, is + first);
        call_add(c, os + first);
    } else {
        call_add(c, j->planner == GURU ? (void *)(room->narrow + first) : room->wide + first);
    }
}

static void add_sizes(call *c, const job *j, lists *room) {
    if (j->planner >= GURU) {
        add_dims(c, j, 0, j->rank, room);
        add_dims(c, j, j->rank, j->loops, room);
    } else if (j->planner == FIXED) {
        for (int i = 0; i < j->rank; i++) {
            call_add_int(c, j->n[j->legacy ? j->rank - 1 - i : i]);
        }
    } else {
        call_add_int(c, j->rank);
        call_add_list(c, j->n, j->rank, room->n);
    }
    if (j->planner == MANY) {
        call_add_int(c, j->n[j->rank]);
    }
}

static void add_embedding(call *c, const job *j, int side, lists *room) {
    const job_side *s = &j->sides[side];
    if (s->embedded) {
        call_add_list(c, s->embed, j->rank, room->embed[side]);
    } else {
        call_add(c, NULL);
    }
    call_add_int(c, j->rank > 0 ? s->strides[j->rank - 1] : 1);
    call_add_int(c, s->strides[j->rank]);
}

static const char *const kinds[] = {[C2C] = "dft", [R2C] = "dft_r2c", [C2R] = "dft_c2r"};

void *driver_plan(library from, const job *j, void *arrays[2][2]) {
    static const char *const planners[] = {"", "", "many_", "guru_", "guru64_"};
    static const char *const ranks[] = {"", "_1d", "_2d", "_3d"};
    call c = {.legacy = j->legacy};
    lists room;
    add_sizes(&c, j, &room);
    for (int side = IN; side <= OUT; side++) {
        add_arrays(&c, j, side, arrays[side]);
        if (j->planner == MANY) {
            add_embedding(&c, j, side, &room);
        }
    }
    if (j->kind == C2C && !j->split) {
        call_add_int(&c, j->sign);
    }
    call_add_int(&c, (int)(FFTW_ESTIMATE | (j->rank < 2 ? FFTW_PRESERVE_INPUT : 0)));
    char name[48];
    snprintf(name, sizeof name, "plan_%s%s%s%s", planners[j->planner], j->split ? "split_" : "",
             kinds[j->kind], ranks[j->planner == FIXED ? j->rank : 0]);
    return call_planner(&c, from, j->single, name);
}

void driver_execute(library from, const job *j, void *plan, void *arrays[2][2]) {
    call c = {.legacy = j->legacy};
    char name[48] = "execute";
    if (j->new_arrays) {
        snprintf(name, sizeof name, "execute_%s%s", j->split ? "split_" : "", kinds[j->kind]);
        add_arrays(&c, j, IN, arrays[IN]);
        add_arrays(&c, j, OUT, arrays[OUT]);
    }
    call_with_plan(&c, from, j->single, name, plan);
}

bool driver_is_served(bool single, void *plan) {
    char *text = ((char *(*)(void *))driver_find(LFFT, single, "sprint_plan"))(plan);
    const bool served = strncmp(text, "(lfft ", 6) == 0;
    free(text);
    return served;
}
