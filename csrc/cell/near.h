// The integral of 1/r over a panel from a ring on it or near it, where Gauss's rule fails.
#ifndef EMSHIELD_CELL_NEAR_H
#define EMSHIELD_CELL_NEAR_H

#include "cell/mesh.h"

typedef struct Frames Frames;

typedef struct {
  const Mesh *mesh;
  Frames *frames; // of each panel
  double *waves;  // each harmonic, up to one order past the mesh's, at the points of a ring
  cplx *samples;  // the directions of closely spaced points around a ring
  double *filter; // from those to the ring's own points, keeping those harmonics alone
} Near;

Near near_of(Host *host, const Mesh *mesh);
bool is_near(const Panel *panel, const Ring *ring, double radius);

// Fills in what stands for 1/r, with a row for each point of the ring and a column for each point of the panel.
void near_rows(const Near *near, const Panel *panel, const Ring *ring, double radius, double *rows);

#endif
