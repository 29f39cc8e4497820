#include "cell/samples.h"

static void sample_currents(const Mesh *mesh, size_t number, size_t point, const Surface *at, Samples *out) {
  const size_t points = points_in_panel(mesh), node = point / mesh->around;
  const double weight = weight_at(mesh, &mesh->panels[number], node);
  Local local;
  functions_at(mesh, number, NODE_PLACES[node], angle_at(mesh, point % mesh->around), &local);
  for (size_t k = 0; k < local.count; k++) {
    const Vec current = vec_mix(weight * local.u[k], at->by_s, weight * local.v[k], at->by_angle);
    double *x = out->values[CURRENTS] + 3 * k * points + point;
    x[0] = current.x;
    x[points] = current.y;
    x[2 * points] = current.z;
  }
}

static void sample_charges(const Mesh *mesh, size_t number, size_t node, const double *waves, Samples *out) {
  const Splines b = splines_at(mesh, number, NODE_PLACES[node]);
  for (size_t spline = 0; spline < 3; spline++) {
    const double height =
        weight_at(mesh, &mesh->panels[number], node) * b.value[spline] / mesh->panels[b.panel[spline]].length;
    for (size_t wave = 0; wave < mesh->harmonics; wave++) {
      const size_t k = spline * mesh->harmonics + wave;
      double *ring = out->values[CHARGES] + k * points_in_panel(mesh) + node * mesh->around;
      out->index[CHARGES][k] = b.panel[spline] * mesh->harmonics + wave;
      EACH (point, mesh->around) ring[point] = height * waves[wave * mesh->around + point];
    }
  }
}

static void sample_panel(Host *host, const Mesh *mesh, size_t number, const double *waves, Samples *out) {
  const Panel *panel = &mesh->panels[number];
  const size_t points = points_in_panel(mesh);
  Local local;
  functions_at(mesh, number, 0, 0, &local);
  for (size_t k = 0; k < local.count; k++) out->index[CURRENTS][k] = local.index[k];
  out->count[CURRENTS] = local.count;
  out->count[CHARGES] = 3 * mesh->harmonics;
  out->x = SCRATCH(host, double, (4 + 3 * local.count + out->count[CHARGES]) * points);
  out->y = out->x + points;
  out->z = out->y + points;
  out->area = out->z + points;
  out->values[CURRENTS] = out->area + points;
  out->values[CHARGES] = out->values[CURRENTS] + 3 * local.count * points;
  for (size_t node = 0, point = 0; node < NODES; node++) {
    const Motion motion = path_motion(panel->path, s_in(panel, NODE_PLACES[node]));
    for (size_t k = 0; k < mesh->around; k++, point++) {
      const Surface at = surface_at(&panel->rings[node], motion, panel->path->radius, angle_at(mesh, k));
      out->x[point] = at.point.x;
      out->y[point] = at.point.y;
      out->z[point] = at.point.z;
      out->area[point] = at.area * weight_at(mesh, panel, node);
      sample_currents(mesh, number, point, &at, out);
    }
    sample_charges(mesh, number, node, waves, out);
  }
}

Samples *samples_of(Host *host, const Mesh *mesh) {
  Samples *samples = SCRATCH(host, Samples, mesh->panel_count);
  const double *waves = ring_waves(host, mesh, mesh->order);
  for (size_t k = 0; k < mesh->panel_count; k++) sample_panel(host, mesh, k, waves, &samples[k]);
  return samples;
}
