// Broadcasting, and the threaded loop over blocks of points.
#ifndef EMSHIELD_BLOCKS_H
#define EMSHIELD_BLOCKS_H

#include "numeric/strides.h"
#include "numeric/vector.h"

// A number, or an array that is repeated along the axes where its size is 1.
typedef struct {
  const Shape *shape;    // NULL for a number
  const double *re, *im; // im is NULL for a real array
  cplx number;
  bool is_complex;
} Operand;

// Consecutive points of a shape or, when `repeated`, one point `count` times.
typedef struct {
  const Shape *shape;
  size_t first, count;
  bool repeated;
} Span;

// An operand over a span.
typedef struct {
  const double *re, *im;
  bool varies;
} Column;

Column fetch_array(const double *values, const Shape *shape, const Span *span, double *buffer);

// The real part alone. It points into the operand where it can, and else into `buffer`.
INLINE Column fetch_real(const Operand *operand, Span span, double *buffer) {
  if (operand->re) return fetch_array(operand->re, operand->shape, &span, buffer);
  block_fill(span.count, operand->number.re, buffer);
  return (Column){.re = buffer};
}

INLINE Column fetch_complex(const Operand *operand, Span span, cblock *buffer) {
  const Operand imaginary = {.shape = operand->shape, .re = operand->im, .number.re = operand->number.im};
  Column column = fetch_real(operand, span, buffer->re);
  column.im = fetch_real(&imaginary, span, buffer->im).re;
  return column;
}

INLINE cplx at(Column column, size_t i) { return cx(column.re[i], column.im[i]); }

typedef void BlockTask(void *context, Span span);

// Runs `task` over the span in blocks whose bounds do not depend on the number of threads, so neither do results.
// This is the one place where threads start: host/threads.h says how many.
void run_blocks(Span span, size_t block_size, bool threaded, BlockTask *task, void *context);

#endif
