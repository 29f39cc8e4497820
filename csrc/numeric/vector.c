#include "numeric/vector.h"

#include <float.h>

VECTORISED void block_fill(size_t count, double value, double *out) {
  EACH (i, count) out[i] = value;
}

void block_spread(size_t computed, size_t count, double *values) {
  if (computed == 1) block_fill(count, values[0], values);
}

INLINE double better(bool highest_wins, double a, double b) { return highest_wins ? greater(a, b) : lesser(a, b); }

// Not by OpenMP's reductions, which clang starts at ±DBL_MAX, so that they are wrong for infinities.
INLINE double extreme(size_t count, const double *values, bool highest_wins) {
  enum { LANES = 8 };
  double best = values[0], lanes[LANES];
  size_t done = 0;
  if (count >= LANES) {
    EACH (k, LANES) lanes[k] = best;
    for (; done + LANES <= count; done += LANES) {
#pragma omp simd
      for (size_t k = 0; k < LANES; k++) lanes[k] = better(highest_wins, values[done + k], lanes[k]);
    }
    for (size_t k = 0; k < LANES; k++) best = better(highest_wins, lanes[k], best);
  }
  for (; done < count; done++) best = better(highest_wins, values[done], best);
  return best;
}

VECTORISED double lowest(size_t count, const double *values) { return extreme(count, values, false); }
VECTORISED double highest(size_t count, const double *values) { return extreme(count, values, true); }

VECTORISED void block_phasor(size_t count, const double *angle, cblock *out) {
  // Separate loops, or gcc merges the two calls into a scalar sincos.
  EACH (i, count) out->re[i] = cos(angle[i]);
  EACH (i, count) out->im[i] = sin(angle[i]);
}

// Three short loops, since in one the processor would wait for each root and the division in turn.
VECTORISED void block_sqrt(size_t count, const cblock *squared, cblock *root, double *inverse_norm) {
  EACH (i, count) root->im[i] = sqrt(cx_norm(get(squared, i)));
  EACH (i, count) root->re[i] = sqrt(0.5 * (root->im[i] + fabs(squared->re[i])));
  EACH (i, count) {
    const cplx a = get(squared, i);
    const double large = root->re[i], modulus = root->im[i], inverse = 1 / greater(large * modulus, DBL_MIN);
    const double small = 0.5 * fabs(a.im) * (modulus * inverse), im = a.re < 0 ? large : small;
    put(root, i, cx(a.re < 0 ? small : large, a.im < 0 ? -im : im));
    inverse_norm[i] = large * inverse;
  }
}

VECTORISED size_t first_beyond(size_t count, const double *values, double limit) {
  size_t within = 0;
#pragma GCC unroll 4
  for (size_t i = 0; i < count; i++) within += fabs(values[i]) <= limit;
  if (within == count) return count;
  size_t first = 0;
  while (fabs(values[first]) <= limit) first++;
  return first;
}
