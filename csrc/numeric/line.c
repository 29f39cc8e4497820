// Both functions are power series in x², so a short line takes no root, division, exponential, sine or cosine.
#include "numeric/line.h"

enum { MOST_TERMS = 12, MOST_DOUBLINGS = 3 };

// 1/n!
// clang-format off
static const double COEFFICIENTS[2 * MOST_TERMS] = {
    1, 1, 1 / 2.0, 1 / 6.0, 1 / 24.0, 1 / 120.0, 1 / 720.0, 1 / 5040.0, 1 / 40320.0, 1 / 362880.0, 1 / 3628800.0,
    1 / 39916800.0, 1 / 479001600.0, 1 / 6227020800.0, 1 / 87178291200.0, 1 / 1307674368000.0, 1 / 20922789888000.0,
    1 / 355687428096000.0, 1 / 6402373705728000.0, 1 / 121645100408832000.0, 1 / 2432902008176640000.0,
    1 / 51090942171709440000.0, 1 / 1124000727777607680000.0, 1 / 25852016738884976640000.0};
// clang-format on

// Knuth's scheme for a polynomial in w with real coefficients keeps its remainder on division by (z − w)(z − w*).
typedef struct {
  double slope, rest;
} Remainder;

INLINE Remainder add_term(Remainder r, cplx w, double coefficient) {
  return (Remainder){r.rest + 2 * w.re * r.slope, coefficient - cx_norm(w) * r.slope};
}

// Term by term for both at once, so that the processor need not wait for each step of one.
INLINE void sum_series(size_t count, double scale, size_t terms, Line *line) {
  const double *c = COEFFICIENTS;
  EACH (i, count) {
    const cplx w = cx_scale(scale, get(&line->x_squared, i));
    Remainder even = {c[2 * terms - 2], c[2 * terms - 4]}, odd = {c[2 * terms - 1], c[2 * terms - 3]};
#pragma GCC unroll 16
    for (size_t k = terms - 2; k > 0; k--) {
      even = add_term(even, w, c[2 * k - 2]);
      odd = add_term(odd, w, c[2 * k - 1]);
    }
    put(&line->even, i, cx_shift(even.rest, cx_scale(even.slope, w)));
    put(&line->odd, i, cx_shift(odd.rest, cx_scale(odd.slope, w)));
  }
}

// The first term that is left out, |x²|^terms/(2·terms)!, is under 3e-17. Past |x| = 2, the series is that of a
// shorter line, which is then doubled: cosh 2x = 1 + 2·sinh²x, and sinh 2x = 2·sinh x·cosh x.
VECTORISED static void short_line(size_t count, double largest, Line *line) {
  double scale = 1;
  int doublings = 0;
  for (; scale * largest > 4; doublings++) scale /= 4;
  if (largest <= 0.04)
    sum_series(count, 1, 6, line);
  else if (largest <= 0.8)
    sum_series(count, 1, 9, line);
  else
    sum_series(count, scale, MOST_TERMS, line);
  for (; doublings > 0; doublings--) {
    EACH (i, count) {
      const cplx even = get(&line->even, i), odd = get(&line->odd, i);
      put(&line->even, i, cx_shift(1, cx_mul(cx_scale(2 * scale, get(&line->x_squared, i)), cx_square(odd))));
      put(&line->odd, i, cx_mul(odd, even));
    }
    scale *= 4;
  }
}

VECTORISED static void long_line(size_t count, Line *line) {
  cblock half_turn;
  _Alignas(64) double inverse_norm[BLOCK], faded[BLOCK];
  block_sqrt(count, &line->x_squared, &line->depth, inverse_norm);
  block_phasor(count, line->depth.im, &half_turn);
  EACH (i, count) faded[i] = fade(2 * line->depth.re[i]);
  EACH (i, count) {
    // (1 − e^(−2x))/2, in the form that does not cancel for a small x
    const cplx x = get(&line->depth, i);
    const double swing = faded[i] * half_turn.im[i];
    const cplx half = cx(0.5 * one_minus(faded[i], 2 * x.re) + swing * half_turn.im[i], swing * half_turn.re[i]);
    const bool is_zero = cx_norm(get(&line->x_squared, i)) < 1e-80;
    put(&line->even, i, cx_shift(1, cx_neg(half)));
    put(&line->odd, i, cx_select(is_zero, cx(1, 0), cx_mul(half, cx_scale(inverse_norm[i], cx_conj(x)))));
  }
}

VECTORISED void block_line(size_t count, Line *line) {
  _Alignas(64) double norm[BLOCK];
  norm[0] = 0;
  EACH (i, count) norm[i] = cx_norm(get(&line->x_squared, i));
  const double largest = sqrt(highest(count, norm));
  line->is_long = !(largest <= 4 << 2 * MOST_DOUBLINGS);
  if (line->is_long)
    long_line(count, line);
  else
    short_line(count, largest, line);
}
