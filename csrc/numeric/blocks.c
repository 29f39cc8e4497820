#include "numeric/blocks.h"

#include <string.h>
#ifdef _OPENMP
#include <omp.h>
#endif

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
    if (__builtin_mul_overflow(merged.points, merged.size[k], &merged.points)) merged.points = (size_t)-1;
  }
  *shape = merged;
  return true;
}

// Where a point of `whole` lies in an array of shape `own`.
static size_t offset_of(const Shape *own, const Shape *whole, size_t point) {
  size_t offset = 0, stride = 1;
  for (size_t k = 0; point > 0; k++) {
    if (own->size[k] > 1) offset += stride * (point % whole->size[k]);
    stride *= own->size[k];
    point /= whole->size[k];
  }
  return offset;
}

// Copies in runs: the leading axes along which the array advances in step with the span, or stands still.
static Column gather(const double *values, const Shape *own, Span span, double *buffer) {
  const Shape *whole = span.shape;
  size_t axis = 0, run = 1;
  while (whole->size[axis] == 1) axis++;
  const bool advances = own->size[axis] > 1;
  for (; axis < RANK && own->size[axis] == (advances ? whole->size[axis] : 1); axis++) run *= whole->size[axis];

  size_t left = run - span.first % run;
  const bool one_run = left >= span.count;
  if (one_run && advances) return (Column){.re = values + offset_of(own, whole, span.first), .varies = true};
  for (size_t done = 0; done < span.count; left = run) {
    const size_t count = left < span.count - done ? left : span.count - done;
    const double *from = values + offset_of(own, whole, span.first + done);
    if (advances)
      memcpy(buffer + done, from, count * sizeof *from);
    else
      block_fill(count, *from, buffer + done);
    done += count;
  }
  return (Column){.re = buffer, .varies = !one_run};
}

Column fetch_array(const double *values, const Shape *own, const Span *span, double *buffer) {
  if (own->points > 1 && !span->repeated) {
    if (own->points == span->shape->points) return (Column){.re = values + span->first, .varies = true};
    return gather(values, own, *span, buffer);
  }
  block_fill(span->count, values[offset_of(own, span->shape, span->first)], buffer);
  return (Column){.re = buffer};
}

static void run_block(Span span, size_t block, size_t block_size, BlockTask *task, void *context) {
  const size_t done = block * block_size, left = span.count - done;
  task(context, (Span){span.shape, span.first + done, left < block_size ? left : block_size, false});
}

void run_blocks(Span span, size_t block_size, bool threaded, BlockTask *task, void *context) {
  const size_t blocks = (span.count + block_size - 1) / block_size;
  if (threaded && blocks > 1) {
#ifdef _OPENMP
#pragma omp parallel for schedule(guided)
#endif
    for (size_t block = 0; block < blocks; block++) run_block(span, block, block_size, task, context);
    return;
  }
  for (size_t block = 0; block < blocks; block++) run_block(span, block, block_size, task, context);
}

int use_threads(int count) {
#ifdef _OPENMP
  if (count > 0) omp_set_num_threads(count);
  return omp_get_max_threads();
#else
  (void)count;
  return 1;
#endif
}
