// The mirrors, turns and shifts that carry a mesh onto itself. Each takes every function to another, or to its
// negative.
#ifndef EMSHIELD_CELL_SYMMETRY_H
#define EMSHIELD_CELL_SYMMETRY_H

#include "cell/mesh.h"

#include <stdint.h>

typedef struct {
  uint16_t index;
  int16_t sign;
} Target;

typedef enum { CURRENTS, CHARGES, KINDS } Kind;

typedef struct {
  size_t *panels;         // where each one goes
  Target *targets[KINDS]; // where each function goes
  bool keeps_yarns;       // each path goes to one of the same material
} Symmetry;

// A group, with the identity first.
typedef struct {
  size_t count;
  Symmetry *at;
} Symmetries;

Symmetries symmetries_of(Host *host, const Mesh *mesh);

// How many pairs of panels, in either order, this one stands for, over the size of the group. It is 0 for all but the
// first of those that the symmetries carry onto each other.
double pair_weight(const Symmetries *group, size_t first, size_t second);

#endif
