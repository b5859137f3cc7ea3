/* What a plan says of itself. */
#include "execute/depth_first.h"
#include "execute/inner.h"
#include "machine/tuning.h"

#include <stdarg.h>
#include <stdio.h>

lfft_status lfft_plan_get_info(const lfft_plan *plan, lfft_plan_info *info) {
    if (plan == NULL || info == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    *info = plan->info;
    return LFFT_OK;
}

static const char *const operation_words[LFFT_OPERATIONS] = {
    [LFFT_INTO_TILES] = "move into tiles",
    [LFFT_OUT_OF_TILES] = "move out of tiles",
    [LFFT_ROWS_INTO_TILES] = "transpose into tiles",
    [LFFT_ROWS_OUT_OF_TILES] = "transpose out of tiles",
    [LFFT_AFTER_R2C] = "make the real signals' bins",
    [LFFT_BEFORE_C2R] = "make a complex signal's bins",
    [LFFT_GATHER_PAIRS] = "gather into a row",
    [LFFT_SCATTER_PAIRS] = "scatter the row",
    [LFFT_UNTANGLE] = "untangle the even and odd samples' bins",
    [LFFT_TANGLE] = "tangle the even and odd samples' bins",
    [LFFT_COPY_IN] = "copy into a buffer",
    [LFFT_COPY_OUT] = "copy out of the buffer",
    [LFFT_STREAM_OUT] = "stream out of the buffer",
    [LFFT_TRANSPOSE_TILE] = "twiddle and transpose",
    [LFFT_CONJUGATE_TILE] = "conjugate the upper bins",
    [LFFT_FOLD] = "put the matrix's bins in order",
    [LFFT_UNFOLD] = "put the bins into a matrix",
    [LFFT_GATHER_POWERS] = "gather by the powers of a generator, for Rader's method",
    [LFFT_FILTER] = "multiply by the roots' transform",
    [LFFT_SCATTER_POWERS] = "scatter by those powers",
    [LFFT_REORDER_COLUMNS] = "reorder the columns",
    [LFFT_REORDER_ROWS] = "reorder along the row",
    [LFFT_REORDER_SINGLY] = "reorder sample by sample",
    [LFFT_WAKE] = "keep the wide units awake"};

static const char *const layout_words[] = {[LFFT_KERNEL_ROWS] = "across transposed rows",
                                           [LFFT_KERNEL_THREE_ROWS] =
                                               "across three transposed rows",
                                           [LFFT_KERNEL_TO_COLUMNS] = "from rows to columns",
                                           [LFFT_KERNEL_TO_ROWS] = "from columns to rows",
                                           [LFFT_KERNEL_COLUMNS] = "on columns",
                                           [LFFT_KERNEL_SPLIT] = "on split columns",
                                           [LFFT_KERNEL_ALONG] = "along the row",
                                           [LFFT_KERNEL_ALONG_TWO] = "along two rows",
                                           [LFFT_KERNEL_LONE] = "on one signal",
                                           [LFFT_KERNEL_LONE_SPLIT] = "on one signal's parts",
                                           [LFFT_KERNEL_TWO_SIGNALS] = "on two signals",
                                           [LFFT_KERNEL_LONE_ALONG] = "along one signal"};

typedef struct {
    char *text;
    size_t size, length;
} writer;

__attribute__((format(printf, 2, 3))) static void say(writer *w, const char *format, ...) {
    const size_t room = w->length < w->size ? w->size - w->length : 0;
    va_list arguments;
    va_start(arguments, format);
    w->length += (size_t)vsnprintf(room > 0 ? w->text + w->length : NULL, room, format, arguments);
    va_end(arguments);
}

static void describe_kernel(writer *w, const lfft_step *step) {
    const lfft_kernel *kernel = step->kernel;
    if (kernel->n == 0) {
        say(w, "%d points %s, by a loop (%s)\n", step->pass.length, layout_words[kernel->layout],
            step->backend);
        return;
    }
    const bool twiddled = kernel->role == LFFT_KERNEL_FIRST || kernel->role == LFFT_KERNEL_MIDDLE;
    say(w, "%s points %s%s%s%s (%s)\n", kernel->factors, layout_words[kernel->layout],
        twiddled ? ", twiddled" : "", kernel->scales ? ", scaled" : "",
        kernel->is_pipelined ? ", pipelined" : "",
        kernel->layout >= LFFT_KERNEL_LONE ? "narrow vectors" : step->backend);
}

static void describe_depth_first(writer *w, const lfft_step *step) {
    const lfft_depth_first *d = step->pass.details;
    for (int level = 0; level < d->level_count; level++) {
        say(w, "%s%zu", level > 0 ? "x" : "", d->levels[level].radix);
    }
    say(w, " points along the row, depth first (%s)\n", step->backend);
}

/* An inner plan shows the route that takes most of its signals. */
static void describe_route(writer *w, const lfft_route *route, int indent) {
    for (const lfft_step *step = route->steps; step < route->steps + route->step_count; step++) {
        say(w, "%*s", indent, "");
        if (step->kernel != NULL) {
            describe_kernel(w, step);
        } else if (step->pass.run == lfft_run_depth_first) {
            describe_depth_first(w, step);
        } else if (step->pass.run != lfft_run_inner) {
            say(w, "%s\n", operation_words[step->operation]);
        } else {
            const lfft_inner *inner = step->pass.details;
            const size_t count = lfft_most(inner->count, 1);
            say(w, "%zu of %zu points%s:\n", count,
                lfft_most(inner->plan->in.length, inner->plan->out.length),
                inner->transpose.run != NULL ? ", then twiddled and transposed" : "");
            describe_route(w, lfft_route_for(inner->plan->routes, count), indent + 2);
        }
    }
}

size_t lfft_plan_describe(const lfft_plan *plan, char *text, size_t size) {
    writer w = {text, text != NULL ? size : 0, 0};
    say(&w, "%s", "");
    if (plan == NULL) {
        return 0;
    }
    say(&w, "Tuning: %s\n", lfft_machine_tuning()->name);
    for (const lfft_route *route = plan->streaming != NULL ? plan->streaming : plan->routes;
         route != NULL; route = route->next) {
        if (route == plan->streaming) {
            say(&w, "A batch beyond the caches");
        } else if (route->least == 1) {
            say(&w, "%s", route == plan->routes ? "Any number of signals" : "The rest");
        } else {
            say(&w, route->least == route->width ? "Each %zu signals" : "%zu signals or more",
                route->least);
            if (route->least > route->width && route->width > 1) {
                say(&w, ", %zu at a time", route->width);
            }
        }
        say(&w, " (%s):\n", route->rule);
        describe_route(&w, route, 2);
        if (route->redo_from < route->width) {
            say(&w, "  out of place, a rest of %zu or more steps back to fill a vector\n",
                route->redo_from);
        }
    }
    return w.length;
}
