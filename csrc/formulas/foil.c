#include "media/physics.h"

enum { FREQUENCY, CONDUCTIVITY, THICKNESS, MU_R, EPS_R, SOURCE, DISTANCE, ASSUME };
enum { SE, REFLECTION, ABSORPTION, REREFLECTION, SKIN_DEPTH };
enum { NONE, GOOD_CONDUCTOR, LOW_IMPEDANCE, BOTH };
enum { POOR_CONDUCTOR, HIGH_IMPEDANCE, NEAR_FIELD };

VECTORISED static void foil(const Block *b) {
  const double *f = input(b, FREQUENCY), *sigma = input(b, CONDUCTIVITY), *t = input(b, THICKNESS);
  const int assume = choice(b, ASSUME), source = choice(b, SOURCE);
  const bool low_impedance = assume == LOW_IMPEDANCE || assume == BOTH;
  const double displacement = assume == GOOD_CONDUCTOR || assume == BOTH ? 0 : 1, assumed_low = low_impedance ? 1 : 0;
  cblock eps;
  EACH (i, b->count) {
    const cplx eps_r = at(b->in[EPS_R], i);
    put(&eps, i, total_permittivity(wavenumber(f[i]), sigma[i], cx_scale(displacement, eps_r)));
    b->outside[POOR_CONDUCTOR][i] = cx_norm(get(&eps, i)) < 1e4 * cx_norm(eps_r) ? 1 - displacement : 0;
  }
  Slab slab;
  slab_of_medium(b->count, f, t, b->in[MU_R], &eps, &slab);
  if (source != PLANE) {
    const double *distance = input(b, DISTANCE);
    EACH (i, b->count) {
      const cplx wave = dipole_impedance(source == MAGNETIC, wavenumber(f[i]), distance[i]);
      put(&slab.ratio, i, cx_div(get(&slab.ratio, i), wave));
      b->outside[NEAR_FIELD][i] = distance[i] < 10 * t[i] ? 1 : 0;
    }
  }
  if (low_impedance)
    EACH (i, b->count) b->outside[HIGH_IMPEDANCE][i] = cx_norm(get(&slab.ratio, i)) > 0.01 ? 1 : 0;

  slab_se(b->count, &slab, low_impedance, b->out[SE]);
  if (wants(b, REFLECTION)) {
    EACH (i, b->count) {
      const double mismatch = assumed_low > 0 ? 1 : slab_mismatch(&slab, i);
      b->out[REFLECTION][i] = power_db(mismatch / (16 * cx_norm(get(&slab.ratio, i))));
    }
  }
  if (wants(b, ABSORPTION))
    EACH (i, b->count) b->out[ABSORPTION][i] = DB_PER_NEPER * slab.depth.re[i];
  if (wants(b, REREFLECTION))
    EACH (i, b->count) b->out[REREFLECTION][i] = power_db(slab_echoes(&slab, i) / slab_mismatch(&slab, i));
  if (wants(b, SKIN_DEPTH))
    EACH (i, b->count)
      b->out[SKIN_DEPTH][i] = 1 / sqrt(inverse_skin_area(f[i], sigma[i], sqrt(cx_norm(at(b->in[MU_R], i)))));
}

const Model foil_model = {
    .name = "foil",
    .summary = "a solid sheet at normal incidence, as reflection, absorption and re-reflection",
    .source = "Schelkunoff's theory, as in {}",
    .paper = "neruda",
    .validity = "exact for a plane wave when nothing is assumed; an estimate in a near field",
    .inputs =
        INPUTS(FREQUENCY_INPUT, CONDUCTIVITY_INPUT("of the sheet"), THICKNESS_INPUT, COMPLEX_MU_R_INPUT,
               COMPLEX_EPS_R_INPUT, SOURCE_INPUT, DISTANCE_INPUT,
               {"assume", "", "Neruda's simplifications", CHOICES("none", "good_conductor", "low_impedance", "both")}),
    .outputs = OUTPUTS(SE_OUTPUT, {"reflection", "dB", "loss at the two faces"},
                       {"absorption", "dB", "loss on one pass through the sheet"},
                       {"rereflection", "dB", "correction for the echoes between the faces"},
                       {"skin_depth", "m", "1/√(πfμσ)", .may_be_infinite = true}),
    .limits = LIMITS({"a good conductor is assumed, but σ is under 100·ωε"},
                     {"a low impedance is assumed, but the sheet's is over a tenth of the wave's"},
                     {"the source is within ten thicknesses, too close for one wave impedance"}),
    .kernel = foil,
};
