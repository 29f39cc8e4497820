// A network's matrices, from the cloth's frame into the wave's.
#include "laminate/matrix.h"

// Beyond this ratio of the two directions' admittances, rounding would hide the weaker one once the cloth is turned.
#define MOST_CONTRAST 1e12

VECTORISED void block_directions(size_t count, const double *angle, cblock *out) {
  block_phasor(count, angle, out);
  EACH (i, count) put(out, i, cx(fabs(out->re[i]) < 1e-15 ? 0 : out->re[i], fabs(out->im[i]) < 1e-15 ? 0 : out->im[i]));
}

static void fetch_matrix(const Wave *wave, const Part *part, int first, MatrixBlock *out) {
  for (int k = XX; k <= YY; k++) {
    const int square_entry = k == YY ? XX : k;
    const Column column =
        fetch_complex(&part->in[first + (part->kind == SQUARE ? square_entry : k)], wave->span, &out->entry[k]);
    for (size_t i = 0; i < wave->span.count; i++) put(&out->entry[k], i, at(column, i));
  }
}

// Rot·m·Rotᵀ. A symmetric matrix stays so to the last bit.
INLINE Matrix rotated(Matrix m, cplx direction) {
  const double c = direction.re, s = direction.im;
  const cplx even = cx_scale(0.5, cx_add(m.top.y, m.bottom.x)), twist = cx_scale(0.5, cx_sub(m.top.y, m.bottom.x));
  const cplx mixed = cx_scale(2 * c * s, even);
  const cplx cross = cx_add(cx_scale(c * s, cx_sub(m.top.x, m.bottom.y)), cx_scale(c * c - s * s, even));
  return (Matrix){{cx_sub(cx_add(cx_scale(c * c, m.top.x), cx_scale(s * s, m.bottom.y)), mixed), cx_add(cross, twist)},
                  {cx_sub(cross, twist), cx_add(cx_add(cx_scale(s * s, m.top.x), cx_scale(c * c, m.bottom.y)), mixed)}};
}

INLINE Matrix to_ports(Matrix m, cplx tm, cplx mixed, cplx te) {
  return (Matrix){{cx_mul(tm, m.top.x), cx_mul(mixed, m.top.y)}, {cx_mul(mixed, m.bottom.x), cx_mul(te, m.bottom.y)}};
}

// Y becomes (1 − Y·K)⁻¹·Y, with K the charge term. In the cloth's frame the wave runs along (c, −s).
VECTORISED static void add_charge(const Wave *wave, const Part *part, const cblock *charge, const cblock *direction,
                                  MatrixBlock *admittance) {
  double buffers[3][BLOCK];
  const double *bonded = fetch_real(&part->in[NETWORK_BONDED], wave->span, buffers[0]).re;
  const double *warp = fetch_real(&part->in[NETWORK_WARP], wave->span, buffers[1]).re;
  const double *weft = fetch_real(&part->in[NETWORK_WEFT], wave->span, buffers[2]).re;
  EACH (i, wave->span.count) {
    const double c = direction->re[i], s = direction->im[i];
    const cplx unit = get(charge, i), cross = cx_scale(bonded[i] * c * s, unit);
    const Matrix less = {{cx_scale(-(bonded[i] + warp[i]) * c * c, unit), cross},
                         {cross, cx_scale(-(bonded[i] + weft[i]) * s * s, unit)}};
    const Matrix y = load(admittance, i);
    save(admittance, i, product(inverse(sum(identity(), product(y, less))), y));
  }
}

INLINE cplx within_contrast(cplx own, cplx other, bool is_turned) {
  const double most = MOST_CONTRAST * (1 / Z0 + sqrt(cx_norm(other))), size = sqrt(cx_norm(own));
  return cx_scale((is_turned & (size > most)) ? most / size : 1, own);
}

VECTORISED static void place_shunt(const Wave *wave, const Surroundings *around, const cblock *direction,
                                   const Port ports[2], MatrixBlock *shunt) {
  EACH (i, wave->span.count) {
    const Matrix y = load(shunt, i);
    const bool is_turned = direction->re[i] * direction->im[i] != 0;
    const cplx air = cx(0, around->shunt[i]);
    const Matrix own = {{cx_add(air, within_contrast(y.top.x, y.bottom.y, is_turned)), y.top.y},
                        {y.bottom.x, cx_add(air, within_contrast(y.bottom.y, y.top.x, is_turned))}};
    save(shunt, i,
         to_ports(rotated(own, get(direction, i)), cx_scale(Z0, get(&ports[0].impedance, i)),
                  cx_scale(Z0, get(&wave->impedance, i)), cx_scale(Z0, get(&ports[1].impedance, i))));
  }
}

VECTORISED static void place_arm(const Wave *wave, const Surroundings *around, const cblock *direction,
                                 const Port ports[2], MatrixBlock *arm) {
  EACH (i, wave->span.count) {
    const cplx air = cx(0, around->arm[i]);
    const Matrix whole =
        sum(rotated(load(arm, i), get(direction, i)), diagonal(cx_add(air, get(&around->tm_arm, i)), air));
    save(arm, i,
         to_ports(whole, cx_scale(1 / Z0, get(&ports[0].admittance, i)),
                  cx_scale(1 / Z0, cx_inverse(get(&wave->impedance, i))),
                  cx_scale(1 / Z0, get(&ports[1].admittance, i))));
  }
}

void network_matrices(const Wave *wave, const Part *part, const Surroundings *around, const Port ports[2],
                      Network *network) {
  double buffer[BLOCK], angle[BLOCK];
  cblock direction;
  const double *rotation = fetch_real(&part->in[NETWORK_ROTATION], wave->span, buffer).re;
  for (size_t i = 0; i < wave->span.count; i++) angle[i] = rotation[i] - (wave->turn ? wave->turn[i] : 0);
  block_directions(wave->span.count, angle, &direction);

  fetch_matrix(wave, part, NETWORK_ADMITTANCE, &network->shunt);
  if (!wave->normal && !is_absent(&part->in[NETWORK_PITCH]))
    add_charge(wave, part, &around->charge, &direction, &network->shunt);
  place_shunt(wave, around, &direction, ports, &network->shunt);
  if (is_sheet(part)) return;
  const int back = part->kind == SQUARE ? NETWORK_FRONT : NETWORK_BACK;
  fetch_matrix(wave, part, wave->reversed ? back : NETWORK_FRONT, &network->near);
  fetch_matrix(wave, part, wave->reversed ? NETWORK_FRONT : back, &network->far);
  place_arm(wave, around, &direction, ports, &network->near);
  place_arm(wave, around, &direction, ports, &network->far);
}
