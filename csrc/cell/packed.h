// Small symmetric systems, for which a call to BLAS would cost more than it saves.
#ifndef EMSHIELD_CELL_PACKED_H
#define EMSHIELD_CELL_PACKED_H

#include "cell/loops.h"

// The lower triangle, row after row.
typedef struct {
  double *re, *im;
} Packed;

// An unknown's value when each port in turn is 1.
typedef struct {
  double re[PORTS], im[PORTS];
} PortValues;

INLINE size_t triangle(size_t count) { return count * (count + 1) / 2; }

// The room for one is a whole number of runs, which a loop can hold in registers.
enum { PACKED_RUN = 16 };
INLINE size_t padded_triangle(size_t count) { return (triangle(count) + PACKED_RUN - 1) / PACKED_RUN * PACKED_RUN; }

// to += factor·from
INLINE void add_multiple(cplx factor, const PortValues *from, PortValues *to) {
  const PortValues copy = *from;
  EACH (port, PORTS) {
    to->re[port] += factor.re * copy.re[port] - factor.im * copy.im[port];
    to->im[port] += factor.re * copy.im[port] + factor.im * copy.re[port];
  }
}

Packed packed_for(Host *host, size_t size);

// Eliminates all but the first `kept` unknowns, and leaves the Schur complement in their rows.
void packed_eliminate(size_t size, size_t kept, Packed matrix);

// After that, finds the other unknowns from the values of the first `kept`.
void packed_substitute(size_t size, size_t kept, Packed matrix, PortValues *values);

#endif
