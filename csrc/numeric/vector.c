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

// For |2x| ≤ 2^doublings/2: the series for a thinner layer, whose depth is then doubled by 1 − (1 − p)² = p(2 − p).
// It takes half the time of an exponential, a sine and a cosine, and most layers of cloth are this thin.
VECTORISED static void round_trip_by_series(size_t count, const cblock *x, int doublings, cblock *out) {
  static const double c[] = {
      1,           1.0 / 2,      1.0 / 6,       1.0 / 24,       1.0 / 120,       1.0 / 720,        1.0 / 5040,
      1.0 / 40320, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800, 1.0 / 87178291200};
  const double scale = -2.0 / (1 << doublings);
  EACH (i, count) {
    // Knuth's scheme for real coefficients: the remainder on division by (z − w)(z − w*).
    const cplx w = cx_scale(scale, get(x, i));
    const double trace = 2 * w.re, norm = cx_norm(w);
    double slope = c[13], rest = c[12];
#pragma GCC unroll 16
    for (int k = 11; k >= 0; k--) {
      const double next = rest + trace * slope;
      rest = c[k] - norm * slope;
      slope = next;
    }
    put(out, i, cx_mul(cx_neg(w), cx_shift(rest, cx_scale(slope, w))));
  }
  for (int k = 0; k < doublings; k++)
    EACH (i, count) put(out, i, cx_mul(get(out, i), cx_shift(2, cx_neg(get(out, i)))));
}

VECTORISED void block_round_trip(size_t count, const cblock *x, cblock *out) {
  enum { MOST_DOUBLINGS = 6 };
  EACH (i, count) out->re[i] = cx_norm(get(x, i));
  const double largest = count > 0 ? highest(count, out->re) : 0;
  for (int doublings = 0; doublings <= MOST_DOUBLINGS; doublings++) {
    if (16 * largest > 1 << 2 * doublings) continue;
    round_trip_by_series(count, x, doublings, out);
    return;
  }
  cblock half_turn;
  block_phasor(count, x->im, &half_turn);
  EACH (i, count) out->re[i] = fade(2 * x->re[i]);
  EACH (i, count) {
    const double faded = out->re[i], swing = 2 * faded * half_turn.im[i];
    put(out, i, cx(one_minus(faded, 2 * x->re[i]) + swing * half_turn.im[i], swing * half_turn.re[i]));
  }
}

VECTORISED size_t first_beyond(size_t count, const double *values, double limit) {
  size_t within = 0;
  for (size_t i = 0; i < count; i++) within += fabs(values[i]) <= limit;
  if (within == count) return count;
  size_t first = 0;
  while (fabs(values[first]) <= limit) first++;
  return first;
}
