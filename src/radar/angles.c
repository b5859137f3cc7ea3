#include "radar/angles.h"

#include "machine/dispatch.h"

#include <math.h>
#include <stdlib.h>

/* Antennas nearer than this to a line, in half wavelengths, tell nothing across it. */
static const double LEAST_SPREAD = 1e-3;

static double sine_at(const lfft_sines *sines, size_t point) {
    return ((double)point - (double)(sines->count - 1) / 2) * sines->step;
}

/* At this step, a lobe keeps at least 0.85 of its power at the nearest point of each axis. */
static bool make_sines(const lfft_angle_finder *finder, lfft_sines *sines, double aperture,
                       const double *places, size_t count) {
    const size_t side = (size_t)ceil(2 * aperture);
    *sines = (lfft_sines){2 * side + 1, side > 0 ? 1 / (double)side : 0, NULL};
    sines->steering = malloc(sines->count * count * sizeof *sines->steering);
    for (size_t point = 0; sines->steering != NULL && point < sines->count; point++) {
        double half_turns[LFFT_ARRAY_MAX_ANTENNAS];
        for (size_t i = 0; i < count; i++) {
            half_turns[i] = -places[i] * sine_at(sines, point);
        }
        lfft_phasors(finder->backend, sines->steering + point * count, half_turns, count);
    }
    return sines->steering != NULL;
}

/* Antennas on one line give one angle: the azimuth at elevation 0, unless the line is upright. */
static void centre(lfft_angle_finder *finder, const lfft_position *given) {
    const double share = 1 / (double)finder->antennas;
    lfft_position mean = {0, 0}, *p = finder->positions;
    for (size_t i = 0; i < finder->antennas; i++) {
        p[i] = (lfft_position){given[i].x - given[0].x, given[i].z - given[0].z};
        mean = (lfft_position){mean.x + share * p[i].x, mean.z + share * p[i].z};
    }
    double xx = 0, xz = 0, zz = 0;
    for (size_t i = 0; i < finder->antennas; i++) {
        p[i] = (lfft_position){p[i].x - mean.x, p[i].z - mean.z};
        xx += share * p[i].x * p[i].x;
        xz += share * p[i].x * p[i].z;
        zz += share * p[i].z * p[i].z;
    }
    const double least = LEAST_SPREAD * LEAST_SPREAD, determinant = xx * zz - xz * xz;
    const bool has_x = xx > least, has_z = has_x ? determinant > least * xx : zz > least;
    for (size_t i = 0; i < finder->antennas; i++) {
        p[i] = (lfft_position){has_x ? p[i].x : 0, has_z ? p[i].z : 0};
    }
    finder->inverse_xx = !has_x ? 0 : has_z ? zz / determinant : 1 / xx;
    finder->inverse_zz = !has_z ? 0 : has_x ? xx / determinant : 1 / zz;
    finder->inverse_xz = has_x && has_z ? -xz / determinant : 0;
}

lfft_status lfft_angle_finder_init(lfft_angle_finder *finder, const lfft_radar_plan *plan,
                                   const lfft_position *positions) {
    *finder = (lfft_angle_finder){.backend = lfft_backend_of(plan->isa, LFFT_F64),
                                  .antennas = plan->antennas};
    centre(finder, positions);
    double xs[LFFT_ARRAY_MAX_ANTENNAS], heights[LFFT_ARRAY_MAX_ANTENNAS];
    for (size_t i = 0, level; i < finder->antennas; i++) {
        xs[i] = finder->positions[i].x;
        heights[finder->levels] = finder->positions[i].z;
        for (level = 0; heights[level] != finder->positions[i].z; level++) {
        }
        finder->level_of[i] = (uint8_t)level;
        finder->levels += level == finder->levels;
    }
    const lfft_position aperture = lfft_array_aperture(finder->positions, finder->antennas);
    return make_sines(finder, &finder->u, aperture.x, xs, finder->antennas) &&
                   make_sines(finder, &finder->v, aperture.z, heights, finder->levels)
               ? LFFT_OK
               : LFFT_ERROR_MEMORY;
}

void lfft_angle_finder_release(lfft_angle_finder *finder) {
    free(finder->u.steering);
    free(finder->v.steering);
}

/* Whether some direction is nearer to this point of the grid than to any other. */
static bool is_visible(const lfft_angle_finder *finder, size_t i, size_t k) {
    const double u = fabs(sine_at(&finder->u, i)) - finder->u.step / 2;
    const double v = fabs(sine_at(&finder->v, k)) - finder->v.step / 2;
    return u < 0 || v < 0 || u * u + v * v <= 1;
}

/* The antennas of each height are summed first. Returns the greatest power. */
static double scan(const lfft_angle_finder *finder, const lfft_root *echo, double *grid) {
    const size_t levels = finder->levels;
    double greatest = 0;
    for (size_t i = 0; i < finder->u.count; i++) {
        const lfft_root *steering = finder->u.steering + i * finder->antennas;
        lfft_root rows[LFFT_ARRAY_MAX_ANTENNAS];
        for (size_t level = 0; level < levels; level++) {
            rows[level] = (lfft_root){0, 0};
        }
        for (size_t a = 0; a < finder->antennas; a++) {
            lfft_add_product(&rows[finder->level_of[a]], echo[a], steering[a]);
        }
        for (size_t k = 0; k < finder->v.count; k++, grid++) {
            lfft_root beam = {0, 0};
            for (size_t level = 0; level < levels; level++) {
                lfft_add_product(&beam, rows[level], finder->v.steering[k * levels + level]);
            }
            *grid = is_visible(finder, i, k) ? lfft_power_of(beam) : 0;
            greatest = *grid > greatest ? *grid : greatest;
        }
    }
    return greatest;
}

static bool is_summit(const lfft_angle_finder *finder, const double *grid, size_t i, size_t k) {
    const size_t columns = finder->v.count;
    for (size_t row = i - (i > 0); row <= i + 1 && row < finder->u.count; row++) {
        for (size_t column = k - (k > 0); column <= k + 1 && column < columns; column++) {
            if (grid[row * columns + column] > grid[i * columns + k]) {
                return false;
            }
        }
    }
    return true;
}

typedef struct {
    lfft_direction at;
    double power;
    lfft_direction step; /* to the peak, if the echo is one plane wave */
} foothold;

/* `size` is the sum of the echo's magnitudes. */
static foothold stand_at(const lfft_angle_finder *finder, const lfft_root *echo, double size,
                         lfft_direction at) {
    const double radius = sqrt(fmax(1, at.u * at.u + at.v * at.v));
    at = (lfft_direction){at.u / radius, at.v / radius};
    const lfft_position *p = finder->positions;
    double half_turns[LFFT_ARRAY_MAX_ANTENNAS];
    lfft_root steering[LFFT_ARRAY_MAX_ANTENNAS], beam = {0, 0}, by_x = {0, 0}, by_z = {0, 0};
    for (size_t a = 0; a < finder->antennas; a++) {
        half_turns[a] = -(p[a].x * at.u + p[a].z * at.v);
    }
    lfft_phasors(finder->backend, steering, half_turns, finder->antennas);
    for (size_t a = 0; a < finder->antennas; a++) {
        const lfft_root y = lfft_times(echo[a], steering[a]);
        beam = (lfft_root){beam.re + y.re, beam.im + y.im};
        by_x = (lfft_root){by_x.re + p[a].x * y.re, by_x.im + p[a].x * y.im};
        by_z = (lfft_root){by_z.re + p[a].z * y.re, by_z.im + p[a].z * y.im};
    }
    const double power = lfft_power_of(beam);
    const double scale = power > 0 ? 1 / (M_PI * sqrt(power) * size) : 0;
    const double x = scale * (beam.re * by_x.im - beam.im * by_x.re);
    const double z = scale * (beam.re * by_z.im - beam.im * by_z.re);
    return (foothold){at,
                      power,
                      {finder->inverse_xx * x + finder->inverse_xz * z,
                       finder->inverse_xz * x + finder->inverse_zz * z}};
}

/* A step that does not lead up is halved. */
static foothold climb(const lfft_angle_finder *finder, const lfft_root *echo, double size,
                      lfft_direction start) {
    enum { MOST_STEPS = 40 };
    static const double NEAR_ENOUGH = 1e-4; /* of the grid's step */
    foothold best = stand_at(finder, echo, size, start);
    for (int i = 0; i < MOST_STEPS && (fabs(best.step.u) > NEAR_ENOUGH * finder->u.step ||
                                       fabs(best.step.v) > NEAR_ENOUGH * finder->v.step);
         i++) {
        const foothold next = stand_at(
            finder, echo, size, (lfft_direction){best.at.u + best.step.u, best.at.v + best.step.v});
        best.step = (lfft_direction){best.step.u / 2, best.step.v / 2};
        best = next.power > best.power ? next : best;
    }
    return best;
}

static bool is_better(const foothold *a, const foothold *b) {
    static const double TIE = 1e-6;
    return fabs(a->power - b->power) > TIE * b->power
               ? a->power > b->power
               : a->at.u * a->at.u + a->at.v * a->at.v < b->at.u * b->at.u + b->at.v * b->at.v;
}

lfft_direction lfft_find_direction(const lfft_angle_finder *finder, const lfft_root *echo,
                                   double *grid) {
    const double share = finder->u.count > 1 && finder->v.count > 1 ? 0.5 : 0.8;
    const double least = share * scan(finder, echo, grid);
    double size = 0;
    for (size_t a = 0; a < finder->antennas; a++) {
        size += sqrt(lfft_power_of(echo[a]));
    }
    foothold best = {{0, 0}, 0, {0, 0}};
    for (size_t i = 0; i < finder->u.count; i++) {
        for (size_t k = 0; k < finder->v.count; k++) {
            if (grid[i * finder->v.count + k] > least && is_summit(finder, grid, i, k)) {
                const foothold top =
                    climb(finder, echo, size,
                          (lfft_direction){sine_at(&finder->u, i), sine_at(&finder->v, k)});
                best = is_better(&top, &best) ? top : best;
            }
        }
    }
    return best.at;
}
