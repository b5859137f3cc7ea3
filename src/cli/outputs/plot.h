/* Plots in dB, as images and as text. */
#ifndef CLI_PLOT_H
#define CLI_PLOT_H

#include "outputs/heatmap.h"
#include "outputs/output.h"

enum { CAPTION_BYTES = 256 };

/* The lines above a plot. They may hold any bytes. An image with an empty title has none. */
typedef struct caption {
    char title[CAPTION_BYTES];
    char source[CAPTION_BYTES];
    char method[CAPTION_BYTES];
    char tuning[CAPTION_BYTES];   /* or empty */
    char readings[CAPTION_BYTES]; /* likewise */
} caption;

/* A retune or a gap. From this row of a map on, the tuning is `frequency`, which may be NaN. */
typedef struct row_mark {
    uint64_t row;
    double row_value; /* where the row's samples begin */
    double frequency;
    bool is_retune;
    bool follows_gap;
} row_mark;

/* How to show a result. */
typedef struct view {
    image_size size;
    interval levels;       /* in dB */
    const char *unit;      /* of those, in an image */
    bool is_density;       /* of power in a hertz */
    const uint8_t *ringed; /* NULL, or for each cell of a map whether to draw a ring around it */
    const row_mark *marks; /* in order, and drawn if there are several */
    size_t mark_count;
} view;

/* A map's rows as they are drawn: end to end, with a mark where there is a gap. */
axis drawn_rows(const view *look, const heatmap *map);

bool plot_curve(output *out, bool is_svg, const caption *words, const view *look,
                const axis *columns, reals power);
bool plot_map(output *out, bool is_svg, const caption *words, const view *look, const heatmap *map);

/* To standard output, with a summary. */
void print_curve(const caption *words, const view *look, const axis *columns, reals power);
void print_map(const caption *words, const view *look, const heatmap *map);

#endif
