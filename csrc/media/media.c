// Properties of a medium and of the wave in it.
#include "media/physics.h"

enum { FREQUENCY, CONDUCTIVITY, MU_R, EPS_R };

static void skin_depth(const Block *b) {
  const double *f = input(b, FREQUENCY), *sigma = input(b, CONDUCTIVITY), *mu_r = input(b, MU_R);
  EACH (i, b->count) b->out[0][i] = 1 / sqrt(inverse_skin_area(f[i], sigma[i], mu_r[i]));
}

const Model skin_depth_model = {
    .name = "skin_depth",
    .inputs = INPUTS(FREQUENCY_INPUT, CONDUCTIVITY_INPUT("conductivity of the medium"), MU_R_INPUT),
    .outputs = OUTPUTS({"skin_depth", "m", "skin depth, 1/√(πfμσ)", .may_be_infinite = true}),
    .kernel = skin_depth,
};

static void intrinsic_impedance(const Block *b) {
  EACH (i, b->count) {
    const double k0 = wavenumber(input(b, FREQUENCY)[i]);
    const cplx eps = total_permittivity(k0, input(b, CONDUCTIVITY)[i], at(b->in[EPS_R], i));
    put_output(b, 0, i, cx_scale(Z0, cx_sqrt(cx_div(at(b->in[MU_R], i), eps))));
  }
}

const Model intrinsic_impedance_model = {
    .name = "intrinsic_impedance",
    .inputs = INPUTS(FREQUENCY_INPUT, CONDUCTIVITY_INPUT("conductivity of the medium"), COMPLEX_MU_R_INPUT,
                     COMPLEX_EPS_R_INPUT),
    .outputs = OUTPUTS({"impedance", "ohm", "√(jωμ/(σ + jωε))", .is_complex = true}),
    .kernel = intrinsic_impedance,
};

static void wave_impedance(const Block *b) {
  enum { SOURCE = 1, DISTANCE };
  const int source = choice(b, SOURCE);
  EACH (i, b->count) {
    const cplx near = dipole_impedance(source == MAGNETIC, wavenumber(input(b, FREQUENCY)[i]), input(b, DISTANCE)[i]);
    put_output(b, 0, i, cx_scale(Z0, cx_select(source == PLANE, cx(1, 0), near)));
  }
}

const Model wave_impedance_model = {
    .name = "wave_impedance",
    .inputs = INPUTS(FREQUENCY_INPUT, SOURCE_INPUT, DISTANCE_INPUT),
    .outputs = OUTPUTS({"impedance", "ohm", "E/H", .is_complex = true}),
    .kernel = wave_impedance,
};

static void debye(const Block *b) {
  enum { STATIC = 1, INFINITE, RELAXATION_TIME };
  EACH (i, b->count) {
    const double step = input(b, STATIC)[i] - input(b, INFINITE)[i];
    const cplx lag = cx(1, 2 * PI * input(b, FREQUENCY)[i] * input(b, RELAXATION_TIME)[i]);
    put_output(b, 0, i, cx_shift(input(b, INFINITE)[i], cx_scale(step, cx_inverse(lag))));
    b->outside[0][i] = step < 0 ? 1 : 0;
  }
}

const Model debye_model = {
    .name = "debye",
    .inputs = INPUTS(FREQUENCY_INPUT, {"static", "", "the value far below the relaxation", POSITIVE},
                     {"infinite", "", "the value far above the relaxation", POSITIVE},
                     {"relaxation_time", "s",
                      "the relaxation's time constant; the loss peaks at a frequency of 1/(2π) over it", POSITIVE}),
    .outputs = OUTPUTS({"value", "", "infinite + (static − infinite)/(1 + jωτ)", .is_complex = true}),
    .limits = LIMITS({"'static' is below 'infinite', which would be gain", true}),
    .kernel = debye,
};

static void lossy(const Block *b) {
  EACH (i, b->count) put_output(b, 0, i, cx_scale(input(b, 0)[i], cx(1, -input(b, 1)[i])));
}

const Model lossy_model = {
    .name = "lossy",
    .inputs = INPUTS({"eps_r", "", "ε′, which must be real when a loss tangent is given", POSITIVE},
                     {"loss_tangent", "", "ε″/ε′", NON_NEGATIVE}),
    .outputs = OUTPUTS({"eps_r", "", "ε′(1 − j·tan δ)", .is_complex = true}),
    .kernel = lossy,
};
