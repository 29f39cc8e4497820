// Cholesky's method with complex roots. It needs no pivots, as the matrices here are those of passive circuits.
#include "cell/eliminate.h"

#include "numeric/cplx.h"

#include <gsl/gsl_cblas.h>

enum { SMALL = 12, STEP = 96 };
static const double complex ONE = 1, MINUS_ONE = -1;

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
  const int left = (int)(size - done);
  if (left == 0) return;
  double complex *below = a + done * stride;
  cblas_ztrsm(CblasRowMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, left, (int)done, &ONE, a, (int)stride,
              below, (int)stride);
  cblas_zsyrk(CblasRowMajor, CblasLower, CblasNoTrans, left, (int)done, &MINUS_ONE, below, (int)stride, &ONE,
              below + done, (int)stride);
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
  const int others = (int)(size - kept), stride = (int)size;
  double complex *coupling = matrix + kept * size, *factor = coupling + kept;
  if (others > 0) {
    cblas_ztrsm(CblasRowMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, others, (int)kept, &ONE, factor,
                stride, coupling, stride);
    cblas_zsyrk(CblasRowMajor, CblasLower, CblasTrans, (int)kept, others, &MINUS_ONE, coupling, stride, &ONE, matrix,
                stride);
    cblas_ztrsm(CblasRowMajor, CblasLeft, CblasLower, CblasTrans, CblasNonUnit, others, (int)kept, &MINUS_ONE, factor,
                stride, coupling, stride);
  }
  for (size_t i = 0; i < kept; i++)
    for (size_t j = 0; j < i; j++) matrix[j * size + i] = matrix[i * size + j];
}
