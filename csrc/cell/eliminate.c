// Cholesky's method with complex roots. It needs no pivots, as the matrices here are those of passive circuits.
#include "cell/eliminate.h"

#include "host/blas.h"
#include "numeric/vector.h"

enum { SMALL = 12, STEP = 96 };

static cplx parts(double complex z) { return cx(creal(z), cimag(z)); }

static void factor_small(size_t size, size_t stride, double complex *a) {
  for (size_t j = 0; j < size; j++) {
    cplx inverse = cx(0, 0);
    for (size_t i = j; i < size; i++) {
      cplx sum = parts(a[i * stride + j]);
      for (size_t k = 0; k < j; k++) sum = cx_sub(sum, cx_mul(parts(a[i * stride + k]), parts(a[j * stride + k])));
      if (i == j) inverse = cx_inverse(cx_sqrt(sum));
      sum = cx_mul(sum, inverse);
      a[i * stride + j] = sum.re + sum.im * I;
    }
  }
}

// Given the factor of the first `done` rows, carries it through the rows below.
static void update(size_t size, size_t done, size_t stride, double complex *a) {
  if (size == done) return;
  double complex *below = a + done * stride;
  blas_divide(size - done, done, a, true, below, stride);
  blas_subtract_square(size - done, done, below, below + done, stride);
}

static void factor_block(size_t size, size_t stride, double complex *a) {
  for (size_t first = 0; first < size; first += SMALL) {
    const size_t count = size - first < SMALL ? size - first : SMALL;
    factor_small(count, stride, a + first * (stride + 1));
    update(size - first, count, stride, a + first * (stride + 1));
  }
}

void eliminate(Host *host, size_t size, size_t kept, double complex *matrix) {
  for (size_t first = kept; first < size; first += STEP) {
    const size_t count = size - first < STEP ? size - first : STEP;
    if (first > kept) host->show(host, 0);
    factor_block(count, size, matrix + first * (size + 1));
    update(size - first, count, size, matrix + first * (size + 1));
  }
  const size_t others = size - kept;
  double complex *coupling = matrix + kept * size, *factor = coupling + kept;
  double complex *turned = matrix + kept; // the coupling's transpose, in the upper triangle
  for (size_t i = 0; i < others; i++)
    for (size_t j = 0; j < kept; j++) turned[j * size + i] = coupling[i * size + j];
  if (others > 0) {
    blas_divide(kept, others, factor, true, turned, size);
    blas_subtract_square(kept, others, turned, matrix, size);
    blas_divide(kept, others, factor, false, turned, size);
  }
  for (size_t i = 0; i < others; i++)
    for (size_t j = 0; j < kept; j++) coupling[i * size + j] = -turned[j * size + i];
  for (size_t i = 0; i < kept; i++)
    for (size_t j = 0; j < i; j++) matrix[j * size + i] = matrix[i * size + j];
}

// Gauss's method, for one unknown. The rows that it does not reach are skipped.
VECTORISED static void eliminate_last(size_t last, size_t size, double *matrix) {
  const double *pivot = matrix + last * size;
  for (size_t i = 0; i < last; i++) {
    if (pivot[i] == 0) continue;
    const double factor = pivot[i] / pivot[last];
    EACH (j, i + 1) matrix[i * size + j] -= factor * pivot[j];
  }
}

void eliminate_banded(Host *host, size_t size, size_t kept, double *matrix) {
  for (size_t last = size; last-- > kept;) {
    if (last % STEP == 0) host->show(host, 0);
    eliminate_last(last, size, matrix);
  }
  for (size_t i = kept; i < size; i++) {
    double *row = matrix + i * size;
    for (size_t k = kept; k < i; k++)
      if (row[k] != 0)
        EACH (j, kept) row[j] += row[k] * matrix[k * size + j];
    EACH (j, kept) row[j] /= -row[i];
  }
  for (size_t i = 0; i < kept; i++)
    for (size_t j = 0; j < i; j++) matrix[j * size + i] = matrix[i * size + j];
}
