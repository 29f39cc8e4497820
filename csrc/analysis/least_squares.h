// Nonlinear least squares in the unit cube, and the uncertainty of its result.
#ifndef EMSHIELD_LEAST_SQUARES_H
#define EMSHIELD_LEAST_SQUARES_H

#include "analysis/sampling.h"

// Fills `residuals` for `point`, or returns false to stop the search.
typedef bool Residuals(void *context, const double *point, double *residuals);

typedef struct {
  size_t dimensions, count; // count ≥ dimensions
  Residuals *residuals;
  void *context;
} Problem;

typedef struct {
  double point[MAX_DIMENSIONS];
  double sum_of_squares;
  bool converged;
  double covariance[MAX_DIMENSIONS * MAX_DIMENSIONS]; // (JᵀJ)⁻¹, in rows of `dimensions`; huge where J is singular
  double axes[MAX_DIMENSIONS * MAX_DIMENSIONS];       // each row is a semi-axis of that matrix's ellipsoid
} Minimum;

// Descends from minimum->point. False if `residuals` stopped it, or memory ran out.
bool least_squares(const Problem *problem, Minimum *minimum);

#endif
