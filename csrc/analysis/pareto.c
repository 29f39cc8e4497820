#include "analysis/pareto.h"

#include <math.h>
#include <stdlib.h>

static int by_falling_goal(const void *first, const void *second) {
  const Tradeoff *a = first, *b = second;
  if (a->goal != b->goal) return a->goal > b->goal ? -1 : 1;
  if (a->margin != b->margin) return a->margin > b->margin ? -1 : 1;
  return a->index < b->index ? -1 : 1;
}

size_t pareto_front(size_t count, Tradeoff *points) {
  qsort(points, count, sizeof *points, by_falling_goal);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++)
    if (points[i].margin > (kept > 0 ? points[kept - 1].margin : -INFINITY)) points[kept++] = points[i];
  return kept;
}
