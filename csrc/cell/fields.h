// How the functions of a mesh act on each other through the space around the yarns.
#ifndef EMSHIELD_CELL_FIELDS_H
#define EMSHIELD_CELL_FIELDS_H

#include "cell/samples.h"

typedef struct {
  double *inductance;      // functions × functions, over μ0
  double *moment[2];       // of each function: −∫z·J dA along x and y
  double *elastance;       // eddies × eddies, times ε0
  double *charge, *dipole; // of each charge: its total, and its moment in z
} Fields;

Fields fields_of(Host *host, const Mesh *mesh, const Samples *samples, const Symmetries *group);

#endif
