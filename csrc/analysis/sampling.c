#include "analysis/sampling.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_qrng.h>
#include <gsl/gsl_rng.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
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

bool describe_rows(const double *values, size_t length, size_t rows, const double *fractions, size_t fraction_count,
                   double *const *out) {
  bool complete = true;
#ifdef _OPENMP
#pragma omp parallel for reduction(&& : complete) if (length * rows > 16384)
#endif
  for (size_t row = 0; row < rows; row++) {
    const double *own = values + row * length;
    out[0][row] = gsl_stats_mean(own, 1, length);
    out[1][row] = length > 1 ? gsl_stats_sd_m(own, 1, length, out[0][row]) : 0;
    double *copy = malloc(length * sizeof *copy);
    complete = complete && copy;
    if (!copy) continue;
    memcpy(copy, own, length * sizeof *copy);
    for (size_t k = 0; k < fraction_count; k++) out[2 + k][row] = quantile(copy, length, fractions[k]);
    free(copy);
  }
  return complete;
}
