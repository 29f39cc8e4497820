// Cloth that is taken as uniform: a layer, and a veil of random fibres.
#include "textile/two_port.h"

#include <complex.h>

#define DEEPEST 120.0 // nepers. Four times as many would overflow the determinants of a stack.

Film film_network(double frequency, double conductance, double thickness, cplx mu_r) {
  const double k0 = wavenumber(frequency);
  const double complex shunt = lesser(conductance, 1e15) + k0 * thickness / Z0 * I;
  const double complex series = k0 * thickness * Z0 * (mu_r.re * I - mu_r.im), depth = csqrt(shunt * series);
  const bool capped = creal(depth) > DEEPEST, is_thin = cabs(depth) < 1e-8;
  const double complex across = is_thin ? shunt : shunt * (capped ? sinh(DEEPEST) / cabs(depth) : csinh(depth) / depth);
  const double complex arm = is_thin ? series / 2 : series * ctanh(depth / 2) / depth;
  return (Film){cx(creal(across), cimag(across)), cx(creal(arm), cimag(arm)), capped};
}

static Film film_at(const Block *b, size_t i) {
  enum { FREQUENCY, SHEET_RESISTANCE, THICKNESS, MU_R };
  return film_network(input(b, FREQUENCY)[i], 1 / greater(input(b, SHEET_RESISTANCE)[i], 1e-15), input(b, THICKNESS)[i],
                      at(b->in[MU_R], i));
}

// clang-format off
#define FILM_INPUTS \
  FREQUENCY_INPUT, SHEET_RESISTANCE_INPUT, {"thickness", "m", "thickness of the layer", NON_NEGATIVE, DEFAULT(0)}, \
  COMPLEX_MU_R_INPUT
// clang-format on

static void uniform_layer(const Block *b) {
  enum { FREQUENCY, SHEET_RESISTANCE, THICKNESS };
  for (size_t i = 0; i < b->count; i++) {
    const Film film = film_at(b, i);
    put_output(b, 0, i, film.admittance);
    put_output(b, 1, i,
               cx_sub(film.arm, cx(0, 0.5 * Z0 * wavenumber(input(b, FREQUENCY)[i]) * input(b, THICKNESS)[i])));
  }
}

const Model uniform_layer_model = {
    .name = "uniform_layer",
    .inputs = INPUTS(FILM_INPUTS),
    .outputs = OUTPUTS(ADMITTANCE_OUTPUT, ARM_OUTPUT),
    .cost = 8,
    .kernel = uniform_layer,
};

#define NO_ESTIMATE 30.0 // dB

// Roughly what a closed layer gives over an open cloth. The skin effect adds about e^(t/δ)/(2√2·t/δ) to the layer.
VECTORISED static void openings_worth(const Block *b) {
  enum { FREQUENCY, SHEET_RESISTANCE, THICKNESS, MU_R, OPEN };
  EACH (i, b->count) {
    const double resistance = greater(input(b, SHEET_RESISTANCE)[i], 1e-15), mu_r = cx_abs(at(b->in[MU_R], i));
    const double depth = sqrt(inverse_skin_area(input(b, FREQUENCY)[i], input(b, THICKNESS)[i] / resistance, mu_r));
    const double skin_gain = depth > 2 ? DB_PER_NEPER * depth - db(sqrt(8.0) * depth) : 0;
    const double over_sheet = lesser(resistance, 1e15) * cx_abs(at(b->in[OPEN], i));
    b->out[0][i] = greater(skin_gain - db(greater(over_sheet, 1e-15)), 0);
    b->outside[0][i] = b->out[0][i] > NO_ESTIMATE ? 1 : 0;
  }
}

const Model openings_worth_model = {
    .name = "openings_worth",
    .inputs = INPUTS(FILM_INPUTS, {"open", "S", "1/Zt of the open cloth", ANY_FINITE, .is_complex = true}),
    .outputs = OUTPUTS({"change", "dB", "what the openings take off"}),
    .limits = LIMITS(
        {"se is that of a closed cloth, and over 30 dB above an open cloth's; go by se_low, or describe the weave"}),
    .kernel = openings_worth,
};

#define OPEN_INDUCTANCE 36e-9 // Zt/jω over the pitch, in H/m, of good conductors at a fill of 0.35

// Where the openings or the skin effect count for over about 3 dB.
static void unknown_openings(const Block *b) {
  enum { FREQUENCY, SHEET_RESISTANCE, PITCH, THICKNESS };
  EACH (i, b->count) {
    const double inductance = greater(OPEN_INDUCTANCE * input(b, PITCH)[i], MU0 * input(b, THICKNESS)[i] / 8);
    b->outside[0][i] = 2 * PI * input(b, FREQUENCY)[i] * inductance > input(b, SHEET_RESISTANCE)[i] ? 1 : 0;
  }
}

const Model unknown_openings_model = {
    .name = "unknown_openings",
    .inputs = INPUTS(FREQUENCY_INPUT, SHEET_RESISTANCE_INPUT, PITCH_INPUT,
                     {"thickness", "m", "thickness of the layer", NON_NEGATIVE, DEFAULT(0)}),
    .limits = LIMITS({"this rests on the cloth having no openings, and may read tens of dB high; the output se_low "
                      "allows for them"}),
    .kernel = unknown_openings,
};

static void ignored_openings(const Block *b) {
  enum { FREQUENCY, SHEET_RESISTANCE, PITCH, RADIUS };
  EACH (i, b->count) {
    const double pitch = input(b, PITCH)[i], radius = input(b, RADIUS)[i];
    const double reactance = 2 * PI * input(b, FREQUENCY)[i] * thin_row_inductance(pitch, radius);
    b->outside[0][i] = ((2 * radius < pitch) & (reactance > input(b, SHEET_RESISTANCE)[i])) ? 1 : 0;
  }
}

const Model ignored_openings_model = {
    .name = "ignored_openings",
    .inputs = INPUTS(FREQUENCY_INPUT, SHEET_RESISTANCE_INPUT, PITCH_INPUT, RADIUS_INPUT),
    .limits = LIMITS({"this leaves out the openings, and may promise far too much; 'cloth' takes them in"}),
    .kernel = ignored_openings,
};

// Long fibres that lie at random in the plane: half of their length points along any one direction.
static void veil(const Block *b) {
  enum { MASS, CONDUCTIVITY, DENSITY };
  EACH (i, b->count) b->out[0][i] = 2 * input(b, DENSITY)[i] / (input(b, CONDUCTIVITY)[i] * input(b, MASS)[i]);
}

const Model veil_model = {
    .name = "veil",
    .inputs = INPUTS({"mass_per_area", "kg/m^2", "mass per area of the fibres", NON_NEGATIVE},
                     CONDUCTIVITY_INPUT("conductivity of a fibre"),
                     {"mass_density", "kg/m^3", "mass per volume of a fibre", POSITIVE}),
    .outputs = OUTPUTS(
        {"sheet_resistance", "ohm/sq", "sheet resistance if the fibres are well joined", .may_be_infinite = true}),
    .kernel = veil,
};
