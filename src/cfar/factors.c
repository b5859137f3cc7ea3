/* The mean of a cells of noise, each of one look and of mean 1, follows a gamma law. If Z is a
 * method's statistic and X the cell, a factor f has the rate E[P(X > f Z)]. That integral is taken
 * over log Z, where the trapezoid rule is exact to rounding, and solved for f by bisection.
 *
 * The functions are SLEEF's, so that the factors are the same on every machine. */
#include "cfar/factors.h"

#include "cfar/plan.h"

#include <float.h>
#include <math.h>
#include <sleef.h>
#include <stdlib.h>

static double log_of(double x) {
    return Sleef_logd1_u10purec(x);
}

/* Without an underflow. */
static double exp_of(double x) {
    enum { NEGLIGIBLE = -300 };
    return x < NEGLIGIBLE ? 0 : Sleef_expd1_u10purec(x);
}

static double log_gamma(double x) {
    return Sleef_lgammad1_u10purec(x);
}

typedef struct {
    double a, log_peak;
} law;

static law mean_of(size_t count) {
    const double a = (double)count;
    return (law){a, a * log_of(a) - a - log_gamma(a)};
}

/* A power and its logarithm. */
typedef struct {
    double z, t;
} level;

static level level_at(double t) {
    return (level){exp_of(t), t};
}

static double log_density(law l, level at) {
    return l.log_peak + l.a * (1 + at.t - at.z);
}

typedef struct {
    double below, above;
} shares;

/* The smaller is a sum of Poisson's terms, which fall from the first. */
static shares shares_at(law l, level at) {
    const double x = l.a * at.z, density = exp_of(log_density(l, at));
    const bool is_low = at.z < 1;
    double sum = 0, term = density / (is_low ? l.a : x);
    for (size_t i = 1; term > sum * DBL_EPSILON; i++) {
        sum += term;
        term *= is_low ? x / (l.a + (double)i) : (l.a - (double)i) / x;
    }
    return is_low ? (shares){sum, 1 - sum} : (shares){1 - sum, sum};
}

enum { HALVINGS = 36 };

double lfft_noise_quantile(size_t looks, double share) {
    const law cell = mean_of(looks);
    double low = -4, high = 4;
    for (int i = 0; i < HALVINGS; i++) {
        const double t = (low + high) / 2;
        *(shares_at(cell, level_at(t)).below < share ? &low : &high) = t;
    }
    return exp_of(low);
}

typedef struct {
    lfft_cfar_method method;
    law cell, all, halves[2];
    double below, above, log_orders; /* the cells to each side of the ordered statistic */
} statistic;

/* Of log Z. */
static double density_at(const statistic *s, level at) {
    if (s->method == LFFT_CFAR_CA) {
        return exp_of(log_density(s->all, at));
    }
    if (s->method == LFFT_CFAR_OS) {
        const shares cell = shares_at(s->cell, at);
        return exp_of(s->log_orders + s->below * log_of(fmax(cell.below, DBL_MIN)) +
                      s->above * log_of(fmax(cell.above, DBL_MIN)) + log_density(s->cell, at));
    }
    double density = 0;
    for (int i = 0; i < 2; i++) {
        const shares other = shares_at(s->halves[1 - i], at);
        density += exp_of(log_density(s->halves[i], at)) *
                   (s->method == LFFT_CFAR_GO ? other.below : other.above);
    }
    return density;
}

static statistic statistic_of(lfft_cfar_method method, size_t looks, size_t near, size_t far) {
    const size_t cells = near + far, rank = lfft_cfar_rank(cells);
    statistic s = {.method = method, .cell = mean_of(looks), .all = mean_of(looks * cells)};
    if (method == LFFT_CFAR_OS) {
        s.below = (double)(rank - 1);
        s.above = (double)(cells - rank);
        s.log_orders =
            log_gamma((double)cells + 1) - log_gamma(s.below + 1) - log_gamma(s.above + 1);
    } else if (near == 0 || far == 0) {
        s.method = LFFT_CFAR_CA;
    } else {
        s.halves[0] = mean_of(looks * near);
        s.halves[1] = mean_of(looks * far);
    }
    return s;
}

/* The steps from `start` to where the density is below `least`. */
static size_t reach_of(const statistic *s, double start, double step, double least) {
    size_t steps = 1;
    while (density_at(s, level_at(start + (double)steps * step)) >= least) {
        steps++;
    }
    return steps;
}

typedef struct {
    level at;
    double weight;
} node;

static double rate_of(law cell, const node *nodes, size_t count, level factor) {
    double rate = 0;
    for (const node *n = nodes; n < nodes + count; n++) {
        rate += n->weight * shares_at(cell, (level){n->at.z * factor.z, n->at.t + factor.t}).above;
    }
    return rate;
}

double lfft_cfar_factor(lfft_cfar_method method, double pfa, size_t looks, size_t near,
                        size_t far) {
    const statistic s = statistic_of(method, looks, near, far);
    const double step = 0.5 / sqrt(s.all.a + s.cell.a);
    const double share = (s.below + 1) / (s.below + s.above + 2);
    const double middle = method == LFFT_CFAR_OS ? log_of(lfft_noise_quantile(looks, share)) : 0;
    const size_t before = reach_of(&s, middle, -step, 1e-9 * pfa);
    const size_t count = before + reach_of(&s, middle, step, 1e-9);
    node *nodes = malloc(count * sizeof *nodes);
    if (nodes == NULL) {
        return 0;
    }
    for (size_t i = 0; i < count; i++) {
        nodes[i].at = level_at(middle + ((double)i - (double)before) * step);
        nodes[i].weight = step * density_at(&s, nodes[i].at);
    }
    double low = -4, high = 2 - log_of(pfa); /* of the factor's logarithm */
    for (int i = 0; i < HALVINGS; i++) {
        const double t = (low + high) / 2;
        *(rate_of(s.cell, nodes, count, level_at(t)) > pfa ? &low : &high) = t;
    }
    free(nodes);
    return exp_of(high);
}
