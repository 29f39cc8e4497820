// The integral of 1/r over a panel from a point on it or near it, where Gauss's rule fails.
#ifndef EMSHIELD_CELL_NEAR_H
#define EMSHIELD_CELL_NEAR_H

#include "cell/mesh.h"

bool is_near(const Panel *panel, Vec point);

// Adds to `row` what stands for 1/r at each of the panel's points. `waves` holds, for each harmonic up to one order
// past the mesh's, its values around a ring.
void add_near(const Mesh *mesh, const Panel *panel, Vec point, const double *waves, double *row);

#endif
