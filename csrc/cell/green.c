// Ewald's split, equation (6): erfc(r/width)/r is summed here over the nearby images, and the rest in long_range.c.
#include "cell/green.h"

#include <string.h>

#define WIDTH 0.29 // of the root of the cell's area, which balances the two sums' work

// Chebyshev's series, with each of its polynomials written out in powers.
static void fit_smooth(Green *green) {
  double older[GREEN_TERMS + 1] = {0}, polynomial[GREEN_TERMS + 1] = {1};
  for (size_t n = 0; n < GREEN_TERMS; n++) {
    const double twice = n > 0 ? 2 : 1;
    double coefficient = 0, newer[GREEN_TERMS + 1] = {0};
    for (size_t k = 0; k < GREEN_TERMS; k++) {
      const double angle = PI * ((double)k + 0.5) / GREEN_TERMS, r = EWALD_RANGE * cos(angle / 2);
      coefficient += twice / GREEN_TERMS * erf(r) / (r * green->width) * cos((double)n * angle);
    }
    for (size_t power = 0; power <= n; power++) {
      green->smooth[power] += coefficient * polynomial[power];
      newer[power + 1] += twice * polynomial[power];
      newer[power] -= older[power];
    }
    memcpy(older, polynomial, sizeof older);
    memcpy(polynomial, newer, sizeof newer);
  }
}

Green green_of(Host *host, const Mesh *mesh, const Samples *samples) {
  const Geometry *g = mesh->geometry;
  Green green = {.mesh = mesh,
                 .samples = samples,
                 .near = near_of(host, mesh),
                 .width = greater(WIDTH * sqrt(g->lattice.area), (g->top - g->bottom) / 4)};
  fit_smooth(&green);
  green.long_range = long_range_of(host, mesh, samples, green.width);
  return green;
}

size_t green_work(const Green *green) { return green->long_range.rank * green->long_range.points; }

// Estrin's scheme, whose steps do not wait for each other as Horner's do.
INLINE double quartet(const double *c, double t, double t2) { return (c[0] + c[1] * t) + (c[2] + c[3] * t) * t2; }
INLINE double polynomial_at(const double c[GREEN_TERMS], double t) {
  const double t2 = t * t, t4 = t2 * t2;
  return (quartet(c, t, t2) + quartet(c + 4, t, t2) * t4) +
         (quartet(c + 8, t, t2) + quartet(c + 12, t, t2) * t4) * (t4 * t4);
}

// The share of 1/r that is left to Gauss's rule, between two points, is the sum of one figure for each.
typedef struct {
  double first[MAX_POINTS_IN_PANEL], second[MAX_POINTS_IN_PANEL];
} Direct;

// Adds the short-range part from one image of the second panel. Points beyond `range` of its middle get none.
VECTORISED static void add_short_range(const Green *green, size_t first, size_t second, Vec shift, double range,
                                       const Direct *direct, double *block) {
  const Samples *to = &green->samples[first], *from = &green->samples[second];
  const double *x = from->x, *y = from->y, *z = from->z;
  const size_t points = points_in_panel(green->mesh);
  const double end = pow(EWALD_RANGE * green->width, 2), scale = 2 / end;
  double c[GREEN_TERMS]; // a copy, which `block` cannot overlap
  memcpy(c, green->smooth, sizeof c);
  for (size_t i = 0; i < points; i++) {
    const Vec point = vec_sub((Vec){to->x[i], to->y[i], to->z[i]}, shift);
    const Vec to_middle = vec_sub(point, green->mesh->panels[second].middle);
    if (vec_dot(to_middle, to_middle) > range * range) continue;
    double *row = block + i * points;
    const double own_share = direct->first[i];
    EACH (k, points) {
      const Vec offset = {x[k] - point.x, y[k] - point.y, z[k] - point.z};
      const double squared = greater(vec_dot(offset, offset), 1e-30 * end), inverse = 1 / sqrt(squared);
      const double smooth = polynomial_at(c, lesser(squared, end) * scale - 1);
      row[k] += (own_share + direct->second[k]) * inverse - (squared < end ? smooth : inverse);
    }
  }
}

// Adds half of the integral over `source` from each ring of `tested` that is near it, and sets the other rings' share
// of 1/r. `by_ring` and `by_source` are the block's strides. Returns whether any is near.
static bool add_near_rings(const Green *green, const Panel *tested, Vec shift, const Panel *source, double *direct,
                           double *block, size_t by_ring, size_t by_source) {
  const size_t around = green->mesh->around, points = points_in_panel(green->mesh);
  bool any = false;
  for (size_t node = 0; node < NODES; node++) {
    Ring ring = tested->rings[node];
    ring.centre = vec_add(ring.centre, shift);
    const bool near = is_near(source, &ring, tested->path->radius);
    for (size_t k = 0; k < around; k++) direct[node * around + k] = near ? 0 : 0.5;
    if (!near) continue;
    any = true;
    double rows[MAX_AROUND * MAX_POINTS_IN_PANEL];
    near_rows(&green->near, source, &ring, tested->path->radius, rows);
    for (size_t i = 0; i < around; i++)
      for (size_t j = 0; j < points; j++)
        block[(node * around + i) * by_ring + j * by_source] += 0.5 * rows[i * points + j];
  }
  return any;
}

// Near panels are integrated both ways round. The errors of Gauss's rule at a panel's ends then cancel its neighbours'.
void green_block(const Green *green, size_t first, size_t second, double *block, double *work) {
  const Panel *a = &green->mesh->panels[first], *b = &green->mesh->panels[second];
  const size_t points = points_in_panel(green->mesh);
  long_range_block(&green->long_range, first, second, block, work);
  const double range = EWALD_RANGE * green->width + b->reach;
  const double farthest = greater(EWALD_RANGE * green->width, 2 * greater(a->reach, b->reach)) + a->reach + b->reach;
  Images images = images_within(&green->mesh->geometry->lattice, vec_sub(b->middle, a->middle), farthest);
  while (next_image(&images)) {
    Direct direct;
    const bool a_is_near = add_near_rings(green, a, vec_scale(-1, images.shift), b, direct.first, block, points, 1);
    const bool b_is_near = add_near_rings(green, b, images.shift, a, direct.second, block, 1, points);
    add_short_range(green, first, second, images.shift, a_is_near || b_is_near ? INFINITY : range, &direct, block);
  }
}
