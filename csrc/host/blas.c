// OpenBLAS is called by its Fortran names, as the C names are GSL's. Fortran sees each matrix transposed.
#include "host/blas.h"

#include "host/openblas.h"

#include <gsl/gsl_cblas.h>

// They are weak for a build without OpenBLAS, in which openblas_enter is false.
__attribute__((weak)) void dgemm_(const char *turn_a, const char *turn_b, const int *m, const int *n, const int *k,
                                  const double *alpha, const double *a, const int *stride_a, const double *b,
                                  const int *stride_b, const double *beta, double *c, const int *stride_c);
__attribute__((weak)) void ztrsm_(const char *side, const char *triangle, const char *turn, const char *diagonal,
                                  const int *m, const int *n, const double complex *alpha, const double complex *a,
                                  const int *stride_a, double complex *b, const int *stride_b);
__attribute__((weak)) void zsyrk_(const char *triangle, const char *turn, const int *n, const int *k,
                                  const double complex *alpha, const double complex *a, const int *stride_a,
                                  const double complex *beta, double complex *c, const int *stride_c);

static const double complex ONE = 1, MINUS_ONE = -1;

static const char *fortran_turn(bool transposed) { return transposed ? "T" : "N"; }
static enum CBLAS_TRANSPOSE c_turn(bool transposed) { return transposed ? CblasTrans : CblasNoTrans; }

void blas_multiply(size_t rows, size_t columns, size_t inner, Factor a, Factor b, double kept, double *c,
                   size_t stride) {
  const int m = (int)rows, n = (int)columns, k = (int)inner;
  const int stride_a = (int)a.stride, stride_b = (int)b.stride, stride_c = (int)stride;
  const double one = 1;
  if (m == 0 || n == 0) return;
  if (openblas_enter()) {
    dgemm_(fortran_turn(b.transposed), fortran_turn(a.transposed), &n, &m, &k, &one, b.values, &stride_b, a.values,
           &stride_a, &kept, c, &stride_c);
    openblas_leave();
  } else {
    cblas_dgemm(CblasRowMajor, c_turn(a.transposed), c_turn(b.transposed), m, n, k, one, a.values, stride_a, b.values,
                stride_b, kept, c, stride_c);
  }
}

void blas_divide(size_t rows, size_t columns, const double complex *lower, bool transposed, double complex *b,
                 size_t stride) {
  const int m = (int)rows, n = (int)columns, step = (int)stride;
  if (openblas_enter()) {
    ztrsm_("L", "U", fortran_turn(transposed), "N", &n, &m, &ONE, lower, &step, b, &step);
    openblas_leave();
  } else {
    cblas_ztrsm(CblasRowMajor, CblasRight, CblasLower, c_turn(transposed), CblasNonUnit, m, n, &ONE, lower, step, b,
                step);
  }
}

void blas_subtract_square(size_t rows, size_t inner, const double complex *a, double complex *c, size_t stride) {
  const int n = (int)rows, k = (int)inner, step = (int)stride;
  if (openblas_enter()) {
    zsyrk_("U", "T", &n, &k, &MINUS_ONE, a, &step, &ONE, c, &step);
    openblas_leave();
  } else {
    cblas_zsyrk(CblasRowMajor, CblasLower, CblasNoTrans, n, k, &MINUS_ONE, a, step, &ONE, c, step);
  }
}
