// With K(l, z) = e^−z·∫ e^−s·T_l(1 + s/z)/√(s(s + 2z)) ds, the sum over p is geometric and leaves one integral:
//   S(l) = ∫ T_l(1 + s/z)/√(s(s + 2z))·(1/(e^(s + j·ahead) − 1) ± 1/(e^(s + j·behind) − 1)) ds,   z = jx.
// Every singularity lies on the imaginary axis, a fixed distance from the real axis of ln s, where the trapezoid
// rule therefore converges geometrically, however low the frequency or close a diffraction order is to grazing.
#include "numeric/lattice.h"

#include "numeric/vector.h"

typedef struct {
  double step[BLOCK];       // s/x, so that 1 + s/z = 1 − j·step
  cblock previous, current; // T_(l−1) and T_l times the node's weight, scaled
  cblock parity[2];         // the sum and the difference of the two directions' terms
} Nodes;

// 1/(e^(s + jφ) − 1), times e^s
INLINE cplx geometric(double lost, cplx half_phasor) {
  return cx_inverse(cx(lost - 2 * half_phasor.im * half_phasor.im, 2 * half_phasor.re * half_phasor.im));
}

// s = nearest·exp(w − e^−w), which makes the lower tail vanish doubly exponentially.
VECTORISED static void place_nodes(size_t count, const double *w, double spacing, double nearest, double x, cplx ahead,
                                   cplx behind, Nodes *nodes) {
  EACH (i, count) {
    const double squeeze = exp(-w[i]), s = nearest * exp(w[i] - squeeze), faded = exp(-lesser(s, 700));
    const cplx weight = cx_scale(spacing * (1 + squeeze) * faded * sqrt(s), cx_inverse(cx_sqrt(cx(s, 2 * x))));
    const cplx forward = geometric(one_minus(faded, s), ahead), backward = geometric(one_minus(faded, s), behind);
    nodes->step[i] = s / x;
    put(&nodes->current, i, weight);
    put(&nodes->previous, i, cx_mul(weight, cx(1, -s / x))); // T_−1 = T_1
    put(&nodes->parity[0], i, cx_add(forward, backward));
    put(&nodes->parity[1], i, cx_sub(forward, backward));
  }
}

// Returns this order's sum, and steps the Chebyshev recurrence, scaling by `shrink`.
VECTORISED static cplx sum_and_advance(size_t count, Nodes *nodes, const cblock *terms, double shrink) {
  double re = 0, im = 0;
#pragma omp simd reduction(+ : re, im)
  for (size_t i = 0; i < count; i++) {
    re += nodes->current.re[i] * terms->re[i] - nodes->current.im[i] * terms->im[i];
    im += nodes->current.re[i] * terms->im[i] + nodes->current.im[i] * terms->re[i];
  }
  EACH (i, count) {
    const cplx current = cx_scale(shrink, get(&nodes->current, i));
    put(&nodes->current, i,
        cx_sub(cx_mul(cx(2, -2 * nodes->step[i]), current), cx_scale(shrink, get(&nodes->previous, i))));
    put(&nodes->previous, i, current);
  }
  return cx(re, im);
}

void lattice_sums(int order, double x, double ahead, double behind, double complex *sums, int *exponents) {
  const double nearest = 0.5 * fmin(fmin(x, 1), fmin(fabs(ahead), fabs(behind)));
  const double spacing = 0.65 / sqrt(order + 16.0); // resolves the peak of s^order·e^−s
  const double first = -4.5, last = log((order + 9 * sqrt(order) + 40) / nearest);
  const size_t total = (size_t)((last - first) / spacing) + 2;
  for (int l = 0; l <= order; l++) {
    sums[l] = 0;
    exponents[l] = l == 0 ? 0 : exponents[l - 1] + (int)lround(log2(fmax(1, 2 * fmax(l - 1, 0.5) / x)));
  }
  for (size_t done = 0; done < total; done += BLOCK) {
    const size_t count = total - done < BLOCK ? total - done : BLOCK;
    double w[BLOCK];
    Nodes nodes;
    for (size_t i = 0; i < count; i++) w[i] = first + spacing * (double)(done + i);
    place_nodes(count, w, spacing, nearest, x, cx(cos(ahead / 2), sin(ahead / 2)), cx(cos(behind / 2), sin(behind / 2)),
                &nodes);
    for (int l = 0; l <= order; l++) {
      const double shrink = l < order ? ldexp(1, exponents[l] - exponents[l + 1]) : 1;
      const cplx sum = sum_and_advance(count, &nodes, &nodes.parity[l % 2], shrink);
      sums[l] += sum.re + sum.im * I;
    }
  }
}
