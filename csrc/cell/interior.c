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

// A net current counts as even within each panel, so that the yarns between contacts have just their resistance.
Square overlap_of(Host *host, const Mesh *mesh, size_t path) {
  const size_t first = mesh->first_panel[path], panels = mesh->first_panel[path + 1] - first;
  const size_t eddies = panels * mesh->harmonics, size = eddies + panels + 2 * mesh->geometry->contact_count;
  Square overlap = {size, SCRATCH(host, double, size *size)};
  Vectors currents = vectors_for(host, NODES * mesh->around);
  for (size_t number = first; number < first + panels; number++) {
    const Panel *panel = &mesh->panels[number];
    for (size_t point = 0; point < NODES * mesh->around; point++, currents.rows += 3) {
      const size_t node = point / mesh->around;
      const double angle = angle_at(mesh, point % mesh->around);
      const Motion motion = path_motion(panel->path, s_in(panel, NODE_PLACES[node]));
      const Surface at = surface_at(&panel->rings[node], motion, panel->path->radius, angle);
      const double scale = sqrt(weight_at(mesh, panel, node) / at.area);
      Local local;
      functions_at(mesh, number, NODE_PLACES[node], angle, &local);
      currents.count = local.count;
      for (size_t k = 0; k < local.count; k++) {
        size_t index = local.index[k];
        if (index < mesh->eddies) {
          index -= first * mesh->harmonics;
        } else if (index < feed_index(mesh, 0)) {
          index = eddies + index - axial_index(mesh, first);
          local.u[k] = k == local.count - panel->feed_count - 2 ? 1 / (2 * PI) : 0; // the middle one of the three
        } else {
          index = eddies + panels + index - feed_index(mesh, 0);
        }
        set_vector(&currents, k, index, vec_mix(scale * local.u[k], at.by_s, scale * local.v[k], at.by_angle));
      }
    }
    add_products(&currents, &overlap);
  }
  return overlap;
}

// The gradients, at x radii from the axis, of ψ·x^m and of the bubbles ψ·x^m·(1 − x²), which vanish on the surface.
static void add_gradients(const Mesh *mesh, size_t number, size_t point, double x, double thickness, size_t first,
                          size_t eddies, Vectors *gradients) {
  const Panel *panel = &mesh->panels[number];
  const size_t node = point / mesh->around;
  const double radius = panel->path->radius, angle = angle_at(mesh, point % mesh->around);
  const Motion motion = path_motion(panel->path, s_in(panel, NODE_PLACES[node]));
  const double stretch = surface_at(&panel->rings[node], motion, x * radius, angle).area / (x * radius);
  const double scale = sqrt(weight_at(mesh, panel, node) * stretch * x * thickness) * radius;
  const Splines b = splines_at(mesh, number, NODE_PLACES[node]);
  double waves[2 * MAX_ORDER + 1];
  harmonics_at(mesh->order, cos(angle), sin(angle), waves);
  for (size_t k = 0; k < 3 * mesh->harmonics; k++) {
    const size_t spline = k / mesh->harmonics, wave = k % mesh->harmonics;
    const size_t index = (b.panel[spline] - first) * mesh->harmonics + wave;
    const double m = (double)order_of(wave), power = scale * pow(x, m);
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
    for (size_t k = 0; k < (size_t)SHELLS * NODES; k++) {
      const double *edge = &SHELL_EDGES[k / NODES], thickness = edge[1] - edge[0];
      for (size_t point = 0; point < NODES * mesh->around; point++)
        add_gradients(mesh, number, point, edge[0] + thickness * NODE_PLACES[k % NODES],
                      thickness * NODE_WEIGHTS[k % NODES], first, eddies, &gradients);
      add_products(&gradients, &both);
    }
    host->show(host, 0);
  }
  double complex *matrix = SCRATCH(host, double complex, size *size);
  for (size_t k = 0; k < size * size; k++) matrix[k] = both.values[k];
  eliminate(host, size, eddies, matrix);
  for (size_t i = 0; i < eddies; i++)
    for (size_t j = 0; j < eddies; j++) both.values[i * eddies + j] = creal(matrix[i * size + j]);
  return (Square){eddies, both.values};
}
