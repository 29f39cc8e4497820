#include "numeric/bessel.h"

#include "numeric/constants.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#define EULER_GAMMA 0.57721566490153286061

// mantissa·2^exponent. High orders leave the range of a double before the factor e^z brings them back.
typedef struct {
  double complex mantissa;
  int exponent;
} Wide;

// K(n)·e^z and the ratio K(n + 1)/K(n).
typedef struct {
  Wide scaled;
  double complex ratio;
} KPair;

static double size_of(double complex z) { return fabs(creal(z)) + fabs(cimag(z)); }
static double parity(int order) { return order % 2 ? -1 : 1; }
static double complex times_j(double complex z) { return -cimag(z) + creal(z) * I; }

static double complex power_of_j(int order) {
  static const double complex powers[] = {1, I, -1, -I};
  return powers[(order % 4 + 4) % 4];
}

static double complex shifted(double complex z, int exponent) {
  return ldexp(creal(z), exponent) + ldexp(cimag(z), exponent) * I;
}

// value·e^power, with the whole powers of two taken out first so that nothing overflows on the way.
static double complex times_exp(Wide value, double complex power) {
  const double ln2_high = 0x1.62e42feep-1, ln2_low = 0x1.a39ef35793c76p-33;
  const double x = fmax(-1e6, fmin(creal(power), 1e6)), twos = round(x / LN2);
  const double complex rest = cexp((x - twos * ln2_high) - twos * ln2_low + cimag(power) * I);
  return shifted(value.mantissa * rest, value.exponent + (int)twos);
}

// |z| ≤ 2: the ascending series 10.31.2, and K1 from the Wronskian.
static KPair k0_by_series(double complex z) {
  double complex term = 1, i0 = 1, i1 = 1, weighted = 0;
  double harmonic = 0;
  for (int k = 1; k <= 14; k++) {
    term *= z * z / (4.0 * k * k);
    harmonic += 1.0 / k;
    i0 += term;
    i1 += term / (k + 1);
    weighted += harmonic * term;
  }
  const double complex k0 = weighted - (clog(z) - LN2 + EULER_GAMMA) * i0;
  return (KPair){{k0 * cexp(z), 0}, (1 / (z * k0) - i1 * z / 2) / i0};
}

// |z| > 2: Temme's backward recurrence for U(k + ½, 1, 2z), normalised by the sum of its terms.
static KPair k0_by_recurrence(double complex z) {
  double complex ratio = 0, sum = 1;
  for (int k = 8 + (int)fmin(800 / (cabs(z) + creal(z)), 400); k >= 1; k--) {
    const double weight = (k - 0.5) * (k - 0.5);
    ratio = 1 / (2 * (k + z) - (k + 0.5) * (k + 0.5) * ratio);
    sum = 1 + weight / k * ratio * sum;
  }
  return (KPair){{sqrt(PI / 2) / csqrt(z) / sum, 0}, 1 + (0.5 - 0.25 * ratio) / z};
}

// Re z ≥ 0. K grows with the order, so the forward recurrence is stable.
static KPair k_right(int order, double complex z) {
  KPair k = cabs(z) <= 2 ? k0_by_series(z) : k0_by_recurrence(z);
  for (int n = 1; n <= order; n++) {
    int exponent = 0;
    const double complex next = k.scaled.mantissa * k.ratio;
    (void)frexp(size_of(next), &exponent);
    k.scaled = (Wide){shifted(next, -exponent), k.scaled.exponent + exponent};
    k.ratio = 1 / k.ratio + 2 * n / z;
  }
  return k;
}

static bool is_far(int order, double complex z) { return cabs(z) > 40 + 0.5 * order * order; }

// I·e^−z by Hankel's expansion 10.40.5. Its second exponential matters near the imaginary axis.
static double complex i_far(int order, double complex z) {
  double complex term = 1, alternating = 1, plain = 1;
  for (int k = 1; k < 60 && size_of(term) > 0.01 * DBL_EPSILON; k++) {
    term *= (4.0 * order * order - (2.0 * k - 1) * (2.0 * k - 1)) / (8.0 * k) / z;
    alternating += parity(k) * term;
    plain += term;
  }
  const double complex decay = cexp(-z), side = cimag(z) < 0 ? -parity(order) : parity(order);
  return (alternating + times_j(side) * decay * decay * plain) / (sqrt(2 * PI) * csqrt(z));
}

double complex bessel_i_ratio(int order, double complex z) {
  if (is_far(order + 1, z)) return i_far(order + 1, z) / i_far(order, z);
  if (!isfinite(size_of(z))) return NAN;
  // The continued fraction 10.33.1 converges once the order has passed the turning point at |z|.
  double complex ratio = 0;
  for (int n = (int)(fmax(order, cabs(z)) + 8 * cbrt(cabs(z))) + 12; n > order; n--) {
    const double complex denominator = 2 * n + z * ratio;
    ratio = z / (denominator == 0 ? DBL_EPSILON : denominator);
  }
  return ratio;
}

// I·e^−z for Re z ≥ 0, from K by the Wronskian 10.28.2.
static Wide i_right(int order, double complex z) {
  if (cabs(z) < 1e-150) return (Wide){order == 0 ? 1 : order == 1 ? z / 2 : order == 2 ? z * z / 8 : 0, 0};
  if (is_far(order, z)) return (Wide){i_far(order, z), 0};
  const KPair k = k_right(order, z);
  return (Wide){1 / (z * (k.ratio + bessel_i_ratio(order, z)) * k.scaled.mantissa), -k.scaled.exponent};
}

static double complex i_anywhere(int order, double complex z, bool scaled) {
  const bool left = creal(z) < 0;
  const double complex w = left ? -z : z;
  return (left ? parity(order) : 1) * times_exp(i_right(abs(order), w), scaled ? cimag(w) * I : w);
}

static double complex k_anywhere(int order, double complex z, bool scaled) {
  if (z == 0) return INFINITY;
  if (creal(z) >= 0) return times_exp(k_right(abs(order), z).scaled, scaled ? 0 : -z);
  // 10.34.2 continues K into the left half plane.
  const double complex k = times_exp(k_right(abs(order), -z).scaled, scaled ? 2 * z : z);
  const double complex i = times_exp(i_right(abs(order), -z), scaled ? 0 : -z);
  return parity(order) * k + (cimag(z) < 0 ? PI : -PI) * times_j(i);
}

double complex bessel_i(int order, double complex z) { return i_anywhere(order, z, false); }
double complex bessel_i_scaled(int order, double complex z) { return i_anywhere(order, z, true); }
double complex bessel_k(int order, double complex z) { return k_anywhere(order, z, false); }
double complex bessel_k_scaled(int order, double complex z) { return k_anywhere(order, z, true); }

// 10.27.6
double complex bessel_j(int order, double complex z) { return power_of_j(order) * bessel_i(order, -times_j(z)); }

// Y = j·(J − H1), with the Hankel function H1 from K by 10.27.8.
double complex bessel_y(int order, double complex z) {
  if (z == 0) return -INFINITY;
  const bool lower = cimag(z) < 0;
  const double complex w = lower ? conj(z) : z;
  const double complex y = times_j(bessel_j(order, w)) - 2 / PI * power_of_j(-order) * bessel_k(order, -times_j(w));
  return lower ? conj(y) : y;
}
