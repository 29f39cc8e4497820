#include "numeric/vector.h"

VECTORISED void block_fill(size_t count, double value, double *out) {
  EACH (i, count) out[i] = value;
}

void block_spread(size_t computed, size_t count, double *values) {
  if (computed < count) block_fill(count, values[0], values);
}

VECTORISED void block_phasor(size_t count, const double *angle, cblock *out) {
  // Separate loops, or gcc merges the two calls into a scalar sincos.
  EACH (i, count) out->re[i] = cos(angle[i]);
  EACH (i, count) out->im[i] = sin(angle[i]);
}

VECTORISED void block_round_trip(size_t count, const cblock *x, cblock *out) {
  cblock half_turn;
  block_phasor(count, x->im, &half_turn);
  EACH (i, count) out->re[i] = fade(2 * x->re[i]);
  EACH (i, count) {
    const double faded = out->re[i], swing = 2 * faded * half_turn.im[i];
    put(out, i, cx(one_minus(faded, 2 * x->re[i]) + swing * half_turn.im[i], swing * half_turn.re[i]));
  }
}

VECTORISED double lowest(size_t count, const double *values) {
  double low = values[0];
#pragma omp simd reduction(min : low)
  for (size_t i = 0; i < count; i++) low = lesser(values[i], low);
  return low;
}

VECTORISED double highest(size_t count, const double *values) {
  double high = values[0];
#pragma omp simd reduction(max : high)
  for (size_t i = 0; i < count; i++) high = greater(values[i], high);
  return high;
}

VECTORISED size_t first_beyond(size_t count, const double *values, double limit) {
  size_t within = 0;
  for (size_t i = 0; i < count; i++) within += fabs(values[i]) <= limit;
  if (within == count) return count;
  size_t first = 0;
  while (fabs(values[first]) <= limit) first++;
  return first;
}
