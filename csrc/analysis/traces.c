#include "analysis/traces.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_interp.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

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

void running_mean(size_t count, const double *values, size_t reach, double *out) {
  for (size_t i = 0; i < count; i++) {
    const size_t first = i > reach ? i - reach : 0, end = count - i > reach ? i + reach + 1 : count;
    out[i] = gsl_stats_mean(values + first, 1, end - first);
  }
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

void to_hertz(size_t count, const double *values, double unit, double *out) {
  for (size_t i = 0; i < count; i++) {
    const double scaled = values[i] * unit, whole = floor(scaled + 0.5);
    out[i] = fabs(scaled - whole) <= 1e-15 * whole ? whole : scaled;
  }
}

Trend trend_of(size_t count, const double *values) {
  Trend trend = {0};
  for (size_t i = 1; i < count; i++) {
    trend.rises += values[i] > values[i - 1];
    trend.repeats += values[i] == values[i - 1];
    if (!trend.first_fall && values[i] < values[i - 1]) trend.first_fall = i;
  }
  return trend;
}

typedef struct {
  double value, place;
} Ranked;

static int compare_ranked(const void *first, const void *second) {
  const Ranked *a = first, *b = second;
  if (a->value != b->value) return a->value < b->value ? -1 : 1;
  return (a->place > b->place) - (a->place < b->place);
}

bool rising_order(size_t count, const double *values, double *places) {
  Ranked *ranked = calloc(count, sizeof *ranked);
  if (!ranked) return false;
  for (size_t i = 0; i < count; i++) ranked[i] = (Ranked){values[i], (double)(i + 1)};
  qsort(ranked, count, sizeof *ranked, compare_ranked);
  for (size_t i = 0; i < count; i++) places[i] = ranked[i].place;
  free(ranked);
  return true;
}
