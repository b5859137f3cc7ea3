#include "radar/capture.h"

#include "radar/ghosts.h"
#include "radar/seams.h"
#include "readers/channel.h"
#include "readers/dca1000.h"
#include "readers/dca1000_words.h"
#include "support/memory.h"
#include "support/message.h"

#include <inttypes.h>

enum { ALL_LANES = CAPTURE_SLOTS / 2 };

static bool locate(const recording *rec, const options *opts, uint64_t *origin) {
    const capture *c = capture_of(rec);
    *origin = c ? c->origin : UNKNOWN_SIZE;
    return c && (*origin != UNKNOWN_SIZE || dca1000_locate_part(opts->reading.path, origin));
}

bool radar_capture_lead(const recording *rec, const options *opts, uint64_t frame_values,
                        uint64_t *lead) {
    uint64_t origin;
    *lead = 0;
    if (!locate(rec, opts, &origin)) {
        return true;
    }
    if (origin == UNKNOWN_SIZE) {
        return rec->values % frame_values == 0 ||
               fail("%s continues a capture, and may start inside a frame: put the earlier files "
                    "beside it, or rename it if it starts with a frame",
                    rec->data.name);
    }
    uint64_t before = origin * capture_of(rec)->slots / CAPTURE_SLOTS / value_bytes(&rec->format);
    *lead = (frame_values - before % frame_values) % frame_values;
    return true;
}

/* mmWave Studio saves the lanes as they come, and DCA1000EVM_CLI by default pairs their words, real
 * or not. Beside real samples, a format of pairs says that it did. */
static size_t list_orders(const recording *rec, order *orders, const sample_format *given,
                          bool interleaved, uint64_t lead) {
    const capture *c = capture_of(rec);
    size_t usual = interleaved && c->slots == CAPTURE_SLOTS ? ALL_LANES : 2;
    bool is_complex = rec->format.is_complex;
    size_t lanes[] = {is_complex ? usual : 1, is_complex ? 1 : usual, ALL_LANES};
    if (given) {
        lanes[0] = is_complex ? given->lanes : lanes[given->is_complex && given->lanes == 1];
    }
    size_t count = given ? 1 : interleaved || c->slots < CAPTURE_SLOTS ? 2 : 3;
    for (size_t i = 0; i < count; i++) {
        orders[i] = (order){lanes[i], c->flip, lead};
        orders[count + i] = (order){lanes[i], (uint16_t)(c->flip ^ 1U << (c->bits - 1)), lead};
    }
    return c->sign_unsure ? 2 * count : count;
}

/* A file that does not fill its frames was either cut short, or cut from a longer one. */
static bool check_start(recording *rec, const options *opts, const chirp_layout *layout) {
    uint64_t spare = rec->values % frame_values(layout);
    uint64_t origin;
    start_verdict verdict;
    if (spare == 0 || spare == rec->values || locate(rec, opts, &origin)) {
        return true;
    }
    if (!judge_start(rec, layout, &verdict)) {
        return false;
    }
    return verdict == START_RIGHT ||
           fail("the echoes %s %s starts inside a frame, as the later files of a capture do: join "
                "it to the earlier ones, or if it is the last, read the output of tail -c +%" PRIu64
                "; --shape and the axes read it from its first byte",
                verdict == START_LATE ? "say that" : "are too faint to tell whether",
                rec->data.name,
                spare * value_bytes(&rec->format) * CAPTURE_SLOTS / capture_of(rec)->slots + 1);
}

bool radar_capture_check(recording *rec, const options *opts, const chirp_layout *layout) {
    return !capture_of(rec) || check_start(rec, opts, layout);
}

/* `given` is the format that the user or the file's name gave, or NULL. */
static bool find_order(recording *rec, const options *opts, const chirp_layout *layout,
                       const sample_format *given) {
    order orders[MOST_READINGS];
    use_order(rec, (order){rec->format.lanes, capture_of(rec)->flip, 0});
    uint64_t lead = 0;
    if (opts->shape.rank == 0 && !radar_capture_lead(rec, opts, frame_values(layout), &lead)) {
        return false;
    }
    size_t count = list_orders(rec, orders, given, layout->interleaved, lead);
    size_t best;
    if (!find_fewest_ghosts(rec, layout, orders, count, &best)) {
        return false;
    }
    if (best == count && given) {
        return fail("the samples of %s may be signed or offset binary: give --signed or --unsigned",
                    rec->data.name);
    }
    if (best == count) {
        return fail("the echoes in %s do not show the order of its words: give --format "
                    "dca1000-%zulane for lanes (mmWave Studio, or reorderEnable 0), or --format "
                    "ci16 for pairs (DCA1000EVM_CLI's default)",
                    rec->data.name, orders[!rec->format.is_complex].lanes);
    }
    use_order(rec, orders[best]);
    return true;
}

static void tell_order(recording *rec, bool q_first, const char *witness) {
    static const char *const words[ALL_LANES + 1][2] = {
        [1] = {"pairs (I, Q)", "pairs (Q, I)"},
        [2] = {"two lanes (I, I, Q, Q)", "two lanes (Q, Q, I, I)"},
        [4] = {"four lanes (four I, four Q)", "four lanes (four Q, four I)"}};
    const capture *c = capture_of(rec);
    tell_reading(rec, NULL, "%s%s",
                 rec->format.is_complex ? words[rec->format.lanes][q_first]
                 : c && c->shuffled > 1 ? "real samples that the recorder paired"
                                        : "real samples in order",
                 witness);
}

static bool check_shapeable(const options *opts, const ti_config *config, const shape *dims) {
    if (config->has_extras) {
        return fail("%s has the lanes carry headers or other data among the samples; take those "
                    "out, and give --shape and the axes",
                    opts->ti_config);
    }
    if (config->groups_chirps) {
        return fail(
            "the chirp threshold in %s is not 1, so each receiver sends several chirps at a "
            "time; put those in order, and give --shape and the axes",
            opts->ti_config);
    }
    return !config->is_uneven ||
           fail("in %s a transmitter repeats at uneven intervals; to count each chirp of a loop as "
                "a transmitter, give --shape -1,%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%" PRIu64
                " --pulse-axis 1 --range-axis 3",
                opts->ti_config, dims->size[1], dims->size[2], dims->size[3],
                larger(dims->size[4], 1));
}

/* A capture is [frame][loop][transmitter and receiver][sample], or if interleaved
 * [frame][loop][transmitter][sample][receiver]. */
static shape shape_of(const chirp_layout *l) {
    return l->interleaved
               ? (shape){.rank = 5, .size = {0, l->loops, l->chirps, l->samples, l->receivers}}
               : (shape){.rank = 4, .size = {0, l->loops, l->chirps * l->receivers, l->samples}};
}

bool radar_capture_settle(recording *rec, options *opts, const ti_config *config,
                          chirp_layout *layout) {
    const capture *c = capture_of(rec);
    const sample_format given = rec->format;
    size_t lanes = given.lanes;
    bool lanes_given = !c || opts->reading.format || rec->format.is_complex;
    if (!lanes_given && !config->states_order) {
        return fail("%s has no adcbufCfg or testFmkCfg line to give the order of the samples: add "
                    "the one that was sent, or give --format %s",
                    opts->ti_config,
                    config->is_real ? "ri16 if the receivers are not interleaved"
                                    : "dca1000-2lane, dca1000-4lane or ci16, with --swap-iq if Q "
                                      "comes first");
    }
    *layout =
        (chirp_layout){config->loops, config->transmitters, config->receivers, config->samples,
                       lanes == ALL_LANES || (lanes == 1 && config->interleaved)};
    if (c && !capture_survey(rec, &opts->reading, config->bits, layout->interleaved)) {
        return false;
    }
    /* Interleaved receivers have a lane each, whichever are on. */
    if (layout->interleaved && (!c || c->has_empty_slots || lanes == ALL_LANES)) {
        layout->receivers = ALL_LANES;
    }
    const shape dims = shape_of(layout);
    /* To the board's words, --format gives only an order, and the .cfg file says what they are. */
    bool is_board = c && (!lanes_given || (opts->reading.format && given.is_complex) || lanes > 1);
    rec->format.is_complex = is_board ? !config->is_real : given.is_complex;
    rec->format.lanes = rec->format.is_complex ? lanes : 1;
    rec->channels = c ? 1 : rec->channels;
    if ((opts->shape.rank == 0 && !check_shapeable(opts, config, &dims)) ||
        (c && !find_order(rec, opts, layout, lanes_given ? &given : NULL))) {
        return false;
    }
    if (is_board && config->q_first) {
        /* --swap-iq reverses the board's order, but of ci16 it says that Q comes first. */
        opts->reading.swap_iq = !opts->reading.swap_iq || (lanes_given && lanes == 1);
    }
    tell_order(rec, opts->reading.swap_iq, lanes_given ? "" : ", as the echoes show");
    if (c) {
        capture_tell(rec);
    }
    if (opts->shape.rank == 0) {
        opts->shape = dims;
        opts->pulse_axis = opts->pulse_axis == NO_AXIS ? 1 : opts->pulse_axis;
        opts->range_axis = opts->range_axis == NO_AXIS ? 3 : opts->range_axis;
        opts->frame_axis = opts->frame_axis == NO_AXIS && opts->frame >= 0 ? 0 : opts->frame_axis;
    }
    return true;
}
