#include "outputs/plot.h"

#include "outputs/canvas.h"
#include "outputs/colours.h"
#include "outputs/ticks.h"
#include "support/memory.h"

#include <math.h>
#include <string.h>

enum { TITLE_SIZE = 16, LABEL_SIZE = 14, TICK_SIZE = 12, TICK_LENGTH = 5 };
enum { SHADES = 128, NAN_COLOUR = 0xC8C8C8, BAR_GAP = 20, BAR_WIDTH = 18, RING_RADIUS = 6 };

/* The margins around a plot. The top one grows with a long caption. */
enum { LEFT = 90, BOTTOM = 60, TOP = 76, BARE_TOP = 20, RIGHT_OF_CURVE = 30, RIGHT_OF_MAP = 120 };

/* The least room for a tick along each side, and for a digit of its label. */
enum { X_TICK_ROOM = 65, Y_TICK_ROOM = 46, DIGIT_WIDTH = 8, LEAST_TICKS = 7, MOST_TICKS = 12 };

/* A narrower canvas has a smaller caption, which starts at its edge. */
enum { NARROW_WIDTH = 700, EDGE = 10 };

/* The height of a line of small text, and the least room between two lines that mark retunes. */
enum { LINE_HEIGHT = 15, MARK_SPACING = 6 };

/* A curve is drawn in up to so many spans to a pixel. */
enum { SPANS_OF_PIXEL = 2 };

typedef struct box {
    int x;
    int y;
    int width;
    int height;
} box;

static void draw_line(cairo_t *cairo, double x, double y, double width, double height,
                      double grey) {
    cairo_set_source_rgb(cairo, grey, grey, grey);
    cairo_set_line_width(cairo, 1);
    cairo_move_to(cairo, floor(x) + 0.5, floor(y) + 0.5);
    cairo_rel_line_to(cairo, width, height);
    cairo_stroke(cairo);
}

static void draw_frame(cairo_t *cairo, box area) {
    cairo_set_source_rgb(cairo, 0, 0, 0);
    cairo_set_line_width(cairo, 1);
    cairo_rectangle(cairo, area.x - 0.5, area.y - 0.5, area.width + 1, area.height + 1);
    cairo_stroke(cairo);
}

/* Returns how many lines it takes, and draws them from that baseline down unless it is NaN. */
static int wrap_text(canvas *page, int left, double baseline, int size, const char *text) {
    char *printable = format_text("%s", text);
    make_printable(printable);
    int count = 0;
    for (const char *rest = printable; *rest; count++) {
        size_t length = canvas_fit(page, rest, size, page->width - left - EDGE);
        char *line = format_text("%.*s", (int)length, rest);
        if (!isnan(baseline)) {
            canvas_text(page, left, baseline + count * (size + 3), (text_style){.size = size},
                        line);
        }
        free(line);
        rest += length + (rest[length] == ' ');
    }
    free(printable);
    return count;
}

/* Returns the caption's height, and draws it from `top` down unless that is NaN. */
static int set_caption(canvas *page, const caption *words, double top) {
    char last[2 * CAPTION_BYTES + 2];
    snprintf(last, sizeof last, "%s%s%s", words->tuning,
             *words->tuning && *words->readings ? ". " : "", words->readings);
    const char *texts[] = {words->title, words->source, words->method, last};
    bool is_narrow = page->width < NARROW_WIDTH;
    int height = 0;
    for (size_t i = 0; i < LENGTH_OF(texts); i++) {
        int size = (i == 0 ? TITLE_SIZE : TICK_SIZE) - (is_narrow ? 3 : 0);
        int lines = wrap_text(page, is_narrow ? EDGE : LEFT, top + height + size, size, texts[i]);
        height += lines * (size + 3) + (i == 0 ? 2 : 0);
    }
    return height;
}

/* Opens the canvas with its caption, and returns the room that is left for the plot. */
static box open_page(canvas *page, bool is_svg, const caption *words, const view *look, int right) {
    canvas_open(page, is_svg, look->size);
    int top = BARE_TOP;
    if (*words->title) {
        int height = set_caption(page, words, NAN) + TICK_LENGTH;
        bool is_narrow = page->width < NARROW_WIDTH;
        height += is_narrow ? TICK_LENGTH : 0; /* since it runs above the ticks' labels too */
        top = (int)larger(is_narrow ? 0 : TOP, height + TICK_LENGTH);
        set_caption(page, words, top - height);
    }
    int height = page->height - top - BOTTOM;
    return (box){LEFT, top, page->width - LEFT - right, height > 1 ? height : 1};
}

static size_t ticks_along(int length, int room) {
    return smaller(larger(length / room, LEAST_TICKS), MOST_TICKS);
}

static ticks x_ticks(const axis *columns, box area) {
    return column_ticks(columns, ticks_along(area.width, X_TICK_ROOM), area.width / DIGIT_WIDTH);
}

static ticks power_ticks(const view *look, interval levels, box area) {
    return level_ticks(levels, look->unit, ticks_along(area.height, Y_TICK_ROOM));
}

/* Smaller where it must be, to keep to its `room`. */
static void draw_axis_title(canvas *page, double x, double y, double room, bool upright,
                            const char *text) {
    double size = LABEL_SIZE * fmin(1, room / canvas_text_width(page, text, LABEL_SIZE));
    canvas_text(page, x, y, (text_style){size, ANCHOR_MIDDLE, upright}, text);
}

static void draw_x_axis(canvas *page, box area, const ticks *marks) {
    double bottom = area.y + area.height;
    for (size_t i = 0; i < marks->count; i++) {
        double x = area.x + area.width * tick_fraction(marks, i);
        draw_line(page->cairo, x, bottom, 0, TICK_LENGTH, 0);
        canvas_text(page, x, bottom + 20, (text_style){TICK_SIZE, ANCHOR_MIDDLE, false},
                    tick_label(marks, i).text);
    }
    draw_axis_title(page, area.x + area.width / 2.0, bottom + 44, area.width + 2 * RIGHT_OF_CURVE,
                    false, marks->title.text);
}

static void draw_y_axis(canvas *page, box area, const ticks *marks, bool downwards, bool on_right) {
    double edge = on_right ? area.x + area.width : area.x - 1;
    double outwards = on_right ? 1 : -1;
    text_style style = {TICK_SIZE, on_right ? ANCHOR_START : ANCHOR_END, false};
    for (size_t i = 0; i < marks->count; i++) {
        double along = tick_fraction(marks, i);
        double y = area.y + area.height * (downwards ? along : 1 - along);
        draw_line(page->cairo, edge, y, outwards * TICK_LENGTH, 0, 0);
        canvas_text(page, edge + outwards * 8, y + 4, style, tick_label(marks, i).text);
    }
    draw_axis_title(page, on_right ? page->width - 22 : 22, area.y + area.height / 2.0,
                    area.height + 2 * EDGE, true, marks->title.text);
}

static void draw_grid(cairo_t *cairo, box area, const ticks *x, const ticks *y) {
    for (size_t i = 0; i < x->count; i++) {
        draw_line(cairo, area.x + area.width * tick_fraction(x, i), area.y, 0, area.height, 0.88);
    }
    for (size_t i = 0; i < y->count; i++) {
        draw_line(cairo, area.x, area.y + area.height * (1 - tick_fraction(y, i)), area.width, 0,
                  0.88);
    }
}

typedef struct curve {
    cairo_t *cairo;
    box area;
    size_t spans;
    const ticks *x;
    const ticks *y;
    const axis *columns;
    reals power;
    double overshoot; /* how many heights of the plot a level may lie outside it */
} curve;

/* The level of `bin`, over a place that is counted in bins. */
static void add_point(const curve *c, double place, size_t bin) {
    const box area = c->area;
    double height = fraction_along(c->y, decibels(real_at(c->power, bin)));
    height = fmin(1 + c->overshoot, fmax(-c->overshoot, height));
    cairo_line_to(c->cairo,
                  area.x + area.width * fraction_along(c->x, axis_value(c->columns, place)),
                  area.y + area.height * (1 - height));
}

/* The weakest and the strongest of some bins, in their order, cover all that the others would. */
static void add_extremes(const curve *c, size_t first, size_t end) {
    size_t low = first;
    size_t high = first;
    for (size_t i = first + 1; i < end; i++) {
        low = real_at(c->power, i) < real_at(c->power, low) ? i : low;
        high = real_at(c->power, i) > real_at(c->power, high) ? i : high;
    }
    add_point(c, (double)smaller(low, high), smaller(low, high));
    if (low != high) {
        add_point(c, (double)larger(low, high), larger(low, high));
    }
}

/* A path through every one of many bins would take minutes to draw, and megabytes as SVG. */
static void trace_curve(const curve *c) {
    size_t count = c->columns->count;
    if (count == 1) {
        add_point(c, -0.5, 0);
        add_point(c, 0.5, 0);
        return;
    }
    size_t step = divide_up(count, c->spans);
    for (size_t first = 0; first < count; first += step) {
        add_extremes(c, first, smaller(first + step, count));
    }
}

static void draw_curve(const curve *c) {
    const box area = c->area;
    cairo_save(c->cairo);
    cairo_rectangle(c->cairo, area.x, area.y, area.width, area.height);
    cairo_clip(c->cairo);
    trace_curve(c);
    cairo_set_source_rgb(c->cairo, 0.08, 0.33, 0.62);
    cairo_set_line_width(c->cairo, 1.4);
    cairo_set_line_join(c->cairo, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(c->cairo);
    cairo_restore(c->cairo);
}

bool plot_curve(output *out, bool is_svg, const caption *words, const view *look,
                const axis *columns, reals power) {
    canvas page;
    const box area = open_page(&page, is_svg, words, look, RIGHT_OF_CURVE);
    ticks x = x_ticks(columns, area);
    interval levels = is_given(look->levels) ? look->levels : curve_levels(power, columns->count);
    ticks y = power_ticks(look, levels, area);
    /* A curve leaves a range that the user chose, rather than seem to run along its edge. */
    double overshoot = is_given(look->levels) ? 100 : 0;
    size_t spans = SPANS_OF_PIXEL * (size_t)look->size.width;
    draw_grid(page.cairo, area, &x, &y);
    draw_curve(&(curve){page.cairo, area, spans, &x, &y, columns, power, overshoot});
    draw_frame(page.cairo, area);
    draw_x_axis(&page, area, &x);
    draw_y_axis(&page, area, &y, false, false);
    return canvas_write(&page, out);
}

/* The canvas's own pixels under an area. */
static box in_pixels(const canvas *page, box area) {
    int x = (int)lround(area.x * page->scale);
    int y = (int)lround(area.y * page->scale);
    return (box){x, y, (int)lround((area.x + area.width) * page->scale) - x,
                 (int)lround((area.y + area.height) * page->scale) - y};
}

/* The picture has the size of those, so that no viewer has to guess how to scale its cells. */
static void draw_picture(canvas *page, box frame, const picture *image) {
    cairo_t *cairo = page->cairo;
    const box area = in_pixels(page, frame);
    uint32_t palette[SHADES];
    for (int i = 0; i < SHADES; i++) {
        palette[i] = map_colour(i / (SHADES - 1.0));
    }
    uint32_t *pixels = allocate(image->width * image->height, sizeof *pixels);
    for (size_t y = 0; y < image->height; y++) {
        for (size_t x = 0; x < image->width; x++) {
            double shade = picture_shade(image, x, y);
            pixels[y * image->width + x] =
                isnan(shade) ? NAN_COLOUR : palette[lround(shade * (SHADES - 1))];
        }
    }
    cairo_surface_t *surface =
        cairo_image_surface_create_for_data((unsigned char *)pixels, CAIRO_FORMAT_RGB24, area.width,
                                            area.height, area.width * (int)sizeof *pixels);
    static const cairo_user_data_key_t pixels_key = {0};
    if (cairo_surface_set_user_data(surface, &pixels_key, pixels, free) != CAIRO_STATUS_SUCCESS) {
        out_of_memory();
    }
    cairo_save(cairo);
    cairo_identity_matrix(cairo);
    cairo_set_source_surface(cairo, surface, area.x, area.y);
    cairo_surface_destroy(surface);
    cairo_paint(cairo);
    cairo_restore(cairo);
    draw_frame(cairo, frame);
}

static void draw_colour_bar(canvas *page, box beside, const view *look, interval range) {
    const box area = {beside.x + beside.width + BAR_GAP, beside.y, BAR_WIDTH, beside.height};
    const box pixels = in_pixels(page, area);
    picture bar = {pixels.width, pixels.height, NULL, 0, pixels.height - 1};
    bar.levels = allocate(bar.width * bar.height, sizeof *bar.levels);
    for (size_t i = 0; i < bar.width * bar.height; i++) {
        size_t from_bottom = bar.height - 1 - i / bar.width;
        bar.levels[i] = (float)from_bottom;
    }
    draw_picture(page, area, &bar);
    free(bar.levels);
    ticks levels = power_ticks(look, range, area);
    draw_y_axis(page, area, &levels, false, true);
}

static void draw_mark_label(canvas *page, box area, double y, const row_mark *mark,
                            const axis *rows) {
    bool is_named = mark->is_retune || !isnan(mark->frequency);
    label name = is_named ? describe_tuning(mark->frequency) : (label){""};
    if (mark->follows_gap || !is_named) {
        append_text(name.text, sizeof name.text, "%sfrom %s", is_named ? " " : "",
                    describe_value(rows, mark->row_value).text);
    }
    cairo_set_source_rgb(page->cairo, 1, 1, 1);
    cairo_rectangle(page->cairo, area.x, y, 8 + 7.5 * (double)strlen(name.text), LINE_HEIGHT);
    cairo_fill(page->cairo);
    canvas_text(page, area.x + 4, y + TICK_SIZE, (text_style){.size = TICK_SIZE}, name.text);
}

static double mark_place(box area, const view *look, size_t index, uint64_t rows) {
    double along = index < look->mark_count ? (double)look->marks[index].row / (double)rows : 1;
    return area.y + floor(area.height * along);
}

/* A line at each retune or gap, with a label where there is room. The lines of a fast sweep would
 * hide the picture, so they shrink to notches. */
static void draw_marks(canvas *page, box area, const view *look, const axis *times) {
    uint64_t rows = times->count;
    for (size_t i = 0; look->mark_count > 1 && i < look->mark_count; i++) {
        double y = mark_place(area, look, i, rows);
        double room = mark_place(area, look, i + 1, rows) - y;
        double above = i > 0 ? y - mark_place(area, look, i - 1, rows) : 0;
        if (i > 0 && room > 0) {
            double length = fmax(above, room) >= MARK_SPACING ? area.width : 2 * TICK_LENGTH;
            draw_line(page->cairo, area.x + area.width, y, -length, 0, 1);
        }
        if (room >= LINE_HEIGHT) {
            draw_mark_label(page, area, y, &look->marks[i], times);
        }
    }
}

/* White on black, to show on any colour. Of rings that would nearly coincide, one is drawn. */
static void draw_rings(cairo_t *cairo, box area, const uint8_t *ringed, const heatmap *map) {
    enum { APART = RING_RADIUS / 2 };
    size_t across = area.width / APART + 1;
    bool *taken = allocate(across * (area.height / APART + 1), sizeof *taken);
    size_t width = map->columns.count;
    for (size_t i = 0; i < map->rows.count * width; i++) {
        size_t row = i / width;
        double x = area.width * ((double)(i % width) + 0.5) / (double)width;
        double y = area.height * (1 - ((double)row + 0.5) / (double)map->rows.count);
        bool *spot = &taken[(size_t)y / APART * across + (size_t)x / APART];
        if (ringed[i] && !*spot) {
            *spot = true;
            cairo_new_sub_path(cairo);
            cairo_arc(cairo, area.x + x, area.y + y, RING_RADIUS, 0, 2 * M_PI);
        }
    }
    free(taken);
    cairo_set_source_rgb(cairo, 0, 0, 0);
    cairo_set_line_width(cairo, 3);
    cairo_stroke_preserve(cairo);
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_set_line_width(cairo, 1.4);
    cairo_stroke(cairo);
}

axis drawn_rows(const view *look, const heatmap *map) {
    axis rows = map->rows;
    for (size_t i = 0; i < look->mark_count; i++) {
        rows.quantity = look->marks[i].follows_gap ? "Time without the gaps" : rows.quantity;
    }
    return rows;
}

bool plot_map(output *out, bool is_svg, const caption *words, const view *look,
              const heatmap *map) {
    canvas page;
    const box area = open_page(&page, is_svg, words, look, RIGHT_OF_MAP);
    const box pixels = in_pixels(&page, area);
    ticks x = x_ticks(&map->columns, area);
    axis rows = drawn_rows(look, map);
    ticks y = row_ticks(&rows, ticks_along(area.height, Y_TICK_ROOM));
    picture image = heatmap_render(map, pixels.width, pixels.height, look->levels);
    draw_picture(&page, area, &image);
    draw_marks(&page, area, look, &map->rows);
    if (look->ringed) {
        draw_rings(page.cairo, area, look->ringed, map);
    }
    draw_colour_bar(&page, area, look, (interval){image.low, image.high});
    free(image.levels);
    draw_x_axis(&page, area, &x);
    draw_y_axis(&page, area, &y, map->rows_go_down, false);
    return canvas_write(&page, out);
}
