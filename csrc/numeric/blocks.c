#include "numeric/blocks.h"

#include "host/threads.h"

static Column repeat(size_t count, double value, double *buffer) {
  block_fill(count, value, buffer);
  return (Column){.re = buffer};
}

Column fetch_array(const double *values, const Shape *shape, const Span *span, double *buffer) {
  if (shape->points == 1) return repeat(span->count, values[0], buffer);
  if (shape->points == span->shape->points && !span->repeated)
    return (Column){.re = values + span->first, .varies = true};

  Placement from;
  Walk walk;
  place_array(&from, shape);
  walk_start(&walk, span->shape, span->first, (const Placement *[]){&from, NULL});
  if (!span->repeated && walk.left < span->count) {
    walk_copy(&walk, &from, values, span->count, buffer);
    return (Column){.re = buffer, .varies = true};
  }
  const double *first = values + walk_index(&walk, &from);
  if (span->repeated || walk_step(&walk, &from) == 0) return repeat(span->count, *first, buffer);
  return (Column){.re = first, .varies = true};
}

static void run_block(Span span, size_t block, size_t block_size, BlockTask *task, void *context) {
  const size_t done = block * block_size, left = span.count - done;
  task(context, (Span){span.shape, span.first + done, left < block_size ? left : block_size, false});
}

void run_blocks(Span span, size_t block_size, bool threaded, BlockTask *task, void *context) {
  const size_t blocks = (span.count + block_size - 1) / block_size;
  const int team = threaded && blocks > 1 ? threads_ready() : 1;
  if (team == 1) {
    for (size_t block = 0; block < blocks; block++) run_block(span, block, block_size, task, context);
    return;
  }
#ifdef _OPENMP
#pragma omp parallel for schedule(guided) num_threads(team)
#endif
  for (size_t block = 0; block < blocks; block++) run_block(span, block, block_size, task, context);
}
