/* The plots of plot.h that are made of characters. */
#include "outputs/plot.h"

#include "support/memory.h"

#include <math.h>
#include <string.h>

enum { MARGIN = 10, WIDTH = 64, CURVE_HEIGHT = 14, MAP_HEIGHT = 20, X_TICKS = 7, Y_TICKS = 6 };

static const char SHADES[] = " .:-=+*#%@";

static void print_caption(const caption *words) {
    caption printable = *words;
    make_printable(printable.title);
    make_printable(printable.source);
    printf("%s\n%s\n%s\n", printable.title, printable.source, printable.method);
}

static void print_peak_column(const axis *columns, uint64_t column, double power) {
    double value = axis_value(columns, (double)column);
    long long bin = llround(value / columns->step);
    printf(bin > 0 && columns->first < 0 ? "Peak: %.3f dB at bin %+lld"
                                         : "Peak: %.3f dB at bin %lld",
           decibels(power), bin);
    if (columns->metric) {
        printf(", %s", describe_value(columns, value).text);
    }
    if (columns->metric && columns->reference != 0) {
        printf(" (%s)", describe_value(columns, columns->reference + value).text);
    }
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
    ticks marks = choose_cell_ticks(columns, X_TICKS);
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

void print_curve(const caption *words, const axis *columns, const float *power) {
    heatmap row;
    heatmap_init(&row, columns);
    heatmap_add_row(&row, 0, 0, power);
    picture image = heatmap_render(&row, WIDTH, 1);
    ticks levels = curve_level_ticks(power, columns->count, Y_TICKS);
    print_caption(words);
    print_peak_column(columns, row.strongest.column, row.strongest.power);
    printf("\n\n%s\n", levels.title.text);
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

void print_map(const caption *words, const heatmap *map) {
    size_t height = smaller(map->rows.count, MAP_HEIGHT);
    picture image = heatmap_render(map, WIDTH, height);
    ticks marks = choose_cell_ticks(&map->rows, Y_TICKS);
    print_caption(words);
    if (map->strongest.power >= 0) {
        print_peak_column(&map->columns, map->strongest.column, map->strongest.power);
        printf("; %s: %s\n", map->rows.quantity,
               describe_value(&map->rows, map->strongest.row_value).text);
    }
    printf("\n%-*s%.0f dB [%s] %.0f dB\n", MARGIN + WIDTH / 2, marks.title.text, image.low, SHADES,
           image.high);
    for (size_t y = 0; y < height; y++) {
        print_margin(&marks, map->rows_go_down ? y : height - 1 - y, height);
        for (size_t x = 0; x < WIDTH; x++) {
            double shade = picture_shade(&image, x, y);
            putchar(isnan(shade) ? '?' : SHADES[cell_at(shade, strlen(SHADES))]);
        }
        putchar('\n');
    }
    print_x_axis(&map->columns);
    free(image.levels);
}
