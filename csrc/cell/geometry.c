// Measures a cell, and builds one from a user's points.
#include "cell/geometry.h"

enum { MAX_SEGMENTS = 6000, MAX_PERIODS_AWAY = 256 };
#define SAG 0.004         // of a radius: how far a segment may stray from the centre line
#define TIGHTEST_BEND 0.9 // radius times curvature; at 1 the inside of the bend folds over
#define MOST_SLENDER 1e5  // the cell's size over a radius
#define MOST_OBLONG 200.0 // its long side over its short one
#define MOST_DEEP 10.0    // its thickness over the root of its area
#define CLOSURE 1e-4      // of a period: how far a path may miss its end

static void check_bend(Host *host, const Path *path, size_t number, double s) {
  const double bend = curvature(path_motion(path, s));
  if (bend * path->radius <= TIGHTEST_BEND) return;
  const Vec at = path_ring(path, s).centre;
  refuse(host,
         "path %zu bends too tightly near (%.4g, %.4g) mm, on a radius of %.3g mm where the yarn's is %.3g mm: "
         "round the bend, or use a thinner yarn",
         number + 1, 1e3 * at.x, 1e3 * at.y, 1e3 / bend, 1e3 * path->radius);
}

static void add_segments(Host *host, Geometry *g, size_t number) {
  const Path *path = &g->paths[number];
  for (const Joint *from = path->joints; from < path->joints + path->pieces; from++) {
    const double span = from[1].s - from->s;
    check_bend(host, path, number, from->s + 0.02 * span);
    check_bend(host, path, number, from->s + 0.98 * span);
    const double sag = span * vec_length(vec_sub(from[1].along, from->along)) / 8;
    const double parts = ceil(greater(sqrt(sag / (SAG * path->radius)), span / sqrt(g->lattice.area)));
    if ((double)g->segment_count + parts > MAX_SEGMENTS)
      refuse(host, "the cell is too large: its paths have over %d bends and stretches; use a smaller repeat",
             MAX_SEGMENTS);
    for (size_t part = 0; part < (size_t)parts; part++) {
      const double start = from->s + span * (double)part / parts, end = start + span / parts;
      const Vec a = path_ring(path, start).centre, b = path_ring(path, end).centre;
      g->segments[g->segment_count++] =
          (Segment){number, {start, end}, vec_mix(0.5, a, 0.5, b), vec_mix(-0.5, a, 0.5, b)};
      g->bottom = lesser(g->bottom, a.z - path->radius);
      g->top = greater(g->top, a.z + path->radius);
    }
  }
}

void geometry_measure(Host *host, Geometry *g) {
  const double size = sqrt(g->lattice.area);
  if (vec_length(g->lattice.side[1]) > MOST_OBLONG * vec_length(g->lattice.side[0]))
    refuse(host, "the repeat is over %g times as long as it is wide: make its sides more alike", MOST_OBLONG);
  g->segments = KEEP(host, Segment, MAX_SEGMENTS);
  g->bottom = INFINITY;
  g->top = -INFINITY;
  for (size_t k = 0; k < g->path_count; k++) {
    const Path *path = &g->paths[k];
    if (path->radius * MOST_SLENDER < size || path->radius > MOST_DEEP * size)
      refuse(host, "a yarn of diameter %.3g mm is out of scale with a repeat of %.3g mm: check their units",
             2e3 * path->radius, 1e3 * size);
    if (path->yarn >= g->yarn_count) g->yarn_count = path->yarn + 1;
    g->radii[path->yarn] = path->radius;
    add_segments(host, g, k);
  }
  if (g->top - g->bottom > MOST_DEEP * size)
    refuse(host, "the cell is over %g times as thick as its repeat is wide: make a stack of thinner ones", MOST_DEEP);
}

// The path through a drawing's points, with its end moved exactly onto the period.
static Path drawn_path(Host *host, const double period[2], const Drawing *drawing, size_t number) {
  Vec *points = drawing->points, *end = &points[drawing->count - 1];
  const Vec span = vec_sub(*end, *points);
  const Vec whole = {period[0] * round(span.x / period[0]), period[1] * round(span.y / period[1]), 0};
  const double tolerance = CLOSURE * lesser(period[0], period[1]);
  if (vec_length(vec_sub(span, whole)) > tolerance)
    refuse(host,
           "path %zu does not close on the period: it ends (%.6g, %.6g, %.6g) mm from its start, "
           "and must end whole periods of %.6g mm along x and %.6g mm along y from it, at the same height",
           number + 1, 1e3 * span.x, 1e3 * span.y, 1e3 * span.z, 1e3 * period[0], 1e3 * period[1]);
  *end = vec_add(*points, whole);
  if (vec_length(whole) == 0 && drawing->count < 4)
    refuse(host, "path %zu ends where it starts, so it is a ring and needs at least 4 points", number + 1);
  for (size_t k = 0; k < drawing->count; k++) {
    if (vec_length(points[k]) > MAX_PERIODS_AWAY * greater(period[0], period[1]))
      refuse(host, "point %zu of path %zu lies over %d periods away: check its units", k + 1, number + 1,
             MAX_PERIODS_AWAY);
    if (k > 0 && vec_length(vec_sub(points[k], points[k - 1])) <= 1e-3 * tolerance)
      refuse(host, "points %zu and %zu of path %zu are the same: remove one", k, k + 1, number + 1);
  }
  Path path = path_through(host, drawing->count, points);
  path.radius = drawing->radius;
  path.yarn = drawing->yarn;
  return path;
}

// Moves the middle of the cell's thickness to z = 0.
static void centre(Geometry *g) {
  const double middle = 0.5 * (g->bottom + g->top);
  for (Path *path = g->paths; path < g->paths + g->path_count; path++)
    for (size_t k = 0; k <= path->pieces; k++) path->joints[k].point.z -= middle;
  for (size_t k = 0; k < g->segment_count; k++) g->segments[k].middle.z -= middle;
  g->bottom -= middle;
  g->top -= middle;
}

Geometry drawn_geometry(Host *host, const double period[2], size_t count, const Drawing *drawings) {
  Geometry g = {.lattice = lattice_of((Vec){period[0], 0, 0}, (Vec){0, period[1], 0}),
                .repeat = {period[0], period[1]},
                .path_count = count,
                .paths = KEEP(host, Path, count)};
  for (size_t k = 0; k < count; k++) g.paths[k] = drawn_path(host, period, &drawings[k], k);
  geometry_measure(host, &g);
  centre(&g);
  find_contacts(host, &g);
  return g;
}
