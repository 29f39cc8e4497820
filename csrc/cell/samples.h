// A panel's functions at its points of quadrature, which run ring by ring.
#ifndef EMSHIELD_CELL_SAMPLES_H
#define EMSHIELD_CELL_SAMPLES_H

#include "cell/symmetry.h"

enum { MAX_POINTS_IN_PANEL = NODES * MAX_AROUND };

// Each value is multiplied by its point's ds·dφ. The charges are B·cos mφ and B·sin mφ per ds·dφ, over the length of
// B's middle panel, and are numbered as the eddies are.
typedef struct {
  size_t count[KINDS], index[KINDS][MAX_LOCAL];
  double *values[KINDS]; // a row of points for each current's x, y and z; and right after those, for each charge
  double *x, *y, *z;
  double *area; // that each point stands for
} Samples;

INLINE size_t points_in_panel(const Mesh *mesh) { return NODES * mesh->around; }
INLINE size_t components_of(Kind kind) { return kind == CURRENTS ? 3 : 1; }

// One for each panel.
Samples *samples_of(Host *host, const Mesh *mesh);

#endif
