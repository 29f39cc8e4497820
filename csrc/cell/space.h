// Vectors, and the lattice on which a cell repeats. x runs along the warp, and z towards the lit side.
#ifndef EMSHIELD_CELL_SPACE_H
#define EMSHIELD_CELL_SPACE_H

#include "numeric/vector.h"

typedef struct {
  double x, y, z;
} Vec;

INLINE Vec vec_add(Vec a, Vec b) { return (Vec){a.x + b.x, a.y + b.y, a.z + b.z}; }
INLINE Vec vec_sub(Vec a, Vec b) { return (Vec){a.x - b.x, a.y - b.y, a.z - b.z}; }
INLINE Vec vec_scale(double factor, Vec a) { return (Vec){factor * a.x, factor * a.y, factor * a.z}; }
INLINE Vec vec_step(Vec from, double factor, Vec a) { return vec_add(from, vec_scale(factor, a)); }
INLINE Vec vec_mix(double p, Vec a, double q, Vec b) { return vec_step(vec_scale(p, a), q, b); }
INLINE double vec_dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
INLINE double vec_length(Vec a) { return sqrt(vec_dot(a, a)); }
INLINE Vec vec_unit(Vec a) { return vec_scale(1 / vec_length(a), a); }
INLINE Vec vec_cross(Vec a, Vec b) {
  return (Vec){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

INLINE double dot(size_t count, const double *a, const double *b) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t k = 0; k < count; k++) sum += a[k] * b[k];
  return sum;
}

typedef struct {
  Vec side[2]; // the shortest pair that spans it
  Vec dual[2]; // dual[i]·side[j] is 1 for i = j, and else 0
  double area;
} Lattice;

Lattice lattice_of(Vec first, Vec second);

// Runs through the lattice's shifts that bring `offset` + shift within `range` of the origin.
typedef struct {
  const Lattice *lattice;
  Vec offset, shift;
  double range;
  int index[2], first, last[2];
} Images;

Images images_within(const Lattice *lattice, Vec offset, double range);
bool next_image(Images *images);

#endif
