// Around a ring the integral is exact, harmonic by harmonic. Along the yarn it has a logarithm at the nearest ring,
// which the substitution s = nearest + gap·sinh(u) spreads out.
#include "cell/near.h"

#include "cell/rings.h"
#include "host/blas.h"

#include <string.h>

enum { OVERSAMPLING = 3, MAX_SAMPLES = OVERSAMPLING * MAX_AROUND, TERMS = 9 };
#define LEAST_GAP 1e-4 // of a radius
#define STRIDE 1.5     // in u, for one Gauss rule

// A point's coordinates in the frame of the ring at any place along a panel. Each is the polynomial in place − 1/2
//   Σ (at[axis][power][0..2]·(point − middle) + at[axis][power][3])·(place − 1/2)^power.
struct Frames {
  double at[3][TERMS][4];
};

// Turns values at `places` into the coefficients of the polynomial through them, by Newton's divided differences.
static void interpolate(const double places[TERMS], double values[TERMS][4]) {
  for (size_t part = 0; part < 4; part++) {
    for (size_t depth = 1; depth < TERMS; depth++)
      for (size_t k = TERMS - 1; k >= depth; k--)
        values[k][part] = (values[k][part] - values[k - 1][part]) / (places[k] - places[k - depth]);
    for (size_t depth = TERMS - 1; depth-- > 0;)
      for (size_t k = depth; k + 1 < TERMS; k++) values[k][part] -= (places[depth] - 0.5) * values[k + 1][part];
  }
}

// They are exact at the panel's own rings, whose points then lie on the surface that is integrated.
static void fit_frames(const Panel *panel, Frames *frames) {
  const double *gauss = NODE_PLACES, places[TERMS] = {0, gauss[0], 0.19, gauss[1], 0.5, gauss[2], 0.81, gauss[3], 1};
  for (size_t k = 0; k < TERMS; k++) {
    const Ring ring = path_ring(panel->path, s_in(panel, places[k]));
    const Vec axes[3] = {ring.first, ring.second, ring.along}, offset = vec_sub(panel->middle, ring.centre);
    for (size_t axis = 0; axis < 3; axis++) {
      const double parts[4] = {axes[axis].x, axes[axis].y, axes[axis].z, vec_dot(axes[axis], offset)};
      memcpy(frames->at[axis][k], parts, sizeof parts);
    }
  }
  for (size_t axis = 0; axis < 3; axis++) interpolate(places, frames->at[axis]);
}

INLINE double coordinate(const Frames *frames, size_t axis, Vec offset, double place) {
  double sum = 0;
#pragma GCC unroll 16
  for (size_t power = TERMS; power > 0; power--) {
    const double *c = frames->at[axis][power - 1];
    sum = sum * (place - 0.5) + (c[3] + c[0] * offset.x + c[1] * offset.y + c[2] * offset.z);
  }
  return sum;
}

static size_t waves_of(const Mesh *mesh) { return mesh->harmonics + 2; }

Near near_of(Host *host, const Mesh *mesh) {
  const size_t around = mesh->around, samples = OVERSAMPLING * around;
  const Near near = {mesh, SCRATCH(host, Frames, mesh->panel_count), ring_waves(host, mesh, mesh->order + 1),
                     SCRATCH(host, cplx, samples), SCRATCH(host, double, around *samples)};
  for (size_t k = 0; k < mesh->panel_count; k++) fit_frames(&mesh->panels[k], &near.frames[k]);
  for (size_t j = 0; j < samples; j++) {
    const double angle = angle_at(mesh, j) / OVERSAMPLING;
    double values[MAX_RING_WAVES];
    near.samples[j] = cx(cos(angle), sin(angle));
    harmonics_at(mesh->order + 1, cos(angle), sin(angle), values);
    for (size_t k = 0; k < around; k++)
      for (size_t wave = 0; wave < waves_of(mesh); wave++)
        near.filter[k * samples + j] +=
            (wave > 0 ? 2 : 1) * values[wave] * near.waves[wave * around + k] / (double)samples;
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

// The points of the ring that are integrated from, and what is found for each.
typedef struct {
  const Mesh *mesh;
  const Panel *panel;
  const Frames *frames;
  size_t count;
  double x[MAX_SAMPLES], y[MAX_SAMPLES], z[MAX_SAMPLES]; // from the panel's middle
  double nearest[MAX_SAMPLES], gap[MAX_SAMPLES];         // in lengths of the panel
  double series[MAX_SAMPLES * NODES * MAX_AROUND];       // count × around × NODES: each wave at each ring
} Observers;

// Places of quadrature along the panel, nearest + gap·sinh(u), that wait to be worked out together.
typedef struct {
  size_t count, observer[BLOCK];
  double x[BLOCK], y[BLOCK], z[BLOCK], nearest[BLOCK], gap[BLOCK], u[BLOCK], weight[BLOCK];
} Queue;

// Where along the panel the nearest ring lies, and how far it is.
VECTORISED static void find_nearest(Observers *o) {
  const Frames frames = *o->frames;
  const double radius = o->panel->path->radius, per_length = 1 / o->panel->length;
  const double settled = 0.2 * LEAST_GAP * radius * per_length;
  const size_t count = o->count;
  EACH (i, count) o->nearest[i] = 0.5;
  for (size_t pass = 0, moving = count; pass < 24 && moving > 0; pass++) {
    moving = 0;
    EACH (i, count) {
      const double ahead = coordinate(&frames, 2, (Vec){o->x[i], o->y[i], o->z[i]}, o->nearest[i]) * per_length;
      const double next = greater(0, lesser(o->nearest[i] + 0.8 * ahead, 1));
      moving += fabs(next - o->nearest[i]) > settled;
      o->nearest[i] = next;
    }
  }
  EACH (i, count) {
    const Vec offset = {o->x[i], o->y[i], o->z[i]};
    const double x = coordinate(&frames, 0, offset, o->nearest[i]), y = coordinate(&frames, 1, offset, o->nearest[i]);
    const double z = coordinate(&frames, 2, offset, o->nearest[i]), across = sqrt(x * x + y * y) - radius;
    o->gap[i] = greater(sqrt(across * across + z * z), LEAST_GAP * radius) * per_length;
  }
}

// Adds each place's series to those of the panel's rings, by the polynomial that is 1 at one and 0 at the others.
VECTORISED static void work_off(Queue *queue, Observers *o) {
  const Frames frames = *o->frames;
  const size_t count = queue->count, around = o->mesh->around, waves = waves_of(o->mesh);
  if (count == 0) return;
  double places[BLOCK], shares[NODES][BLOCK], series[MAX_RING_WAVES][BLOCK];
  RingPoints points;
  EACH (i, count) {
    const double grown = exp(queue->u[i]), shrunk = 1 / grown;
    places[i] = queue->nearest[i] + queue->gap[i] * 0.5 * (grown - shrunk);
    queue->weight[i] *= queue->gap[i] * 0.5 * (grown + shrunk);
  }
  EACH (i, count) {
    const Vec offset = {queue->x[i], queue->y[i], queue->z[i]};
    points.x[i] = coordinate(&frames, 0, offset, places[i]);
    points.y[i] = coordinate(&frames, 1, offset, places[i]);
    points.z[i] = coordinate(&frames, 2, offset, places[i]);
  }
  for (size_t node = 0; node < NODES; node++) {
    const double own = NODE_PLACES[node], a = NODE_PLACES[(node + 1) % NODES], b = NODE_PLACES[(node + 2) % NODES];
    const double c = NODE_PLACES[(node + 3) % NODES];
    const double scale = 1 / (NODE_WEIGHTS[node] * (own - a) * (own - b) * (own - c));
    EACH (i, count) shares[node][i] = queue->weight[i] * scale * (places[i] - a) * (places[i] - b) * (places[i] - c);
  }
  ring_series(o->mesh->order + 1, o->panel->path->radius, count, &points, series);
  for (size_t i = 0; i < count; i += NODES) { // the places of one Gauss rule have one observer
    double *sums = o->series + queue->observer[i] * NODES * around, by_node[NODES][NODES];
    for (size_t k = 0; k < NODES; k++)
      EACH (node, NODES) by_node[k][node] = shares[node][i + k];
    for (size_t wave = 0; wave < waves; wave++) {
      const double *terms = &series[wave][i];
#pragma omp simd
      for (size_t node = 0; node < NODES; node++)
        sums[wave * NODES + node] += terms[0] * by_node[0][node] + terms[1] * by_node[1][node] +
                                     terms[2] * by_node[2][node] + terms[3] * by_node[3][node];
    }
  }
  queue->count = 0;
}

// One Gauss rule: over `span` of u from `start`, or over the whole panel, at its own rings, if `span` is 0.
INLINE void add_rule(Queue *queue, Observers *o, size_t observer, double start, double span) {
  const size_t first = queue->count;
  const double x = o->x[observer], y = o->y[observer], z = o->z[observer];
  const double nearest = o->nearest[observer], gap = o->gap[observer];
  queue->observer[first] = observer;
  EACH (k, NODES) {
    queue->x[first + k] = x;
    queue->y[first + k] = y;
    queue->z[first + k] = z;
    queue->u[first + k] = start + span * NODE_PLACES[k];
    queue->nearest[first + k] = span == 0 ? NODE_PLACES[k] : nearest;
    queue->gap[first + k] = span == 0 ? 1 : gap;
    queue->weight[first + k] = NODE_WEIGHTS[k] * (span == 0 ? 1 : fabs(span));
  }
  queue->count += NODES;
  if (queue->count == BLOCK) work_off(queue, o);
}

// Whether 1/r from the point is smooth enough along the panel for its own rings.
INLINE bool is_clear(const Panel *panel, Vec offset) {
  const double z = vec_dot(offset, panel->rings[1].along);
  const double across = sqrt(greater(0, vec_dot(offset, offset) - z * z)) - panel->path->radius;
  return sqrt(across * across + z * z) > 1.6 * panel->length + 0.2 * fabs(z);
}

VECTORISED static void integrate(Observers *o) {
  bool clear[MAX_SAMPLES] = {false}, all_clear = true;
  for (size_t i = 0; i < o->count; i++) {
    clear[i] = is_clear(o->panel, (Vec){o->x[i], o->y[i], o->z[i]});
    all_clear = all_clear && clear[i];
    o->nearest[i] = o->gap[i] = 0;
  }
  if (!all_clear) find_nearest(o);
  memset(o->series, 0, o->count * NODES * o->mesh->around * sizeof *o->series);
  Queue queue;
  queue.count = 0;
  for (size_t i = 0; i < o->count; i++) {
    if (clear[i]) add_rule(&queue, o, i, 0, 0);
    for (size_t end = 0; !clear[i] && end < 2; end++) {
      const double length = (double)end - o->nearest[i], range = length == 0 ? 0 : asinh(length / o->gap[i]);
      const double strides = ceil(fabs(range) / STRIDE + fabs(length) * 0.5);
      for (size_t k = 0; k < (size_t)strides; k++) add_rule(&queue, o, i, range * (double)k / strides, range / strides);
    }
  }
  work_off(&queue, o);
}

// From the Fourier series at each of the panel's rings to the values at its points.
static void sum_series(const Near *near, const double *series, double *rows) {
  const size_t around = near->mesh->around, waves = waves_of(near->mesh);
  double by_ring[MAX_AROUND * NODES * MAX_RING_WAVES];
  for (size_t i = 0; i < around; i++)
    for (size_t wave = 0; wave < waves; wave++)
      for (size_t node = 0; node < NODES; node++)
        by_ring[(i * NODES + node) * waves + wave] = series[(i * around + wave) * NODES + node];
  blas_multiply(around * NODES, around, waves, as_stored(by_ring, waves), as_stored(near->waves, around), 0, rows,
                around);
}

void near_rows(const Near *near, const Panel *panel, const Ring *ring, double radius, double *rows) {
  const Mesh *mesh = near->mesh;
  const bool grazing = is_grazing(panel, ring, radius);
  const size_t around = mesh->around, width = NODES * around;
  Observers o;
  o.mesh = mesh;
  o.panel = panel;
  o.frames = &near->frames[panel - mesh->panels];
  o.count = grazing ? OVERSAMPLING * around : around;
  for (size_t k = 0; k < o.count; k++) {
    const cplx direction = near->samples[grazing ? k : OVERSAMPLING * k + OVERSAMPLING / 2];
    const Vec out = vec_mix(direction.re, ring->first, direction.im, ring->second);
    const Vec offset = vec_step(vec_sub(ring->centre, panel->middle), radius, out);
    o.x[k] = offset.x;
    o.y[k] = offset.y;
    o.z[k] = offset.z;
  }
  integrate(&o);
  if (grazing) {
    blas_multiply(around, width, o.count, as_stored(near->filter, o.count), as_stored(o.series, width), 0, rows, width);
    memcpy(o.series, rows, around * width * sizeof *rows);
  }
  sum_series(near, o.series, rows);
}
