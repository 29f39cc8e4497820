// The span of one sector's solutions so far, in which the next is sought first. Its first vectors are the flows.
#ifndef EMSHIELD_CELL_SUBSPACE_H
#define EMSHIELD_CELL_SUBSPACE_H

#include "cell/packed.h"
#include "cell/setup.h"

typedef struct {
  const Setup *setup;
  const Sector *sector;
  size_t count, capacity;
  double *vectors, *linked; // count × size: each vector, and the inductance times it
  double *terms;            // the packed lower triangle of each projected term, and last of the inductance
  bool *is_used;            // whether each term has any entry
  Packed matrix;
  PortValues *weights, *solutions, *residuals;
  cplx *diagonal;
  double *work;
} Subspace;

Subspace subspace_of(Host *host, const Setup *setup, const Sector *sector);

// Leaves the sector's share of the matrix between the flows in the first rows of `matrix`. The last coefficient is the
// inductance's.
void subspace_solve(Subspace *span, const double complex *coefficients);

// After that, adds the sector's share of equation (13) to each port's error.
void subspace_add_errors(Subspace *span, const double complex *coefficients, const PortValues *flows,
                         double errors[PORTS]);

// Takes in the real and the imaginary part of a port's solution, if more than `least` of either is new.
void subspace_widen(Subspace *span, const PortValues *solutions, size_t port, double least);

// Starts afresh if there is no room for the solutions of all ports.
void subspace_make_room(Subspace *span);

#endif
