#include "radar/ghosts.h"

#include "commands/library.h"
#include "readers/dca1000_words.h"
#include "support/memory.h"

#include <math.h>

enum { MOST_VALUES = 1 << 20, MOST_FRAMES = 64 };

typedef struct judge {
    recording *rec;
    const order *orders;
    size_t count;      /* of readings */
    chirp_layout part; /* of a frame, that is looked at */
    uint64_t frame_stride;
    uint64_t frames;
    lfft_radar_plan *plan;
    size_t cells;
    char *samples;
    float *maps;  /* a sum for each reading, and then one to add */
    double looks; /* the maps in each sum */
    double level; /* above which a cell holds an echo */
    bool is_out[MOST_READINGS];
} judge;

void use_order(recording *rec, order chosen) {
    capture *c = capture_of(rec);
    c->flip = chosen.flip;
    *(rec->format.is_complex ? &rec->format.lanes : &c->shuffled) = chosen.lanes;
    uint64_t values = capture_apply(rec) / numbers_per_value(&rec->format);
    rec->values = values - values % rec->format.lanes;
}

static bool judge_open(judge *j, const chirp_layout *layout) {
    chirp_layout *part = &j->part;
    uint64_t lead = j->orders[j->count - 1].lead;
    use_order(j->rec, j->orders[j->count - 1]);
    if (!recording_await(j->rec, lead + frame_values(layout))) {
        return false;
    }
    uint64_t values = larger(j->rec->values, lead) - lead;
    *part = *layout;
    j->frame_stride = frame_values(layout);
    uint64_t loop = loop_values(layout);
    part->loops = smaller(smaller(layout->loops, values / loop), larger(MOST_VALUES / loop, 1));
    j->frames = part->loops > 0 ? larger(values / j->frame_stride, 1) : 0;
    if (j->frames == 0) {
        return true;
    }
    if (is_arriving(j->rec)) {
        uint64_t fitting = FOLLOWED_BYTES / 2 / stored_offset(j->rec, j->frame_stride);
        j->frames = larger(smaller(fitting, MOST_FRAMES), 1);
    }
    const lfft_radar_spec spec = trial_spec(j->rec, part);
    if (!check_status(lfft_radar_plan_create(&j->plan, &spec))) {
        return false;
    }
    j->cells = part->loops * lfft_radar_range_bins(j->plan);
    j->samples = allocate(frame_values(part), value_bytes(&j->rec->format));
    j->maps = allocate((j->count + 1) * j->cells, sizeof *j->maps);
    return true;
}

static void judge_close(judge *j) {
    lfft_radar_plan_destroy(j->plan);
    free(j->samples);
    free(j->maps);
}

static bool add_frame(judge *j, uint64_t first, float *map) {
    size_t count = smaller(frame_values(&j->part), j->rec->values - first);
    return load_values(j->rec, first, count, j->samples) &&
           add_maps(j->plan, j->rec, &j->part, j->samples, j->cells, map,
                    j->maps + j->count * j->cells);
}

/* Adds frame `index` of `visits`, which are spread over the capture. */
static bool add_frames(judge *j, uint64_t index, uint64_t visits) {
    j->looks += (double)(j->part.chirps * j->part.receivers);
    j->level = INFINITY;
    for (size_t r = 0; r < j->count; r++) {
        float *map = j->maps + r * j->cells;
        use_order(j->rec, j->orders[r]);
        uint64_t first = j->orders[r].lead + index * j->frames / visits * j->frame_stride;
        if (!j->is_out[r] && !add_frame(j, first, map)) {
            return false;
        }
        j->level =
            j->is_out[r] ? j->level : fmin(j->level, echo_level(&j->part, map, j->cells, j->looks));
    }
    return true;
}

typedef struct tally {
    double cost;   /* noise by its power, which an order conserves, and echoes by its logarithm */
    double spread; /* those logarithms alone */
    double peak;
} tally;

static tally tally_of(const judge *j, size_t index) {
    tally sum = {0};
    for (size_t i = 0; i < j->cells; i++) {
        double power = j->maps[index * j->cells + i] / j->level;
        double excess = power > 1 ? log(power) : 0;
        sum.cost += (power < 1 ? power : 1) + excess;
        sum.spread += excess;
        sum.peak = power > sum.peak ? power : sum.peak;
    }
    return sum;
}

/* Returns how many readings are left. The window does not quite conserve the noise's power, since
 * an order moves words along it; the margin is several times that, and noise alone drops none. */
static size_t drop_costly(judge *j) {
    double margin = 0.5 + 20 * sqrt((double)j->cells / j->looks) / noise_reach(j->looks) /
                              (double)j->part.samples;
    tally sums[MOST_READINGS];
    double least = INFINITY;
    double peak = 0;
    for (size_t r = 0; r < j->count; r++) {
        sums[r] = j->is_out[r] ? (tally){.cost = INFINITY} : tally_of(j, r);
        least = fmin(least, sums[r].cost);
        peak = fmax(peak, sums[r].peak);
    }
    size_t left = 0;
    for (size_t r = 0; r < j->count; r++) {
        j->is_out[r] |= peak > 1 && sums[r].cost > least + margin + 0.03 * sums[r].spread;
        left += !j->is_out[r];
    }
    return left;
}

/* A pipe's frames are visited in turn, as they come. */
static bool await_frame(judge *j, uint64_t index, uint64_t *visits) {
    if (!is_arriving(j->rec)) {
        return true;
    }
    uint64_t end = j->orders->lead + (index + 1) * j->frame_stride;
    use_order(j->rec, *j->orders);
    bool ok = recording_await(j->rec, end);
    *visits = is_arriving(j->rec) ? *visits : index;
    return ok;
}

bool find_fewest_ghosts(recording *rec, const chirp_layout *layout, const order *orders,
                        size_t count, size_t *best) {
    judge j = {.rec = rec, .orders = orders, .count = count};
    bool ok = count == 1 || judge_open(&j, layout);
    uint64_t visits = smaller(j.frames, MOST_FRAMES);
    bool is_shown = visits == 0; /* there is only one reading, or too little to make a map of */
    for (uint64_t i = 0; ok && !is_shown && i < visits; i++) {
        ok = await_frame(&j, i, &visits) && (i == visits || add_frames(&j, i, visits));
        is_shown = ok && drop_costly(&j) == 1;
    }
    for (*best = 0; *best < count && (!is_shown || j.is_out[*best]);) {
        ++*best;
    }
    judge_close(&j);
    return ok;
}
