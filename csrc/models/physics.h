// Terms that several models share. The time factor is e^(+jωt).
#ifndef EMSHIELD_PHYSICS_H
#define EMSHIELD_PHYSICS_H

#include "models/model.h"

INLINE double wavenumber(double frequency) { return (2 * PI / LIGHT_SPEED) * frequency; }

// 1/δ², in 1/m²
INLINE double inverse_skin_area(double frequency, double conductivity, double mu_r) {
  return (PI * MU0) * frequency * mu_r * conductivity;
}

// ε_r with the conduction current in it: ε_r − jσ/(ωε0)
INLINE cplx total_permittivity(double k0, double conductivity, cplx eps_r) {
  return cx(eps_r.re, eps_r.im - Z0 * conductivity / k0);
}

// Zw/Z0 at `distance` from a small dipole, in its equatorial plane.
INLINE cplx dipole_impedance(bool magnetic, double k0, double distance) {
  const double x = k0 * distance;
  const cplx near = cx(-x * x, x), far = cx_shift(1, near); // u + u² and 1 + u + u², with u = jx
  return cx_div(cx_select(magnetic, near, far), cx_select(magnetic, far, near));
}

// How much less an oblong opening leaks than a square one of its length, as an amplitude ratio.
INLINE double oblong_factor(double length, double width) { return 1 + log(length / width); }

// clang-format off
#define WIDTH_LIMIT(length, width) {"'" width "' exceeds '" length "', which must be the longer side", true}
#define PITCH_INPUT {"pitch", "m", "from centre to centre of the yarns", POSITIVE}
#define RADIUS_INPUT {"radius", "m", "of a yarn", POSITIVE}
#define YARN_CONDUCTIVITY_INPUT \
  {"conductivity", "S/m", "of the yarn, not the fabric; math.huge is perfect", UP_TO_INFINITY, .dispersive = true}
#define COATING_INPUT \
  {"coating", "m", "thickness of the conductor on an insulating core", {0, INFINITY, true}, DEFAULT(INFINITY)}
#define WALL_DISTANCE_INPUT \
  {"wall_distance", "m", "between two walls; 2·volume/surface for a closed enclosure", POSITIVE}
// clang-format on

// A slab between two equal wave impedances, as Schelkunoff's three terms.
typedef struct {
  _Alignas(64) double reflection[BLOCK]; // a power ratio
  double rereflection[BLOCK];            // a power ratio
  double absorption[BLOCK];              // dB
} SlabTerms;

// `ratio` is Zm/Zw and `depth` is γt. `low_impedance` takes the reflection as Zw/(4·Zm).
void slab_terms(size_t count, const cblock *ratio, const cblock *depth, bool low_impedance, SlabTerms *terms);

INLINE double slab_se(const SlabTerms *terms, size_t i) {
  return power_db(terms->reflection[i] * terms->rereflection[i]) + terms->absorption[i];
}

// Round wires, solid where coating ≥ radius.
typedef struct {
  const double *frequency, *radius, *conductivity, *mu_r, *coating;
} Wires;

// The internal impedance per metre times the conductivity, in 1/m². Unlike the impedance, it is finite for σ = 0.
void wire_impedance_times_conductivity(size_t count, Wires wires, cblock *out);

#endif
