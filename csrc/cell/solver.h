// Solves a set-up under one set of conditions after another.
#ifndef EMSHIELD_CELL_SOLVER_H
#define EMSHIELD_CELL_SOLVER_H

#include "cell/port.h"

// The span of the solutions so far, in which the next is sought first.
typedef struct {
  size_t count, capacity;
  double *vectors, *linked; // count × size: each vector, and the inductance times it
  double *terms;            // the packed lower triangle of each projected term, and last of the inductance
} Subspace;

typedef struct {
  const Setup *setup;
  Subspace span;
  double complex *full; // the last full solve, as `eliminate` leaves it
  double complex *small, *solutions, *residuals, *diagonal;
  double *packed, *work;
  double complex checked[MAX_TERMS + 1]; // the coefficients at which the span was last found to be enough
} Solver;

Solver solver_of(Host *host, const Setup *setup);

// These two agree to about 1e-7 of Z21. The first is far faster from the tenth call or so.
Ports solve_next(Host *host, Solver *solver, const Conditions *conditions);
Ports solve_in_full(Host *host, Solver *solver, const Conditions *conditions);

#endif
