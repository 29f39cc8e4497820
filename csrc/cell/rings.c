// The means of cos(mφ)/√(a − b·cos φ) are toroidal functions, which follow from each other by DLMF 14.10.3.
#include "cell/rings.h"

typedef struct {
  double a[BLOCK], b[BLOCK];
  double ratio[BLOCK]; // of one mean to the one before, far up
  double at[MAX_RING_ORDER + 1][BLOCK];
} Means;

// The first two, by the arithmetic-geometric mean of √(a + b) and √(a − b): DLMF 19.8.5 and 19.8.6.
INLINE void first_means(size_t count, double *upper, double *lower, Means *means) {
  double sum[BLOCK];
  EACH (i, count) sum[i] = 0;
  size_t unsettled = count;
  for (size_t weight = 1; unsettled > 0; weight *= 2) {
    unsettled = 0;
    EACH (i, count) {
      const double half = 0.5 * (upper[i] - lower[i]);
      lower[i] = sqrt(upper[i] * lower[i]);
      upper[i] -= half;
      sum[i] += (double)weight * half * half;
      unsettled += half > 1e-6 * upper[i];
    }
  }
  EACH (i, count) {
    means->at[0][i] = 1 / upper[i];
    means->at[1][i] = means->at[0][i] * sum[i] / means->b[i];
  }
}

// Rounding grows as ratio^−m, so this serves close to the ring.
INLINE void recur_upwards(size_t order, size_t count, Means *means) {
  double twice[BLOCK];
  EACH (i, count) twice[i] = 2 * means->a[i] / means->b[i];
  for (size_t m = 1; m < order; m++) {
    const double own = (double)m / ((double)m + 0.5), former = ((double)m - 0.5) / ((double)m + 0.5);
    EACH (i, count) means->at[m + 1][i] = own * twice[i] * means->at[m][i] - former * means->at[m - 1][i];
  }
}

// Miller's method, for the points far from the ring. It runs on the means over (b/a)^m, which need no division.
INLINE void recur_downwards(size_t order, size_t count, Means *means) {
  const double far = order < 8 ? 0.1 : 0.35;
  double scaled[MAX_RING_ORDER + 4][BLOCK], base[BLOCK], power[BLOCK];
  EACH (i, count) {
    base[i] = means->b[i] / means->a[i];
    scaled[order + 3][i] = means->ratio[i];
    scaled[order + 2][i] = base[i];
  }
  for (size_t m = order + 2; m > 0; m--) {
    const double own = 2 * (double)m / ((double)m - 0.5), next = ((double)m + 0.5) / ((double)m - 0.5);
    EACH (i, count) scaled[m - 1][i] = own * scaled[m][i] - next * base[i] * base[i] * scaled[m + 1][i];
  }
  EACH (i, count) power[i] = means->at[0][i] / scaled[0][i];
  for (size_t m = 1; m <= order; m++) {
    EACH (i, count) {
      power[i] *= base[i];
      const double downwards = power[i] * scaled[m][i], upwards = means->at[m][i];
      means->at[m][i] = means->ratio[i] > far ? upwards : downwards;
    }
  }
}

VECTORISED void ring_series(size_t order, double radius, size_t count, const RingPoints *points,
                            double series[][BLOCK]) {
  Means means;
  double farthest[BLOCK], nearest[BLOCK];
  cblock direction, turn;
  EACH (i, count) {
    const double x = points->x[i], y = points->y[i], z = points->z[i];
    const double rho = greater(sqrt(x * x + y * y), 1e-12 * radius);
    means.a[i] = rho * rho + radius * radius + z * z;
    means.b[i] = 2 * radius * rho;
    farthest[i] = sqrt(means.a[i] + means.b[i]);
    nearest[i] = greater(sqrt((rho - radius) * (rho - radius) + z * z), 1e-12 * radius);
    means.ratio[i] = means.b[i] / (means.a[i] + farthest[i] * nearest[i]);
    put(&direction, i, cx_scale(1 / rho, cx(x, y)));
    put(&turn, i, cx(2, 0));
  }
  first_means(count, farthest, nearest, &means);
  recur_upwards(order, count, &means);
  recur_downwards(order, count, &means);
  EACH (i, count) series[0][i] = means.at[0][i];
  for (size_t m = 1; m <= order; m++) {
    EACH (i, count) {
      put(&turn, i, cx_mul(get(&turn, i), get(&direction, i)));
      series[2 * m - 1][i] = means.at[m][i] * turn.re[i];
      series[2 * m][i] = means.at[m][i] * turn.im[i];
    }
  }
}
