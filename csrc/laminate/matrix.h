// 2×2 complex matrices on the block path. In the wave's frame x is tm, and y is te.
#ifndef EMSHIELD_MATRIX_H
#define EMSHIELD_MATRIX_H

#include "laminate/laminate.h"

typedef struct {
  cplx x, y;
} Vector;

typedef struct {
  Vector top, bottom;
} Matrix;

typedef struct {
  cblock entry[4];
} MatrixBlock;

INLINE Matrix load(const MatrixBlock *m, size_t i) {
  return (Matrix){{get(&m->entry[0], i), get(&m->entry[1], i)}, {get(&m->entry[2], i), get(&m->entry[3], i)}};
}

INLINE void save(MatrixBlock *m, size_t i, Matrix value) {
  put(&m->entry[0], i, value.top.x);
  put(&m->entry[1], i, value.top.y);
  put(&m->entry[2], i, value.bottom.x);
  put(&m->entry[3], i, value.bottom.y);
}

INLINE cplx dot(Vector a, Vector b) { return cx_dot(a.x, b.x, a.y, b.y); }
INLINE Vector times(cplx factor, Vector v) { return (Vector){cx_mul(factor, v.x), cx_mul(factor, v.y)}; }
INLINE Vector scaled(double factor, Vector v) { return (Vector){cx_scale(factor, v.x), cx_scale(factor, v.y)}; }
INLINE Vector applied(Matrix m, Vector v) { return (Vector){dot(m.top, v), dot(m.bottom, v)}; }
INLINE Matrix identity(void) { return (Matrix){{cx(1, 0), cx(0, 0)}, {cx(0, 0), cx(1, 0)}}; }

INLINE Matrix transposed(Matrix m) { return (Matrix){{m.top.x, m.bottom.x}, {m.top.y, m.bottom.y}}; }
INLINE Vector plus(Vector a, Vector b) { return (Vector){cx_add(a.x, b.x), cx_add(a.y, b.y)}; }
INLINE Matrix sum(Matrix a, Matrix b) { return (Matrix){plus(a.top, b.top), plus(a.bottom, b.bottom)}; }
INLINE Matrix diagonal(cplx x, cplx y) { return (Matrix){{x, cx(0, 0)}, {cx(0, 0), y}}; }

INLINE Matrix product(Matrix a, Matrix b) {
  return (Matrix){applied(transposed(b), a.top), applied(transposed(b), a.bottom)};
}

INLINE Matrix inverse(Matrix m) {
  const cplx factor = cx_inverse(cx_sub(cx_mul(m.top.x, m.bottom.y), cx_mul(m.top.y, m.bottom.x)));
  return (Matrix){times(factor, (Vector){m.bottom.y, cx_neg(m.top.y)}),
                  times(factor, (Vector){cx_neg(m.bottom.x), m.top.x})};
}

// diag(addend) + diag(factor)·m
INLINE Matrix affine(Vector addend, Vector factor, Matrix m) {
  const Vector top = times(factor.x, m.top), bottom = times(factor.y, m.bottom);
  return (Matrix){{cx_add(addend.x, top.x), top.y}, {bottom.x, cx_add(addend.y, bottom.y)}};
}

// A network in the wave's frame, scaled to the ports. `near` is the arm on the lit side.
typedef struct {
  MatrixBlock shunt, near, far;
} Network;

// cos and sin, exactly 0 at right angles: 6e-17 would let crossed plies leak at 320 dB.
void block_directions(size_t count, const double *angle, cblock *out);

void network_matrices(const Wave *wave, const Part *part, const Surroundings *around, const Port ports[2],
                      Network *network);

#endif
