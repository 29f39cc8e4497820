// Terms that several models share. The time factor is e^(+jωt).
#ifndef EMSHIELD_PHYSICS_H
#define EMSHIELD_PHYSICS_H

#include "numeric/line.h"
#include "runtime/model.h"

INLINE double wavenumber(double frequency) { return (2 * PI / LIGHT_SPEED) * frequency; }

// 1/δ², in 1/m²
INLINE double inverse_skin_area(double frequency, double conductivity, double mu_r) {
  return (PI * MU0) * frequency * mu_r * conductivity;
}

// Of a yarn whose metal fills a share of it: Rădulescu's eq. 6, which would fall below that of air.
INLINE cplx diluted_permeability(double share, cplx mu_r) { return cx(greater(share * mu_r.re, 1), share * mu_r.im); }

// ε_r with the conduction current in it: ε_r − jσ/(ωε0)
INLINE cplx total_permittivity(double k0, double conductivity, cplx eps_r) {
  return cx(eps_r.re, eps_r.im - Z0 * conductivity / k0);
}

// A layer's series impedance over Z0, jk0·t·μ, and its shunt admittance times Z0, jk0·t·ε, at normal incidence.
INLINE cplx layer_series(double k0, double thickness, cplx mu_r) { return cx_scale(k0 * thickness, cx_times_j(mu_r)); }
INLINE cplx layer_shunt(double k0, double thickness, double conductivity, cplx eps_r) {
  return cx_shift(Z0 * conductivity * thickness, cx_scale(k0 * thickness, cx_times_j(eps_r)));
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
#define PITCH_INPUT {"pitch", "m", "distance from centre to centre of the yarns", POSITIVE}
#define RADIUS_INPUT {"radius", "m", "radius of a yarn", POSITIVE}
#define SHEET_RESISTANCE_INPUT {"sheet_resistance", "ohm/sq", "sheet resistance to direct current", UP_TO_INFINITY}
#define YARN_CONDUCTIVITY_INPUT \
  {"conductivity", "S/m", "conductivity of the yarn, not the fabric; math.huge is perfect", UP_TO_INFINITY, \
   .dispersive = true}
#define COATING_INPUT \
  {"coating", "m", "thickness of the conductor on an insulating core", {0, INFINITY, true}, DEFAULT(INFINITY)}
#define WALL_DISTANCE_INPUT \
  {"wall_distance", "m", "distance between two walls; 2·volume/surface for a closed enclosure", POSITIVE}
// clang-format on

// |1/s21|² over |e^depth|² of a line between two equal wave impedances Zw. `sum` is its series impedance over Zw, plus
// its shunt admittance times Zw.
INLINE double slab_loss(const Line *line, cplx sum, size_t i) {
  return cx_norm(cx_add(get(&line->even, i), cx_mul(cx_scale(0.5, sum), get(&line->odd, i))));
}

// Turns such a loss into the shielding, in dB.
void slab_se(size_t count, const Line *line, double *loss);

// |1 + Zm/Zw|⁴, which is left out of the loss where the reflection is taken as Zw/(4·Zm).
INLINE double slab_mismatch(cplx ratio) { return cx_norm(cx_square(cx_shift(1, ratio))); }

// Round wires, solid where coating ≥ radius.
typedef struct {
  const double *frequency, *radius, *conductivity, *coating;
  Column mu_r;
} Wires;

// The internal impedance per metre times the conductivity, in 1/m². Unlike the impedance, it is finite for σ = 0.
void wire_impedance_times_conductivity(size_t count, Wires wires, cblock *out);

#endif
