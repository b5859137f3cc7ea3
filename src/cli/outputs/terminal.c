/* The plots of plot.h that are made of characters. */
#include "outputs/plot.h"

#include "outputs/ticks.h"
#include "support/memory.h"

#include <math.h>
#include <string.h>

enum { LINE = 80 };
enum { MARGIN = 10, WIDTH = 64, CURVE_HEIGHT = 14, MAP_HEIGHT = 20, X_TICKS = 7, Y_TICKS = 6 };

static const char SHADES[] = " .:-=+*#%@";

static const char *unit_of(const view *look) {
    return look->is_density ? "dB/Hz" : "dB";
}

static void print_caption(const caption *words) {
    caption printable = *words;
    make_printable(printable.title);
    make_printable(printable.source);
    make_printable(printable.readings);
    printf("%s\n%s\n%s%s%s\n", printable.title, printable.source, printable.readings,
           *printable.readings ? "\n" : "", printable.method);
}

/* `tuning` is 0 or NaN if unknown. */
static void print_peak_column(const view *look, const axis *columns, uint64_t column, double power,
                              double tuning) {
    double value = axis_value(columns, (double)column);
    long long bin = llround(value / columns->step);
    printf(bin > 0 && columns->two_sided ? "Peak: %.3f %s at bin %+lld"
                                         : "Peak: %.3f %s at bin %lld",
           decibels(power), unit_of(look), bin);
    if (columns->metric) {
        printf(", %s", describe_place(columns, value).text);
    }
    if (columns->metric && fabs(tuning) > 0) {
        printf(" (%s)", describe_place(columns, tuning + value).text);
    }
}

/* The tuning's first clause gets a line of its own if the whole is too long for one. */
static void end_summary(const caption *words) {
    const char *text = words->tuning;
    const char *clause = strlen(text) > LINE ? strstr(text, "; ") : NULL;
    if (clause) {
        printf("%.*s\n", (int)(clause - text), text);
        text = clause + strlen("; ");
    }
    printf("%s%s\n", text, *text ? "\n" : "");
}

static size_t cell_at(double fraction, size_t cells) {
    return (size_t)fmin((double)cells - 1, fmax(0, fraction * (double)cells));
}

/* The left edge of a line, with the tick that falls on it. Lines count up the axis. */
static void print_margin(const ticks *marks, size_t line, size_t lines) {
    for (size_t i = 0; i < marks->count; i++) {
        if (cell_at(tick_fraction(marks, i), lines) == line) {
            printf("%*s +", MARGIN - 2, tick_label(marks, i).text);
            return;
        }
    }
    printf("%*s", MARGIN, "|");
}

static void print_x_axis(const axis *columns) {
    ticks marks = column_ticks(columns, X_TICKS, WIDTH);
    char rule[WIDTH + 1] = {0};
    memset(rule, '-', WIDTH);
    for (size_t i = 0; i < marks.count; i++) {
        rule[cell_at(tick_fraction(&marks, i), WIDTH)] = '+';
    }
    printf("%*s%s\n", MARGIN, "+", rule);
    int used = 0;
    for (size_t i = 0; i < marks.count; i++) {
        label name = tick_label(&marks, i);
        int start =
            MARGIN + (int)(cell_at(tick_fraction(&marks, i), WIDTH) - strlen(name.text) / 2);
        if (start > used) {
            used += printf("%*s%s", start - used, "", name.text);
        }
    }
    printf("\n%*s\n", MARGIN + (WIDTH + (int)strlen(marks.title.text)) / 2, marks.title.text);
}

/* Of what is drawn: where a column covers many bins, that is only their strongest. */
static interval drawn_levels(const picture *image) {
    double power[WIDTH];
    for (size_t x = 0; x < WIDTH; x++) {
        power[x] = pow(10, image->levels[x] / 10.0);
    }
    return curve_levels((reals){power, true}, WIDTH);
}

void print_curve(const caption *words, const view *look, const axis *columns, reals power) {
    heatmap row;
    heatmap_init(&row, columns, (image_size){WIDTH, 1});
    heatmap_add_rows(&row, 0, &(axis){.count = 1}, power);
    picture image = heatmap_render(&row, WIDTH, 1, look->levels);
    ticks levels = level_ticks(is_given(look->levels) ? look->levels : drawn_levels(&image),
                               unit_of(look), Y_TICKS);
    print_caption(words);
    print_peak_column(look, columns, row.strongest.column, row.strongest.power, columns->reference);
    putchar('\n');
    end_summary(words);
    puts(levels.title.text);
    for (size_t line = CURVE_HEIGHT; line-- > 0;) {
        print_margin(&levels, line, CURVE_HEIGHT);
        for (size_t x = 0; x < WIDTH; x++) {
            putchar(fraction_along(&levels, image.levels[x]) * CURVE_HEIGHT > (double)line ? '#'
                                                                                           : ' ');
        }
        putchar('\n');
    }
    print_x_axis(columns);
    free(image.levels);
    heatmap_free(&row);
}

static void print_map_peak(const view *look, const heatmap *map) {
    const peak *top = &map->strongest;
    double tuning = map->columns.reference;
    for (size_t i = 0; i < look->mark_count && look->marks[i].row_value <= top->row_value; i++) {
        tuning = look->marks[i].frequency;
    }
    print_peak_column(look, &map->columns, top->column, top->power, tuning);
    printf("; %s: %s\n", map->rows.quantity, describe_place(&map->rows, top->row_value).text);
}

/* Tells of the retunes and gaps from mark *next on that come before the middle of a line. */
static void print_marks(const view *look, const axis *rows, double middle_row, size_t *next) {
    size_t first = *next;
    size_t retunes = 0;
    while (*next < look->mark_count && (double)look->marks[*next].row < middle_row) {
        retunes += look->marks[(*next)++].is_retune;
    }
    if (*next == first) {
        return;
    }
    const row_mark *last = &look->marks[*next - 1];
    printf("%*s %s ", MARGIN, ">", retunes > 0 ? "retuned" : "resumed");
    size_t times = retunes > 0 ? retunes : *next - first;
    if (times > 1) {
        printf("%zu times, last ", times);
    }
    if (retunes > 0) {
        printf("to %s ", describe_tuning(last->frequency).text);
    }
    printf("at %s\n", describe_value(rows, last->row_value).text);
}

void print_map(const caption *words, const view *look, const heatmap *map) {
    size_t height = smaller(map->rows.count, MAP_HEIGHT);
    picture image = heatmap_render(map, WIDTH, height, look->levels);
    axis rows = drawn_rows(look, map);
    ticks marks = row_ticks(&rows, Y_TICKS);
    print_caption(words);
    if (map->strongest.power >= 0) {
        print_map_peak(look, map);
    }
    end_summary(words);
    printf("%-*s%g dB [%s] %g %s\n", MARGIN + WIDTH / 2, marks.title.text, image.low + 0.0, SHADES,
           image.high + 0.0, unit_of(look));
    size_t next_mark = 1;
    double rows_per_line = (double)map->rows.count / (double)height;
    for (size_t y = 0; y < height; y++) {
        print_marks(look, &map->rows, ((double)y + 0.5) * rows_per_line, &next_mark);
        print_margin(&marks, map->rows_go_down ? y : height - 1 - y, height);
        for (size_t x = 0; x < WIDTH; x++) {
            double shade = picture_shade(&image, x, y);
            putchar(isnan(shade) ? '?' : SHADES[cell_at(shade, strlen(SHADES))]);
        }
        putchar('\n');
    }
    print_marks(look, &map->rows, (double)map->rows.count, &next_mark);
    print_x_axis(&map->columns);
    free(image.levels);
}
