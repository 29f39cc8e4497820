// Bessel's equation ρ²·u″ + ρ·u′ = (n² + γ²ρ²)·u, stepped outwards by Taylor series. Unlike the Bessel functions,
// these vectorise, and lose no digits in a very thin coating, which takes one step of a few terms.
#include "textile/coating.h"

#include "numeric/cylinder.h"

#define LONGEST_STEP 0.15  // in ln ρ; the series converges up to about 1
#define MOST_GROWTH 3.0    // in nepers per step
#define SMALLEST_CORE 1e-8 // of the radius; a smaller one changes nothing

// Enough for rounding, both in e^growth and in ln(1 + step).
static int terms_for(double step, double growth) {
  int terms = 4;
  for (double term = 1; term > 1e-17; terms++) term *= greater(step, (growth + step) / (terms - 3));
  return terms;
}

// From ρ to ρ·(1 + step), where (γρ)² is `square`. term[k % 4] is the term in step^k.
VECTORISED static void advance(size_t count, const cblock *square, const double *step, int n, int terms,
                               cblock *slope) {
  cblock term[4], value, weighted;
  EACH (i, count) {
    put(&term[0], i, cx(1, 0));
    put(&term[1], i, cx_scale(step[i], get(slope, i)));
    put(&term[2], i, cx(0, 0));
    put(&term[3], i, cx(0, 0));
    put(&value, i, cx_shift(1, get(&term[1], i)));
    put(&weighted, i, get(&term[1], i));
  }
  for (int k = 0; k + 2 < terms; k++) {
    const cblock *last = &term[(k + 1) % 4], *second = &term[k % 4], *third = &term[(k + 3) % 4];
    cblock *oldest = &term[(k + 2) % 4];
    const double scale = 1.0 / ((k + 1) * (k + 2)), of_last = -(k + 1) * (2 * k + 1), of_second = n * n - k * k;
    EACH (i, count) {
      const double h = step[i];
      const cplx tail = cx_add(cx_scale(2, get(third, i)), cx_scale(h, get(oldest, i)));
      const cplx current = cx_mul(get(square, i), cx_add(get(second, i), cx_scale(h, tail)));
      const cplx curvature = cx_scale(h, cx_add(cx_scale(of_second, get(second, i)), current));
      const cplx next = cx_scale(scale * h, cx_add(cx_scale(of_last, get(last, i)), curvature));
      put(oldest, i, next);
      put(&value, i, cx_add(get(&value, i), next));
      put(&weighted, i, cx_add(get(&weighted, i), cx_scale(k + 2, next)));
    }
  }
  EACH (i, count) put(slope, i, cx_scale(1 + 1 / step[i], cx_div(get(&weighted, i), get(&value, i))));
}

VECTORISED void coating_slopes(size_t count, const double *x, Column mu_r, const double *share, int order,
                               cblock *slopes) {
  if (count == 0) return;
  double wall[BLOCK], depth[BLOCK], step[BLOCK];
  cblock here;
  EACH (i, count) {
    wall[i] = lesser(share[i], 1 - SMALLEST_CORE);
    depth[i] = sqrt(x[i]) * wall[i];
    step[i] = wall[i] / (1 - wall[i]);
    put(&here, i, skin_square(x[i] * (1 - wall[i]) * (1 - wall[i]), at(mu_r, i)));
  }
  const double thickest = highest(count, wall), width = -log1p(-thickest);
  const double growth = width * (order + highest(count, depth) / thickest);
  const int steps = (int)ceil(greater(width / LONGEST_STEP, growth / MOST_GROWTH));
  for (size_t i = 0; steps > 1 && i < count; i++) step[i] = expm1(-log1p(-wall[i]) / steps);
  const double longest = highest(count, step);
  const int terms = terms_for(longest, growth * longest / width);
  for (int taken = 0; taken < steps; taken++) {
    for (int n = 0; n <= order; n++) advance(count, &here, step, n, terms, &slopes[n]);
    EACH (i, count) put(&here, i, cx_scale((1 + step[i]) * (1 + step[i]), get(&here, i)));
  }
}
