#include "transform/harness/batch.h"

#include "support/test.h"
#include "transform/harness/geometry.h"

#include <string.h>

static void map_side(batch *call, side which) {
    ptrdiff_t low = 0;
    ptrdiff_t high = 0;
    cover(&call->spec, which, call->count, &low, &high);
    if (call->place.in_place) {
        cover(&call->spec, OUTPUT, call->count, &low, &high);
    }
    size_t margin = call->place.margin[which] * scalar_bytes(&call->spec);
    size_t arrays = !call->spec.split      ? 1
                    : call->place.in_place ? 2
                                           : side_parts(&call->spec, which);
    for (size_t i = 0; i < arrays; i++) {
        call->buffers[which][i] = (call->place.sparse ? guarded_reserve : guarded_create)(
            (size_t)(high - low), call->place.edge, margin);
        call->origins[which][i] = call->buffers[which][i].data - low;
    }
}

typedef enum { LOAD, STORE, WIPE, OPEN } action;

static inline void act(action what, char *address, size_t bytes, double *value) {
    if (what == OPEN) {
        guarded_open(address, bytes);
    } else if (what == LOAD) {
        *value = bytes == sizeof(float) ? *(float *)address : *(double *)address;
    } else if (what == STORE && bytes == sizeof(float)) {
        *(float *)address = (float)*value;
    } else if (what == STORE) {
        *(double *)address = *value;
    } else if (bytes == sizeof(float)) {
        memset(address, CANARY, sizeof(float));
    } else {
        memset(address, CANARY, sizeof(double));
    }
}

/* Acts on each scalar of a side. Only LOAD and STORE use `values`. */
static inline void visit(const batch *call, side which, action what, double *values) {
    geometry shape = geometry_of(&call->spec, which);
    size_t bytes = scalar_bytes(&call->spec);
    size_t parts = side_parts(&call->spec, which);
    for (size_t j = 0; j < call->count; j++) {
        for (size_t part = 0; part < parts; part++) {
            char *first = signal_offset(&shape, j) + (call->spec.split
                                                          ? call->origins[which][part]
                                                          : call->origins[which][0] + part * bytes);
            for (size_t i = 0; i < shape.length; i++) {
                act(what, first + (ptrdiff_t)i * shape.stride, bytes,
                    what == LOAD || what == STORE ? values + (j * shape.length + i) * parts + part
                                                  : NULL);
            }
        }
    }
}

batch batch_create(const lfft_spec *spec, placement place, signals input) {
    batch call = {.spec = *spec, .count = input.count, .place = place};
    map_side(&call, INPUT);
    if (place.in_place) {
        memcpy(call.origins[OUTPUT], call.origins[INPUT], sizeof call.origins[INPUT]);
        for (side which = INPUT; which <= OUTPUT; which++) {
            call.origins[which][1] = side_parts(spec, which) == 2 ? call.origins[which][1] : NULL;
        }
    } else {
        map_side(&call, OUTPUT);
    }
    if (place.sparse) {
        visit(&call, INPUT, OPEN, NULL);
        visit(&call, OUTPUT, OPEN, NULL);
    }
    visit(&call, INPUT, STORE, input.values);
    for (size_t i = 0; i < 2; i++) {
        if (call.buffers[INPUT][i].pages && !place.in_place && !place.sparse) {
            guarded_make_read_only(&call.buffers[INPUT][i]);
        }
    }
    return call;
}

lfft_status batch_execute(const batch *call, const lfft_plan *plan) {
    const void *in[2] = {call->origins[INPUT][0], call->origins[INPUT][1]};
    void *out[2] = {call->origins[OUTPUT][0], call->origins[OUTPUT][1]};
    if (call->spec.precision == LFFT_F32) {
        return call->spec.split
                   ? lfft_execute_split_f32(plan, call->count, in[0], in[1], out[0], out[1])
                   : lfft_execute_f32(plan, call->count, in[0], out[0]);
    }
    return call->spec.split
               ? lfft_execute_split_f64(plan, call->count, in[0], in[1], out[0], out[1])
               : lfft_execute_f64(plan, call->count, in[0], out[0]);
}

signals batch_read(const batch *call, side which) {
    signals values = zero_signals(&call->spec, which, call->count);
    visit(call, which, LOAD, values.values);
    return values;
}

static void fail_batch(const batch *call, const char *why) {
    print_spec(&call->spec);
    print_error("%zu signals%s, %zu and %zu scalars from the %s guard\n", call->count,
                call->place.in_place ? " in place" : "", call->place.margin[INPUT],
                call->place.margin[OUTPUT], call->place.edge == GUARD_END ? "upper" : "lower");
    fail_msg("%s", why);
}

static bool canaries_survive(const batch *call) {
    visit(call, OUTPUT, WIPE, NULL);
    if (call->place.in_place) {
        visit(call, INPUT, WIPE, NULL);
    }
    const guarded *written = call->buffers[call->place.in_place ? INPUT : OUTPUT];
    return guarded_is_blank(&written[0]) && guarded_is_blank(&written[1]);
}

void batch_destroy(batch *call) {
    if (!call->place.sparse && !canaries_survive(call)) {
        fail_batch(call, "a byte outside the output's elements was written");
    }
    for (size_t i = 0; i < 2; i++) {
        guarded_destroy(&call->buffers[INPUT][i]);
        guarded_destroy(&call->buffers[OUTPUT][i]);
    }
}

static batch executed_batch(const lfft_spec *spec, placement place, signals input) {
    lfft_plan *plan = must_plan(spec);
    batch call = batch_create(spec, place, input);
    lfft_status status = batch_execute(&call, plan);
    lfft_plan_destroy(plan);
    if (status != LFFT_OK) {
        fail_batch(&call, lfft_status_string(status));
    }
    return call;
}

signals transform_at(const lfft_spec *spec, placement place, signals input) {
    batch call = executed_batch(spec, place, input);
    signals output = batch_read(&call, OUTPUT);
    batch_destroy(&call);
    return output;
}

signals transform_rows(const lfft_spec *spec, signals input) {
    lfft_spec rows = *spec;
    rows.in = rows.out = (lfft_layout){0};
    rows.split = false;
    rows.threads = 1;
    return transform_at(&rows, (placement){0}, input);
}

void assert_output(const batch *call, signals expected) {
    signals output = batch_read(call, OUTPUT);
    bool same = same_bits(output, expected);
    free(output.values);
    if (!same) {
        fail_batch(call, "the output has other bits than expected");
    }
}

void assert_transform(const lfft_spec *spec, placement place, signals input, signals expected) {
    batch call = executed_batch(spec, place, input);
    assert_output(&call, expected);
    batch_destroy(&call);
}
