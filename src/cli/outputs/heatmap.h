/* A map of any number of rows, kept in bounded memory for drawing. Where there are too many rows or
 * columns, each cell holds the strongest of those it covers, so that no short burst is lost. */
#ifndef CLI_HEATMAP_H
#define CLI_HEATMAP_H

#include "outputs/axis.h"

enum { USUAL_WIDTH = 1000, USUAL_HEIGHT = 600, LEAST_WIDTH = 400, LEAST_HEIGHT = 300 };
enum { MOST_PIXELS = 4096 }; /* along a side */

typedef struct image_size {
    int width;
    int height;
} image_size;

/* The power of a cell that has seen only NaN. */
#define NO_POWER (-1.0)

typedef struct peak {
    double power;
    double row_value;
    uint64_t column;
} peak;

typedef struct heatmap {
    axis rows; /* .count is one past the last row added */
    axis columns;
    bool rows_go_down;  /* as time does in a waterfall */
    unsigned row_shift; /* a cell covers 2^shift rows */
    unsigned column_shift;
    size_t width;
    size_t height;
    double *cells;
    float *pooled; /* room for one row of them */
    peak strongest;
} heatmap;

/* With enough cells for an image of that size. */
void heatmap_init(heatmap *map, const axis *columns, image_size size);
void heatmap_free(heatmap *map);

/* Coarsens the cells until they span `rows` rows. */
void heatmap_reserve(heatmap *map, uint64_t rows);
void heatmap_add_rows(heatmap *map, uint64_t first, const axis *rows, reals power);

/* The map in dB at a given size, top row first, with the range worth showing. */
typedef struct picture {
    size_t width;
    size_t height;
    float *levels;
    double low;
    double high;
} picture;

/* Free .levels. The range is `levels`, if that is given. */
picture heatmap_render(const heatmap *map, size_t width, size_t height, interval levels);

/* A pixel's place in the range, from 0 to 1, or NaN. */
double picture_shade(const picture *image, size_t x, size_t y);

#endif
