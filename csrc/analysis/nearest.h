// The point nearest the origin that lies in some half-spaces: a quadratic programme in its simplest form.
#ifndef EMSHIELD_NEAREST_H
#define EMSHIELD_NEAREST_H

#include "analysis/sampling.h"

enum { MAX_UNKNOWNS = MAX_DIMENSIONS + 1 };

// normal·point ≥ level
typedef struct {
  double normal[MAX_UNKNOWNS], level;
  double multiplier;     // set by nearest_point: the point is the sum of the normals, each times its multiplier
  double inverse_square; // of the normal; set there too
} HalfSpace;

// False if the half-spaces share no point.
bool nearest_point(size_t unknowns, size_t count, HalfSpace *spaces, double *point);

static inline double dot(size_t count, const double *a, const double *b) {
  double sum = 0;
  for (size_t k = 0; k < count; k++) sum += a[k] * b[k];
  return sum;
}

#endif
