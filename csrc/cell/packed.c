// Gauss's method from the last row up. It needs no pivots, as the matrices here are those of passive circuits.
#include "cell/packed.h"

Packed packed_for(Host *host, size_t size) {
  return (Packed){SCRATCH(host, double, padded_triangle(size)), SCRATCH(host, double, padded_triangle(size))};
}

VECTORISED void packed_eliminate(size_t size, size_t kept, Packed matrix) {
  for (size_t last = size; last-- > kept;) {
    const double *pivot_re = matrix.re + triangle(last), *pivot_im = matrix.im + triangle(last);
    const cplx inverse = cx_inverse(cx(pivot_re[last], pivot_im[last]));
    for (size_t i = 0; i < last; i++) {
      const cplx factor = cx_mul(inverse, cx(pivot_re[i], pivot_im[i]));
      double *re = matrix.re + triangle(i), *im = matrix.im + triangle(i);
      EACH (j, i + 1) {
        const cplx product = cx_mul(factor, cx(pivot_re[j], pivot_im[j]));
        re[j] -= product.re;
        im[j] -= product.im;
      }
    }
  }
}

VECTORISED void packed_substitute(size_t size, size_t kept, Packed matrix, PortValues *values) {
  for (size_t i = kept; i < size; i++) {
    const double *re = matrix.re + triangle(i), *im = matrix.im + triangle(i);
    PortValues sum = {0};
    for (size_t j = 0; j < i; j++) add_multiple(cx(re[j], im[j]), &values[j], &sum);
    values[i] = (PortValues){0};
    add_multiple(cx_neg(cx_inverse(cx(re[i], im[i]))), &sum, &values[i]);
  }
}
