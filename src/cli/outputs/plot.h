/* Plots in dB, as images and as text. */
#ifndef CLI_PLOT_H
#define CLI_PLOT_H

#include "outputs/heatmap.h"
#include "outputs/output.h"

/* The lines above a plot. They may hold any bytes. */
typedef struct caption {
    char title[256];
    char source[256];
    char method[256];
} caption;

bool plot_curve(output *out, bool is_svg, const caption *words, const axis *columns,
                const float *power);
bool plot_map(output *out, bool is_svg, const caption *words, const heatmap *map);

/* To standard output, with a summary. */
void print_curve(const caption *words, const axis *columns, const float *power);
void print_map(const caption *words, const heatmap *map);

/* Ticks that span a curve's levels. */
ticks curve_level_ticks(const float *power, size_t count, size_t most);

#endif
