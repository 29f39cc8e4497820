#include "models/physics.h"

enum { FREQUENCY, CONDUCTIVITY, THICKNESS, MU_R, EPS_R, SOURCE, DISTANCE, ASSUME };
enum { SE, REFLECTION, ABSORPTION, REREFLECTION, SKIN_DEPTH };
enum { NONE, GOOD_CONDUCTOR, LOW_IMPEDANCE, BOTH };
enum { POOR_CONDUCTOR, HIGH_IMPEDANCE, NEAR_FIELD };

VECTORISED static void foil(const Block *b) {
  const double *f = input(b, FREQUENCY), *sigma = input(b, CONDUCTIVITY), *t = input(b, THICKNESS);
  const int assume = choice(b, ASSUME), source = choice(b, SOURCE);
  const bool low_impedance = assume == LOW_IMPEDANCE || assume == BOTH;
  const double displacement = assume == GOOD_CONDUCTOR || assume == BOTH ? 0 : 1;
  cblock ratio, depth;
  EACH (i, b->count) {
    const double k0 = wavenumber(f[i]);
    const cplx mu = at(b->in[MU_R], i), eps_r = at(b->in[EPS_R], i);
    const cplx eps = total_permittivity(k0, sigma[i], cx_scale(displacement, eps_r));
    const cplx gamma = cx_sqrt(cx_neg(cx_mul(eps, mu))); // over k0
    put(&ratio, i, cx_div(cx_times_j(mu), gamma));
    put(&depth, i, cx_scale(k0 * t[i], gamma));
    b->outside[POOR_CONDUCTOR][i] = cx_norm(eps) < 1e4 * cx_norm(eps_r) ? 1 - displacement : 0;
  }
  if (source != PLANE) {
    const double *distance = input(b, DISTANCE);
    EACH (i, b->count)
      put(&ratio, i, cx_div(get(&ratio, i), dipole_impedance(source == MAGNETIC, wavenumber(f[i]), distance[i])));
  }
  const double assumed_low = low_impedance ? 1 : 0, near = source == PLANE ? 0 : 1;
  EACH (i, b->count) {
    b->outside[HIGH_IMPEDANCE][i] = cx_norm(get(&ratio, i)) > 0.01 ? assumed_low : 0;
    b->outside[NEAR_FIELD][i] = input(b, DISTANCE)[i] < 10 * t[i] ? near : 0;
  }

  SlabTerms terms;
  slab_terms(b->count, &ratio, &depth, low_impedance, &terms);
  if (wants(b, SE))
    EACH (i, b->count) b->out[SE][i] = slab_se(&terms, i);
  if (wants(b, REFLECTION))
    EACH (i, b->count) b->out[REFLECTION][i] = power_db(terms.reflection[i]);
  if (wants(b, ABSORPTION))
    EACH (i, b->count) b->out[ABSORPTION][i] = terms.absorption[i];
  if (wants(b, REREFLECTION))
    EACH (i, b->count) b->out[REREFLECTION][i] = power_db(terms.rereflection[i]);
  if (wants(b, SKIN_DEPTH))
    EACH (i, b->count)
      b->out[SKIN_DEPTH][i] = 1 / sqrt(inverse_skin_area(f[i], sigma[i], sqrt(cx_norm(at(b->in[MU_R], i)))));
}

const Model foil_model = {
    .name = "foil",
    .summary = "a solid sheet at normal incidence, as reflection, absorption and re-reflection",
    .source = "Schelkunoff's theory, as in " NERUDA,
    .validity = "exact for a plane wave when nothing is assumed; an estimate in a near field",
    .inputs =
        {
            FREQUENCY_INPUT,
            CONDUCTIVITY_INPUT("of the sheet"),
            THICKNESS_INPUT,
            COMPLEX_MU_R_INPUT,
            COMPLEX_EPS_R_INPUT,
            SOURCE_INPUT,
            DISTANCE_INPUT,
            {"assume", "", "Neruda's simplifications", CHOICES("none", "good_conductor", "low_impedance", "both")},
        },
    .outputs =
        {
            SE_OUTPUT,
            {"reflection", "dB", "loss at the two faces"},
            {"absorption", "dB", "loss on one pass through the sheet"},
            {"rereflection", "dB", "correction for the echoes between the faces"},
            {"skin_depth", "m", "1/√(πfμσ)", .may_be_infinite = true},
        },
    .limits =
        {
            {"a good conductor is assumed, but σ is under 100·ωε"},
            {"a low impedance is assumed, but the sheet's is over a tenth of the wave's"},
            {"the source is within ten thicknesses, too close for one wave impedance"},
        },
    .kernel = foil,
};
