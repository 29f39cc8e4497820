// From a fit's sum of squares and its covariance to its errors, and to the checks of those.
#include "media/physics.h"

// clang-format off
#define SQUARES_INPUT(name, help) {name, "", help, UP_TO_INFINITY}
#define SCATTER_INPUT {"scatter", "", "deviation of one weighted residual", UP_TO_INFINITY}
#define VARIANCE_INPUT(name, help) {name, "", help ", for residuals of unit deviation", POSITIVE}
// clang-format on

static void residual_scatter(const Block *b) {
  enum { SQUARES, FREEDOM };
  EACH (i, b->count) b->out[0][i] = sqrt(input(b, SQUARES)[i] / input(b, FREEDOM)[i]);
}

const Model residual_scatter_model = {
    .name = "residual_scatter",
    .inputs = INPUTS(SQUARES_INPUT("squares", "least sum of the squared residuals"),
                     {"freedom", "", "number of residuals, less that of the free inputs", POSITIVE}),
    .outputs = OUTPUTS({"scatter", "", "deviation of one residual", .may_be_infinite = true}),
    .kernel = residual_scatter,
};

static void standard_error(const Block *b) {
  enum { VARIANCE, SCATTER, SLOPE };
  EACH (i, b->count) b->out[0][i] = input(b, SCATTER)[i] * sqrt(input(b, VARIANCE)[i]) * input(b, SLOPE)[i];
}

const Model standard_error_model = {
    .name = "standard_error",
    .inputs = INPUTS(VARIANCE_INPUT("variance", "variance of a place between its bounds"), SCATTER_INPUT,
                     {"slope", "", "the value's change per unit of place", UP_TO_INFINITY, DEFAULT(1)}),
    .outputs = OUTPUTS({"error", "", "standard error of the value", .may_be_infinite = true}),
    .kernel = standard_error,
};

static void correlation(const Block *b) {
  enum { COVARIANCE, FIRST, SECOND };
  EACH (i, b->count) {
    const double ratio = input(b, COVARIANCE)[i] / sqrt(input(b, FIRST)[i]) / sqrt(input(b, SECOND)[i]);
    b->out[0][i] = greater(lesser(ratio, 1), -1);
  }
}

const Model correlation_model = {
    .name = "correlation",
    .inputs = INPUTS({"covariance", "", "covariance of two places", ANY_FINITE},
                     VARIANCE_INPUT("first", "variance of one"), VARIANCE_INPUT("second", "variance of the other")),
    .outputs = OUTPUTS({"correlation", "", "from −1 to 1"}),
    .kernel = correlation,
};

// A linear model's sum of squares rises by the square of the number of deviations. A shorter step counts as one.
static void fit_strain(const Block *b) {
  enum { SQUARES, LEAST, SCATTER, STEPS };
  EACH (i, b->count) {
    const double rise = greater(input(b, SQUARES)[i] - input(b, LEAST)[i], 0);
    b->out[0][i] = sqrt(rise) / input(b, SCATTER)[i] / greater(fabs(input(b, STEPS)[i]), 1);
  }
}

const Model fit_strain_model = {
    .name = "fit_strain",
    .inputs = INPUTS(SQUARES_INPUT("squares", "sum of the squared residuals, away from the minimum"),
                     SQUARES_INPUT("least", "that sum at the minimum"), SCATTER_INPUT,
                     {"steps", "", "standard deviations from the minimum", ANY_FINITE}),
    .outputs = OUTPUTS({"strain", "", "how many times too wide the standard deviation is", .may_be_infinite = true}),
    .kernel = fit_strain,
};

// Of 2n points, two on each of n axes, the sample variance along one axis is 2·reach²/(2n − 1).
static void axis_reach(const Block *b) {
  EACH (i, b->count) b->out[0][i] = sqrt(input(b, 0)[i] - 0.5);
}

const Model axis_reach_model = {
    .name = "axis_reach",
    .inputs = INPUTS({"axes", "", "number of the free inputs", {1, DBL_MAX, false}}),
    .outputs = OUTPUTS({"reach", "", "standard deviations at which two points an axis have that sample deviation"}),
    .kernel = axis_reach,
};

// The logarithm of a ratio has its level in nepers as its real part, and its phase as its imaginary part.
static void ratio_misfit(const Block *b) {
  enum { LEVEL, PHASE };
  EACH (i, b->count) {
    const double nepers = input(b, LEVEL)[i] / DB_PER_NEPER, phase = input(b, PHASE)[i];
    b->out[0][i] = sqrt(nepers * nepers + phase * phase);
  }
}

const Model ratio_misfit_model = {
    .name = "ratio_misfit",
    .inputs = INPUTS({"level", "dB", "RMS level of the measured over the predicted", UP_TO_INFINITY},
                     {"phase", "rad", "RMS phase of that ratio", NON_NEGATIVE, DEFAULT(0)}),
    .outputs = OUTPUTS({"misfit", "", "RMS of the ratio's logarithm", .may_be_infinite = true}),
    .kernel = ratio_misfit,
};
