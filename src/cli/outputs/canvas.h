/* A Cairo drawing that becomes a PNG or an SVG. */
#ifndef CLI_CANVAS_H
#define CLI_CANVAS_H

#include "outputs/output.h"

#include <cairo.h>

enum { CANVAS_WIDTH = 1000, CANVAS_HEIGHT = 600 };

typedef enum anchor { ANCHOR_START, ANCHOR_MIDDLE, ANCHOR_END } anchor;

typedef struct text_style {
    double size;
    anchor anchor;
    bool upright; /* reads from bottom to top */
} text_style;

typedef struct canvas {
    cairo_t *cairo;
    bool is_svg;
    buffer file;
    buffer svg_text; /* Cairo would turn text into outlines, which cannot be searched or read out */
} canvas;

void canvas_open(canvas *page, bool is_svg);

/* `text` may hold any bytes; (x, y) is on its baseline. */
void canvas_text(canvas *page, double x, double y, text_style style, const char *text);

/* Also frees the canvas. */
bool canvas_write(canvas *page, output *out);

#endif
