// The smooth part of Ewald's split: the sum of erf(r/width)/r over the lattice.
#ifndef EMSHIELD_CELL_LONG_RANGE_H
#define EMSHIELD_CELL_LONG_RANGE_H

#include "cell/samples.h"

#define EWALD_RANGE 3.6 // widths at which both of Ewald's sums end: erfc is 4e-7 there

// Between two points it is Σ strength·mode(one)·mode(other).
typedef struct {
  size_t rank, points; // modes, and points in a panel
  double *strengths;
  double *modes; // panels × rank × points
} LongRange;

LongRange long_range_of(Host *host, const Mesh *mesh, const Samples *samples, double width);

// Fills the block between two panels. `work` holds rank × points.
void long_range_block(const LongRange *range, size_t first, size_t second, double *block, double *work);

#endif
