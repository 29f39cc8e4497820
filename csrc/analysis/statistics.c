#include "analysis/statistics.h"

#include "runtime/model.h"

#include <gsl/gsl_statistics_double.h>

SobolIndices sobol_indices(size_t count, const double *first, const double *second, const double *mixed) {
  const double mean = (gsl_stats_mean(first, 1, count) + gsl_stats_mean(second, 1, count)) / 2;
  const double squares = gsl_stats_tss_m(first, 1, count, mean) + gsl_stats_tss_m(second, 1, count, mean);
  const bool varies =
      greater(highest(count, first), highest(count, second)) > lesser(lowest(count, first), lowest(count, second));
  if (!varies || !(squares > 0)) return (SobolIndices){0, 0};
  SobolIndices sums = {0, 0};
  for (size_t i = 0; i < count; i++) {
    const double change = mixed[i] - first[i];
    sums.first += (second[i] - mean) * change;
    sums.total += change * change / 2;
  }
  const double variance = squares / (double)(2 * count - 1);
  return (SobolIndices){sums.first / (double)count / variance, sums.total / (double)count / variance};
}

double durbin_watson(size_t count, const double *re, const double *im) {
  double steps = 0, squares = 0;
  cplx last = cx(0, 0);
  for (size_t i = 0; i < count; i++) {
    const cplx residual = cx(re[i], im ? im[i] : 0);
    if (i > 0) steps += cx_norm(cx_sub(residual, last));
    squares += cx_norm(residual);
    last = residual;
  }
  return squares > 0 ? steps / squares : 2;
}

static void counted_share(const Block *b) {
  enum { SHARE, SAMPLES };
  EACH (i, b->count) b->out[0][i] = sqrt(input(b, SHARE)[i] * (1 - input(b, SHARE)[i]) / input(b, SAMPLES)[i]);
}

const Model counted_share_model = {
    .name = "counted_share",
    .inputs = INPUTS({"share", "", "the share of the draws that were counted", {0, 1, false}},
                     {"samples", "", "how many draws there were", POSITIVE}),
    .outputs = OUTPUTS({"error", "", "the binomial standard error of that share"}),
    .kernel = counted_share,
};
