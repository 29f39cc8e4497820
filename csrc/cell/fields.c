// Galerkin's matrices Fᵀ·kernel·F, where F holds the functions' values at the points, times the points' weights.
#include "cell/fields.h"

#include "cell/green.h"
#include "host/blas.h"
#include "numeric/blocks.h"

#include <string.h>

enum { BATCH = 4 };  // panels between two reports of progress
enum { CHARGE = 3 }; // after the currents' x, y and z

// One panel's functions.
typedef struct {
  size_t count[CHARGE + 1], index[CHARGE + 1][MAX_LOCAL];
  double *values[CHARGE + 1]; // points × count
} Sampled;

// One panel's rows of both matrices, and the room to work them out.
typedef struct {
  double *kernel, *tested, *inductance, *elastance;
} Strip;

typedef struct {
  const Mesh *mesh;
  Green green;
  Sampled *sampled;
  Strip strips[BATCH];
} Assembly;

static void sample_point(const Mesh *mesh, size_t number, size_t point, Sampled *out, Fields *fields) {
  const Panel *panel = &mesh->panels[number];
  const size_t node = point / mesh->around;
  const double place = NODE_PLACES[node], angle = angle_at(mesh, point % mesh->around);
  const double weight = weight_at(mesh, panel, node);
  const Surface at =
      surface_at(&panel->rings[node], path_motion(panel->path, s_in(panel, place)), panel->path->radius, angle);
  Local local;
  functions_at(mesh, number, place, angle, &local);
  for (size_t k = 0; k < local.count; k++) {
    const Vec current = vec_mix(weight * local.u[k], at.by_s, weight * local.v[k], at.by_angle);
    const double parts[CHARGE] = {current.x, current.y, current.z};
    for (size_t axis = 0; axis < CHARGE; axis++) {
      out->index[axis][k] = local.index[k];
      out->values[axis][point * local.count + k] = parts[axis];
    }
    for (size_t axis = 0; axis < 2; axis++) fields->moment[axis][local.index[k]] -= at.point.z * parts[axis];
  }
  const Splines b = splines_at(mesh, number, place);
  double waves[2 * MAX_ORDER + 1];
  harmonics_at(mesh->order, cos(angle), sin(angle), waves);
  for (size_t k = 0; k < out->count[CHARGE]; k++) {
    const size_t spline = k / mesh->harmonics, wave = k % mesh->harmonics;
    const size_t index = out->index[CHARGE][k] = b.panel[spline] * mesh->harmonics + wave;
    const double charge = weight * b.value[spline] * waves[wave] / mesh->panels[b.panel[spline]].length;
    out->values[CHARGE][point * out->count[CHARGE] + k] = charge;
    fields->charge[index] += charge;
    fields->dipole[index] += at.point.z * charge;
  }
}

static void sample_panel(Host *host, const Mesh *mesh, size_t number, Sampled *out, Fields *fields) {
  const size_t points = NODES * mesh->around;
  Local local;
  functions_at(mesh, number, 0, 0, &local);
  for (size_t part = 0; part <= CHARGE; part++) {
    out->count[part] = part == CHARGE ? 3 * mesh->harmonics : local.count;
    out->values[part] = SCRATCH(host, double, points * out->count[part]);
  }
  for (size_t point = 0; point < points; point++) sample_point(mesh, number, point, out, fields);
}

// Adds one component's share to a panel's rows, which are `width` long.
static void project(const Assembly *a, size_t number, size_t part, const Strip *strip, double *rows, size_t width) {
  const size_t size = NODES * a->mesh->around, points = a->green.points;
  const size_t count = a->sampled[number].count[part];
  blas_multiply(count, points, size, as_transposed(a->sampled[number].values[part], count),
                as_stored(strip->kernel, points), 0, strip->tested, points);
  double block[MAX_LOCAL * MAX_LOCAL];
  for (size_t other = 0; other < a->mesh->panel_count; other++) {
    const Sampled *source = &a->sampled[other];
    const size_t columns = source->count[part];
    blas_multiply(count, columns, size, as_stored(strip->tested + other * size, points),
                  as_stored(source->values[part], columns), 0, block, columns);
    for (size_t i = 0; i < count; i++)
      for (size_t j = 0; j < columns; j++) rows[i * width + source->index[part][j]] += block[i * columns + j];
  }
}

static void fill_strip(void *context, Span span) {
  const Assembly *a = context;
  const Strip *strip = &a->strips[span.first % BATCH];
  const size_t *count = a->sampled[span.first].count;
  green_rows(&a->green, span.first, strip->kernel);
  memset(strip->inductance, 0, count[0] * a->mesh->functions * sizeof(double));
  memset(strip->elastance, 0, count[CHARGE] * a->mesh->eddies * sizeof(double));
  for (size_t axis = 0; axis < CHARGE; axis++)
    project(a, span.first, axis, strip, strip->inductance, a->mesh->functions);
  project(a, span.first, CHARGE, strip, strip->elastance, a->mesh->eddies);
}

static void add_rows(const Sampled *sampled, size_t part, const double *rows, size_t width, double *matrix) {
  for (size_t i = 0; i < sampled->count[part]; i++)
    EACH (j, width) matrix[sampled->index[part][i] * width + j] += rows[i * width + j];
}

// Also divides by the kernel's 4π.
static void symmetrise(size_t size, double *matrix) {
  for (size_t i = 0; i < size; i++)
    for (size_t j = 0; j <= i; j++)
      matrix[i * size + j] = matrix[j * size + i] = (matrix[i * size + j] + matrix[j * size + i]) / (8 * PI);
}

Fields fields_of(Host *host, const Mesh *mesh) {
  Fields fields = {
      .inductance = SCRATCH(host, double, mesh->functions * mesh->functions),
      .moment = {SCRATCH(host, double, mesh->functions), SCRATCH(host, double, mesh->functions)},
      .elastance = SCRATCH(host, double, mesh->eddies * mesh->eddies),
      .charge = SCRATCH(host, double, mesh->eddies),
      .dipole = SCRATCH(host, double, mesh->eddies),
  };
  Assembly a = {.mesh = mesh, .green = green_of(host, mesh), .sampled = SCRATCH(host, Sampled, mesh->panel_count)};
  for (size_t k = 0; k < mesh->panel_count; k++) sample_panel(host, mesh, k, &a.sampled[k], &fields);
  const size_t most = 3 * mesh->harmonics + 2 + MAX_FEEDS;
  for (size_t k = 0; k < BATCH; k++)
    a.strips[k] = (Strip){.kernel = SCRATCH(host, double, NODES * mesh->around * a.green.points),
                          .tested = SCRATCH(host, double, most *a.green.points),
                          .inductance = SCRATCH(host, double, most * mesh->functions),
                          .elastance = SCRATCH(host, double, most * mesh->eddies)};
  // The strips are added in turn, so that the sums do not depend on the threads.
  for (size_t first = 0; first < mesh->panel_count; first += BATCH) {
    host->show(host, (double)first / (double)mesh->panel_count);
    const size_t count = mesh->panel_count - first < BATCH ? mesh->panel_count - first : BATCH;
    run_blocks((Span){.first = first, .count = count}, 1, true, fill_strip, &a);
    for (size_t k = 0; k < count; k++) {
      add_rows(&a.sampled[first + k], 0, a.strips[k].inductance, mesh->functions, fields.inductance);
      add_rows(&a.sampled[first + k], CHARGE, a.strips[k].elastance, mesh->eddies, fields.elastance);
    }
  }
  symmetrise(mesh->functions, fields.inductance);
  symmetrise(mesh->eddies, fields.elastance);
  return fields;
}
