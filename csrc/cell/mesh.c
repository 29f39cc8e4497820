#include "cell/mesh.h"

#include <gsl/gsl_sort_double.h>

const double NODE_PLACES[NODES] = {0.06943184420297371, 0.33000947820757187, 0.66999052179242813, 0.93056815579702629};
const double NODE_WEIGHTS[NODES] = {0.17392742256872693, 0.32607257743127307, 0.32607257743127307, 0.17392742256872693};

// A panel's length, times the order, is at most these times:
#define BY_CLEARANCE 2.4 // the distance to a yarn that it touches; farther yarns allow up to FAR_FACTOR times more
#define BY_BEND 3.6      // the radius of its bend
#define BY_CELL 1.5      // the root of the cell's area
#define FAR_FACTOR 2.5
enum { PROBES = 4 }; // of the wanted length, in each panel
enum { MAX_PROBES = PROBES * MAX_EDDIES };

static double wanted_length(const Mesh *mesh, size_t path, double s) {
  const Geometry *g = mesh->geometry;
  const Clearance room = clearance_at(g, path, s);
  const double by_clearance = BY_CLEARANCE * room.distance * lesser(room.relative, FAR_FACTOR);
  const double by_bend = BY_BEND / curvature(path_motion(&g->paths[path], s));
  return lesser(lesser(by_clearance, by_bend), BY_CELL * sqrt(g->lattice.area)) / (double)mesh->order;
}

void refuse_size(Host *host) {
  refuse(host,
         "the cell is too large: it needs over %d unknowns; use a smaller repeat, a lower 'refinement' or the model "
         "'cloth'",
         MAX_EDDIES);
}

// Steps of a share of the wanted length, from one end of a stretch to the other.
typedef struct {
  double *places; // the last lies past the end
  double steps;
} Probes;

static Probes probe(Host *host, const Mesh *mesh, size_t path, double from, double to, double *places) {
  const double direction = to > from ? 1 : -1;
  Probes probes = {places, 0};
  size_t count = 0;
  double s = from;
  while (direction * (to - s) > 0) {
    const double left = direction * (to - s);
    if (count == MAX_PROBES / mesh->harmonics) refuse_size(host);
    // A little inside the stretch, as the curvature may jump at its end.
    const double guess = lesser(wanted_length(mesh, path, s + direction * 1e-6 * left) / PROBES, left);
    const double step = wanted_length(mesh, path, s + direction * guess / 2) / PROBES;
    places[count++] = s;
    probes.steps += lesser(1, left / step);
    s += direction * step;
  }
  places[count] = s;
  return probes;
}

static double place_at(Probes probes, double share) {
  const double steps = share * probes.steps, *before = &probes.places[(size_t)steps];
  return before[0] + (steps - floor(steps)) * (before[1] - before[0]);
}

// Cuts a stretch of a path into panels that are each the same share of the wanted length. It is probed from both ends,
// so that its mirror image is cut alike.
static void add_panels(Host *host, Mesh *mesh, size_t path, double from, double to, double *const places[2]) {
  const Probes onward = probe(host, mesh, path, from, to, places[0]);
  const Probes back = probe(host, mesh, path, to, from, places[1]);
  const size_t panels = (size_t)greater(1, ceil(0.5 * (onward.steps + back.steps) / PROBES - 0.1));
  if ((mesh->panel_count + panels) * mesh->harmonics > MAX_EDDIES) refuse_size(host);
  mesh->panels[mesh->panel_count++].start = from;
  for (size_t k = 1; k < panels; k++) {
    const double share = (double)k / (double)panels;
    mesh->panels[mesh->panel_count++].start = 0.5 * (place_at(onward, share) + place_at(back, 1 - share));
  }
  host->show(host, 0);
}

static size_t add_break(double *breaks, size_t count, double s, double tolerance) {
  for (size_t k = 0; k < count; k++)
    if (fabs(breaks[k] - s) <= tolerance) return count;
  breaks[count] = s;
  return count + 1;
}

// Panels end at each contact and at each jump of the curvature.
static void cut_path(Host *host, Mesh *mesh, size_t number, double *const probes[2]) {
  const Geometry *g = mesh->geometry;
  const Path *path = &g->paths[number];
  double *breaks = SCRATCH(host, double, path->pieces + 2 * g->contact_count + 2);
  breaks[1] = path->length;
  size_t count = 2;
  for (size_t end = 0; end < 2 * g->contact_count; end++) {
    const Contact *contact = &g->contacts[end / 2];
    if (contact->path[end % 2] == number) count = add_break(breaks, count, contact->s[end % 2], 0.05 * path->radius);
  }
  for (size_t k = 0; k < path->pieces; k++)
    if (path->joints[k].corner) count = add_break(breaks, count, path->joints[k].s, 1e-4 * path->radius);
  gsl_sort(breaks, 1, count);

  const size_t first = mesh->panel_count;
  for (size_t k = 0; k + 1 < count; k++) add_panels(host, mesh, number, breaks[k], breaks[k + 1], probes);
  const size_t last = mesh->panel_count - 1;
  mesh->first_panel[number + 1] = last + 1;
  for (size_t k = first; k <= last; k++) {
    Panel *panel = &mesh->panels[k];
    panel->path = path;
    panel->before = k > first ? k - 1 : last;
    panel->after = k < last ? k + 1 : first;
    panel->length = (k < last ? panel[1].start : path->length) - panel->start;
    panel->twist = path_twist(path, s_in(panel, 0.5));
    panel->middle = path_ring(path, s_in(panel, 0.5)).centre;
    panel->reach = path->radius + 0.6 * panel->length;
    for (size_t node = 0; node < NODES; node++) panel->rings[node] = path_ring(path, s_in(panel, NODE_PLACES[node]));
  }
}

static void place_feed(Host *host, Mesh *mesh, size_t feed) {
  const Contact *contact = &mesh->geometry->contacts[feed / 2];
  const size_t path = contact->path[feed % 2];
  const double s = contact->s[feed % 2];
  size_t at = mesh->first_panel[path];
  while (at + 1 < mesh->first_panel[path + 1] && mesh->panels[at + 1].start <= s) at++;
  if (s > s_in(&mesh->panels[at], 0.5)) at = mesh->panels[at].after;
  Panel *panel = &mesh->panels[at], *before = &mesh->panels[panel->before];
  if (panel->feed_count == MAX_FEEDS || before->feed_count == MAX_FEEDS)
    refuse(host, "over %d yarns touch path %zu in one place: move them apart", MAX_FEEDS, path + 1);
  panel->feeds[panel->feed_count++] = feed;
  if (before != panel) before->feeds[before->feed_count++] = feed;
  const Ring ring = path_ring(panel->path, panel->start);
  const Vec towards = vec_scale(feed % 2 ? -1 : 1, contact->link);
  mesh->feeds[feed] = (Feed){at, atan2(vec_dot(towards, ring.second), vec_dot(towards, ring.first))};
}

Mesh mesh_of(Host *host, const Geometry *g, size_t order) {
  Mesh mesh = {.geometry = g, .order = order, .harmonics = 2 * order + 1, .around = 2 * order + 4};
  mesh.panels = KEEP(host, Panel, MAX_EDDIES / mesh.harmonics);
  mesh.first_panel = KEEP(host, size_t, g->path_count + 1);
  mesh.feeds = KEEP(host, Feed, 2 * g->contact_count);
  const size_t most = MAX_PROBES / mesh.harmonics + 1;
  double *const probes[2] = {SCRATCH(host, double, most), SCRATCH(host, double, most)};
  for (size_t path = 0; path < g->path_count; path++) cut_path(host, &mesh, path, probes);
  for (size_t feed = 0; feed < 2 * g->contact_count; feed++) place_feed(host, &mesh, feed);
  mesh.eddies = mesh.panel_count * mesh.harmonics;
  mesh.functions = feed_index(&mesh, 2 * g->contact_count);
  return mesh;
}

Splines splines_at(const Mesh *mesh, size_t number, double place) {
  const Panel *panel = &mesh->panels[number];
  const double falling = 2 * (1 - place) / (panel->length + mesh->panels[panel->before].length);
  const double rising = 2 * place / (panel->length + mesh->panels[panel->after].length);
  const double before = 0.5 * falling * (1 - place) * panel->length, after = 0.5 * rising * place * panel->length;
  return (Splines){.panel = {panel->before, number, panel->after},
                   .value = {before, 1 - before - after, after},
                   .slope = {-falling, falling - rising, rising},
                   .hat = {falling, rising}};
}

void harmonics_at(size_t order, double cosine, double sine, double *values) {
  cplx turn = cx(1, 0);
  values[0] = 1;
  for (size_t m = 1; m <= order; m++) {
    turn = cx_mul(turn, cx(cosine, sine));
    values[2 * m - 1] = turn.re;
    values[2 * m] = turn.im;
  }
}

double *ring_waves(Host *host, const Mesh *mesh, size_t order) {
  double *waves = SCRATCH(host, double, (2 * order + 1) * mesh->around);
  for (size_t k = 0; k < mesh->around; k++) {
    double values[2 * MAX_ORDER + 3];
    harmonics_at(order, cos(angle_at(mesh, k)), sin(angle_at(mesh, k)), values);
    for (size_t wave = 0; wave <= 2 * order; wave++) waves[wave * mesh->around + k] = values[wave];
  }
  return waves;
}

// The v whose slope is a uniform source less a sink at angle 0, as narrow as Hann's window makes it.
static double gathering(size_t order, double angle) {
  double sum = 0;
  for (size_t m = 1; m <= order; m++)
    sum -= (1 + cos(PI * (double)m / (double)(order + 1))) * sin((double)m * angle) / (2 * PI * (double)m);
  return sum;
}

static void add_function(Local *local, size_t index, double u, double v) {
  local->index[local->count] = index;
  local->u[local->count] = u;
  local->v[local->count++] = v;
}

void functions_at(const Mesh *mesh, size_t number, double place, double angle, Local *local) {
  const Panel *panel = &mesh->panels[number];
  const Splines b = splines_at(mesh, number, place);
  double waves[2 * MAX_ORDER + 1];
  harmonics_at(mesh->order, cos(angle), sin(angle), waves);
  local->count = 0;
  for (size_t k = 0; k < 2; k++) add_function(local, b.panel[k + 1] * mesh->harmonics, 0, b.hat[k]);
  for (size_t k = 0; k < 3; k++) {
    for (size_t m = 1; m <= mesh->order; m++) {
      const size_t index = b.panel[k] * mesh->harmonics + 2 * m;
      const double cosine = waves[2 * m - 1], sine = waves[2 * m];
      add_function(local, index - 1, -b.value[k] * (double)m * sine, -b.slope[k] * cosine);
      add_function(local, index, b.value[k] * (double)m * cosine, -b.slope[k] * sine);
    }
  }
  for (size_t k = 0; k < 3; k++)
    add_function(local, axial_index(mesh, b.panel[k]), b.value[k] / (2 * PI), -panel->twist * b.value[k] / (2 * PI));
  for (size_t k = 0; k < panel->feed_count; k++) {
    const Feed *feed = &mesh->feeds[panel->feeds[k]];
    const double hat = (feed->panel == number ? b.hat[0] : 0) + (feed->panel == panel->after ? b.hat[1] : 0);
    add_function(local, feed_index(mesh, panel->feeds[k]), 0, hat * gathering(mesh->order, angle - feed->angle));
  }
}

Surface surface_at(const Ring *ring, Motion motion, double radius, double angle) {
  const Vec out = outward(ring, angle), by_angle = vec_scale(radius, vec_cross(ring->along, out));
  const double stretch = motion.speed - radius * (motion.bend[0] * cos(angle) + motion.bend[1] * sin(angle));
  return (Surface){.point = vec_step(ring->centre, radius, out),
                   .by_s = vec_mix(stretch, ring->along, motion.twist, by_angle),
                   .by_angle = by_angle,
                   .area = radius * stretch};
}
