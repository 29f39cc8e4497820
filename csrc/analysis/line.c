#include "analysis/line.h"

#include "analysis/specimen.h"
#include "numeric/constants.h"
#include "runtime/model.h"

#include <gsl/gsl_fit.h>
#include <math.h>

// β0 in rad/m, which is 0 at the cut-off and NaN below it.
static double phase_constant(double frequency, double width) {
  return cimag(empty_line(2 * PI * frequency / LIGHT_SPEED, PI / width));
}

// A straight line through the delay against β0 tells the whole turns, and then one through the origin the length.
LineFit fit_line(size_t count, const double *frequency, double width, const double *phase, double *scratch) {
  double *beta = scratch, *delay = scratch + count;
  for (size_t i = 0; i < count; i++) {
    const double before = i > 0 ? delay[i - 1] : 0;
    beta[i] = phase_constant(frequency[i], width);
    delay[i] = before + remainder(-phase[i] - before, 2 * PI);
  }
  double intercept = 0, length = 0, squares = 0, unused = 0;
  if (beta[count - 1] > beta[0])
    gsl_fit_linear(beta, 1, delay, 1, count, &intercept, &length, &unused, &unused, &unused, &squares);
  for (size_t i = 0; i < count; i++) delay[i] -= 2 * PI * round(intercept / (2 * PI));
  gsl_fit_mul(beta, 1, delay, 1, count, &length, &unused, &squares);
  return (LineFit){length, sqrt(squares / (double)count)};
}

// clang-format off
#define WIDTH_INPUT \
  {"waveguide", "m", "the width of a rectangular guide; infinite for a coaxial line", {0, INFINITY, true}, \
   DEFAULT(INFINITY)}
// clang-format on

static void line_cutoff(const Block *b) {
  EACH (i, b->count) b->out[0][i] = LIGHT_SPEED / (2 * input(b, 0)[i]);
}

const Model line_cutoff_model = {
    .name = "line_cutoff",
    .inputs = INPUTS(WIDTH_INPUT),
    .outputs = OUTPUTS({"cutoff", "Hz", "the frequency below which the line carries no wave"}),
    .kernel = line_cutoff,
};

static void line_delay(const Block *b) {
  enum { FREQUENCY, WIDTH, BEFORE, AFTER, PARAMETER };
  enum { S11, S21, S12, S22 };
  const int parameter = choice(b, PARAMETER);
  for (size_t i = 0; i < b->count; i++) {
    const double before = input(b, BEFORE)[i], after = input(b, AFTER)[i];
    const double path = parameter == S11 ? 2 * before : parameter == S22 ? 2 * after : before + after;
    const double phase = path * phase_constant(input(b, FREQUENCY)[i], input(b, WIDTH)[i]);
    put_output(b, 0, i, cx(cos(phase), -sin(phase)));
  }
}

const Model line_delay_model = {
    .name = "line_delay",
    .inputs = INPUTS(FREQUENCY_INPUT, WIDTH_INPUT,
                     {"before", "m", "empty line from the plane of port 1 to the specimen", ANY_FINITE, DEFAULT(0)},
                     {"after", "m", "empty line from the specimen to the plane of port 2", ANY_FINITE, DEFAULT(0)},
                     {"parameter", "", "the S-parameter that is delayed", CHOICES("s11", "s21", "s12", "s22")}),
    .outputs = OUTPUTS({"delay", "", "the factor e^(−jβ0·l) of the wave's path in the empty line", .is_complex = true}),
    .kernel = line_delay,
};
