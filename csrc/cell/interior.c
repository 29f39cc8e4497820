#include "cell/interior.h"

#include "cell/eliminate.h"
#include "host/blas.h"

#include <string.h>

enum { SHELLS = 3, MOST_TRIALS = 6 * (2 * MAX_ORDER + 1) };
static const double SHELL_EDGES[SHELLS + 1] = {0, 0.5, 0.8, 1}; // in radii, for Gauss's rule

// Vectors at the points of a panel, whose dot products are summed into a matrix.
typedef struct {
  size_t count, rows, index[MOST_TRIALS];
  double *values, *products;
} Vectors;

static Vectors vectors_for(Host *host, size_t points) {
  return (Vectors){.values = SCRATCH(host, double, 3 * points * MOST_TRIALS),
                   .products = SCRATCH(host, double, (size_t)MOST_TRIALS *MOST_TRIALS)};
}

static void set_vector(Vectors *v, size_t column, size_t index, Vec value) {
  v->index[column] = index;
  v->values[v->rows * v->count + column] = value.x;
  v->values[(v->rows + 1) * v->count + column] = value.y;
  v->values[(v->rows + 2) * v->count + column] = value.z;
}

static void add_products(Vectors *v, Square *matrix) {
  const size_t count = v->count;
  blas_multiply(count, count, v->rows, as_transposed(v->values, count), as_stored(v->values, count), 0, v->products,
                count);
  for (size_t i = 0; i < v->count; i++)
    for (size_t j = 0; j < v->count; j++)
      matrix->values[v->index[i] * matrix->size + v->index[j]] += v->products[i * v->count + j];
  v->rows = 0;
}

// Equation (5). A net current counts as even within each panel, so that the yarns between contacts have just their
// resistance: its three splines there add up to 1, and all stand for the panel's own.
Square overlap_of(Host *host, const Mesh *mesh, const Samples *samples, size_t path) {
  const size_t first = mesh->first_panel[path], panels = mesh->first_panel[path + 1] - first;
  const size_t eddies = panels * mesh->harmonics, size = eddies + panels + 2 * mesh->geometry->contact_count;
  const size_t points = points_in_panel(mesh), most = 3 * mesh->harmonics + 2 + MAX_FEEDS;
  Square overlap = {size, SCRATCH(host, double, size *size)};
  double *densities = SCRATCH(host, double, 3 * most * points), *products = SCRATCH(host, double, most *most);
  for (size_t panel = 0; panel < panels; panel++) {
    const Samples *at = &samples[first + panel];
    const size_t count = at->count[CURRENTS];
    size_t rows[MAX_LOCAL];
    for (size_t k = 0; k < count; k++) {
      const size_t index = at->index[CURRENTS][k];
      if (index < mesh->eddies)
        rows[k] = index - first * mesh->harmonics;
      else
        rows[k] = eddies + (index < feed_index(mesh, 0) ? panel : panels + index - feed_index(mesh, 0));
    }
    double inverse_area[MAX_POINTS_IN_PANEL];
    EACH (i, points) inverse_area[i] = 1 / at->area[i];
    for (size_t k = 0; k < 3 * count; k++)
      EACH (i, points) densities[k * points + i] = at->values[CURRENTS][k * points + i] * inverse_area[i];
    blas_multiply(count, count, 3 * points, as_stored(densities, 3 * points),
                  as_transposed(at->values[CURRENTS], 3 * points), 0, products, count);
    for (size_t i = 0; i < count; i++)
      for (size_t j = 0; j < count; j++) overlap.values[rows[i] * size + rows[j]] += products[i * count + j];
  }
  return overlap;
}

// The gradients, at x radii from the axis, of ψ·x^m and of the bubbles ψ·x^m·(1 − x²), which vanish on the surface.
static void add_gradients(const Mesh *mesh, size_t number, size_t point, Motion motion, double x, double thickness,
                          size_t first, size_t eddies, Vectors *gradients) {
  const Panel *panel = &mesh->panels[number];
  const size_t node = point / mesh->around;
  const double radius = panel->path->radius, angle = angle_at(mesh, point % mesh->around);
  const double stretch = surface_at(&panel->rings[node], motion, x * radius, angle).area / (x * radius);
  const double scale = sqrt(weight_at(mesh, panel, node) * stretch * x * thickness) * radius;
  const Splines b = splines_at(mesh, number, NODE_PLACES[node]);
  double waves[2 * MAX_ORDER + 1], powers[MAX_ORDER + 1] = {scale};
  for (size_t m = 1; m <= mesh->order; m++) powers[m] = x * powers[m - 1];
  harmonics_at(mesh->order, cos(angle), sin(angle), waves);
  for (size_t k = 0; k < 3 * mesh->harmonics; k++) {
    const size_t spline = k / mesh->harmonics, wave = k % mesh->harmonics;
    const size_t index = (b.panel[spline] - first) * mesh->harmonics + wave;
    const double m = (double)order_of(wave), power = powers[order_of(wave)];
    const double turned = wave == 0 ? 0 : wave % 2 ? -m * waves[wave + 1] : m * waves[wave - 1];
    const double psi = b.value[spline] * waves[wave], by_angle = b.value[spline] * turned;
    const Vec gradient = vec_scale(power, (Vec){m * psi / (x * radius), by_angle / (x * radius),
                                                (b.slope[spline] * waves[wave] - motion.twist * by_angle) / stretch});
    const Vec solenoid = {0, 0, spline > 0 ? -scale * b.hat[spline - 1] / stretch : 0};
    set_vector(gradients, 2 * k, index, wave == 0 ? solenoid : gradient);
    set_vector(gradients, 2 * k + 1, eddies + index,
               vec_add(vec_scale(1 - x * x, gradient), (Vec){-2 * x * power * psi / radius, 0, 0}));
  }
  gradients->rows += 3;
}

// By Ritz's method: the bubbles take the values that make the energy least.
Square energy_of(Host *host, const Mesh *mesh, size_t path) {
  const size_t first = mesh->first_panel[path], panels = mesh->first_panel[path + 1] - first;
  const size_t eddies = panels * mesh->harmonics, size = 2 * eddies;
  Square both = {size, SCRATCH(host, double, size *size)};
  Vectors gradients = vectors_for(host, NODES * mesh->around);
  gradients.count = 6 * mesh->harmonics;
  for (size_t number = first; number < first + panels; number++) {
    const Panel *panel = &mesh->panels[number];
    Motion motions[NODES];
    for (size_t node = 0; node < NODES; node++)
      motions[node] = path_motion(panel->path, s_in(panel, NODE_PLACES[node]));
    for (size_t k = 0; k < (size_t)SHELLS * NODES; k++) {
      const double *edge = &SHELL_EDGES[k / NODES], thickness = edge[1] - edge[0];
      for (size_t point = 0; point < NODES * mesh->around; point++)
        add_gradients(mesh, number, point, motions[point / mesh->around], edge[0] + thickness * NODE_PLACES[k % NODES],
                      thickness * NODE_WEIGHTS[k % NODES], first, eddies, &gradients);
      add_products(&gradients, &both);
    }
    host->show(host, 0);
  }
  eliminate_banded(host, size, eddies, both.values);
  return both;
}
