#include "outputs/heatmap.h"

#include "support/memory.h"

#include <math.h>

/* The darkest colour goes to the weakest tenth, so that a few deep nulls cannot use up the scale.
 */
enum { DARK_FRACTION = 10, MIN_RANGE_DB = 10, MAX_RANGE_DB = 120 };

enum { LEAST_SIDE = 1024, MOST_SORTED = 1 << 19 };

static uint64_t cells_for(uint64_t count, unsigned shift) {
    return divide_up(count, (uint64_t)1 << shift);
}

static void clear_cells(double *cells, size_t count) {
    for (size_t i = 0; i < count; i++) {
        cells[i] = NO_POWER;
    }
}

/* Keeps `kept` if the other is NaN. */
static inline double stronger(double kept, double other) {
    return other > kept ? other : kept;
}

static size_t side_for(int pixels) {
    return LEAST_SIDE * divide_up(larger(pixels, 1), LEAST_SIDE);
}

void heatmap_init(heatmap *map, const axis *columns, image_size size) {
    *map = (heatmap){
        .columns = *columns, .height = side_for(size.height), .strongest.power = NO_POWER};
    while (cells_for(columns->count, map->column_shift) > side_for(size.width)) {
        map->column_shift++;
    }
    map->width = cells_for(columns->count, map->column_shift);
    map->cells = allocate(map->height * map->width, sizeof *map->cells);
    clear_cells(map->cells, map->height * map->width);
    map->pooled = allocate(map->width, sizeof *map->pooled);
}

void heatmap_free(heatmap *map) {
    free(map->cells);
    free(map->pooled);
}

void heatmap_reserve(heatmap *map, uint64_t rows) {
    size_t width = map->width;
    size_t half = map->height / 2;
    for (; cells_for(rows, map->row_shift) > map->height; map->row_shift++) {
        for (size_t y = 0; y < half; y++) {
            const double *pair = map->cells + 2 * y * width;
            for (size_t x = 0; x < width; x++) {
                map->cells[y * width + x] = stronger(pair[x], pair[width + x]);
            }
        }
        clear_cells(map->cells + half * width, half * width);
    }
    map->rows.count = larger(map->rows.count, rows);
}

/* Returns whether any power beats the record. With a constant shift of 0 it is vectorised. */
static inline bool pool_floats(float *restrict pooled, const float *power, size_t count,
                               unsigned shift, float record) {
    int beaten = 0;
    for (size_t i = 0; i < count; i++) {
        pooled[i >> shift] = power[i] > pooled[i >> shift] ? power[i] : pooled[i >> shift];
        beaten |= power[i] > record;
    }
    return beaten;
}

/* Rows of floats that share cells are pooled as floats first, which is twice as fast. */
static void pool_rows(heatmap *map, double *cells, const axis *rows, reals power) {
    size_t count = map->columns.count;
    unsigned shift = map->column_shift;
    float *pooled = map->pooled;
    for (size_t x = 0; x < map->width; x++) {
        pooled[x] = NO_POWER;
    }
    for (uint64_t row = 0; row < rows->count; row++, power = reals_from(power, count)) {
        bool beaten =
            power.are_double ||
            (shift == 0
                 ? pool_floats(pooled, power.first, count, 0, (float)map->strongest.power)
                 : pool_floats(pooled, power.first, count, shift, (float)map->strongest.power));
        for (size_t i = 0; beaten && i < count; i++) {
            cells[i >> shift] = stronger(cells[i >> shift], real_at(power, i));
            if (real_at(power, i) > map->strongest.power) {
                map->strongest =
                    (peak){real_at(power, i), rows->reference + axis_value(rows, (double)row), i};
            }
        }
    }
    for (size_t x = 0; x < map->width; x++) {
        cells[x] = stronger(cells[x], pooled[x]);
    }
}

void heatmap_add_rows(heatmap *map, uint64_t first, const axis *rows, reals power) {
    heatmap_reserve(map, first + rows->count);
    axis part = *rows;
    for (uint64_t done = 0; done < rows->count; done += part.count) {
        uint64_t cell = (first + done) >> map->row_shift;
        part.first = axis_value(rows, (double)done);
        part.count = smaller(((cell + 1) << map->row_shift) - first, rows->count) - done;
        pool_rows(map, map->cells + cell * map->width, &part,
                  reals_from(power, done * map->columns.count));
    }
}

typedef struct span {
    size_t first;
    size_t last;
} span;

/* The cells under one of `pixels` pixels along an axis of `count` values. */
static span cells_under(size_t pixel, size_t pixels, uint64_t count, unsigned shift) {
    uint64_t first = pixel * count / pixels;
    uint64_t end = larger(first + 1, (pixel + 1) * count / pixels);
    return (span){first >> shift, (end - 1) >> shift};
}

static int compare_levels(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

static void choose_range(picture *image) {
    size_t pixels = image->width * image->height;
    size_t step = divide_up(pixels, MOST_SORTED);
    float *sorted = allocate(MOST_SORTED, sizeof *sorted);
    size_t count = 0;
    float top = -INFINITY;
    for (size_t i = 0, seen = 0; i < pixels; i++) {
        if (isfinite(image->levels[i])) {
            top = fmaxf(top, image->levels[i]);
            if (seen++ % step == 0) {
                sorted[count++] = image->levels[i];
            }
        }
    }
    qsort(sorted, count, sizeof *sorted, compare_levels);
    image->high = count > 0 ? ceilf(top) : 0;
    double range = image->high - floorf(sorted[count / DARK_FRACTION]);
    image->low = image->high - fmin(fmax(range, MIN_RANGE_DB), MAX_RANGE_DB);
    free(sorted);
}

picture heatmap_render(const heatmap *map, size_t width, size_t height, interval levels) {
    picture image = {width, height, allocate(width * height, sizeof(float)), levels.low,
                     levels.high};
    for (size_t y = 0; y < height; y++) {
        span rows = cells_under(map->rows_go_down ? y : height - 1 - y, height, map->rows.count,
                                map->row_shift);
        for (size_t x = 0; x < width; x++) {
            span columns = cells_under(x, width, map->columns.count, map->column_shift);
            double power = NO_POWER;
            for (size_t row = rows.first; row <= rows.last; row++) {
                for (size_t column = columns.first; column <= columns.last; column++) {
                    power = stronger(power, map->cells[row * map->width + column]);
                }
            }
            image.levels[y * width + x] = power < 0 ? NAN : (float)decibels(power);
        }
    }
    if (!is_given(levels)) {
        choose_range(&image);
    }
    return image;
}

double picture_shade(const picture *image, size_t x, size_t y) {
    double level = image->levels[y * image->width + x];
    return isnan(level) ? NAN : fmin(1, fmax(0, (level - image->low) / (image->high - image->low)));
}
