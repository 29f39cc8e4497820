#include "analysis/sampling.h"

#include "numeric/blocks.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_qrng.h>
#include <gsl/gsl_rng.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

static double share_below(Distribution d, double value) {
  if (d.family == LOGNORMAL && value <= 0) return 0;
  if (d.spread == 0) return value > d.centre || (value == d.centre && value == d.high);
  return gsl_cdf_ugaussian_P((d.family == NORMAL ? value - d.centre : log(value / d.centre)) / d.spread);
}

double share_within(Distribution d) { return d.family == UNIFORM ? 1 : share_below(d, d.high) - share_below(d, d.low); }

bool draw(Distribution d, unsigned long seed, size_t count, double *out) {
  gsl_rng *generator = gsl_rng_alloc(gsl_rng_mt19937);
  if (!generator) return false;
  gsl_rng_set(generator, seed);
  const double below = d.family == UNIFORM ? 0 : share_below(d, d.low), within = share_within(d);
  for (size_t i = 0; i < count; i++) {
    const double share = below + within * gsl_rng_uniform_pos(generator);
    const double deviation = d.family == UNIFORM ? 0 : d.spread * gsl_cdf_ugaussian_Pinv(share);
    const double value = d.family == UNIFORM  ? d.low + share * (d.high - d.low)
                         : d.family == NORMAL ? d.centre + deviation
                                              : d.centre * exp(deviation);
    out[i] = fmin(fmax(value, d.low), d.high); // against rounding alone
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
