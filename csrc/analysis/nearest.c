// Goldfarb and Idnani's dual method (Mathematical Programming 27, 1983). It enters the half-space that the point lies
// farthest outside, and lets go of any whose multiplier falls to zero on the way. GSL has no such solver.
#include "analysis/nearest.h"

#include <math.h>
#include <string.h>

#define ROUNDING 1e-14  // of the sizes of the terms of a distance
#define DEPENDENT 1e-20 // of a normal's square: what is left of it beside those that are held

// The half-spaces on whose faces the point lies, with their normals as an orthonormal basis times a triangle.
typedef struct {
  size_t unknowns, count;
  HalfSpace *held[MAX_UNKNOWNS];
  double basis[MAX_UNKNOWNS][MAX_UNKNOWNS], triangle[MAX_UNKNOWNS][MAX_UNKNOWNS];
} Faces;

// Splits a normal into its components along the basis, and the rest.
static void project(const Faces *faces, const double *normal, double *along, double *rest) {
  memcpy(rest, normal, faces->unknowns * sizeof *rest);
  for (size_t i = 0; i < faces->count; i++) {
    along[i] = dot(faces->unknowns, faces->basis[i], rest);
    for (size_t k = 0; k < faces->unknowns; k++) rest[k] -= along[i] * faces->basis[i][k];
  }
}

static void hold(Faces *faces, HalfSpace *space) {
  const size_t last = faces->count;
  project(faces, space->normal, faces->triangle[last], faces->basis[last]);
  const double length = sqrt(dot(faces->unknowns, faces->basis[last], faces->basis[last]));
  for (size_t k = 0; k < faces->unknowns; k++) faces->basis[last][k] /= length;
  faces->triangle[last][last] = length;
  faces->held[faces->count++] = space;
}

static void let_go(Faces *faces, size_t which) {
  const size_t count = faces->count;
  faces->held[which]->multiplier = 0;
  faces->count = which;
  for (size_t i = which + 1; i < count; i++) hold(faces, faces->held[i]);
}

static bool enter(Faces *faces, HalfSpace *space, double *point) {
  const size_t n = faces->unknowns;
  for (;;) {
    double shares[MAX_UNKNOWNS], rest[MAX_UNKNOWNS];
    project(faces, space->normal, shares, rest);
    const double square = dot(n, rest, rest);
    const bool is_free = faces->count < n && square > DEPENDENT * dot(n, space->normal, space->normal);
    double step = is_free ? (space->level - dot(n, space->normal, point)) / square : INFINITY;
    size_t slack = faces->count;
    for (size_t i = faces->count; i-- > 0;) {
      for (size_t j = i + 1; j < faces->count; j++) shares[i] -= faces->triangle[j][i] * shares[j];
      shares[i] /= faces->triangle[i][i];
      if (shares[i] > 0 && faces->held[i]->multiplier < step * shares[i]) {
        step = faces->held[i]->multiplier / shares[i];
        slack = i;
      }
    }
    if (!isfinite(step)) return false;
    for (size_t k = 0; is_free && k < n; k++) point[k] += step * rest[k];
    for (size_t i = 0; i < faces->count; i++) faces->held[i]->multiplier -= step * shares[i];
    space->multiplier += step;
    if (slack == faces->count) break;
    let_go(faces, slack);
  }
  hold(faces, space);
  return true;
}

static HalfSpace *most_missed(size_t unknowns, size_t count, HalfSpace *spaces, const double *point) {
  HalfSpace *found = NULL;
  double farthest = 0;
  for (HalfSpace *space = spaces; space < spaces + count; space++) {
    const double missed = space->level - dot(unknowns, space->normal, point);
    if (space->multiplier != 0 || missed <= ROUNDING * fabs(space->level)) continue;
    const double square = missed * missed * space->inverse_square;
    if (square > farthest) {
      farthest = square;
      found = space;
    }
  }
  return found;
}

bool nearest_point(size_t unknowns, size_t count, HalfSpace *spaces, double *point) {
  Faces faces;
  faces.unknowns = unknowns;
  faces.count = 0;
  memset(point, 0, unknowns * sizeof *point);
  for (size_t i = 0; i < count; i++) {
    spaces[i].multiplier = 0;
    spaces[i].inverse_square = 1 / dot(unknowns, spaces[i].normal, spaces[i].normal);
  }
  for (size_t entered = 0; entered < 20 * unknowns; entered++) { // only rounding makes it go in circles
    HalfSpace *space = most_missed(unknowns, count, spaces, point);
    if (!space) return true;
    if (!enter(&faces, space, point)) return false;
  }
  return false;
}
