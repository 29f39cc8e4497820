#include "analysis/line.h"

#include "analysis/specimen.h"
#include "numeric/constants.h"

#include <gsl/gsl_fit.h>
#include <math.h>

double phase_constant(double frequency, double width) {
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
