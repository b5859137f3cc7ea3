#include "commands/result.h"

#include "outputs/tables.h"
#include "support/memory.h"
#include "support/message.h"
#include "team/team.h"

#include <math.h>
#include <string.h>

enum { TITLE_BYTES = 90 };

bool parse_form(const char *path, form *out) {
    static const char *const suffixes[] = {
        [FORM_NPY] = ".npy", [FORM_CSV] = ".csv", [FORM_PNG] = ".png", [FORM_SVG] = ".svg"};
    if (!path || strcmp(path, "-") == 0) {
        *out = path ? FORM_CSV : FORM_TERMINAL;
        return true;
    }
    for (*out = FORM_NPY; *out <= FORM_SVG; (*out)++) {
        if (has_suffix(path, suffixes[*out])) {
            return true;
        }
    }
    return fail_usage(
        "cannot tell the form of '%s': its extension must be .npy, .csv, .png or .svg", path);
}

static void note_unused(const options *opts, form chosen) {
    bool is_numbers = chosen == FORM_NPY || chosen == FORM_CSV;
    if (is_given(opts->db_range) && is_numbers) {
        note("--db-range scales only plots: these numbers are not clipped to it");
    }
    if (opts->title && is_numbers) {
        note("--title heads only plots: these numbers go without it");
    }
    if (opts->size.width > 0 && !is_image(chosen)) {
        note("--size is only for -o OUT.png or OUT.svg");
    }
}

static const char *unit_of_levels(const options *opts, const recording *source) {
    if (opts->pulse) {
        return "dB after compression";
    }
    if (source->is_array && source->format.scale == 1) {
        return opts->density ? "dB/Hz of the array's values" : "dB of the array's values";
    }
    return opts->density ? "dBFS/Hz" : "dBFS";
}

bool result_open(result *res, const options *opts, const recording *source) {
    const char *path = opts->output;
    *res = (result){.view = {.size = opts->size.width > 0 ? opts->size
                                                          : (image_size){USUAL_WIDTH, USUAL_HEIGHT},
                             .levels = opts->db_range,
                             .unit = unit_of_levels(opts, source),
                             .is_density = opts->density}};
    if (!parse_form(path, &res->form)) {
        return false;
    }
    note_unused(opts, res->form);
    if (res->form == FORM_TERMINAL || team_rank() > 0) {
        return true;
    }
    return output_open(&res->file, path, source) &&
           (is_drafted(&res->file) || team_size() == 1 ||
            fail("%s is not a regular file, which the ranks could share", res->file.name));
}

void result_close(result *res) {
    output_close(&res->file);
    heatmap_free(&res->map);
}

/* Says where the tuning came from, unless the user or SigMF gave it. */
static void add_sources(const recording *rec, char *line, size_t size) {
    const char *frequency = rec->frequency_source;
    const char *rate = rec->rate_source;
    if (frequency && rate && strcmp(frequency, rate) != 0) {
        append_text(line, size, " (rate from %s, frequency from %s)", rate, frequency);
    } else if (frequency || rate) {
        const char *what = !rate ? "frequency" : frequency ? "rate and frequency" : "rate";
        append_text(line, size, " (%s from %s)", what, rate ? rate : frequency);
    }
}

caption describe_recording(const recording *rec, const options *opts) {
    caption words = {0};
    const char *name = base_name(rec->metadata.name ? rec->metadata.name : rec->data.name);
    snprintf(words.title, sizeof words.title, "%.100s%s%.100s", name, rec->description ? ": " : "",
             rec->description ? rec->description : "");
    shorten(words.title, TITLE_BYTES);
    if (opts->title) {
        snprintf(words.title, sizeof words.title, "%s", opts->title);
    }
    const axis rates = {.unit = "S/s", .metric = true};
    snprintf(words.source, sizeof words.source, "%s, %s%s%s", rec->container,
             name_of_format(&rec->format).text, rec->rate > 0 ? ", " : "",
             rec->rate > 0 ? describe_value(&rates, rec->rate).text : "");
    add_sources(rec, words.source, sizeof words.source);
    if (*rec->readings) {
        snprintf(words.readings, sizeof words.readings, "Reading %s", rec->readings);
    }
    return words;
}

void note_readings(const recording *rec) {
    if (*rec->readings) {
        note("%s: reading %s", rec->data.name, rec->readings);
    }
}

static const char *npy_type(bool is_double) {
    return is_double ? "<f8" : "<f4";
}

static bool write_curve(result *res, const caption *words, const axis *columns, reals power) {
    if (res->form == FORM_NPY) {
        return write_npy_header(&res->file, npy_type(power.are_double),
                                &(shape){1, {columns->count}, false}) &&
               output_write(&res->file, power.first, columns->count * real_bytes(power.are_double));
    }
    if (res->form == FORM_CSV) {
        return write_csv_curve(&res->file, columns, power, res->view.is_density);
    }
    if (res->form == FORM_TERMINAL) {
        print_curve(words, &res->view, columns, power);
        return true;
    }
    return plot_curve(&res->file, res->form == FORM_SVG, words, &res->view, columns, power);
}

bool result_write_curve(result *res, const caption *words, const axis *columns, reals power) {
    clear_progress();
    return team_rank() > 0 ||
           (write_curve(res, words, columns, power) && output_commit(&res->file));
}

static bool write_map_header(result *res, uint64_t rows) {
    return write_npy_header(&res->file, npy_type(res->is_double),
                            &(shape){2, {rows, res->columns.count}, false});
}

bool result_begin_map(result *res, const axis *rows, const axis *columns, uint64_t first_row) {
    bool leads = team_rank() == 0;
    res->rows = *rows;
    res->columns = *columns;
    res->next_row = first_row;
    res->last_row_value = -INFINITY;
    if (res->form == FORM_NPY) {
        uint64_t offset =
            npy_header_bytes(2) + first_row * columns->count * real_bytes(res->is_double);
        return (!leads || write_map_header(res, rows->count)) &&
               team_begin_file(&res->file, offset);
    }
    if (res->form == FORM_CSV) {
        return (!leads || write_csv_heading(&res->file, "", rows, columns)) &&
               team_begin_file(&res->file, AFTER_LOWER_RANKS);
    }
    heatmap_init(&res->map, columns, res->view.size);
    heatmap_reserve(&res->map, rows->count);
    return true;
}

bool result_add_rows(result *res, const axis *rows, const void *values) {
    reals power = {values, res->is_double};
    size_t width = res->columns.count;
    uint64_t first = res->next_row;
    if (rows->count == 0) {
        return true;
    }
    res->rows.first = first == 0 ? rows->first : res->rows.first;
    res->last_row_value = axis_value(rows, (double)rows->count - 1);
    res->next_row += rows->count;
    if (res->form == FORM_NPY) {
        return output_write(&res->file, values, rows->count * width * real_bytes(res->is_double));
    }
    if (res->form == FORM_CSV) {
        return write_csv_rows(&res->file, "", rows, width, power);
    }
    heatmap_add_rows(&res->map, first, rows, power);
    return true;
}

static bool draw_map(result *res, const caption *words) {
    heatmap *map = &res->map;
    team_maximum(map->cells, map->height * map->width);
    team_take_best(map->strongest.power, &map->strongest, sizeof map->strongest);
    team_take_best(res->last_row_value, &res->last_row_value, sizeof res->last_row_value);
    if (team_rank() > 0) {
        return true;
    }
    res->rows.count = map->rows.count;
    map->rows = res->rows;
    if (map->rows.count > 1) {
        /* Rows restart at each gap or retune, so their spacing is even only on average. */
        map->rows.step = (res->last_row_value - map->rows.first) / (double)(map->rows.count - 1);
    }
    if (res->form == FORM_TERMINAL) {
        print_map(words, &res->view, map);
        return true;
    }
    return plot_map(&res->file, res->form == FORM_SVG, words, &res->view, map);
}

bool result_end_map(result *res, const caption *words, bool rows_go_down) {
    clear_progress();
    res->map.rows_go_down = rows_go_down;
    bool ok = res->map.cells ? draw_map(res, words) : team_end_file(&res->file);
    if (ok && res->form == FORM_NPY && res->rows.count == 0) {
        ok = write_map_header(res, res->next_row);
    }
    return ok && output_commit(&res->file);
}
