#include "numeric/cylinder.h"

#include "numeric/bessel.h"

#define FAR_X 700.0 // from here the expansion in 1/z is exact to rounding

// The continued fraction 2 + z²/(4 + z²/(6 + …)), with numerator and denominator apart so that it divides once.
VECTORISED static void skin_ratio_near(size_t count, const double *x, double largest, cblock *out) {
  const int terms = 6 + (int)(6 * sqrt(sqrt(largest)));
  cblock upper, lower;
  EACH (i, count) {
    put(&upper, i, cx(1, 0));
    put(&lower, i, cx(0, 0));
  }
  for (int k = terms; k >= 1; k--) {
    EACH (i, count) {
      const cplx previous = get(&upper, i);
      put(&upper, i, cx_add(cx_scale(2.0 * k, previous), cx_scale(lesser(x[i], FAR_X), cx_times_j(get(&lower, i)))));
      put(&lower, i, previous);
    }
  }
  EACH (i, count) put(out, i, cx_div(get(&upper, i), get(&lower, i)));
}

// h = z + Σ c(k)/z^k. The coefficients follow from the Riccati equation z·h′ = z² + 2h − h².
VECTORISED static void skin_ratio_far(size_t count, const double *x, cblock *out) {
  static const double c[] = {1.0 / 2,           3.0 / 8,
                             3.0 / 8,           63.0 / 128,
                             27.0 / 32,         1899.0 / 1024,
                             81.0 / 16,         543483.0 / 32768,
                             32427.0 / 512,     72251109.0 / 262144,
                             2752623.0 / 2048,  30413055339.0 / 4194304,
                             87745113.0 / 2048, 9228545313147.0 / 33554432};
  EACH (i, count) {
    const double side = sqrt(0.5 * greater(x[i], FAR_X));
    const cplx inverse = cx_scale(0.5 / side, cx(1, -1));
    cplx sum = cx(0, 0);
#pragma GCC unroll 16
    for (size_t k = sizeof c / sizeof *c; k > 0; k--) sum = cx_shift(c[k - 1], cx_mul(sum, inverse));
    put(out, i, cx_select(x[i] >= FAR_X, cx_add(cx(side, side), sum), get(out, i)));
  }
}

void block_skin_ratio(size_t count, const double *x, cblock *out) {
  const double largest = highest(count, x);
  skin_ratio_near(count, x, lowest(count, x) < FAR_X ? lesser(largest, FAR_X) : 0, out);
  if (largest >= FAR_X) skin_ratio_far(count, x, out);
}

// The recurrence e(n − 1)·(2n + e(n)) = z² magnifies errors upwards by exp(n²/(√2·|z|)), and damps them downwards by
// as much. So it runs upwards where |z| is large, and elsewhere downwards from where the start no longer shows.
VECTORISED void block_skin_harmonics(size_t count, const double *x, int order, cblock *out) {
  const double far = greater(FAR_X, pow(order * order / 6.0, 2)), largest = highest(count, x);
  cblock ratio;
  if (lowest(count, x) < far) {
    EACH (i, count) put(&ratio, i, cx(0, 0));
    for (int n = 6 + (int)sqrt(order * order + 52 * sqrt(lesser(largest, far))); n > 0; n--) {
      EACH (i, count) put(&ratio, i, cx_div(cx(0, lesser(x[i], far)), cx_shift(2.0 * n, get(&ratio, i))));
      if (n <= order + 1)
        EACH (i, count) put(&out[n - 1], i, get(&ratio, i));
    }
  }
  if (largest < far) return;
  double large[BLOCK];
  EACH (i, count) large[i] = greater(x[i], far);
  block_skin_ratio(count, large, &ratio);
  EACH (i, count) put(&ratio, i, cx_div(cx(0, large[i]), get(&ratio, i)));
  for (int n = 0; n <= order; n++) {
    EACH (i, count) {
      if (x[i] >= far) put(&out[n], i, get(&ratio, i));
      put(&ratio, i, cx_shift(-2.0 * (n + 1), cx_div(cx(0, large[i]), get(&ratio, i))));
    }
  }
}

// I(n + 1)/I(n) for n from 0 to `order`, by the recurrence downwards, where it is stable.
static void i_ratios(int order, double complex z, double complex *ratios) {
  ratios[order] = bessel_i_ratio(order, z);
  for (int n = order; n > 0; n--) ratios[n - 1] = z / (2 * n + z * ratios[n]);
}

void solid_slopes(int order, double complex z, double complex *slopes) {
  i_ratios(order, z, slopes);
  for (int n = 0; n <= order; n++) slopes[n] = n + z * slopes[n];
}

void tube_slopes(int order, double complex inner, double complex outer, double complex *slopes) {
  double complex i_inner[CYLINDER_MAX_ORDER + 1], i_outer[CYLINDER_MAX_ORDER + 1];
  i_ratios(order, inner, i_inner);
  i_ratios(order, outer, i_outer);
  const double complex k0_inner = bessel_k_scaled(0, inner), k0_outer = bessel_k_scaled(0, outer);
  double complex k_inner = bessel_k_scaled(1, inner) / k0_inner, k_outer = bessel_k_scaled(1, outer) / k0_outer;
  // I(inner)·K(outer)/(I(outer)·K(inner)): how much of the inner surface's echo reaches the outer one.
  double complex reach = bessel_i_scaled(0, inner) / bessel_i_scaled(0, outer) * k0_outer / k0_inner *
                         cexp(inner - outer + creal(inner - outer));
  for (int n = 0; n <= order; n++) {
    const double complex echo = reach * (slopes[n] - n - inner * i_inner[n]) / (n - inner * k_inner - slopes[n]);
    slopes[n] = n + outer * (i_outer[n] - echo * k_outer) / (1 + echo);
    reach *= i_inner[n] / i_outer[n] * k_outer / k_inner;
    k_inner = 1 / k_inner + 2 * (n + 1) / inner;
    k_outer = 1 / k_outer + 2 * (n + 1) / outer;
  }
}
