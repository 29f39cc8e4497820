// Reduces a batch of a grid into an accumulator, so that the grid itself need not be stored.
#ifndef EMSHIELD_FOLD_H
#define EMSHIELD_FOLD_H

#include "numeric/strides.h"

typedef enum { FOLD_STORE, FOLD_SUM, FOLD_MIN, FOLD_MAX } FoldKind;

typedef struct {
  FoldKind kind;
  Shape batch;
  const double *values;
  Placement from, to;
  double *totals;
  Placement label; // the point's index in the whole grid
  double *labels;  // NULL, or takes the label of each extreme
} Fold;

double fold_start(FoldKind kind);
void fold(const Fold *fold);

// Whether values change along one axis of their batch by more than rounding.
bool varies_along(const Shape *batch, size_t axis, const double *values);

#endif
