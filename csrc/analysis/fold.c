#include "analysis/fold.h"

double fold_start(FoldKind kind) { return kind == FOLD_MIN ? INFINITY : kind == FOLD_MAX ? -INFINITY : 0; }

Placement placement_of(const Shape *shape) {
  Placement placement = {0};
  for (size_t k = 0, stride = 1; k < RANK; stride *= shape->size[k++])
    placement.stride[k] = shape->size[k] > 1 ? stride : 0;
  return placement;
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

// A whole row into one total.
static void collapse_row(const Fold *f, const double *row, size_t to, size_t label) {
  const size_t count = f->batch.size[0];
  if (f->kind == FOLD_SUM) {
    f->totals[to] += sum_of(count, row);
    return;
  }
  const double extreme = f->kind == FOLD_MIN ? lowest(count, row) : highest(count, row);
  if (!improves(f->kind, extreme, f->totals[to])) return;
  f->totals[to] = extreme;
  if (!f->labels) return;
  size_t place = 0;
  while (row[place] != extreme) place++;
  f->labels[to] = (double)(label + place * f->label.stride[0]);
}

static void fold_row(const Fold *f, const double *row, size_t to, size_t label) {
  const size_t count = f->batch.size[0], step = f->from.stride[0], stride = f->to.stride[0];
  if (f->kind == FOLD_STORE) {
    for (size_t i = 0; i < count; i++) f->totals[to + i * stride] = row[i * step];
  } else if (stride == 0 && step == 1) {
    collapse_row(f, row, to, label);
  } else if (f->kind == FOLD_SUM) {
    for (size_t i = 0; i < count; i++) f->totals[to + i * stride] += row[i * step];
  } else {
    for (size_t i = 0; i < count; i++) {
      if (!improves(f->kind, row[i * step], f->totals[to + i * stride])) continue;
      f->totals[to + i * stride] = row[i * step];
      if (f->labels) f->labels[to + i * stride] = (double)(label + i * f->label.stride[0]);
    }
  }
}

static size_t locate(const Placement *placement, const size_t *position) {
  size_t index = placement->offset;
  for (size_t k = 1; k < RANK; k++) index += position[k] * placement->stride[k];
  return index;
}

void fold(const Fold *f) {
  size_t position[RANK] = {0};
  for (size_t row = 0; row < f->batch.points / f->batch.size[0]; row++) {
    fold_row(f, f->values + locate(&f->from, position), locate(&f->to, position), locate(&f->label, position));
    for (size_t k = 1; k < RANK && ++position[k] == f->batch.size[k]; k++) position[k] = 0;
  }
}
