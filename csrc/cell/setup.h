// All that follows from a cell's shape alone. At any frequency and for any materials its matrix, over jωμ0, is
//   inductance + Σ coefficient(term)·term,
// which is equation (3). It is held in sectors, one for each parity of the eddies that anything drives.
#ifndef EMSHIELD_CELL_SETUP_H
#define EMSHIELD_CELL_SETUP_H

#include "cell/charges.h"
#include "cell/loops.h"
#include "cell/material.h"

enum { MAX_TERMS = MAX_YARNS * 2 * (MAX_ORDER + 2) + 1 };

// Of a term's lower triangle.
typedef struct {
  uint16_t row, column, term;
  double value;
} Entry;

// Its unknowns are the ports and the other flows, which all sectors share; then its patterns of eddies and, if the cell
// is magnetic, as many of magnetisation. The entries between two flows are in the first sector alone.
typedef struct {
  Patterns patterns;
  size_t size, entry_count;
  double *inductance; // size × size
  Entry *entries;
} Sector;

typedef struct {
  Mesh mesh;
  Loops loops;
  Charges charges;
  bool magnetic, rough;
  size_t terms, sector_count;
  Sector sectors[MAX_PARITIES];
} Setup;

typedef struct {
  double frequency, contact_resistance;
  Material yarns[MAX_YARNS];
} Conditions;

// Equation (10): the conditions under which a cell acts as one `scale` times its size does under these.
Conditions at_scale(Conditions conditions, double scale);

// `order` is the highest harmonic around a yarn, an even number. The panels shrink in step with it. For `rough`,
// see charges_of.
Setup setup_planned(Host *host, const Geometry *geometry, size_t order, bool magnetic, bool rough);

// Adds the matrices to a set-up that has its mesh. This is most of the work, and it refuses no shape.
void setup_build(Host *host, Setup *setup);

INLINE size_t unknowns_of(const Setup *setup) { return (setup->magnetic ? 2 : 1) * setup->mesh.eddies; }

void coefficients_of(const Setup *setup, const Conditions *conditions, double complex *coefficients);

#endif
