// Each yarn is sprinkled onto the pixels, finely enough to leave no holes, and the highest point wins.
#include "cell/picture.h"

#include "cell/solver.h"

#define GRAIN 0.4 // pixels between two points

typedef struct {
  const Picture *picture;
  const Mesh *mesh;
  double pixel, *height;
  double complex *amplitudes[2]; // of the mesh's functions, for E along x and along y, weighted by its share
} Canvas;

static double complex value_of(const PortValues *unknown, const double complex ports[PORTS]) {
  double complex sum = 0;
  for (size_t port = 0; port < PORTS; port++) sum += (unknown->re[port] + unknown->im[port] * I) * ports[port];
  return sum;
}

static double complex *amplitudes_for(Host *host, const Solver *solver, const Ports *ports, double frequency,
                                      Vec field) {
  const Setup *setup = solver->setup;
  const size_t functions = setup->mesh.functions, flows = setup->loops.count;
  double complex values[PORTS], *amplitudes = SCRATCH(host, double complex, functions);
  port_values(setup, ports, frequency, field, values);
  for (size_t flow = 0; flow < flows; flow++) {
    const double complex value = value_of(&solver->flow_values[flow], values);
    for (size_t k = 0; k < functions; k++) amplitudes[k] += value * setup->loops.flows[flow * functions + k];
  }
  for (size_t sector = 0; sector < setup->sector_count; sector++) {
    const Patterns *patterns = &setup->sectors[sector].patterns;
    for (size_t i = 0; i < patterns->count; i++) {
      const Pattern *pattern = &patterns->at[i];
      const double complex value = pattern->scale * value_of(&solver->solutions[sector][flows + i], values);
      for (size_t k = 0; k < pattern->count; k++)
        amplitudes[pattern->members[k].index] += pattern->members[k].sign * value;
    }
  }
  return amplitudes;
}

static double current_at(const Canvas *canvas, size_t panel, double place, double angle, const Surface *at) {
  Local local;
  functions_at(canvas->mesh, panel, place, angle, &local);
  double squared = 0;
  for (size_t axis = 0; axis < 2; axis++) {
    double complex u = 0, v = 0;
    for (size_t k = 0; k < local.count; k++) {
      u += local.u[k] * canvas->amplitudes[axis][local.index[k]];
      v += local.v[k] * canvas->amplitudes[axis][local.index[k]];
    }
    const Vec re = vec_mix(creal(u), at->by_s, creal(v), at->by_angle);
    const Vec im = vec_mix(cimag(u), at->by_s, cimag(v), at->by_angle);
    squared += vec_dot(re, re) + vec_dot(im, im);
  }
  return sqrt(squared) / at->area;
}

static void put_point(const Canvas *canvas, Vec point, double facing, double current) {
  const Picture *picture = canvas->picture;
  const double half = picture->side / 2, pixels = (double)picture->pixels;
  Images images = images_within(&canvas->mesh->geometry->lattice, (Vec){point.x - half, point.y - half, 0}, 1.5 * half);
  while (next_image(&images)) {
    const double column = (point.x + images.shift.x) / canvas->pixel, row = (point.y + images.shift.y) / canvas->pixel;
    if (column < 0 || row < 0 || column >= pixels || row >= pixels) continue;
    const size_t k = (size_t)row * picture->pixels + (size_t)column;
    if (picture->facing[k] >= 0 && canvas->height[k] >= point.z) continue;
    canvas->height[k] = point.z;
    picture->facing[k] = facing;
    picture->current[k] = current;
  }
}

// Paints a path from `start` on: one panel of it, or all of it if `panel` is NULL, as it does not conduct.
static void paint_stretch(const Canvas *canvas, const Path *path, double start, double length, const Panel *panel) {
  const double step = GRAIN * canvas->pixel;
  const size_t rings = 1 + (size_t)(length / step), around = 8 + (size_t)(2 * PI * path->radius / step);
  for (size_t i = 0; i < rings; i++) {
    const double place = ((double)i + 0.5) / (double)rings;
    const Ring ring = path_ring(path, start + place * length);
    const Motion motion = path_motion(path, start + place * length);
    for (size_t j = 0; j < around; j++) {
      const double angle = 2 * PI * (double)j / (double)around, facing = outward(&ring, angle).z;
      if (facing < 0) continue;
      const Surface at = surface_at(&ring, motion, path->radius, angle);
      put_point(canvas, at.point, facing,
                panel ? current_at(canvas, (size_t)(panel - canvas->mesh->panels), place, angle, &at) : -1);
    }
  }
}

Lighting lighting_at(double angle) {
  const double along_x = pow(cos(angle), 2); // of the power
  return along_x > 0.999 ? E_ALONG_X : along_x < 0.001 ? E_ALONG_Y : BOTH_WAYS;
}

void paint(Host *host, const Setup *setup, const Conditions *conditions, Lighting lighting, const Picture *picture) {
  const double along_x = lighting == BOTH_WAYS ? 0.5 : lighting == E_ALONG_X;
  const size_t count = picture->pixels * picture->pixels;
  Solver *solver = solver_of(host, setup);
  const Ports ports = solve_in_full(host, solver, conditions);
  const Canvas canvas = {
      .picture = picture,
      .mesh = &setup->mesh,
      .pixel = picture->side / (double)picture->pixels,
      .height = SCRATCH(host, double, count),
      .amplitudes = {amplitudes_for(host, solver, &ports, conditions->frequency, (Vec){sqrt(along_x), 0, 0}),
                     amplitudes_for(host, solver, &ports, conditions->frequency, (Vec){0, sqrt(1 - along_x), 0})},
  };
  for (size_t k = 0; k < count; k++) picture->current[k] = picture->facing[k] = -1;
  for (const Panel *panel = setup->mesh.panels; panel < setup->mesh.panels + setup->mesh.panel_count; panel++) {
    host->show(host, 0);
    paint_stretch(&canvas, panel->path, panel->start, panel->length, panel);
  }
  const Geometry *g = setup->mesh.geometry;
  for (const Path *path = g->plain; path < g->plain + g->plain_count; path++)
    paint_stretch(&canvas, path, 0, path->length, NULL);
}
