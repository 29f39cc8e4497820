// Each yarn is a flow by itself. Each contact that a spanning tree of the yarns leaves out closes one more.
#include "cell/loops.h"

#include <string.h>

// Finds `routes`, paths × contacts: the currents through the contacts that bring one ampere from its tree's root to
// each path. A contact's current counts from its first path to its second. Returns the number of trees.
static size_t span_tree(Host *host, const Geometry *g, double *routes, bool *in_tree) {
  const size_t contacts = g->contact_count;
  bool *reached = SCRATCH(host, bool, g->path_count);
  size_t *queue = SCRATCH(host, size_t, g->path_count), queued = 0, visited = 0, trees = 0;
  for (size_t root = 0; root < g->path_count; root++) {
    if (reached[root]) continue;
    trees++;
    reached[root] = true;
    queue[queued++] = root;
    for (; visited < queued; visited++) {
      for (size_t end = 0; end < 2 * contacts; end++) {
        const size_t contact = end / 2, *paths = g->contacts[contact].path;
        const size_t from = paths[end % 2], to = paths[1 - end % 2];
        if (from != queue[visited] || reached[to]) continue;
        memcpy(routes + to * contacts, routes + from * contacts, contacts * sizeof *routes);
        routes[to * contacts + contact] = end % 2 ? -1 : 1;
        reached[to] = in_tree[contact] = true;
        queue[queued++] = to;
      }
    }
  }
  return trees;
}

// Sets the feeds and the axial currents that go with a current through one contact.
static void add_contact(const Mesh *mesh, size_t contact, double current, double *flow) {
  for (size_t end = 0; end < 2; end++) {
    const size_t feed = 2 * contact + end, path = mesh->geometry->contacts[contact].path[end];
    const double leaving = end == 0 ? current : -current;
    flow[feed_index(mesh, feed)] += leaving;
    for (size_t panel = mesh->feeds[feed].panel; panel < mesh->first_panel[path + 1]; panel++)
      flow[axial_index(mesh, panel)] -= leaving;
  }
}

// ∫ current·d(position), which is a side of the lattice or a sum of them.
static Vec advance_of(const Mesh *mesh, const double *flow) {
  const Geometry *g = mesh->geometry;
  Vec sum = {0, 0, 0};
  for (size_t k = 0; k < mesh->panel_count; k++) {
    const Panel *panel = &mesh->panels[k];
    const Vec chord =
        vec_sub(path_ring(panel->path, s_in(panel, 1)).centre, path_ring(panel->path, panel->start).centre);
    sum = vec_step(sum, flow[axial_index(mesh, k)], chord);
  }
  for (size_t k = 0; k < g->contact_count; k++) sum = vec_step(sum, flow[feed_index(mesh, 2 * k)], g->contacts[k].link);
  return vec_mix(round(vec_dot(sum, g->lattice.dual[0])), g->lattice.side[0], round(vec_dot(sum, g->lattice.dual[1])),
                 g->lattice.side[1]);
}

// Takes a flow as a carrier if it crosses the cell in a new direction, and else less the carriers' share of it.
static void add_flow(const Mesh *mesh, Loops *loops, const double *flow) {
  const double area = mesh->geometry->lattice.area;
  const Vec transport = vec_scale(1 / area, advance_of(mesh, flow)), *carried = loops->transport;
  const double turned = vec_cross(carried[0], transport).z;
  const bool is_new = loops->rank == 0 ? vec_length(transport) > 0 : loops->rank == 1 && fabs(turned) * area > 0.5;
  double *row = loops->flows + (is_new ? loops->rank : loops->count++) * mesh->functions;
  memcpy(row, flow, mesh->functions * sizeof *row);
  if (is_new) {
    loops->transport[loops->rank++] = transport;
    return;
  }
  double shares[CARRIERS] = {0, 0};
  if (loops->rank == 1) shares[0] = vec_dot(transport, carried[0]) / vec_dot(carried[0], carried[0]);
  if (loops->rank == 2) {
    shares[0] = vec_cross(transport, carried[1]).z / vec_cross(carried[0], carried[1]).z;
    shares[1] = turned / vec_cross(carried[0], carried[1]).z;
  }
  for (size_t k = 0; k < CARRIERS; k++)
    EACH (i, mesh->functions) row[i] -= shares[k] * loops->flows[k * mesh->functions + i];
}

// The yarns come first, so that no flow mixes a contact, whose resistance may be endless, into a way that needs none.
Loops loops_of(Host *host, const Mesh *mesh) {
  const Geometry *g = mesh->geometry;
  const size_t contacts = g->contact_count;
  Loops loops = {.count = PORTS, .flows = KEEP(host, double, (PORTS + g->path_count + contacts) * mesh->functions)};
  double *flow = SCRATCH(host, double, mesh->functions), *routes = SCRATCH(host, double, g->path_count *contacts);
  bool *in_tree = SCRATCH(host, bool, contacts);
  for (size_t path = 0; path < g->path_count; path++) {
    memset(flow, 0, mesh->functions * sizeof *flow);
    for (size_t k = mesh->first_panel[path]; k < mesh->first_panel[path + 1]; k++) flow[axial_index(mesh, k)] = 1;
    add_flow(mesh, &loops, flow);
  }
  loops.pieces = span_tree(host, g, routes, in_tree);
  for (size_t closing = 0; closing < contacts; closing++) {
    if (in_tree[closing]) continue;
    const size_t *path = g->contacts[closing].path;
    memset(flow, 0, mesh->functions * sizeof *flow);
    for (size_t k = 0; k < contacts; k++)
      add_contact(mesh, k, routes[path[0] * contacts + k] + (k == closing) - routes[path[1] * contacts + k], flow);
    add_flow(mesh, &loops, flow);
  }
  return loops;
}
