#include "radar/pairs.h"

#include "support/memory.h"
#include "support/message.h"

#include <inttypes.h>
#include <math.h>

enum { MOST_SIDE = 256 };

/* I and Q are as strong as each other and unrelated, and yet turn one way from step to step. */
static bool turns_like_pairs(const cube *c, size_t pair, size_t along, size_t across) {
    double power[2] = {0};
    double product = 0;
    double turn = 0;
    size_t step = 2 * c->stride[along];
    for (size_t line = 0; line < c->size[across]; line++) {
        const double *i = (const double *)c->cells + 2 * line * c->stride[across];
        const double *q = i + 2 * c->stride[pair];
        /* Differences are free of any offset. */
        for (size_t k = 0; k + 2 < c->size[along]; k++, i += step, q += step) {
            double di = i[step] - i[0];
            double dq = q[step] - q[0];
            power[0] += di * di;
            power[1] += dq * dq;
            product += di * dq;
            turn += di * (q[2 * step] - q[step]) - dq * (i[2 * step] - i[step]);
        }
    }
    double total = power[0] + power[1];
    double count = (double)(c->size[along] * c->size[across]);
    /* Not hypot, for which the Python wheel would need glibc 2.35. */
    double imbalance = sqrt(pow((power[0] - power[1]) / total, 2) + pow(2 * product / total, 2));
    return imbalance < 0.25 && fabs(turn) > 4 / sqrt(count) * total;
}

static bool looks_like_pairs(const radar_scene *scene, size_t pair, bool *looks) {
    cube c = scene->cube;
    c.is_double = true;
    for (size_t i = 0; i < c.rank; i++) {
        bool kept = i == pair || i == scene->pulse_axis || i == scene->range_axis;
        cube_crop(&c, i, 0, kept ? smaller(c.size[i], MOST_SIDE) : 1);
    }
    cube_allocate(&c);
    bool ok = cube_load_box(&c);
    *looks = ok && (turns_like_pairs(&c, pair, scene->range_axis, scene->pulse_axis) ||
                    turns_like_pairs(&c, pair, scene->pulse_axis, scene->range_axis));
    cube_free(&c);
    return ok;
}

/* Two real receivers can look just like I and Q, so the samples can only raise the doubt. A last
 * axis of 2 raises it alone, and a .cfg file settles it. */
static bool find_unnamed_pairs(radar_scene *scene, size_t *iq_axis) {
    const cube *c = &scene->cube;
    for (size_t number = c->rank; number-- > 0;) {
        size_t pair = scene->rec.shape.fortran_order ? c->rank - 1 - number : number;
        bool doubtful = number == c->rank - 1;
        if (c->size[pair] != 2 || pair == scene->pulse_axis || pair == scene->range_axis ||
            pair == scene->frame_axis || pair == scene->antenna_axes[0] ||
            pair == scene->antenna_axes[1]) {
            continue;
        }
        if (doubtful && scene->opts.ti_config) {
            tell_reading(&scene->rec, NULL, "axis %zu as I and Q", number);
            *iq_axis = pair;
            return true;
        }
        if (!doubtful && !looks_like_pairs(scene, pair, &doubtful)) {
            return false;
        }
        if (doubtful) {
            return fail("%s has an axis of 2 that may hold I and Q: give --iq-axis %zu if it does, "
                        "or --iq-axis none if it does not",
                        scene->rec.data.name, number);
        }
    }
    return true;
}

bool radar_pair_up(radar_scene *scene, size_t iq_axis) {
    const char *name = scene->rec.data.name;
    bool is_complex = scene->rec.format.is_complex;
    bool may_be_pairs = !is_complex && !scene->config.is_real && scene->opts.iq_axis != DENIED_AXIS;
    if (iq_axis == ABSENT && may_be_pairs && !find_unnamed_pairs(scene, &iq_axis)) {
        return false;
    }
    if (iq_axis == ABSENT) {
        return !scene->opts.reading.swap_iq || is_complex ||
               fail("--swap-iq needs complex samples or --iq-axis, but %s holds %s", name,
                    name_of_format(&scene->rec.format).text);
    }
    if (is_complex) {
        return fail("--iq-axis needs real numbers, but %s is complex already", name);
    }
    if (scene->cube.size[iq_axis] != 2) {
        return fail("--iq-axis needs an axis of 2, but that of %s has %" PRIu64, name,
                    scene->cube.size[iq_axis]);
    }
    cube_pair_axis(&scene->cube, iq_axis);
    return true;
}
