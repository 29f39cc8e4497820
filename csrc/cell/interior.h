// A yarn's own matrices: its resistance to surface currents, and the energy of a field inside it. The rows of each are
// the path's eddies, and then the functions named below.
#ifndef EMSHIELD_CELL_INTERIOR_H
#define EMSHIELD_CELL_INTERIOR_H

#include "cell/samples.h"

typedef struct {
  size_t size;
  double *values;
} Square;

// ∫J·J′ dA. After the eddies come the path's axial currents, and then every feed of the mesh.
Square overlap_of(Host *host, const Mesh *mesh, const Samples *samples, size_t path);

// ∫∇Φ·∇Φ′ dV, for the potential Φ in an empty yarn that equals an eddy's ψ on its surface. The eddies alone.
Square energy_of(Host *host, const Mesh *mesh, size_t path);

#endif
