// The statistics by which curves are quoted and held against measurements.
#ifndef EMSHIELD_AGREEMENT_H
#define EMSHIELD_AGREEMENT_H

#include <stddef.h>

// The mean of the finite values. If there are none, the first value.
double finite_mean(size_t count, const double *values);

// √(mean |re + j·im|²), where `im` may be NULL.
double root_mean_square(size_t count, const double *re, const double *im);

// One over the standard error of each point, from the standard deviation of that many specimens, or of 1 if it is a
// stated one. `scratch` holds `count` numbers. A point without any spread gets an infinite weight.
void point_weights(size_t count, const double *deviations, size_t specimens, double *scratch, double *out);

#endif
