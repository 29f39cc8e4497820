#include "analysis/sampling.h"

#include "numeric/blocks.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_qrng.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { WARM_UP = 1000 };
#define FARTHEST 7.0 // standard deviations
#define AMPLE 1e3    // dB, in place of an infinite margin
#define FLAT 1e-4    // standard deviations, over which the density is taken as even
#define INSET 1e-14  // since from a corner of the cube no axis need lead inwards

static double share_below(Distribution d, double value) {
  if (d.family == LOGNORMAL && value <= 0) return 0;
  if (d.spread == 0) return value > d.centre || (value == d.centre && value == d.high);
  return gsl_cdf_ugaussian_P((d.family == NORMAL ? value - d.centre : log(value / d.centre)) / d.spread);
}

double share_within(Distribution d) { return d.family == UNIFORM ? 1 : share_below(d, d.high) - share_below(d, d.low); }

// `below` and `within` are the shares of the untruncated distribution under `low`, and from there to `high`.
static double value_within(Distribution d, double below, double within, double share) {
  const double deviation = d.family == UNIFORM ? 0 : d.spread * gsl_cdf_ugaussian_Pinv(below + within * share);
  const double value = d.family == UNIFORM  ? d.low + share * (d.high - d.low)
                       : d.family == NORMAL ? d.centre + deviation
                                            : d.centre * exp(deviation);
  return fmin(fmax(value, d.low), d.high); // against rounding alone
}

double value_at_share(Distribution d, double share) {
  return value_within(d, d.family == UNIFORM ? 0 : share_below(d, d.low), share_within(d), share);
}

bool draw(Distribution d, unsigned long seed, size_t count, double *out) {
  gsl_rng *generator = gsl_rng_alloc(gsl_rng_mt19937);
  if (!generator) return false;
  gsl_rng_set(generator, seed);
  const double below = d.family == UNIFORM ? 0 : share_below(d, d.low), within = share_within(d);
  for (size_t i = 0; i < count; i++) out[i] = value_within(d, below, within, gsl_rng_uniform_pos(generator));
  gsl_rng_free(generator);
  return true;
}

// Draws the point's place along one axis anew, from the part of its normal distribution that lies in the cube.
static void redraw(size_t dimensions, const double *axis, double share, double *place, double *point) {
  double back = -FARTHEST - *place, ahead = FARTHEST - *place;
  for (size_t k = 0; k < dimensions; k++) {
    if (axis[k] == 0) continue;
    const double to_zero = -point[k] / axis[k], to_one = (1 - point[k]) / axis[k];
    back = fmax(back, fmin(to_zero, to_one));
    ahead = fmin(ahead, fmax(to_zero, to_one));
  }
  double step = back + share * (ahead - back);
  if (ahead - back > FLAT) {
    const double below = gsl_cdf_ugaussian_P(*place + back), within = gsl_cdf_ugaussian_P(*place + ahead) - below;
    step = fmin(fmax(gsl_cdf_ugaussian_Pinv(below + share * within) - *place, back), ahead);
  }
  *place += step;
  for (size_t k = 0; k < dimensions; k++) point[k] = fmin(fmax(point[k] + step * axis[k], 0), 1);
}

// Gibbs sampling along the axes. Where no face is near, the draws are independent.
bool draw_correlated(size_t dimensions, const double *centre, const double *axes, unsigned long seed, size_t count,
                     double *const *out) {
  gsl_rng *generator = gsl_rng_alloc(gsl_rng_mt19937);
  if (!generator) return false;
  gsl_rng_set(generator, seed);
  double point[MAX_DIMENSIONS], places[MAX_DIMENSIONS] = {0};
  for (size_t k = 0; k < dimensions; k++) point[k] = fmin(fmax(centre[k], INSET), 1 - INSET);
  for (size_t i = 0; i < WARM_UP + count; i++) {
    for (size_t k = 0; k < dimensions; k++)
      redraw(dimensions, axes + k * dimensions, gsl_rng_uniform_pos(generator), places + k, point);
    for (size_t k = 0; i >= WARM_UP && k < dimensions; k++) out[k][i - WARM_UP] = point[k];
  }
  gsl_rng_free(generator);
  return true;
}

bool quasi_random(size_t dimensions, size_t count, double *const *out) {
  gsl_qrng *sequence = gsl_qrng_alloc(gsl_qrng_sobol, (unsigned)dimensions);
  if (!sequence) return false;
  for (size_t i = 0; i < count; i++) {
    double point[MAX_DIMENSIONS];
    gsl_qrng_get(sequence, point);
    for (size_t k = 0; k < dimensions; k++) out[k][i] = point[k];
  }
  gsl_qrng_free(sequence);
  return true;
}

// Interpolates between the two nearest order statistics, and reorders `values`.
static double quantile(double *values, size_t length, double fraction) {
  const double position = fraction * (double)(length - 1);
  const size_t below = (size_t)position;
  const double lower = gsl_stats_select(values, 1, length, below);
  if (below + 1 >= length) return lower;
  return lower + (position - (double)below) * (gsl_stats_min(values + below + 1, 1, length - below - 1) - lower);
}

// The value from which the distances of those above, times `weight`, add up to those of the rest, times 1 − weight.
// Newton's steps fall from the mean, and end exactly (Newey and Powell, Econometrica 55, 1987).
static double expectile(const double *values, size_t count, double weight) {
  double level = INFINITY;
  for (size_t step = 0; step <= count; step++) {
    double sum = 0, weights = 0;
    for (size_t k = 0; k < count; k++) {
      const double own = values[k] > level ? weight : 1 - weight;
      sum += own * values[k];
      weights += own;
    }
    if (!(sum / weights < level)) break;
    level = sum / weights;
  }
  return level;
}

void kept_margins(const double *margins, size_t band, size_t draws, double failing, double *out) {
  const double z = gsl_cdf_ugaussian_Qinv(failing), beyond = gsl_ran_ugaussian_pdf(z) - z * failing;
  for (size_t i = 0; i < band; i++) {
    double values[MAX_FEW_DRAWS];
    size_t count = 0;
    for (size_t k = 0; k < draws; k++)
      if (margins[k * band + i] > -INFINITY) values[count++] = lesser(margins[k * band + i], AMPLE);
    const bool has_result = (double)(draws - count) <= failing * (double)draws;
    out[i] = has_result ? expectile(values, count, beyond / (2 * beyond + z)) : -INFINITY;
  }
}

typedef struct {
  const double *values, *fractions;
  size_t length, fraction_count;
  double *const *out;
  atomic_bool out_of_memory;
} Description;

static void describe_span(void *context, Span span) {
  Description *task = context;
  const size_t length = task->length;
  double *copy = malloc(length * sizeof *copy);
  if (!copy) {
    task->out_of_memory = true;
    return;
  }
  for (size_t row = span.first; row < span.first + span.count; row++) {
    memcpy(copy, task->values + row * length, length * sizeof *copy);
    task->out[0][row] = gsl_stats_mean(copy, 1, length);
    task->out[1][row] = length > 1 ? gsl_stats_sd_m(copy, 1, length, task->out[0][row]) : 0;
    for (size_t k = 0; k < task->fraction_count; k++)
      task->out[2 + k][row] = quantile(copy, length, task->fractions[k]);
  }
  free(copy);
}

bool describe_rows(const double *values, size_t length, size_t rows, const double *fractions, size_t fraction_count,
                   double *const *out) {
  Description task = {values, fractions, length, fraction_count, out, false};
  run_blocks((Span){NULL, 0, rows, false}, 1 + 1024 / length, length * rows > 16384, describe_span, &task);
  return !task.out_of_memory;
}
