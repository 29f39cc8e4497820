#include "numeric/strides.h"

#include "numeric/vector.h"

#include <string.h>

Shape shape_along(size_t axis, size_t size) {
  Shape shape = {.points = size};
  for (size_t k = 0; k < RANK; k++) shape.size[k] = k == axis ? size : 1;
  return shape;
}

bool shape_merge(Shape *shape, const Shape *other) {
  Shape merged = {.points = 1};
  for (size_t k = 0; k < RANK; k++) {
    if (shape->size[k] != other->size[k] && shape->size[k] != 1 && other->size[k] != 1) return false;
    merged.size[k] = shape->size[k] == 1 ? other->size[k] : shape->size[k];
    if (__builtin_mul_overflow(merged.points, merged.size[k], &merged.points)) merged.points = SIZE_MAX;
  }
  *shape = merged;
  return true;
}

void place_array(Placement *placement, const Shape *shape) {
  *placement = (Placement){0};
  for (size_t k = 0, stride = 1; stride < shape->points; k++) {
    if (shape->size[k] > 1) placement->stride[k] = stride;
    stride *= shape->size[k];
  }
}

// Whether every placement keeps its step when the run is carried on along the next axis.
static bool run_can_grow(const Walk *walk, const Placement *const *placements) {
  if (walk->grid->size[walk->outer_axis] == 1) return true;
  for (; *placements; placements++)
    if ((*placements)->stride[walk->outer_axis] != walk->run * walk_step(walk, *placements)) return false;
  return true;
}

void walk_start(Walk *walk, const Shape *grid, size_t point, const Placement *const *placements) {
  *walk = (Walk){.grid = grid, .run = 1};
  while (walk->step_axis < RANK - 1 && grid->size[walk->step_axis] == 1) walk->step_axis++;
  while (walk->run < grid->points && run_can_grow(walk, placements)) walk->run *= grid->size[walk->outer_axis++];
  walk->left = walk->run - point % walk->run;
  for (size_t k = walk->step_axis; point > 0; k++) {
    walk->position[k] = point % grid->size[k];
    point /= grid->size[k];
  }
}

void walk_copy(Walk *walk, const Placement *from, const double *values, size_t count, double *out) {
  const uint64_t step = walk_step(walk, from);
  for (size_t done = 0; done < count; walk_on(walk)) {
    const size_t length = walk->left < count - done ? walk->left : count - done;
    const double *run = values + walk_index(walk, from);
    if (step == 0)
      block_fill(length, *run, out + done);
    else if (step == 1)
      memcpy(out + done, run, length * sizeof *run);
    else
      for (size_t i = 0; i < length; i++) out[done + i] = run[i * step];
    done += length;
  }
}
