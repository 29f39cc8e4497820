#include "media/physics.h"
#include "numeric/cylinder.h"

enum { FREQUENCY, PITCH, RADIUS, CONDUCTIVITY, WALL_DISTANCE, MU_R, FORM };
enum { PHYSICAL, PUBLISHED, SIMPLIFIED };
enum { OVERLAP, RESONANT, WEAK, NARROW };

// Eq. 1, which leaves ρ, λ and W undefined: h/2 is its ρ + j(r/δ)²λ.
VECTORISED static void full_form(const Block *b, const double *skin_ratio_squared) {
  const double *pitch = input(b, PITCH), *radius = input(b, RADIUS), *walls = input(b, WALL_DISTANCE);
  const double *mu_r = input(b, MU_R), physical = choice(b, FORM) == PHYSICAL ? 1 : 0;
  double *inductance = b->kept[0], x[BLOCK];
  const size_t geometries = distinct(b, 1 << PITCH | 1 << RADIUS);
  EACH (i, geometries) {
    const double span = 2 * PI * radius[i] / pitch[i];
    inductance[i] = -0.5 * span - log(one_minus(fade(span), span)); // −ln(2·sinh(π·radius/pitch))
  }
  block_spread(geometries, b->count, inductance);

  cblock skin;
  EACH (i, b->count) x[i] = 2 * skin_ratio_squared[i];
  block_skin_ratio(b->count, x, &skin);
  EACH (i, b->count) {
    const double m = physical > 0 ? mu_r[i] : 1, q = skin_ratio_squared[i] / m;
    const double step = PI / pitch[i], fill = step * radius[i];
    const cplx h = get(&skin, i), half = cx_scale(0.5, h);
    const cplx p = cx_scale(fill * fill, cx_div(cx_shift(-1 - m, h), cx_shift(m - 1, h)));
    const cplx inside = cx_add(half, cx_scale(q, cx_times_j(cx_shift(inductance[i], p))));
    const cplx outside = cx_add(half, cx_scale(q, cx_times_j(cx_shift(step * walls[i] + inductance[i], cx_neg(p)))));
    b->out[0][i] = power_db(cx_norm(outside) / cx_norm(inside));
  }
}

VECTORISED static void grid(const Block *b) {
  const double *f = input(b, FREQUENCY), *pitch = input(b, PITCH), *radius = input(b, RADIUS);
  const double *sigma = input(b, CONDUCTIVITY), *walls = input(b, WALL_DISTANCE), *mu_r = input(b, MU_R);
  const double simplified = choice(b, FORM) == SIMPLIFIED ? 1 : 0;
  double skin_ratio_squared[BLOCK]; // (radius/δ)²
  EACH (i, b->count) skin_ratio_squared[i] = radius[i] * radius[i] * inverse_skin_area(f[i], sigma[i], mu_r[i]);
  if (simplified > 0) {
    EACH (i, b->count) b->out[0][i] = db(PI * walls[i] * skin_ratio_squared[i] / pitch[i]); // eq. 7
  } else {
    full_form(b, skin_ratio_squared);
  }
  EACH (i, b->count) {
    b->outside[OVERLAP][i] = 2 * radius[i] >= pitch[i] ? 1 : 0;
    b->outside[RESONANT][i] = walls[i] * f[i] > 0.1 * LIGHT_SPEED ? 1 : 0;
    b->outside[WEAK][i] = ((b->out[0][i] < 10) | (skin_ratio_squared[i] > 1)) ? simplified : 0;
    b->outside[NARROW][i] = walls[i] < 2 * pitch[i] ? 1 : 0;
  }
}

const Model grid_model = {
    .name = "grid",
    .summary = "magnetic shielding inside two walls of yarns that are joined into closed loops",
    .source = "Kaden's model, as in {}, eq. 1 and 7",
    .paper = "radulescu",
    .validity = "enclosures under a tenth of a wavelength with well-joined edges; the one measured cube gave far less",
    .inputs = INPUTS(FREQUENCY_INPUT, PITCH_INPUT, RADIUS_INPUT,
                     CONDUCTIVITY_INPUT("conductivity of the yarn, not the fabric"), WALL_DISTANCE_INPUT, MU_R_INPUT,
                     {"form", "", "form of the equation, where physical keeps μ_r inside the yarns",
                      CHOICES("physical", "published", "simplified")}),
    .outputs = OUTPUTS(SE_OUTPUT),
    .limits = LIMITS({"the yarns overlap (2·radius ≥ pitch), so the formula has no physical basis"},
                     {"the enclosure is over a tenth of a wavelength, and its resonances are left out"},
                     {"the simplified form is meaningless under 10 dB, or for a radius above the skin depth"},
                     {"the walls are under two pitches apart"}),
    .kernel = grid,
};
