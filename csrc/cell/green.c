// Ewald's split: erfc(r/width)/r is summed over the nearby images, and the rest over the lattice's plane waves. The
// rest is smooth, so that it is interpolated in z and becomes a product of two thin matrices.
#include "cell/green.h"
#include "host/blas.h"

#include <string.h>

#define RANGE 3.6 // widths at which both sums end: erfc is 4e-7 there
#define WIDTH 0.4 // of the root of the cell's area, which balances the two sums' work
enum { MAX_LEVELS = 24 };

static double chebyshev_node(size_t k, size_t count) { return cos(PI * ((double)k + 0.5) / (double)count); }

static void fit_smooth(Green *green) {
  for (size_t k = 0; k < GREEN_TERMS; k++) {
    const double node = chebyshev_node(k, GREEN_TERMS), r = RANGE * sqrt(0.5 * (node + 1));
    for (size_t n = 0; n < GREEN_TERMS; n++)
      green->smooth[n] += (n > 0 ? 2.0 : 1.0) / GREEN_TERMS * erf(r) / (r * green->width) * cos((double)n * acos(node));
  }
}

// The long-range part's harmonic of wavenumber k at height z, times the area. It counts both k and −k.
static double harmonic(double k, double z, double width) {
  if (k == 0) return -2 * PI * (z * erf(z / width) + width / sqrt(PI) * exp(-z * z / (width * width)));
  return 2 * PI / k * (exp(k * z) * erfc(k * width / 2 + z / width) + exp(-k * z) * erfc(k * width / 2 - z / width));
}

typedef struct {
  size_t count;
  double z[MAX_LEVELS];
  double *shares; // of each level in each point
} Levels;

static Levels levels_of(Host *host, const Green *green) {
  const Geometry *g = green->mesh->geometry;
  const double depth = g->top - g->bottom;
  Levels levels = {.count = (size_t)(6 + 4 * depth / green->width)};
  for (size_t k = 0; k < levels.count; k++)
    levels.z[k] = g->bottom + 0.5 * depth * (1 + chebyshev_node(k, levels.count));
  levels.shares = SCRATCH(host, double, green->points *levels.count);
  for (size_t point = 0; point < green->points; point++) {
    for (size_t k = 0; k < levels.count; k++) {
      double share = 1;
      for (size_t other = 0; other < levels.count; other++)
        if (other != k) share *= (green->z[point] - levels.z[other]) / (levels.z[k] - levels.z[other]);
      levels.shares[point * levels.count + k] = share;
    }
  }
  return levels;
}

// Fills the columns of one plane wave, and returns the first that is left.
static size_t add_wave(Green *green, const Levels *levels, Vec wave, size_t column) {
  const size_t count = levels->count, phases = vec_length(wave) > 0 ? 2 : 1;
  double coupling[MAX_LEVELS][MAX_LEVELS];
  for (size_t i = 0; i < count; i++)
    for (size_t j = 0; j < count; j++)
      coupling[i][j] =
          harmonic(vec_length(wave), levels->z[i] - levels->z[j], green->width) / green->mesh->geometry->lattice.area;
  for (size_t point = 0; point < green->points; point++) {
    const double angle = wave.x * green->x[point] + wave.y * green->y[point], phasor[2] = {cos(angle), sin(angle)};
    const double *shares = &levels->shares[point * count];
    for (size_t i = 0; i < count; i++) {
      double coupled = 0;
      for (size_t j = 0; j < count; j++) coupled += coupling[i][j] * shares[j];
      for (size_t phase = 0; phase < phases; phase++) {
        green->left[point * green->rank + column + phase * count + i] = coupled * phasor[phase];
        green->right[point * green->rank + column + phase * count + i] = shares[i] * phasor[phase];
      }
    }
  }
  return column + phases * count;
}

static void factor_long_range(Host *host, Green *green) {
  const Vec *dual = green->mesh->geometry->lattice.dual;
  const Lattice reciprocal = lattice_of(vec_scale(2 * PI, dual[0]), vec_scale(2 * PI, dual[1]));
  const Levels levels = levels_of(host, green);
  const Images all = images_within(&reciprocal, (Vec){0, 0, 0}, 2 * RANGE / green->width);
  for (Images waves = all; next_image(&waves);) green->rank += levels.count;
  green->left = SCRATCH(host, double, green->points * green->rank);
  green->right = SCRATCH(host, double, green->points * green->rank);
  // The waves come in the order −k, …, 0, …, k, so the first half of them fills the columns.
  size_t column = 0;
  for (Images waves = all; column < green->rank && next_image(&waves);)
    column = add_wave(green, &levels, waves.shift, column);
}

Green green_of(Host *host, const Mesh *mesh) {
  const Geometry *g = mesh->geometry;
  Green green = {.mesh = mesh,
                 .near = near_of(host, mesh),
                 .points = mesh->panel_count * NODES * mesh->around,
                 .width = greater(WIDTH * sqrt(g->lattice.area), (g->top - g->bottom) / 4)};
  green.x = SCRATCH(host, double, green.points);
  green.y = SCRATCH(host, double, green.points);
  green.z = SCRATCH(host, double, green.points);
  for (size_t k = 0; k < green.points; k++) {
    const Panel *panel = &mesh->panels[k / (NODES * mesh->around)];
    const Ring *ring = &panel->rings[k / mesh->around % NODES];
    const Vec point = vec_step(ring->centre, panel->path->radius, outward(ring, angle_at(mesh, k % mesh->around)));
    green.x[k] = point.x;
    green.y[k] = point.y;
    green.z[k] = point.z;
  }
  fit_smooth(&green);
  factor_long_range(host, &green);
  return green;
}

// Adds the short-range part from `count` points. It leaves out 1/r itself if `direct` is 0, and not if it is 1.
VECTORISED static void add_short_range(const Green *green, size_t first, size_t count, Vec point, double direct,
                                       double *row) {
  const double *x = green->x + first, *y = green->y + first, *z = green->z + first;
  double c[GREEN_TERMS]; // a copy, which `row` cannot overlap
  memcpy(c, green->smooth, sizeof c);
  const double end = RANGE * RANGE * green->width * green->width, scale = 2 / end;
  EACH (k, count) {
    const Vec offset = {x[k] - point.x, y[k] - point.y, z[k] - point.z};
    const double squared = greater(vec_dot(offset, offset), 1e-30 * end), t = lesser(squared, end) * scale - 1;
    double next = 0, after = 0; // Clenshaw's recurrence
#pragma GCC unroll 32
    for (size_t n = GREEN_TERMS - 1; n > 0; n--) {
      const double here = 2 * t * next + (c[n] - after);
      after = next;
      next = here;
    }
    const double inverse = 1 / sqrt(squared);
    row[k] += direct * inverse - (squared < end ? t * next + c[0] - after : inverse);
  }
}

void green_rows(const Green *green, size_t number, double *rows) {
  const Mesh *mesh = green->mesh;
  const Panel *panel = &mesh->panels[number];
  const size_t size = NODES * mesh->around, first = number * size;
  blas_multiply(size, green->points, green->rank, as_stored(green->left + first * green->rank, green->rank),
                as_transposed(green->right, green->rank), 0, rows, green->points);
  for (size_t other = 0; other < mesh->panel_count; other++) {
    const Panel *source = &mesh->panels[other];
    const double range = greater(RANGE * green->width, 2 * source->reach) + source->reach;
    Images images =
        images_within(&mesh->geometry->lattice, vec_sub(source->middle, panel->middle), range + panel->reach);
    while (next_image(&images)) {
      for (size_t node = 0; node < NODES; node++) {
        Ring ring = panel->rings[node];
        ring.centre = vec_sub(ring.centre, images.shift);
        const bool near = is_near(source, &ring, panel->path->radius);
        double *block = rows + node * mesh->around * green->points + other * size;
        if (near) add_near(&green->near, source, &ring, panel->path->radius, block, green->points);
        for (size_t k = 0; k < mesh->around; k++) {
          const size_t at = first + node * mesh->around + k;
          const Vec point = vec_sub((Vec){green->x[at], green->y[at], green->z[at]}, images.shift);
          if (near || vec_length(vec_sub(point, source->middle)) < range)
            add_short_range(green, other * size, size, point, near ? 0 : 1, block + k * green->points);
        }
      }
    }
  }
}
