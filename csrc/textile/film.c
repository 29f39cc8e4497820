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

// What stands in for a weave that is not fully given: good conductors that fill a third of the pitch.
#define ORDINARY_PITCH 1e-3       // m
#define ORDINARY_INDUCTANCE 39e-9 // Zt/jω over the pitch, in H/m, by `grating`
#define THIN_RADIUS 0.02          // of the pitch, where that alone is known

static void uniform_layer(const Block *b) {
  enum { FREQUENCY, SHEET_RESISTANCE, THICKNESS, MU_R, PITCH, RADIUS };
  enum { SKIN_EFFECT, ANY_WEAVE, ANY_YARN, OWN_WEAVE };
  for (size_t i = 0; i < b->count; i++) {
    const double f = input(b, FREQUENCY)[i], resistance = greater(input(b, SHEET_RESISTANCE)[i], 1e-15);
    const double thickness = input(b, THICKNESS)[i];
    const cplx mu_r = at(b->in[MU_R], i);
    if (wants(b, 0)) {
      const Film film = film_network(f, 1 / resistance, thickness, mu_r);
      put_output(b, 0, i, film.admittance);
      put_output(b, 1, i, cx_sub(film.arm, cx(0, 0.5 * Z0 * wavenumber(f) * thickness)));
    }
    // |sinh γt/γt| is what the skin effect adds to the sheet's own shielding. γt = (1 + j)·depth.
    const double depth = sqrt(inverse_skin_area(f, thickness / resistance, cx_abs(mu_r)));
    const double faded = exp(-2 * depth), echoes = 1 - 2 * faded * cos(2 * depth) + faded * faded;
    const double gain = depth > 1 ? DB_PER_NEPER * depth + power_db(echoes / (8 * depth * depth)) : 0;
    b->outside[SKIN_EFFECT][i] = gain > 1 ? gain : 0;
    const double pitch = input(b, PITCH)[i], radius = input(b, RADIUS)[i];
    const bool is_known = pitch > 0 && radius > 0;
    const double ordinary = ORDINARY_INDUCTANCE * (radius > 0 ? 6 * radius : ORDINARY_PITCH);
    const double inductance = pitch > 0 ? thin_row_inductance(pitch, THIN_RADIUS * pitch) : ordinary;
    const double loss = db(hypot(1, 2 * PI * f * inductance / resistance));
    b->outside[ANY_WEAVE][i] = pitch == 0 && gain <= 1 && loss > 3 ? loss : 0;
    b->outside[ANY_YARN][i] = pitch > 0 && !is_known && loss > 3 ? loss : 0;
    b->outside[OWN_WEAVE][i] =
        is_known && 2 * radius < pitch && 2 * PI * f * thin_row_inductance(pitch, radius) > resistance;
  }
}

const Model uniform_layer_model = {
    .name = "uniform_layer",
    .internal = true,
    .inputs = INPUTS(FREQUENCY_INPUT, {"sheet_resistance", "ohm/sq", "to direct current", UP_TO_INFINITY},
                     {"thickness", "m", "from face to face", NON_NEGATIVE, DEFAULT(0)}, COMPLEX_MU_R_INPUT,
                     {"pitch", "m", "of the yarns; 0 if it is not known", NON_NEGATIVE, DEFAULT(0)},
                     {"radius", "m", "of a yarn; 0 if it is not known", NON_NEGATIVE, DEFAULT(0)}),
    .outputs = OUTPUTS(ADMITTANCE_OUTPUT, ARM_OUTPUT),
    .limits =
        LIMITS({"up to {} dB of this are more than its sheet resistance gives, and rest on the cloth having no "
                "openings"},
               {"this rests on the cloth having no openings: those of an ordinary weave would take up to {} dB off; "
                "for a weave, give its pitch and 'yarn_diameter'"},
               {"this leaves out the openings, which at this pitch would take up to {} dB off a net of thin yarns; "
                "give 'yarn_diameter'"},
               {"this leaves out the openings, and may promise far too much; 'cloth' takes them in"}),
    .cost = 8,
    .kernel = uniform_layer,
};

// Long fibres that lie at random in the plane: half of their length points along any one direction.
static void veil(const Block *b) {
  enum { MASS, CONDUCTIVITY, DENSITY };
  EACH (i, b->count) b->out[0][i] = 2 * input(b, DENSITY)[i] / (input(b, CONDUCTIVITY)[i] * input(b, MASS)[i]);
}

const Model veil_model = {
    .name = "veil",
    .internal = true,
    .inputs = INPUTS({"mass_per_area", "kg/m^2", "of the fibres", NON_NEGATIVE}, CONDUCTIVITY_INPUT("of a fibre"),
                     {"mass_density", "kg/m^3", "of a fibre", POSITIVE}),
    .outputs = OUTPUTS({"sheet_resistance", "ohm/sq", "if the fibres are well joined", .may_be_infinite = true}),
    .kernel = veil,
};
