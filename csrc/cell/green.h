// The periodic kernel Σ 1/r between the points of a mesh. Its uniform harmonic is −2π·|z|/area.
#ifndef EMSHIELD_CELL_GREEN_H
#define EMSHIELD_CELL_GREEN_H

#include "cell/long_range.h"
#include "cell/near.h"

enum { GREEN_TERMS = 16 };

typedef struct {
  const Mesh *mesh;
  const Samples *samples;
  double width;               // of Ewald's Gaussian
  double smooth[GREEN_TERMS]; // erf(r/width)/r, as a polynomial in r² scaled to [−1, 1]
  LongRange long_range;
  Near near;
} Green;

Green green_of(Host *host, const Mesh *mesh, const Samples *samples);

// The number of doubles that green_block needs for its work.
size_t green_work(const Green *green);

// Fills a row for each point of the first panel, with a column for each point of the second.
void green_block(const Green *green, size_t first, size_t second, double *block, double *work);

#endif
