// Products of dense matrices, which are stored row by row. They are the only calls that reach OpenBLAS, and any thread
// may make them. GSL keeps its own BLAS, which is slower but needs no memory and no lock. These use that too where
// OpenBLAS is missing or has no room.
#ifndef EMSHIELD_BLAS_H
#define EMSHIELD_BLAS_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
  const double *values;
  size_t stride; // from one stored row to the next
  bool transposed;
} Factor;

static inline Factor as_stored(const double *values, size_t stride) { return (Factor){values, stride, false}; }
static inline Factor as_transposed(const double *values, size_t stride) { return (Factor){values, stride, true}; }

// c = a·b + kept·c, where a is rows × inner and b is inner × columns.
void blas_multiply(size_t rows, size_t columns, size_t inner, Factor a, Factor b, double kept, double *c,
                   size_t stride);

// b = b·lower⁻¹, or b·lower⁻ᵀ if `transposed`, where b is rows × columns. Both have the same stride.
void blas_divide(size_t rows, size_t columns, const double complex *lower, bool transposed, double complex *b,
                 size_t stride);

// Takes a·aᵀ from the lower triangle of c, where a is rows × inner. Both have the same stride.
void blas_subtract_square(size_t rows, size_t inner, const double complex *a, double complex *c, size_t stride);

#endif
