// The arithmetic and functions of arrays and complex numbers.
#ifndef EMSHIELD_ELEMENTWISE_H
#define EMSHIELD_ELEMENTWISE_H

#include "numeric/bessel.h"
#include "numeric/blocks.h"

typedef enum { LIKE_OPERANDS, ALWAYS_REAL, ALWAYS_COMPLEX } ResultKind;

// One operand or two. A function of one ignores its second argument.
typedef struct {
  const char *name;
  int arity;
  void (*real)(size_t count, const double *a, const double *b, double *out); // NULL: use the complex form
  double complex (*complex_form)(double complex a, double complex b);        // NULL: real operands only
  ResultKind result;
} Operation;

// Each list ends with a NULL name.
extern const Operation OPERATORS[], FUNCTIONS[], BESSEL_FUNCTIONS[];
extern const Operation MAKE_COMPLEX, WHERE;

// `im` is NULL for a real result. Returns the first point whose result is NaN or above `limit`, else shape->points.
size_t apply(const Operation *operation, const Operand operands[2], const Shape *shape, double limit, double *re,
             double *im);

cplx apply_to_numbers(const Operation *operation, const Operand operands[2]);

#endif
