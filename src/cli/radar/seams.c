#include "radar/seams.h"

#include "commands/library.h"
#include "support/memory.h"

#include <math.h>
#include <string.h>

enum { USUAL_VALUES = 1 << 20, LEAST_FRAMES = 3 };

/* Of a chirp or a frame. A seam that is nearer to its end is hidden by a window. */
static const size_t SIXTEENTHS[] = {1, 2, 4, 6, 8, 10, 12, 14, 15};

/* Below this share of the strongest echo, a cell may hold only its leakage. */
static const double SIDELOBES = 1e-5;

/* Over the level of echoes in one frame. A fainter one would not show a seam. */
static const double LEAST_ECHO = 1.5;

/* Along one axis of the map, which has no window and is padded to twice its length. The root of the
 * squared powers, or sharpness, is then the same wherever an echo falls between the bins. */
typedef struct search {
    recording *rec;
    const chirp_layout *layout;
    const char *samples;
    size_t values;
    bool is_in_chirps; /* or else in frames */
    lfft_radar_spec spec;
    size_t cells;
    size_t groups; /* of cells: each range bin in frames, lest what stands still hide the movers */
    float *maps;   /* a sum, and then one to add */
    float *total;  /* of the maps of whole frames */
    double level;  /* of echoes in the map of a whole frame */
    bool has_echo; /* in such a total, from any start */
} search;

static bool make_map(search *s, size_t first, size_t loops) {
    lfft_radar_plan *plan;
    s->spec.chirps = loops;
    memset(s->maps, 0, s->cells * sizeof *s->maps);
    bool ok = check_status(lfft_radar_plan_create(&plan, &s->spec)) &&
              add_maps(plan, s->rec, s->layout, s->samples + first * value_bytes(&s->rec->format),
                       s->cells, s->maps, s->maps + s->cells);
    lfft_radar_plan_destroy(plan);
    return ok;
}

/* Scaled so that a steady echo adds the same for each loop, however few the map has. */
static void add_sharpness(const search *s, double loops, double *sums) {
    double share = loops / (double)s->layout->loops;
    double width = s->is_in_chirps ? 1 : (2 + 1 / (loops * loops)) / share;
    for (size_t group = 0; group < s->groups; group++) {
        double squares = 0;
        for (size_t i = group; i < s->cells; i += s->groups) {
            double excess = s->maps[i] / s->level - 1 / share;
            squares += excess > 0 ? excess * excess : 0;
        }
        sums[group] += sqrt(squares / width) * loops;
    }
}

static double strongest(const search *s, const float *map) {
    double most = 0;
    for (size_t i = 0; i < s->cells; i++) {
        most = fmax(most, map[i]);
    }
    return most;
}

static double level_in(const search *s, const float *map, size_t frames) {
    const chirp_layout *l = s->layout;
    return echo_level(l, map, s->cells, (double)(frames * l->chirps * l->receivers));
}

/* The mean sharpness of each group, if a frame starts after `lead` values. The partial frames at
 * both ends count, so that every lead is judged on the same samples. */
static bool measure(search *s, size_t lead, double *means) {
    size_t loop = loop_values(s->layout);
    size_t total = (s->values - (s->is_in_chirps ? loop / s->layout->chirps : lead % loop)) / loop;
    size_t loops = lead >= loop ? lead / loop : s->layout->loops;
    size_t frames = 0;
    memset(means, 0, s->groups * sizeof *means);
    memset(s->total, 0, s->cells * sizeof *s->total);
    for (size_t done = 0; done < total; done += loops, loops = s->layout->loops) {
        loops = smaller(loops, total - done);
        if (!make_map(s, lead % loop + done * loop, loops)) {
            return false;
        }
        add_sharpness(s, (double)loops, means);
        frames += loops == s->layout->loops;
        for (size_t i = 0; loops == s->layout->loops && i < s->cells; i++) {
            s->total[i] += s->maps[i];
        }
    }
    s->has_echo |= frames > 0 && strongest(s, s->total) > level_in(s, s->total, frames);
    for (size_t group = 0; group < s->groups; group++) {
        means[group] /= (double)larger(total, 1);
    }
    return true;
}

/* The logarithm of the ratio at each peak, in a mean that leans to the stronger ones. */
static double gain(const double *from, const double *to, size_t groups) {
    double sum = 0;
    double squares = 0;
    for (size_t group = 0; group < groups; group++) {
        bool is_peak =
            from[group] >= fmax(from[(group + 1) % groups], from[(group + groups - 1) % groups]);
        double weight = is_peak ? log1p((from[group] + to[group]) / 2) : 0;
        sum += weight * log((0.01 + to[group]) / (0.01 + from[group]));
        squares += weight * weight;
    }
    return squares > 0 ? sum / sqrt(squares) : 0;
}

/* What chance does not give. Another lead cuts one more part off the frames, in which a mover has
 * less time to change, and leaves out a loop. */
static double least_gain(const search *s) {
    double frames = (double)s->values / (double)frame_values(s->layout);
    return 0.003 +
           (s->is_in_chirps ? 0 : (0.02 + 2 / (double)s->layout->loops) / (frames * frames));
}

static void open_search(search *s) {
    s->spec = trial_spec(s->rec, s->layout);
    *(s->is_in_chirps ? &s->spec.range_window : &s->spec.doppler_window) = LFFT_WINDOW_RECTANGULAR;
    s->spec.range_length = s->spec.samples * (s->is_in_chirps ? 2 : 1);
    s->spec.doppler_length = s->spec.chirps * (s->is_in_chirps ? 1 : 2);
    size_t bins = s->rec->format.is_complex ? s->spec.range_length : s->spec.range_length / 2 + 1;
    s->cells = bins * s->spec.doppler_length;
    s->groups = s->is_in_chirps ? 1 : bins;
    s->maps = allocate(3 * s->cells, sizeof *s->maps);
    s->total = s->maps + 2 * s->cells;
}

static bool run_search(search *s, start_verdict *verdict) {
    const chirp_layout *l = s->layout;
    open_search(s);
    double *means = allocate(2 * s->groups, sizeof *means);
    bool ok = make_map(s, 0, l->loops);
    double echo = strongest(s, s->maps);
    s->level = fmax(level_in(s, s->maps, 1), SIDELOBES * echo);
    ok = ok && measure(s, 0, means);
    size_t row = l->samples * s->spec.sample_stride;
    size_t step = s->is_in_chirps ? s->spec.sample_stride : row;
    size_t steps = (s->is_in_chirps ? row : frame_values(l)) / step;
    for (size_t i = 0; ok && *verdict != START_LATE && i < LENGTH_OF(SIXTEENTHS); i++) {
        ok = measure(s, steps * SIXTEENTHS[i] / 16 * step, means + s->groups);
        if (gain(means, means + s->groups, s->groups) > least_gain(s)) {
            *verdict = START_LATE;
        } else if (s->has_echo && echo < LEAST_ECHO * s->level) {
            *verdict = START_UNSURE;
        }
    }
    free(means);
    free(s->maps);
    return ok;
}

uint64_t judged_values(const chirp_layout *layout) {
    return larger(USUAL_VALUES, LEAST_FRAMES * frame_values(layout));
}

bool judge_start(recording *rec, const chirp_layout *layout, start_verdict *verdict) {
    size_t values = smaller(rec->values, judged_values(layout));
    char *samples = allocate(values, value_bytes(&rec->format));
    search s = {.rec = rec, .layout = layout, .samples = samples, .values = values};
    *verdict = START_RIGHT;
    bool ok = load_values(rec, 0, values, samples) && run_search(&s, verdict);
    s.is_in_chirps = true;
    ok = ok && (*verdict == START_LATE || run_search(&s, verdict));
    free(samples);
    return ok;
}
