// Around a ring the integral is exact, harmonic by harmonic. Along the yarn it has a logarithm at the nearest ring,
// which the substitution s = nearest + gap·sinh(u) spreads out.
#include "cell/near.h"

enum { WAVES = 2 * MAX_ORDER + 3 };
#define LEAST_GAP 1e-4 // of a radius
#define STRIDE 1.5     // in u, for one Gauss rule

bool is_near(const Panel *panel, Vec point) {
  const Vec offset = vec_sub(point, panel->middle);
  const double limit = 2.8 * panel->path->radius + 1.6 * panel->length;
  return vec_dot(offset, offset) < limit * limit;
}

// The mean of cos(mφ)/√(a − b·cos φ) for m up to `order`: toroidal functions. `least` is √(a − b), without
// cancellation.
static void ring_means(size_t order, double a, double b, double least, double *means) {
  double upper = sqrt(a + b), lower = least, sum = 0, weight = 1, half = 0;
  const double ratio = b / (a + upper * lower); // of one to the next, far up
  do {                                          // the arithmetic-geometric mean, DLMF 19.8.5 and 19.8.6
    half = 0.5 * (upper - lower);
    lower = sqrt(upper * lower);
    upper -= half;
    sum += weight * half * half;
    weight *= 2;
  } while (half > 1e-6 * upper);
  means[0] = 1 / upper;
  if (ratio > (order < 8 ? 0.1 : 0.35)) { // upwards, rounding grows as ratio^−m
    means[1] = means[0] * sum / b;
    const double twice = 2 * a / b;
    for (size_t m = 1; m < order; m++)
      means[m + 1] = ((double)m * twice * means[m] - ((double)m - 0.5) * means[m - 1]) * (1 / ((double)m + 0.5));
    return;
  }
  double step = ratio;
  for (size_t m = order + 2; m > 0; m--) {
    step = ((double)m - 0.5) * b / (2 * (double)m * a - ((double)m + 0.5) * b * step);
    if (m <= order) means[m] = step;
  }
  for (size_t m = 1; m <= order; m++) means[m] *= means[m - 1];
}

// The Fourier series of 1/r around a ring.
static void ring_series(size_t order, const Ring *ring, double radius, Vec point, double *series) {
  const Vec offset = vec_sub(point, ring->centre);
  const double x = vec_dot(offset, ring->first), y = vec_dot(offset, ring->second), z = vec_dot(offset, ring->along);
  const double rho = greater(sqrt(x * x + y * y), 1e-12 * radius);
  const double least = greater(sqrt((rho - radius) * (rho - radius) + z * z), 1e-12 * radius);
  double means[MAX_ORDER + 2];
  ring_means(order, rho * rho + radius * radius + z * z, 2 * radius * rho, least, means);
  harmonics_at(order, x / rho, y / rho, series);
  series[0] = means[0];
  for (size_t k = 1; k <= 2 * order; k++) series[k] *= 2 * means[order_of(k)];
}

// The polynomial that is 1 at `node` and 0 at the others.
INLINE double lagrange(size_t node, double place) {
  double product = 1;
  for (size_t k = 0; k < NODES; k++)
    if (k != node) product *= (place - NODE_PLACES[k]) / (NODE_PLACES[node] - NODE_PLACES[k]);
  return product;
}

// Where along the panel the nearest ring lies, and how far it is, both in lengths of the panel.
static void find_nearest(const Panel *panel, Vec point, double *place, double *gap) {
  const double radius = panel->path->radius;
  Ring ring = panel->rings[1];
  *place = NODE_PLACES[1];
  for (int pass = 0; pass < 24; pass++) {
    const double ahead = vec_dot(vec_sub(point, ring.centre), ring.along) / panel->length;
    const double next = greater(0, lesser(*place + 0.8 * ahead, 1));
    if (fabs(next - *place) * panel->length < 0.2 * LEAST_GAP * radius) break;
    *place = next;
    ring = path_ring(panel->path, s_in(panel, next));
  }
  const Vec offset = vec_sub(point, ring.centre);
  const double z = vec_dot(offset, ring.along), rho = vec_length(vec_step(offset, -z, ring.along));
  *gap = greater(sqrt((rho - radius) * (rho - radius) + z * z), LEAST_GAP * radius) / panel->length;
}

// Adds the stretch from `nearest` to the panel's end at `end`, 0 or 1.
static void add_side(size_t order, const Panel *panel, Vec point, double nearest, double gap, double end,
                     double series[NODES][WAVES]) {
  const double range = asinh((end - nearest) / gap), strides = ceil(fabs(range) / STRIDE + fabs(end - nearest) * 0.5);
  for (size_t k = 0; k < NODES * (size_t)strides; k++) {
    const size_t stride = k / NODES;
    const double grown = exp(range * ((double)stride + NODE_PLACES[k % NODES]) / strides);
    const double place = nearest + gap * 0.5 * (grown - 1 / grown);
    const double weight = NODE_WEIGHTS[k % NODES] * fabs(range) / strides * gap * 0.5 * (grown + 1 / grown);
    const Ring ring = path_ring(panel->path, s_in(panel, place));
    double here[WAVES];
    ring_series(order, &ring, panel->path->radius, point, here);
    for (size_t node = 0; node < NODES; node++) {
      const double share = weight * lagrange(node, place) / NODE_WEIGHTS[node];
      for (size_t wave = 0; wave <= 2 * order; wave++) series[node][wave] += share * here[wave];
    }
  }
}

void add_near(const Mesh *mesh, const Panel *panel, Vec point, const double *waves, double *row) {
  const size_t order = mesh->order + 1; // a current's x, y and z hold one harmonic more than its u and v
  const double radius = panel->path->radius;
  double series[NODES][WAVES] = {{0}};
  if (vec_length(vec_sub(point, panel->middle)) > radius + 1.6 * panel->length) {
    for (size_t node = 0; node < NODES; node++) ring_series(order, &panel->rings[node], radius, point, series[node]);
  } else {
    double nearest = 0, gap = 0;
    find_nearest(panel, point, &nearest, &gap);
    add_side(order, panel, point, nearest, gap, 0, series);
    add_side(order, panel, point, nearest, gap, 1, series);
  }
  for (size_t node = 0; node < NODES; node++)
    for (size_t wave = 0; wave <= 2 * order; wave++)
      EACH (k, mesh->around) row[node * mesh->around + k] += series[node][wave] * waves[wave * mesh->around + k];
}
