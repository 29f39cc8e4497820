#include "media/physics.h"

enum { FREQUENCY, CONDUCTIVITY, THICKNESS, MU_R, EPS_R, SOURCE, DISTANCE, ASSUME };
enum { SE, REFLECTION, ABSORPTION, REREFLECTION, SKIN_DEPTH };
enum { NONE, GOOD_CONDUCTOR, LOW_IMPEDANCE, BOTH };
enum { POOR_CONDUCTOR, HIGH_IMPEDANCE, NEAR_FIELD };

// Schelkunoff's terms need the medium's own Zm/Zw and γt, which se alone does not. `wave` is Zw/Z0, or NULL for 1.
VECTORISED static void describe_medium(const Block *b, double displacement, const cblock *wave, cblock *ratio,
                                       double *nepers) {
  const double *f = input(b, FREQUENCY), *sigma = input(b, CONDUCTIVITY), *t = input(b, THICKNESS);
  cblock squared, gamma; // γ²/k0² and γ/k0
  _Alignas(64) double inverse_norm[BLOCK];
  EACH (i, b->count) {
    const cplx eps = total_permittivity(wavenumber(f[i]), sigma[i], cx_scale(displacement, at(b->in[EPS_R], i)));
    put(&squared, i, cx_neg(cx_mul(eps, at(b->in[MU_R], i))));
  }
  block_sqrt(b->count, &squared, &gamma, inverse_norm);
  EACH (i, b->count) {
    put(ratio, i, cx_mul(cx_times_j(at(b->in[MU_R], i)), cx_scale(inverse_norm[i], cx_conj(get(&gamma, i)))));
    nepers[i] = wavenumber(f[i]) * t[i] * gamma.re[i];
  }
  if (wave)
    EACH (i, b->count) put(ratio, i, cx_div(get(ratio, i), get(wave, i)));
}

// Splits the loss into Schelkunoff's terms. A low impedance takes the mismatch out of it and of the reflection.
VECTORISED static void split_loss(const Block *b, const Line *line, const cblock *ratio, const double *nepers,
                                  bool low_impedance, double *loss) {
  if (wants(b, REREFLECTION)) {
    EACH (i, b->count)
      b->out[REREFLECTION][i] = power_db(loss[i] * 16 * cx_norm(get(ratio, i)) / slab_mismatch(get(ratio, i)));
    if (!line->is_long)
      EACH (i, b->count) b->out[REREFLECTION][i] -= DB_PER_NEPER * nepers[i];
  }
  if (wants(b, ABSORPTION))
    EACH (i, b->count) b->out[ABSORPTION][i] = DB_PER_NEPER * nepers[i];
  if (wants(b, REFLECTION)) {
    const double assumed = low_impedance ? 1 : 0;
    EACH (i, b->count)
      b->out[REFLECTION][i] =
          power_db((assumed > 0 ? 1 : slab_mismatch(get(ratio, i))) / (16 * cx_norm(get(ratio, i))));
  }
  if (!low_impedance) return;
  EACH (i, b->count) {
    loss[i] /= slab_mismatch(get(ratio, i));
    b->outside[HIGH_IMPEDANCE][i] = cx_norm(get(ratio, i)) > 0.01 ? 1 : 0;
  }
}

VECTORISED static void foil(const Block *b) {
  const double *f = input(b, FREQUENCY), *sigma = input(b, CONDUCTIVITY), *t = input(b, THICKNESS);
  const int assume = choice(b, ASSUME), source = choice(b, SOURCE);
  const bool good_conductor = assume == GOOD_CONDUCTOR || assume == BOTH;
  const bool low_impedance = assume == LOW_IMPEDANCE || assume == BOTH;
  const double displacement = good_conductor ? 0 : 1;
  Line line;
  cblock series, shunt, wave;
  EACH (i, b->count) {
    const double k0 = wavenumber(f[i]);
    put(&series, i, layer_series(k0, t[i], at(b->in[MU_R], i)));
    put(&shunt, i, layer_shunt(k0, t[i], sigma[i], cx_scale(displacement, at(b->in[EPS_R], i))));
    put(&line.x_squared, i, cx_mul(get(&series, i), get(&shunt, i)));
  }
  if (good_conductor) {
    EACH (i, b->count) {
      const double conduction = Z0 * sigma[i] / wavenumber(f[i]);
      b->outside[POOR_CONDUCTOR][i] = conduction * conduction < 1e4 * cx_norm(at(b->in[EPS_R], i)) ? 1 : 0;
    }
  }
  if (source != PLANE) {
    const double *distance = input(b, DISTANCE);
    EACH (i, b->count) {
      put(&wave, i, dipole_impedance(source == MAGNETIC, wavenumber(f[i]), distance[i]));
      put(&series, i, cx_div(get(&series, i), get(&wave, i)));
      put(&shunt, i, cx_mul(get(&shunt, i), get(&wave, i)));
      b->outside[NEAR_FIELD][i] = distance[i] < 10 * t[i] ? 1 : 0;
    }
  }

  double *loss = b->out[SE];
  block_line(b->count, &line);
  EACH (i, b->count) loss[i] = slab_loss(&line, cx_add(get(&series, i), get(&shunt, i)), i);
  if (low_impedance || wants(b, REFLECTION) || wants(b, ABSORPTION) || wants(b, REREFLECTION)) {
    cblock ratio;
    _Alignas(64) double nepers[BLOCK];
    describe_medium(b, displacement, source == PLANE ? NULL : &wave, &ratio, nepers);
    split_loss(b, &line, &ratio, nepers, low_impedance, loss);
  }
  slab_se(b->count, &line, loss);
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
    .inputs = INPUTS(FREQUENCY_INPUT, CONDUCTIVITY_INPUT("conductivity of the sheet"), THICKNESS_INPUT,
                     COMPLEX_MU_R_INPUT, COMPLEX_EPS_R_INPUT, SOURCE_INPUT, DISTANCE_INPUT,
                     {"assume", "", "which of Neruda's simplifications to make",
                      CHOICES("none", "good_conductor", "low_impedance", "both")}),
    .outputs = OUTPUTS(SE_OUTPUT, {"reflection", "dB", "loss at the two faces"},
                       {"absorption", "dB", "loss on one pass through the sheet"},
                       {"rereflection", "dB", "correction for the echoes between the faces"},
                       {"skin_depth", "m", "skin depth, 1/√(πfμσ)", .may_be_infinite = true}),
    .limits = LIMITS({"a good conductor is assumed, but σ is under 100·ωε"},
                     {"a low impedance is assumed, but the sheet's is over a tenth of the wave's"},
                     {"the source is within ten thicknesses, too close for one wave impedance"}),
    .kernel = foil,
};
