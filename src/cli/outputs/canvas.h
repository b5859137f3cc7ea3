/* A Cairo drawing that becomes a PNG or an SVG. */
#ifndef CLI_CANVAS_H
#define CLI_CANVAS_H

#include "outputs/heatmap.h"
#include "outputs/output.h"

#include <cairo.h>

typedef enum anchor { ANCHOR_START, ANCHOR_MIDDLE, ANCHOR_END } anchor;

typedef struct text_style {
    double size;
    anchor anchor;
    bool upright; /* reads from bottom to top */
} text_style;

typedef struct canvas {
    cairo_t *cairo;
    bool is_svg;
    double scale; /* pixels to a unit: a large canvas magnifies its text and lines */
    int width;    /* in those units */
    int height;
    buffer file;
    buffer svg_text; /* Cairo would turn text into outlines, which cannot be searched or read out */
} canvas;

void canvas_open(canvas *page, bool is_svg, image_size size);

/* The bytes of a printable text that make its first line, broken at a space where there is one. */
size_t canvas_fit(const canvas *page, const char *text, double size, double width);

double canvas_text_width(const canvas *page, const char *text, double size);

/* `text` may hold any bytes; (x, y) is on its baseline. */
void canvas_text(canvas *page, double x, double y, text_style style, const char *text);

/* Also frees the canvas. */
bool canvas_write(canvas *page, output *out);

#endif
