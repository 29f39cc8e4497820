// All that follows from a cell's shape alone. At any frequency and for any materials its matrix, over jωμ0, is
//   inductance + Σ coefficient(term)·term.
// The unknowns are the ports and the other flows, then the eddies and, if it is magnetic, as many of magnetisation.
#ifndef EMSHIELD_CELL_SETUP_H
#define EMSHIELD_CELL_SETUP_H

#include "cell/charges.h"
#include "cell/loops.h"
#include "cell/material.h"

#include <stdint.h>

enum { MAX_TERMS = MAX_YARNS * 2 * (MAX_ORDER + 2) + 1 };

// Of a term's lower triangle.
typedef struct {
  uint16_t row, column, term;
  double value;
} Entry;

typedef struct {
  Mesh mesh;
  Loops loops;
  Charges charges;
  bool magnetic;
  size_t size, terms, entry_count;
  double *inductance; // size × size
  Entry *entries;
} Setup;

typedef struct {
  double frequency, contact_resistance;
  Material yarns[MAX_YARNS];
} Conditions;

// `order` is the highest harmonic around a yarn, an even number. The panels shrink in step with it. For `rough`,
// see charges_of.
Setup setup_of(Host *host, const Geometry *geometry, size_t order, bool magnetic, bool rough);

void coefficients_of(const Setup *setup, const Conditions *conditions, double complex *coefficients);

#endif
