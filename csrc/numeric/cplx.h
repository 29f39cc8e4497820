// Complex arithmetic that the compiler can vectorise, which `double complex` is not.
// It squares magnitudes without rescaling, so it holds from about 1e-150 to 1e150.
#ifndef EMSHIELD_CPLX_H
#define EMSHIELD_CPLX_H

#include <math.h>

// A helper that is not inlined would run on scalars, in the baseline instruction set.
#define INLINE static inline __attribute__((always_inline))

typedef struct {
  double re, im;
} cplx;

INLINE cplx cx(double re, double im) { return (cplx){re, im}; }
INLINE cplx cx_add(cplx a, cplx b) { return cx(a.re + b.re, a.im + b.im); }
INLINE cplx cx_sub(cplx a, cplx b) { return cx(a.re - b.re, a.im - b.im); }
INLINE cplx cx_mul(cplx a, cplx b) { return cx(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re); }
INLINE cplx cx_square(cplx a) { return cx(a.re * a.re - a.im * a.im, 2 * a.re * a.im); }
INLINE cplx cx_scale(double factor, cplx a) { return cx(factor * a.re, factor * a.im); }
INLINE cplx cx_shift(double addend, cplx a) { return cx(addend + a.re, a.im); }
INLINE cplx cx_neg(cplx a) { return cx(-a.re, -a.im); }
INLINE cplx cx_conj(cplx a) { return cx(a.re, -a.im); }
INLINE cplx cx_times_j(cplx a) { return cx(-a.im, a.re); }
INLINE double cx_norm(cplx a) { return a.re * a.re + a.im * a.im; } // |a|²
INLINE double cx_abs(cplx a) { return a.im == 0 ? fabs(a.re) : sqrt(cx_norm(a)); }
INLINE cplx cx_inverse(cplx a) { return cx_scale(1 / cx_norm(a), cx_conj(a)); }
INLINE cplx cx_div(cplx a, cplx b) { return cx_mul(a, cx_inverse(b)); }
INLINE cplx cx_select(int condition, cplx a, cplx b) { return cx(condition ? a.re : b.re, condition ? a.im : b.im); }

// a·b + c·d
INLINE cplx cx_dot(cplx a, cplx b, cplx c, cplx d) { return cx_add(cx_mul(a, b), cx_mul(c, d)); }

// The root with Re ≥ 0; +j on the negative real axis.
INLINE cplx cx_sqrt(cplx a) {
  const double large = sqrt(0.5 * (sqrt(cx_norm(a)) + fabs(a.re)));
  const double small = 0.5 * fabs(a.im) / (large > 0 ? large : 1);
  const double im = a.re < 0 ? large : small;
  return cx(a.re < 0 ? small : large, a.im < 0 ? -im : im);
}

#endif
