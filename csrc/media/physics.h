// Terms that several models share. The time factor is e^(+jωt).
#ifndef EMSHIELD_PHYSICS_H
#define EMSHIELD_PHYSICS_H

#include "runtime/model.h"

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

// Casey's Ls of a row of thin wires, in H per square.
INLINE double thin_row_inductance(double pitch, double radius) {
  const double x = 2 * PI * radius / pitch;
  return -MU0 / (2 * PI) * pitch * log(one_minus(fade(x), x));
}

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

// A slab between two equal wave impedances.
typedef struct {
  cblock ratio;      // Zm/Zw
  cblock depth;      // γt
  cblock round_trip; // 1 − e^(−2γt)
} Slab;

// Sets the ratio, to Z0, and the depth of a medium whose γ²/k0² is −εμ.
void slab_of_medium(size_t count, const double *frequency, const double *thickness, Column mu, const cblock *eps,
                    Slab *slab);

// Sets the round trip, and gives the sum of Schelkunoff's terms. `low_impedance` takes the reflection as Zw/(4·Zm).
void slab_se(size_t count, Slab *slab, bool low_impedance, double *se);

// |1 + Zm/Zw|⁴
INLINE double slab_mismatch(const Slab *slab, size_t i) {
  return cx_norm(cx_square(cx_shift(1, get(&slab->ratio, i))));
}

// That times |1 − Γ²e^(−2γt)|², in the form that does not cancel for thin films.
INLINE double slab_echoes(const Slab *slab, size_t i) {
  const cplx r = get(&slab->ratio, i);
  return cx_norm(cx_add(cx_scale(4, r), cx_mul(cx_square(cx_shift(-1, r)), get(&slab->round_trip, i))));
}

// Round wires, solid where coating ≥ radius.
typedef struct {
  const double *frequency, *radius, *conductivity, *mu_r, *coating;
} Wires;

// The internal impedance per metre times the conductivity, in 1/m². Unlike the impedance, it is finite for σ = 0.
void wire_impedance_times_conductivity(size_t count, Wires wires, cblock *out);

#endif
