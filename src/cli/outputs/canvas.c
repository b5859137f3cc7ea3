#include "outputs/canvas.h"

#include "support/message.h"

#include <cairo-svg.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static cairo_status_t gather(void *stream, const unsigned char *bytes, unsigned size) {
    return fwrite(bytes, 1, size, stream) == size ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_WRITE_ERROR;
}

void canvas_open(canvas *page, bool is_svg, image_size size) {
    page->is_svg = is_svg;
    page->scale =
        fmax(1, fmin((double)size.width / USUAL_WIDTH, (double)size.height / USUAL_HEIGHT));
    page->width = (int)lround(size.width / page->scale);
    page->height = (int)lround(size.height / page->scale);
    FILE *file = buffer_open(&page->file);
    buffer_open(&page->svg_text);
    cairo_surface_t *surface =
        is_svg ? cairo_svg_surface_create_for_stream(gather, file, size.width, size.height)
               : cairo_image_surface_create(CAIRO_FORMAT_RGB24, size.width, size.height);
    page->cairo = cairo_create(surface);
    cairo_surface_destroy(surface);
    cairo_font_options_t *smoothing = cairo_font_options_create();
    cairo_font_options_set_antialias(smoothing, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(page->cairo, smoothing);
    cairo_font_options_destroy(smoothing);
    cairo_set_source_rgb(page->cairo, 1, 1, 1);
    cairo_paint(page->cairo);
    cairo_scale(page->cairo, page->scale, page->scale);
}

double canvas_text_width(const canvas *page, const char *text, double size) {
    cairo_text_extents_t extents;
    cairo_set_font_size(page->cairo, size);
    cairo_text_extents(page->cairo, text, &extents);
    return extents.x_advance;
}

size_t canvas_fit(const canvas *page, const char *text, double size, double width) {
    char *line = format_text("%s", text);
    size_t end = strlen(line);
    while (end > MB_CUR_MAX && canvas_text_width(page, line, size) > width) {
        const char *space = strrchr(line + 1, ' ');
        end = space ? (size_t)(space - line) : end - 1;
        while ((line[end] & 0xC0) == 0x80) {
            end--; /* to the start of a character */
        }
        line[end] = '\0';
    }
    free(line);
    return end;
}

static void write_svg_text(FILE *svg, double x, double y, text_style style, const char *text) {
    static const char *const anchors[] = {"start", "middle", "end"};
    fprintf(svg,
            "<text transform=\"translate(%.1f %.1f)%s\" font-family=\"sans-serif\" "
            "font-size=\"%g\" text-anchor=\"%s\">",
            x, y, style.upright ? " rotate(-90)" : "", style.size, anchors[style.anchor]);
    for (; *text; text++) {
        if (strchr("<>&\"'", *text)) {
            fprintf(svg, "&#%d;", *text);
        } else {
            fputc(*text, svg);
        }
    }
    fputs("</text>\n", svg);
}

static void draw_text(cairo_t *cairo, double x, double y, text_style style, const char *text) {
    cairo_text_extents_t extents;
    cairo_save(cairo);
    cairo_set_source_rgb(cairo, 0, 0, 0);
    cairo_set_font_size(cairo, style.size);
    cairo_text_extents(cairo, text, &extents);
    cairo_translate(cairo, round(x), round(y));
    cairo_rotate(cairo, style.upright ? -M_PI_2 : 0);
    cairo_move_to(cairo, -extents.x_advance * (double)style.anchor / 2, 0);
    cairo_show_text(cairo, text);
    cairo_new_path(cairo);
    cairo_restore(cairo);
}

void canvas_text(canvas *page, double x, double y, text_style style, const char *text) {
    char *printable = format_text("%s", text);
    make_printable(printable);
    if (page->is_svg) {
        style.size *= page->scale;
        write_svg_text(page->svg_text.stream, x * page->scale, y * page->scale, style, printable);
    } else {
        draw_text(page->cairo, x, y, style, printable);
    }
    free(printable);
}

static cairo_status_t finish_drawing(canvas *page) {
    cairo_surface_t *surface = cairo_get_target(page->cairo);
    cairo_status_t status = cairo_status(page->cairo);
    if (status == CAIRO_STATUS_SUCCESS && page->is_svg) {
        cairo_surface_finish(surface);
        status = cairo_surface_status(surface);
    } else if (status == CAIRO_STATUS_SUCCESS) {
        status = cairo_surface_write_to_png_stream(surface, gather, page->file.stream);
    }
    cairo_destroy(page->cairo);
    return status;
}

bool canvas_write(canvas *page, output *out) {
    cairo_status_t status = finish_drawing(page);
    buffer_close(&page->file);
    buffer_close(&page->svg_text);
    const char *bytes = page->file.bytes;
    const char *closing_tag = page->is_svg ? strstr(bytes, "</svg>") : NULL;
    size_t before_text = closing_tag ? (size_t)(closing_tag - bytes) : page->file.size;
    bool ok = (status == CAIRO_STATUS_SUCCESS ||
               fail("cannot draw %s: %s", out->name, cairo_status_to_string(status))) &&
              output_write(out, bytes, before_text) &&
              output_write(out, page->svg_text.bytes, page->svg_text.size) &&
              output_write(out, bytes + before_text, page->file.size - before_text);
    free(page->file.bytes);
    free(page->svg_text.bytes);
    return ok;
}
