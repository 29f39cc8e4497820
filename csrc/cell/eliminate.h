// Large symmetric systems.
#ifndef EMSHIELD_CELL_ELIMINATE_H
#define EMSHIELD_CELL_ELIMINATE_H

#include "cell/host.h"

#include <complex.h>

// Eliminates all but the first `kept` unknowns of a symmetric matrix, whose lower triangle is given row by row. In the
// first `kept` columns it leaves the Schur complement, whole, and below it the other unknowns when that one is 1.
void eliminate(Host *host, size_t size, size_t kept, double complex *matrix);

// The same for a real matrix that is mostly zeros, as that of one yarn by itself is.
void eliminate_banded(Host *host, size_t size, size_t kept, double *matrix);

#endif
