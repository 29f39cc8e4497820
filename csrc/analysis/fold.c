#include "analysis/fold.h"

#include "numeric/vector.h"

#define ROUNDING 1e-12

double fold_start(FoldKind kind) {
  if (kind == FOLD_MIN) return INFINITY;
  return kind == FOLD_MAX ? -INFINITY : 0;
}

VECTORISED static double sum_of(size_t count, const double *values) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t i = 0; i < count; i++) sum += values[i];
  return sum;
}

static bool improves(FoldKind kind, double value, double total) {
  return kind == FOLD_MIN ? value < total : value > total;
}

// A run of adjacent values that all go into one total.
static void collapse_run(const Fold *f, const Walk *walk, const double *values, uint64_t to) {
  if (f->kind == FOLD_SUM) {
    f->totals[to] += sum_of(walk->run, values);
    return;
  }
  const double extreme = f->kind == FOLD_MIN ? lowest(walk->run, values) : highest(walk->run, values);
  if (!improves(f->kind, extreme, f->totals[to])) return;
  f->totals[to] = extreme;
  if (!f->labels) return;
  size_t place = 0;
  while (values[place] != extreme) place++;
  f->labels[to] = (double)(walk_index(walk, &f->label) + place * walk_step(walk, &f->label));
}

static void fold_run(const Fold *f, const Walk *walk) {
  const double *values = f->values + walk_index(walk, &f->from);
  const uint64_t to = walk_index(walk, &f->to), from_step = walk_step(walk, &f->from),
                 to_step = walk_step(walk, &f->to);
  if (f->kind == FOLD_STORE) {
    for (size_t i = 0; i < walk->run; i++) f->totals[to + i * to_step] = values[i * from_step];
  } else if (to_step == 0 && from_step == 1) {
    collapse_run(f, walk, values, to);
  } else if (f->kind == FOLD_SUM) {
    for (size_t i = 0; i < walk->run; i++) f->totals[to + i * to_step] += values[i * from_step];
  } else {
    const uint64_t label = walk_index(walk, &f->label), label_step = walk_step(walk, &f->label);
    for (size_t i = 0; i < walk->run; i++) {
      if (!improves(f->kind, values[i * from_step], f->totals[to + i * to_step])) continue;
      f->totals[to + i * to_step] = values[i * from_step];
      if (f->labels) f->labels[to + i * to_step] = (double)(label + i * label_step);
    }
  }
}

void fold(const Fold *f) {
  Walk walk;
  walk_start(&walk, &f->batch, 0, (const Placement *[]){&f->from, &f->to, &f->label, NULL});
  for (size_t done = 0; done < f->batch.points; done += walk.run) {
    fold_run(f, &walk);
    walk_on(&walk);
  }
}

bool varies_along(const Shape *batch, size_t axis, const double *values) {
  size_t stride = 1;
  for (size_t k = 0; k < axis; k++) stride *= batch->size[k];
  const size_t slab = stride * batch->size[axis];
  for (const double *start = values; start < values + batch->points; start += slab)
    for (size_t row = stride; row < slab; row += stride)
      for (size_t i = 0; i < stride; i++)
        if (fabs(start[row + i] - start[i]) > ROUNDING * fmin(fabs(start[row + i]), fabs(start[i]))) return true;
  return false;
}
