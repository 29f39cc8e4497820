// The integral of 1/r around a ring, harmonic by harmonic, for a block of points at once.
#ifndef EMSHIELD_CELL_RINGS_H
#define EMSHIELD_CELL_RINGS_H

#include "cell/mesh.h"

// A current's x, y and z hold one harmonic more than its u and v.
enum { MAX_RING_ORDER = MAX_ORDER + 1, MAX_RING_WAVES = 2 * MAX_RING_ORDER + 1 };

// Each point in the frame of its own ring: along `first`, `second` and `along`.
typedef struct {
  double x[BLOCK], y[BLOCK], z[BLOCK];
} RingPoints;

// Equation (8): the Fourier series of 1/r around each ring, with a row for each of 1, cos φ, sin φ, cos 2φ, ….
void ring_series(size_t order, double radius, size_t count, const RingPoints *points, double series[][BLOCK]);

#endif
