#include "plan/shortcuts.h"

/* The bytes from the pointer to the end of the last signal, or 0 if they are not so simple. No
 * pointer with its top bit clear can wrap around by the span of max_count signals. */
static size_t span_of(const lfft_side *side, size_t count) {
    const size_t span = side->above + (count - 1) * side->above_step;
    const bool simple = side->below == 0 && side->below_step == 0 && side->group == SIZE_MAX &&
                        count <= side->max_count && count <= side->distinct_count;
    return simple ? span : 0;
}

/* A route with no scratch is one kernel. */
static bool find_legs(lfft_shortcut *shortcut, const lfft_plan *plan, size_t count) {
    lfft_leg *leg = shortcut->legs;
    size_t done = 0;
    for (const lfft_route *route = plan->routes; done < count; route = route->next) {
        if (count - done < route->least) {
            continue;
        }
        if (route->scratch_bytes > 0 || leg == shortcut->legs + LFFT_MAX_LEGS) {
            return false;
        }
        const size_t taken = (count - done) & (0 - route->width);
        *leg++ = (lfft_leg){&route->steps->pass, taken, (ptrdiff_t)done * plan->in.dist,
                            (ptrdiff_t)done * plan->out.dist};
        done += taken;
    }
    return true;
}

void lfft_plan_shortcuts(lfft_plan *plan) {
    const lfft_side *in = &plan->in;
    const lfft_side *out = &plan->out;
    const bool alike =
        in->stride == out->stride && in->length == out->length && in->element == out->element;
    for (size_t count = 1; !plan->split && count <= LFFT_SHORTCUTS; count++) {
        lfft_shortcut shortcut = {.out_span = span_of(out, count),
                                  .in_span = span_of(in, count),
                                  .works_in_place = alike && (count == 1 || in->dist == out->dist)};
        if (shortcut.in_span > 0 && shortcut.out_span > 0 && find_legs(&shortcut, plan, count)) {
            plan->shortcuts[count - 1] = shortcut;
            plan->shortcut_for[plan->precision][count - 1] = &plan->shortcuts[count - 1];
        }
    }
}
