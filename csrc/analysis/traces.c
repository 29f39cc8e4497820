#include "analysis/traces.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_interp.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

#define ROUNDING 1e-9 // of a frequency

static bool near(double a, double b) { return fabs(a - b) <= ROUNDING * fabs(b); }

size_t interpolate(size_t known, const double *x, const double *y, size_t count, const double *at, double *out) {
  for (size_t i = 0; i < count; i++) {
    const size_t low = known > 1 ? gsl_interp_bsearch(x, at[i], 0, known - 1) : 0, high = known > 1 ? low + 1 : 0;
    if (near(at[i], x[low]) || near(at[i], x[high]))
      out[i] = fabs(at[i] - x[low]) < fabs(at[i] - x[high]) ? y[low] : y[high];
    else if (at[i] < x[low] || at[i] > x[high])
      return i;
    else
      out[i] = y[low] == y[high] ? y[low] : y[low] + (y[high] - y[low]) * (at[i] - x[low]) / (x[high] - x[low]);
    if (isnan(out[i])) out[i] = isinf(y[low]) ? y[low] : y[high];
  }
  return count;
}

// S = 1 − 2(z + 1)⁻¹ = 2(y + 1)⁻¹ − 1
bool to_scattering(size_t ports, bool admittances, double complex *matrix) {
  for (size_t k = 0; k < ports; k++) matrix[k * ports + k] += 1;
  gsl_matrix_complex_view view = gsl_matrix_complex_view_array((double *)matrix, ports, ports);
  gsl_permutation *permutation = gsl_permutation_alloc(ports);
  int sign = 0;
  bool solved = permutation && gsl_linalg_complex_LU_decomp(&view.matrix, permutation, &sign) == GSL_SUCCESS &&
                gsl_linalg_complex_LU_invx(&view.matrix, permutation) == GSL_SUCCESS;
  if (permutation) gsl_permutation_free(permutation);
  for (size_t k = 0; solved && k < ports * ports; k++) {
    matrix[k] = (admittances ? -1 : 1) * ((k % (ports + 1) == 0) - 2 * matrix[k]);
    solved = isfinite(cabs(matrix[k]));
  }
  return solved;
}
