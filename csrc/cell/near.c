// Around a ring the integral is exact, harmonic by harmonic. Along the yarn it has a logarithm at the nearest ring,
// which the substitution s = nearest + gap·sinh(u) spreads out.
#include "cell/near.h"
#include "host/blas.h"

#include <string.h>

enum { WAVES = 2 * MAX_ORDER + 3, OVERSAMPLING = 3 };
#define LEAST_GAP 1e-4 // of a radius
#define STRIDE 1.5     // in u, for one Gauss rule

// A current's x, y and z hold one harmonic more than its u and v.
static size_t waves_of(const Mesh *mesh) { return mesh->harmonics + 2; }
static double sample_angle(const Mesh *mesh, size_t k) { return angle_at(mesh, k) / OVERSAMPLING; }

Near near_of(Host *host, const Mesh *mesh) {
  const size_t around = mesh->around, samples = OVERSAMPLING * around;
  const Near near = {mesh, SCRATCH(host, double, waves_of(mesh) * around), SCRATCH(host, double, around *samples)};
  for (size_t k = 0; k < around; k++) {
    const double angle = angle_at(mesh, k);
    double values[WAVES];
    harmonics_at(mesh->order + 1, cos(angle), sin(angle), values);
    for (size_t wave = 0; wave < waves_of(mesh); wave++) near.waves[wave * around + k] = values[wave];
    for (size_t j = 0; j < samples; j++)
      for (size_t m = 0; m <= mesh->order + 1; m++)
        near.filter[k * samples + j] +=
            (m > 0 ? 2 : 1) * cos((double)m * (angle - sample_angle(mesh, j))) / (double)samples;
  }
  return near;
}

// From the panel's middle to the nearest point of the ring.
static double distance_to(const Panel *panel, const Ring *ring, double radius) {
  const Vec offset = vec_sub(panel->middle, ring->centre);
  const double z = vec_dot(offset, ring->along), across = vec_length(vec_step(offset, -z, ring->along)) - radius;
  return sqrt(across * across + z * z);
}

bool is_near(const Panel *panel, const Ring *ring, double radius) {
  return distance_to(panel, ring, radius) < 2.6 * panel->path->radius + 1.6 * panel->length;
}

// Whether the ring is of another yarn, and so close that the panel's field varies sharply around it.
static bool is_grazing(const Panel *panel, const Ring *ring, double radius) {
  const double off_axis = vec_length(vec_cross(vec_sub(ring->centre, panel->middle), panel->rings[1].along));
  return off_axis > panel->path->radius && distance_to(panel, ring, radius) < panel->reach + 0.6 * radius;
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
  double means[MAX_ORDER + 2] = {0};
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

// For each of the panel's rings, the Fourier series that stands for 1/r from a point.
static void panel_series(size_t order, const Panel *panel, Vec point, double series[NODES][WAVES]) {
  const double radius = panel->path->radius;
  const Vec offset = vec_sub(point, panel->middle);
  const double z = vec_dot(offset, panel->rings[1].along);
  const double across = sqrt(greater(0, vec_dot(offset, offset) - z * z)) - radius;
  if (sqrt(across * across + z * z) > 1.6 * panel->length + 0.2 * fabs(z)) {
    for (size_t node = 0; node < NODES; node++) ring_series(order, &panel->rings[node], radius, point, series[node]);
    return;
  }
  memset(series, 0, NODES * sizeof *series);
  double nearest = 0, gap = 0;
  find_nearest(panel, point, &nearest, &gap);
  add_side(order, panel, point, nearest, gap, 0, series);
  add_side(order, panel, point, nearest, gap, 1, series);
}

void near_rows(const Near *near, const Panel *panel, const Ring *ring, double radius, double *rows) {
  const Mesh *mesh = near->mesh;
  const bool grazing = is_grazing(panel, ring, radius);
  const size_t around = mesh->around, samples = grazing ? OVERSAMPLING * around : around;
  double sampled[OVERSAMPLING * MAX_AROUND][NODES][WAVES], filtered[MAX_AROUND][NODES][WAVES];
  for (size_t k = 0; k < samples; k++) {
    const Vec point =
        vec_step(ring->centre, radius, outward(ring, grazing ? sample_angle(mesh, k) : angle_at(mesh, k)));
    panel_series(mesh->order + 1, panel, point, grazing ? sampled[k] : filtered[k]);
  }
  for (size_t node = 0; node < NODES; node++) {
    if (grazing)
      blas_multiply(around, waves_of(mesh), samples, as_stored(near->filter, samples),
                    as_stored(sampled[0][node], NODES * WAVES), 0, filtered[0][node], NODES * WAVES);
    blas_multiply(around, around, waves_of(mesh), as_stored(filtered[0][node], NODES * WAVES),
                  as_stored(near->waves, around), 0, rows + node * around, NODES * around);
  }
}
