// Maths on a block of points, in loops that the compiler turns into vector instructions.
#ifndef EMSHIELD_VECTOR_H
#define EMSHIELD_VECTOR_H

#include "numeric/constants.h"
#include "numeric/cplx.h"

#include <stdbool.h>
#include <stddef.h>

enum { BLOCK = 128 }; // points; a kernel's working arrays then stay in the nearest caches

#ifdef EMSHIELD_LIBMVEC
// glibc declares its vector variants only under -ffast-math, which would break the checks for NaN.
#pragma omp declare simd notinbranch
double exp(double);
#pragma omp declare simd notinbranch
double log(double);
#pragma omp declare simd notinbranch
double sin(double);
#pragma omp declare simd notinbranch
double cos(double);
#endif

#ifdef EMSHIELD_CLONES
#define VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define VECTORISED
#endif

// A loop whose iterations do not depend on each other.
#ifdef __clang__
#define EACH(i, count) _Pragma("clang loop vectorize(assume_safety)") for (size_t i = 0; (i) < (count); (i)++)
#else
#define EACH(i, count) _Pragma("GCC ivdep") for (size_t i = 0; (i) < (count); (i)++)
#endif

typedef struct {
  _Alignas(64) double re[BLOCK];
  double im[BLOCK];
} cblock;

INLINE cplx get(const cblock *block, size_t i) { return cx(block->re[i], block->im[i]); }
INLINE void put(cblock *block, size_t i, cplx value) {
  block->re[i] = value.re;
  block->im[i] = value.im;
}

typedef union {
  double value;
  unsigned long long bits;
} Bits;

// fmin and fmax do not vectorise, because of their rules for NaN.
INLINE double lesser(double a, double b) { return a < b ? a : b; }
INLINE double greater(double a, double b) { return a > b ? a : b; }

// From 0 to 1 between two values, level at both ends.
INLINE double smooth_step(double value, double from, double to) {
  const double t = lesser(greater((value - from) / (to - from), 0), 1);
  return t * t * (3 - 2 * t);
}

INLINE double db(double amplitude) { return DB_PER_NEPER * log(amplitude); }
INLINE double power_db(double power) { return 0.5 * DB_PER_NEPER * log(power); }

// e^−x for a term that is added to 1. Past x = 100 it is below rounding, and libmvec would take its slow path.
INLINE double fade(double x) { return exp(-lesser(x, 100)); }

// 1 − e^−x for x ≥ 0, given faded = e^−x: the series takes over where the difference would cancel.
INLINE double one_minus(double faded, double x) {
  const double tail = 1.0 / 120 - x * (1.0 / 720 - x * (1.0 / 5040 - x * (1.0 / 40320)));
  const double series = x * (1 - x * (1.0 / 2 - x * (1.0 / 6 - x * (1.0 / 24 - x * tail))));
  return x < 0.05 ? series : 1 - faded;
}

// ln(e^a + e^b), at any size.
INLINE double log_sum(double a, double b) { return greater(a, b) + log(1 + fade(fabs(a - b))); }

void block_fill(size_t count, double value, double *out);

// Copies the first value over the block if only that one was `computed`.
void block_spread(size_t computed, size_t count, double *values);

// e^(j·angle)
void block_phasor(size_t count, const double *angle, cblock *out);

// The root with Re ≥ 0, and +j on the negative real axis. `inverse_norm` gets 1/|root|², or 0 where the root is 0.
void block_sqrt(size_t count, const cblock *squared, cblock *root, double *inverse_norm);

// These two take a count of at least 1, of any size.
double lowest(size_t count, const double *values);
double highest(size_t count, const double *values);

// The index of the first value that is NaN or above `limit` in size; `count` if there is none.
size_t first_beyond(size_t count, const double *values, double limit);

#endif
