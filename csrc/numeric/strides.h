// Grids with several axes, and where their points lie in an array.
#ifndef EMSHIELD_STRIDES_H
#define EMSHIELD_STRIDES_H

#include "numeric/cplx.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A user's array lies along axis 0. The analyses lay each varied input along an axis of its own, so that what is
// derived from it is computed once per value and not once per point of the grid.
enum { RANK = 8 };

typedef struct {
  size_t size[RANK]; // axis 0 runs fastest
  size_t points;
} Shape;

Shape shape_along(size_t axis, size_t size);

// Widens `shape` to cover `other`. False if they differ on an axis where neither has size 1.
bool shape_merge(Shape *shape, const Shape *other);

// Maps a point of a grid to an index, which stands still along an axis whose stride is 0.
// It has 64 bits everywhere, since it may also count the points of a sweep that is never stored.
typedef struct {
  uint64_t offset, stride[RANK];
} Placement;

// Sets the placement of an array that is repeated along the axes where its size is 1.
void place_array(Placement *placement, const Shape *shape);

// Goes through a grid in runs: stretches of points along which each of some placements moves in equal steps.
typedef struct {
  const Shape *grid;
  size_t step_axis, outer_axis; // a run covers the axes from the first of these to just before the second
  size_t run, left;             // points in a whole run, and from here to the end of this one
  size_t position[RANK];
} Walk;

// How far the index moves from one point of a run to the next.
INLINE uint64_t walk_step(const Walk *walk, const Placement *placement) { return placement->stride[walk->step_axis]; }

// Starts at `point`. The list of placements ends with NULL.
void walk_start(Walk *walk, const Shape *grid, size_t point, const Placement *const *placements);

// Moves to the start of the next run.
INLINE void walk_on(Walk *walk) {
  for (size_t k = walk->step_axis; walk->left < walk->run && k < walk->outer_axis; k++) walk->position[k] = 0;
  for (size_t k = walk->outer_axis; k < RANK && ++walk->position[k] == walk->grid->size[k]; k++) walk->position[k] = 0;
  walk->left = walk->run;
}

INLINE uint64_t walk_index(const Walk *walk, const Placement *placement) {
  uint64_t index = placement->offset;
  for (size_t k = 0; k < RANK; k++) index += walk->position[k] * placement->stride[k];
  return index;
}

// Copies the values at the next `count` points.
void walk_copy(Walk *walk, const Placement *from, const double *values, size_t count, double *out);

#endif
