// The periodic kernel Σ 1/r between the points of a mesh. Its uniform harmonic is −2π·|z|/area.
#ifndef EMSHIELD_CELL_GREEN_H
#define EMSHIELD_CELL_GREEN_H

#include "cell/near.h"

enum { GREEN_TERMS = 18 };

typedef struct {
  const Mesh *mesh;
  size_t points, rank;
  double *x, *y, *z;          // panel by panel, ring by ring
  double width;               // of Ewald's Gaussian
  double smooth[GREEN_TERMS]; // erf(r/width)/r, as a Chebyshev series in r²
  double *left, *right;       // points × rank: the long-range part is left·rightᵀ
  Near near;
} Green;

Green green_of(Host *host, const Mesh *mesh);

// Fills a row for each point of a panel, with a column for each point of the mesh.
void green_rows(const Green *green, size_t panel, double *rows);

#endif
