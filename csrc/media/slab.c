// What the foil and the two blends of it share.
#include "media/physics.h"

VECTORISED void slab_of_medium(size_t count, const double *frequency, const double *thickness, Column mu,
                               const cblock *eps, Slab *slab) {
  _Alignas(64) double inverse_norm[BLOCK];
  EACH (i, count) put(&slab->ratio, i, cx_neg(cx_mul(get(eps, i), at(mu, i))));
  block_sqrt(count, &slab->ratio, &slab->depth, inverse_norm);
  EACH (i, count) {
    const cplx gamma = get(&slab->depth, i); // over k0
    put(&slab->ratio, i, cx_mul(cx_times_j(at(mu, i)), cx_scale(inverse_norm[i], cx_conj(gamma))));
    put(&slab->depth, i, cx_scale(wavenumber(frequency[i]) * thickness[i], gamma));
  }
}

VECTORISED void slab_se(size_t count, Slab *slab, bool low_impedance, double *se) {
  const double assumed = low_impedance ? 1 : 0;
  block_round_trip(count, &slab->depth, &slab->round_trip);
  EACH (i, count)
    se[i] = slab_echoes(slab, i) / (16 * cx_norm(get(&slab->ratio, i)) * (assumed > 0 ? slab_mismatch(slab, i) : 1));
  EACH (i, count) se[i] = power_db(se[i]) + DB_PER_NEPER * slab->depth.re[i];
}
