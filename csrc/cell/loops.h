// The ways in which a net current can run along the yarns and through their contacts.
#ifndef EMSHIELD_CELL_LOOPS_H
#define EMSHIELD_CELL_LOOPS_H

#include "cell/mesh.h"

// The first unknowns: two flows that carry current across the cell, then the mean H along x and y.
enum { CARRIERS = 2, PORTS = 4 };

typedef struct {
  size_t rank;             // of the carriers, how many exist
  Vec transport[CARRIERS]; // each one's current per width
  size_t count;            // the ports, then the flows that carry none
  double *flows;           // count × functions: the amperes in each axial function and feed
  size_t pieces;           // of the cell, that touch no other
} Loops;

Loops loops_of(Host *host, const Mesh *mesh);

#endif
