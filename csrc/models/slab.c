#include "models/physics.h"

VECTORISED void slab_terms(size_t count, const cblock *ratio, const cblock *depth, bool low_impedance,
                           SlabTerms *terms) {
  const double exact = low_impedance ? 0 : 1;
  cblock round_trip;
  block_round_trip(count, depth, &round_trip);
  EACH (i, count) {
    const cplx r = get(ratio, i);
    const double mismatch = cx_norm(cx_square(cx_shift(1, r)));
    // (1 + r)²·(1 − Γ²e^(−2γt)), in the form that does not cancel for thin films
    const cplx echoes = cx_add(cx_scale(4, r), cx_mul(cx_square(cx_shift(-1, r)), get(&round_trip, i)));
    terms->reflection[i] = (exact > 0 ? mismatch : 1) / (16 * cx_norm(r));
    terms->rereflection[i] = cx_norm(echoes) / mismatch;
    terms->absorption[i] = DB_PER_NEPER * depth->re[i];
  }
}
