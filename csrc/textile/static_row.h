// Laplace's equation around an endless row of round yarns, for a block of points.
#ifndef EMSHIELD_STATIC_ROW_H
#define EMSHIELD_STATIC_ROW_H

#include "numeric/vector.h"

enum { ROW_MAX_ORDER = 64 };

typedef struct {
  size_t count;
  int order;              // the highest harmonic that any point needs
  cblock *response;       // for the caller to fill, by harmonic from 1: outgoing over incoming at the surface
  cblock *spare;          // for the caller: one for each harmonic from 0
  cblock *matrix;         // scratch
  double (*power)[BLOCK]; // (radius/pitch)^(2k)
  double own_order[BLOCK], line[BLOCK]; // line is −ln(2π·radius/pitch)/2π
  double coupling[ROW_MAX_ORDER + 1][ROW_MAX_ORDER + 1];
} StaticRow;

// `fill` is 2·radius/pitch, under 1. Returns NULL if memory ran out; else free it.
StaticRow *static_row_new(size_t count, const double *fill);

// Gives every harmonic the same response.
void static_row_respond(StaticRow *row, size_t count, const cblock *response);

// Ze/2 over jωμ0·pitch, less the yarns' internal impedance: the row carries a current, and the field is even.
void static_row_even(StaticRow *row, size_t count, cblock *out);

// Zo over jωμ0·pitch: a uniform field along the row's plane, which the yarns push aside.
void static_row_odd(StaticRow *row, size_t count, cblock *out);

#endif
