#include "analysis/dip.h"

#include <gsl/gsl_statistics_double.h>

// Where the curve crosses the level, between a point under it and a neighbour that is not.
static double edge(const double *x, const double *y, size_t inside, size_t outside, double level) {
  return x[outside] + (x[inside] - x[outside]) * (y[outside] - level) / (y[outside] - y[inside]);
}

Dip find_dip(size_t count, const double *x, const double *y, double level) {
  const size_t lowest = gsl_stats_min_index(y, 1, count);
  Dip dip = {lowest, 0, x[lowest], x[lowest]};
  for (size_t first = 0; first < count; first++) {
    if (y[first] > level) continue;
    size_t last = first;
    while (last + 1 < count && y[last + 1] <= level) last++;
    const double from = first > 0 ? edge(x, y, first, first - 1, level) : x[first];
    const double to = last + 1 < count ? edge(x, y, last, last + 1, level) : x[last];
    dip.width += to - from;
    if (first <= lowest && lowest <= last) {
      dip.from = from;
      dip.to = to;
    }
    first = last;
  }
  return dip;
}
