// Solves a set-up under one set of conditions after another.
#ifndef EMSHIELD_CELL_SOLVER_H
#define EMSHIELD_CELL_SOLVER_H

#include "cell/port.h"
#include "cell/subspace.h"

typedef struct {
  const Setup *setup;
  Subspace spans[MAX_PARITIES]; // one for each sector
  Packed flows;                 // the matrix between the flows, with the eddies eliminated
  PortValues *flow_values;
  PortValues *solutions[MAX_PARITIES]; // of each sector's unknowns, in the last full solve
  double complex *full[MAX_PARITIES];
  bool has_spans;
  double complex checked[MAX_TERMS + 1]; // the coefficients at which the spans were last found to be enough
} Solver;

Solver *solver_of(Host *host, const Setup *setup);

// These two agree to about 1e-7 of Z21. The first is far faster from the tenth call or so.
Ports solve_next(Host *host, Solver *solver, const Conditions *conditions);
Ports solve_in_full(Host *host, Solver *solver, const Conditions *conditions);

#endif
