// Operations on measured traces.
#ifndef EMSHIELD_TRACES_H
#define EMSHIELD_TRACES_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

// Linear interpolation in `x`, which does not fall and may repeat. A point within rounding of an x takes its y.
// Returns the first of `at` that lies outside the range of x, or `count`.
size_t interpolate(size_t known, const double *x, const double *y, size_t count, const double *at, double *out);

// The mean of each value and its neighbours, up to `reach` on each side.
void running_mean(size_t count, const double *values, size_t reach, double *out);

// Turns a square matrix of impedances, or of admittances, normalised to the ports' references, into S-parameters.
// False if it has none, or memory ran out.
bool to_scattering(size_t ports, bool admittances, double complex *matrix);

// Multiplies without the product's rounding error, so that 0.03 GHz is the very number 3e7.
void to_hertz(size_t count, const double *values, double unit, double *out);

typedef struct {
  size_t rises, repeats; // from one value to the next
  size_t first_fall;     // the index of the first value below the one before it, or 0
} Trend;

Trend trend_of(size_t count, const double *values);

// The places of the values, from 1, in rising order. Equal ones keep theirs. False if memory ran out.
bool rising_order(size_t count, const double *values, double *places);

#endif
