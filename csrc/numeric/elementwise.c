#include "numeric/elementwise.h"

#define REAL_FORM(name, expression)                                                                                    \
  VECTORISED static void real_##name(size_t count, const double *first, const double *second, double *out) {           \
    EACH (i, count) {                                                                                                  \
      const double a = first[i], b = second[i];                                                                        \
      (void)b;                                                                                                         \
      out[i] = (expression);                                                                                           \
    }                                                                                                                  \
  }

#define COMPLEX_FORM(name, expression)                                                                                 \
  static double complex complex_##name(double complex a, double complex b) {                                           \
    (void)b;                                                                                                           \
    return (expression);                                                                                               \
  }

#define BOTH_FORMS(name, real_expression, complex_expression)                                                          \
  REAL_FORM(name, real_expression)                                                                                     \
  COMPLEX_FORM(name, complex_expression)

// re + j·im. The expression re + im * I would turn an infinite part into NaN.
static double complex join(double re, double im) {
  union {
    double parts[2];
    double complex value;
  } number = {{re, im}};
  return number.value;
}

// Small whole powers by multiplication, so that z^2 is exact where z*z is.
static double complex power(double complex base, double complex exponent) {
  const double whole = fabs(creal(exponent));
  if (cimag(exponent) != 0 || whole > 16 || whole != floor(whole)) return cpow(base, exponent);
  double complex product = 1;
  for (int k = 0; k < (int)whole; k++) product *= base;
  return creal(exponent) < 0 ? 1 / product : product;
}

// Adding zero turns −0 into +0, so that the negative real axis is always the upper side of a branch cut.
static double complex upper_side(double complex a) { return join(creal(a), cimag(a) + 0.0); }

// clang-format off
BOTH_FORMS(add, a + b, a + b)
BOTH_FORMS(sub, a - b, a - b)
BOTH_FORMS(mul, a * b, a * b)
BOTH_FORMS(div, a / b, a / b)
BOTH_FORMS(pow, b == 2 ? a * a : pow(a, b), power(upper_side(a), b))
BOTH_FORMS(unm, -a, -a)
BOTH_FORMS(abs, fabs(a), cabs(a))
BOTH_FORMS(db, 20 * log10(fabs(a)), 20 * log10(cabs(a)))
BOTH_FORMS(sqrt, sqrt(a), csqrt(upper_side(a)))
BOTH_FORMS(exp, exp(a), cexp(a))
BOTH_FORMS(log, log(a), clog(upper_side(a)))
BOTH_FORMS(log10, log10(a), clog(upper_side(a)) / LN10)
BOTH_FORMS(sin, sin(a), csin(a))
BOTH_FORMS(cos, cos(a), ccos(a))
BOTH_FORMS(tan, tan(a), ctan(a))
BOTH_FORMS(atan, atan(a), catan(a))
BOTH_FORMS(sinh, sinh(a), csinh(a))
BOTH_FORMS(cosh, cosh(a), ccosh(a))
BOTH_FORMS(tanh, tanh(a), ctanh(a))
REAL_FORM(floor, floor(a))
REAL_FORM(minimum, lesser(a, b))
REAL_FORM(maximum, greater(a, b))
REAL_FORM(above, a > b ? 1 : 0)
REAL_FORM(where, b > 0 ? a : -INFINITY)
COMPLEX_FORM(arg, carg(upper_side(a)))
COMPLEX_FORM(conj, conj(a))
COMPLEX_FORM(join, join(creal(a), creal(b)))
COMPLEX_FORM(i, bessel_i((int)creal(a), b))
COMPLEX_FORM(j, bessel_j((int)creal(a), b))
COMPLEX_FORM(k, bessel_k((int)creal(a), b))
COMPLEX_FORM(y, bessel_y((int)creal(a), b))
COMPLEX_FORM(i_scaled, bessel_i_scaled((int)creal(a), b))
COMPLEX_FORM(k_scaled, bessel_k_scaled((int)creal(a), b))

const Operation OPERATORS[] = {
  {"__add", 2, real_add, complex_add, LIKE_OPERANDS},
  {"__sub", 2, real_sub, complex_sub, LIKE_OPERANDS},
  {"__mul", 2, real_mul, complex_mul, LIKE_OPERANDS},
  {"__div", 2, real_div, complex_div, LIKE_OPERANDS},
  {"__pow", 2, real_pow, complex_pow, LIKE_OPERANDS},
  {"__unm", 1, real_unm, complex_unm, LIKE_OPERANDS},
  {0},
};

const Operation FUNCTIONS[] = {
  {"abs", 1, real_abs, complex_abs, ALWAYS_REAL},
  {"arg", 1, NULL, complex_arg, ALWAYS_REAL},
  {"db", 1, real_db, complex_db, ALWAYS_REAL},
  {"conj", 1, NULL, complex_conj, LIKE_OPERANDS},
  {"sqrt", 1, real_sqrt, complex_sqrt, LIKE_OPERANDS},
  {"exp", 1, real_exp, complex_exp, LIKE_OPERANDS},
  {"log", 1, real_log, complex_log, LIKE_OPERANDS},
  {"log10", 1, real_log10, complex_log10, LIKE_OPERANDS},
  {"sin", 1, real_sin, complex_sin, LIKE_OPERANDS},
  {"cos", 1, real_cos, complex_cos, LIKE_OPERANDS},
  {"tan", 1, real_tan, complex_tan, LIKE_OPERANDS},
  {"atan", 1, real_atan, complex_atan, LIKE_OPERANDS},
  {"sinh", 1, real_sinh, complex_sinh, LIKE_OPERANDS},
  {"cosh", 1, real_cosh, complex_cosh, LIKE_OPERANDS},
  {"tanh", 1, real_tanh, complex_tanh, LIKE_OPERANDS},
  {"floor", 1, real_floor, NULL, ALWAYS_REAL},
  {"minimum", 2, real_minimum, NULL, ALWAYS_REAL},
  {"maximum", 2, real_maximum, NULL, ALWAYS_REAL},
  {"above", 2, real_above, NULL, ALWAYS_REAL},
  {0},
};

const Operation BESSEL_FUNCTIONS[] = {
  {"I", 2, NULL, complex_i, LIKE_OPERANDS},
  {"J", 2, NULL, complex_j, LIKE_OPERANDS},
  {"K", 2, NULL, complex_k, LIKE_OPERANDS},
  {"Y", 2, NULL, complex_y, LIKE_OPERANDS},
  {"I_scaled", 2, NULL, complex_i_scaled, LIKE_OPERANDS},
  {"K_scaled", 2, NULL, complex_k_scaled, LIKE_OPERANDS},
  {0},
};
// clang-format on

const Operation WHERE = {"where", 2, real_where, NULL, ALWAYS_REAL};
const Operation MAKE_COMPLEX = {"complex", 2, NULL, complex_join, ALWAYS_COMPLEX};

typedef struct {
  const Operation *operation;
  const Operand *operands;
  double *re, *im;
} Task;

static void apply_block(void *context, Span span) {
  const Task *task = context;
  const Operand *operands = task->operands;
  cblock first, second;
  if (task->operation->real && !operands[0].is_complex && !operands[1].is_complex) {
    task->operation->real(span.count, fetch_real(&operands[0], span, first.re).re,
                          fetch_real(&operands[1], span, second.re).re, task->re + span.first);
    return;
  }
  const Column a = fetch_complex(&operands[0], span, &first), b = fetch_complex(&operands[1], span, &second);
  for (size_t i = 0; i < span.count; i++) {
    const double complex value = task->operation->complex_form(join(a.re[i], a.im[i]), join(b.re[i], b.im[i]));
    task->re[span.first + i] = creal(value);
    if (task->im) task->im[span.first + i] = cimag(value);
  }
}

size_t apply(const Operation *operation, const Operand operands[2], const Shape *shape, double limit, double *re,
             double *im) {
  enum { THREADED_FROM = 16384 };
  Task task = {operation, operands, re, im};
  run_blocks((Span){shape, 0, shape->points, false}, BLOCK, shape->points >= THREADED_FROM, apply_block, &task);
  const size_t fault = first_beyond(shape->points, re, limit);
  return im ? first_beyond(fault, im, limit) : fault;
}

cplx apply_to_numbers(const Operation *operation, const Operand operands[2]) {
  const cplx a = operands[0].number, b = operands[1].number;
  if (operation->real && !operands[0].is_complex && !operands[1].is_complex) {
    double value = 0;
    operation->real(1, &a.re, &b.re, &value);
    return cx(value, 0);
  }
  const double complex value = operation->complex_form(join(a.re, a.im), join(b.re, b.im));
  return cx(creal(value), cimag(value));
}
