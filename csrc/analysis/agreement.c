#include "analysis/agreement.h"

#include "analysis/traces.h"
#include "runtime/model.h"

#include <math.h>

enum {
  POOLED = 10,     // degrees of freedom that a variance borrows from each side
  WIDEST_POOL = 8, // it reaches over at most the curve's length divided by this
};

double finite_mean(size_t count, const double *values) {
  long double sum = 0;
  size_t finite = 0;
  for (size_t i = 0; i < count; i++) {
    if (!isfinite(values[i])) continue;
    sum += values[i];
    finite++;
  }
  return finite > 0 ? (double)(sum / (long double)finite) : values[0];
}

double root_mean_square(size_t count, const double *re, const double *im) {
  double squares = 0;
  for (size_t i = 0; i < count; i++) squares += re[i] * re[i] + (im ? im[i] * im[i] : 0);
  return sqrt(squares / (double)count);
}

// A variance from a few specimens is so rough that some point would take all the weight by chance, so it is pooled
// with its neighbours'.
void point_weights(size_t count, const double *deviations, size_t specimens, double *scratch, double *out) {
  const size_t wanted = specimens > 1 ? POOLED / (specimens - 1) : 0, widest = count / WIDEST_POOL;
  for (size_t i = 0; i < count; i++) scratch[i] = deviations[i] * deviations[i] / (double)specimens;
  running_mean(count, scratch, wanted < widest ? wanted : widest, out);
  for (size_t i = 0; i < count; i++) out[i] = 1 / sqrt(out[i]);
}

// clang-format off
#define ANY_LEVEL {-INFINITY, INFINITY, false}
// clang-format on

static void se_residual(const Block *b) {
  enum { PREDICTED, MEASURED, IS_BOUND };
  EACH (i, b->count) {
    const double residual = input(b, PREDICTED)[i] - input(b, MEASURED)[i];
    b->out[0][i] = input(b, IS_BOUND)[i] > 0 && residual > 0 ? 0 : residual;
  }
}

const Model se_residual_model = {
    .name = "se_residual",
    .inputs = INPUTS({"predicted", "dB", "the shielding that a model gives", ANY_LEVEL},
                     {"measured", "dB", "the shielding that was measured", ANY_FINITE},
                     {"is_bound", "", "1 where the measurement is only a lower bound", NON_NEGATIVE, DEFAULT(0)}),
    .outputs = OUTPUTS({"residual", "dB", "predicted − measured, or 0 above a lower bound", .may_be_infinite = true}),
    .kernel = se_residual,
};

static void target_margin(const Block *b) {
  enum { VALUE, LEVEL, SENSE };
  EACH (i, b->count) {
    const double level = input(b, LEVEL)[i];
    b->out[0][i] = level < -DBL_MAX ? INFINITY : input(b, SENSE)[i] * input(b, VALUE)[i] - level;
  }
}

const Model target_margin_model = {
    .name = "target_margin",
    .inputs = INPUTS({"value", "dB", "a shielding, or a reflection loss", ANY_LEVEL},
                     {"level", "dB", "the size of the target; −∞ where there is none", ANY_LEVEL},
                     {"sense", "", "1 for a shielding, and −1 for a reflection loss", ANY_FINITE}),
    .outputs = OUTPUTS({"margin", "dB", "by how much the target is met", .may_be_infinite = true}),
    .kernel = target_margin,
};
