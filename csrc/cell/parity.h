// Combines the eddies, or the charges, into patterns that are even or odd under each of a few symmetries. Patterns of
// unlike parity do not act on each other, so one large system falls into several small ones.
#ifndef EMSHIELD_CELL_PARITY_H
#define EMSHIELD_CELL_PARITY_H

#include "cell/symmetry.h"

enum { MAX_MIRRORS = 3, MAX_PARITIES = 1 << MAX_MIRRORS };

// The sum of some functions with their signs, over the root of their count.
typedef struct {
  size_t count;
  double scale;
  Target members[MAX_PARITIES];
} Pattern;

typedef struct {
  size_t count;
  Pattern *at;
} Patterns;

typedef struct {
  size_t count;
  Patterns at[MAX_PARITIES];
} Parities;

Parities parities_of(Host *host, const Mesh *mesh, const Symmetries *group, Kind kind);

// The pattern's share of a value for each function.
INLINE double share_of(const Pattern *pattern, const double *values) {
  double sum = 0;
  for (size_t k = 0; k < pattern->count; k++) sum += pattern->members[k].sign * values[pattern->members[k].index];
  return pattern->scale * sum;
}

// The entry between two patterns of one parity. The matrix has the symmetries, so the row of one member is enough.
INLINE double entry_between(const Pattern *first, const Pattern *second, const double *matrix, size_t stride) {
  return share_of(second, matrix + first->members[0].index * stride) / first->scale;
}

// Whether any pattern has a share in any of some rows of values, beyond rounding.
bool is_driven(const Patterns *patterns, size_t rows, size_t columns, const double *values, size_t stride);

#endif
