// What a Monte Carlo run says of an input, and what a fit's residuals say of its model.
#ifndef EMSHIELD_STATISTICS_H
#define EMSHIELD_STATISTICS_H

#include <stddef.h>

typedef struct {
  double first, total;
} SobolIndices;

// Saltelli's estimator of the first-order index and Jansen's of the total one (Saltelli et al., Computer Physics
// Communications 181, 2010, table 2). `first` and `second` are an output at two sets of draws, and `mixed` is that at
// the first set with one input taken from the second. Both indices are 0 if the output never changes.
SobolIndices sobol_indices(size_t count, const double *first, const double *second, const double *mixed);

// Durbin and Watson's ratio, which is 2 for noise and near 0 for a trend. `im` is NULL for real residuals.
double durbin_watson(size_t count, const double *re, const double *im);

#endif
