#include "radar/angles.h"

#include "machine/dispatch.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Antennas nearer than this to a line, in half wavelengths, tell nothing across it. */
static const double LEAST_SPREAD = 1e-3;

/* The grid is too small to gain from a back end's wider vectors. */
enum { LANES = 4 };
typedef float floats __attribute__((vector_size(LANES * sizeof(float))));

static double sine_at(const lfft_sines *sines, size_t point) {
    return ((double)point - (double)(sines->count - 1) / 2) * sines->step;
}

/* At this step, a lobe keeps at least 0.85 of its power at the nearest point of each axis. */
static bool make_sines(const lfft_angle_finder *finder, lfft_sines *sines, double aperture,
                       const double *places, size_t count) {
    const size_t side = (size_t)ceil(2 * aperture);
    const size_t pitch = lfft_round_up(2 * side + 1, LANES);
    /* NOLINTBEGIN(clang-analyzer-optin.portability.UnixAPI): there is always an antenna. */
    *sines = (lfft_sines){2 * side + 1, side > 0 ? 1 / (double)side : 0, pitch,
                          calloc(2 * pitch * count, sizeof *sines->steering)};
    /* NOLINTEND(clang-analyzer-optin.portability.UnixAPI) */
    for (size_t point = 0; sines->steering != NULL && point < sines->count; point++) {
        for (size_t i = 0; i < count; i++) {
            lfft_root phasor;
            lfft_phasors(finder->backend, &phasor, &(double){-places[i] * sine_at(sines, point)},
                         1);
            sines->steering[2 * i * pitch + point] = (float)phasor.re;
            sines->steering[(2 * i + 1) * pitch + point] = (float)phasor.im;
        }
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

/* The points at each end of that row of the grid to which no direction is nearest. */
static size_t count_hidden(const lfft_angle_finder *finder, size_t row) {
    const double v = fmax(0, fabs(sine_at(&finder->v, row)) - finder->v.step / 2);
    return (size_t)((1 - sqrt(1 - v * v)) * (double)(finder->u.count - 1) / 2);
}

static void sum_levels(const lfft_angle_finder *finder, const lfft_root *echo, double size,
                       floats *sums) {
    const size_t vectors = finder->u.pitch / LANES;
    const floats *steering = (const floats *)finder->u.steering;
    memset(sums, 0, 2 * finder->levels * vectors * sizeof *sums);
    for (size_t a = 0; a < finder->antennas; a++, steering += 2 * vectors) {
        const float re = (float)(echo[a].re / size), im = (float)(echo[a].im / size);
        floats *sum = sums + 2 * finder->level_of[a] * vectors;
        for (size_t i = 0; i < vectors; i++) {
            sum[i] += re * steering[i] - im * steering[vectors + i];
            sum[vectors + i] += re * steering[vectors + i] + im * steering[i];
        }
    }
}

/* The antennas of each height are summed first. Returns the greatest power. */
static float scan(const lfft_angle_finder *finder, const lfft_root *echo, double size,
                  float *grid) {
    const size_t pitch = finder->u.pitch, vectors = pitch / LANES;
    floats *sums = (floats *)(grid + finder->v.count * pitch);
    sum_levels(finder, echo, size, sums);
    float greatest = 0;
    for (size_t row = 0; row < finder->v.count; row++, grid += pitch) {
        for (size_t i = 0; i < vectors; i++) {
            floats re = {0}, im = {0};
            for (size_t level = 0; level < finder->levels; level++) {
                const float *turn = finder->v.steering + 2 * level * finder->v.pitch + row;
                const floats *sum = sums + 2 * level * vectors + i;
                re += turn[0] * sum[0] - turn[finder->v.pitch] * sum[vectors];
                im += turn[0] * sum[vectors] + turn[finder->v.pitch] * sum[0];
            }
            ((floats *)grid)[i] = re * re + im * im;
        }
        for (size_t i = count_hidden(finder, row); i-- > 0;) {
            grid[i] = grid[finder->u.count - 1 - i] = 0;
        }
        for (size_t i = 0; i < finder->u.count; i++) {
            greatest = grid[i] > greatest ? grid[i] : greatest;
        }
    }
    return greatest;
}

static bool is_summit(const lfft_angle_finder *finder, const float *grid, size_t row, size_t i) {
    const size_t pitch = finder->u.pitch;
    for (size_t r = row - (row > 0); r <= row + 1 && r < finder->v.count; r++) {
        for (size_t k = i - (i > 0); k <= i + 1 && k < finder->u.count; k++) {
            if (grid[r * pitch + k] > grid[row * pitch + i]) {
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
                                   float *grid) {
    double size = DBL_MIN;
    for (size_t a = 0; a < finder->antennas; a++) {
        size += sqrt(lfft_power_of(echo[a]));
    }
    const float share = finder->u.count > 1 && finder->v.count > 1 ? 0.5F : 0.8F;
    const float least = share * scan(finder, echo, size, grid);
    foothold best = {{0, 0}, 0, {0, 0}};
    for (size_t row = 0; row < finder->v.count; row++) {
        for (size_t i = 0; i < finder->u.count; i++) {
            if (grid[row * finder->u.pitch + i] > least && is_summit(finder, grid, row, i)) {
                const foothold top =
                    climb(finder, echo, size,
                          (lfft_direction){sine_at(&finder->u, i), sine_at(&finder->v, row)});
                best = is_better(&top, &best) ? top : best;
            }
        }
    }
    return best.at;
}
