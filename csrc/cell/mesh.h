// The yarns' surfaces cut into panels, and the currents that they can carry.
//
// A current is J·dA = (u·∂r/∂s + v·∂r/∂φ)·ds·dφ, which is free of divergence where ∂u/∂s + ∂v/∂φ = 0, however the yarn
// bends. That is equation (1) of docs/cell.md, which holds all that this folder cites. B is a quadratic spline on the
// panels, and `hat` the linear one of unit integral. The functions of equation (2) are, in order:
//   eddies   for each panel, v = hat; then u = ∂ψ/∂φ, v = −∂ψ/∂s with ψ = B·cos mφ and B·sin mφ
//   axial    for each panel, u = B/2π, v = −twist·u: a net current, which does not wind with the frame
//   feeds    for each end of a contact, the v that gathers one ampere from around the yarn to the contact
#ifndef EMSHIELD_CELL_MESH_H
#define EMSHIELD_CELL_MESH_H

#include "cell/geometry.h"

enum { MAX_ORDER = 16, MAX_AROUND = 2 * MAX_ORDER + 4, NODES = 4, MAX_FEEDS = 8 };
enum { MAX_LOCAL = 3 * (2 * MAX_ORDER + 1) + 2 + MAX_FEEDS, MAX_EDDIES = 4000 };

// Gauss's rule on [0, 1].
extern const double NODE_PLACES[NODES], NODE_WEIGHTS[NODES];

typedef struct {
  size_t panel; // it lies at this one's start
  double angle;
} Feed;

typedef struct {
  const Path *path;
  size_t before, after; // its neighbours on the path
  double start, length; // in s
  double twist;         // of its frame, per length
  Vec middle;
  double reach; // no point of it is farther from the middle
  Ring rings[NODES];
  size_t feed_count, feeds[MAX_FEEDS]; // at either end
} Panel;

typedef struct {
  const Geometry *geometry;
  size_t order, harmonics, around; // the highest m; 2m + 1; and the points around a ring
  size_t panel_count, eddies, functions;
  Panel *panels;
  size_t *first_panel; // of each path, and one past the last
  Feed *feeds;         // two for each contact
} Mesh;

// The functions that are not 0 at a point of a panel.
typedef struct {
  size_t count, index[MAX_LOCAL];
  double u[MAX_LOCAL], v[MAX_LOCAL];
} Local;

// The three splines that reach into a panel: those centred on the one before, on itself and on the one after.
typedef struct {
  size_t panel[3];
  double value[3], slope[3];
  double hat[2]; // at its start and its end
} Splines;

typedef struct {
  Vec point, by_s, by_angle; // r, ∂r/∂s and ∂r/∂φ
  double area;               // dA/(ds·dφ)
} Surface;

Mesh mesh_of(Host *host, const Geometry *geometry, size_t order);
_Noreturn void refuse_size(Host *host);

// `place` runs from 0 to 1 along the panel.
Splines splines_at(const Mesh *mesh, size_t panel, double place);
void functions_at(const Mesh *mesh, size_t panel, double place, double angle, Local *local);
Surface surface_at(const Ring *ring, Motion motion, double radius, double angle);

// 1, cos φ, sin φ, cos 2φ, … up to `order`.
void harmonics_at(size_t order, double cosine, double sine, double *values);

// The same at the points of a ring, with a row for each harmonic.
double *ring_waves(Host *host, const Mesh *mesh, size_t order);

INLINE size_t order_of(size_t harmonic) { return (harmonic + 1) / 2; }
INLINE size_t axial_index(const Mesh *mesh, size_t panel) { return mesh->eddies + panel; }
INLINE size_t feed_index(const Mesh *mesh, size_t feed) { return mesh->eddies + mesh->panel_count + feed; }
INLINE double angle_at(const Mesh *mesh, size_t point) { return 2 * PI * ((double)point + 0.5) / (double)mesh->around; }
INLINE double s_in(const Panel *panel, double place) { return panel->start + place * panel->length; }

// ds·dφ of each point on a panel's ring.
INLINE double weight_at(const Mesh *mesh, const Panel *panel, size_t node) {
  return NODE_WEIGHTS[node] * panel->length * 2 * PI / (double)mesh->around;
}

#endif
