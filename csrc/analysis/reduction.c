// From what a file holds to what it says of a specimen: levels, their spreads, and a material's constants.
#include "media/physics.h"

static void power_share(const Block *b) {
  EACH (i, b->count) b->out[0][i] = exp(2 * input(b, 0)[i] / DB_PER_NEPER);
}

const Model power_share_model = {
    .name = "power_share",
    .inputs = INPUTS({"level", "dB", "level of an S-parameter", {-DBL_MAX, DBL_MAX, false}}),
    .outputs = OUTPUTS({"share", "", "share of the power"}),
    .kernel = power_share,
};

static void power_level(const Block *b) {
  EACH (i, b->count) b->out[0][i] = 10 * log10(input(b, 0)[i]);
}

const Model power_level_model = {
    .name = "power_level",
    .inputs = INPUTS({"power", "", "a power, or a share of one", NON_NEGATIVE}),
    .outputs = OUTPUTS({"level", "dB", "level of that power", .may_be_infinite = true}),
    .kernel = power_level,
};

// z = Z/√(R₁·R₂) and y = Y·√(R₁·R₂), between ports that refer to R₁ and R₂.
static void port_normalisation(const Block *b) {
  enum { KIND, ONE, OTHER };
  EACH (i, b->count) {
    const double ohms = sqrt(input(b, ONE)[i] * input(b, OTHER)[i]);
    b->out[0][i] = choice(b, KIND) == 0 ? 1 / ohms : ohms;
  }
}

const Model port_normalisation_model = {
    .name = "port_normalisation",
    .inputs = INPUTS({"kind", "", "whether the entry is an impedance or an admittance", CHOICES("z", "y")},
                     {"one", "ohm", "reference resistance of one port", POSITIVE},
                     {"other", "ohm", "reference resistance of the other port", POSITIVE}),
    .outputs = OUTPUTS({"factor", "", "factor that normalises the entry"}),
    .kernel = port_normalisation,
};

// To first order, d(20·log10 x) = 20/ln 10 · dx/x, and half of that for a power.
static void level_spread(const Block *b) {
  enum { VALUE, SPREAD, FORM };
  const double unit = choice(b, FORM) == 0 ? DB_PER_NEPER : DB_PER_NEPER / 2;
  EACH (i, b->count) b->out[0][i] = input(b, SPREAD)[i] / input(b, VALUE)[i] * unit;
}

const Model level_spread_model = {
    .name = "level_spread",
    .inputs =
        INPUTS({"value", "", "a linear reading", POSITIVE}, {"spread", "", "deviation of the reading", NON_NEGATIVE},
               {"form", "", "whether it is of the field or of the power", CHOICES("magnitude", "power")}),
    .outputs = OUTPUTS({"std", "dB", "deviation of the reading's level"}),
    .kernel = level_spread,
};

// P = V²/R = I²·R. A sine's peak is √2 of its RMS, and its swing 2·√2.
static void level_in_watts(const Block *b) {
  enum { BASE, AMPLITUDE, RESISTANCE };
  static const double POWER_OF_RESISTANCE[] = {0, -1, 1}, SQUARED_CREST[] = {1, 2, 8};
  EACH (i, b->count)
    b->out[0][i] = 10 * POWER_OF_RESISTANCE[choice(b, BASE)] * log10(input(b, RESISTANCE)[i]) -
                   10 * log10(SQUARED_CREST[choice(b, AMPLITUDE)]);
}

const Model level_in_watts_model = {
    .name = "level_in_watts",
    .inputs = INPUTS({"base", "", "the unit that a level refers to", CHOICES("W", "V", "A")},
                     {"amplitude", "", "how it measures a sine", CHOICES("RMS", "peak", "peak-to-peak")},
                     {"resistance", "ohm", "resistance of the receiver", POSITIVE, DEFAULT(50)}),
    .outputs = OUTPUTS({"offset", "dB", "what to add to the level, to have the mean power in dBW"}),
    .kernel = level_in_watts,
};

// The errors of the two sweeps are independent.
static void against_reference(const Block *b) {
  enum { LOAD, REFERENCE, LOAD_STD, REFERENCE_STD };
  enum { SE, STD };
  EACH (i, b->count) {
    const double own = input(b, LOAD_STD)[i], other = input(b, REFERENCE_STD)[i];
    b->out[SE][i] = input(b, LOAD)[i] - input(b, REFERENCE)[i];
    b->out[STD][i] = sqrt(own * own + other * other);
  }
}

const Model against_reference_model = {
    .name = "against_reference",
    .inputs = INPUTS({"load", "dB", "loss with the specimen", {-DBL_MAX, INFINITY, false}},
                     {"reference", "dB", "loss without the specimen", ANY_FINITE},
                     {"load_std", "dB", "deviation of the load", NON_NEGATIVE, DEFAULT(0)},
                     {"reference_std", "dB", "deviation of the reference", NON_NEGATIVE, DEFAULT(0)}),
    .outputs = OUTPUTS(UNBOUNDED_SE_OUTPUT, {"std", "dB", "deviation of the shielding"}),
    .kernel = against_reference,
};

static void shielding_per_amount(const Block *b) {
  enum { SE, AMOUNT };
  EACH (i, b->count) b->out[0][i] = input(b, SE)[i] / input(b, AMOUNT)[i];
}

const Model shielding_per_amount_model = {
    .name = "shielding_per_amount",
    .inputs = INPUTS({"se", "dB", "shielding effectiveness", {-DBL_MAX, INFINITY, false}},
                     {"amount", "", "a thickness or a mass per area, in SI", POSITIVE}),
    .outputs = OUTPUTS({"specific", "", "shielding per that amount", .may_be_infinite = true}),
    .kernel = shielding_per_amount,
};

// ε = ε′ − jε″, with ε″ = ε′·tan δ = σ/(ω·ε0). The same serves μ, but for the conductivity.
static void tabulated_constant(const Block *b) {
  enum { FREQUENCY, REAL, LOSS, FORM };
  enum { AS_IMAGINARY, AS_TANGENT, AS_CONDUCTIVITY };
  enum { PASSIVE, LOSS_TANGENT, CONDUCTIVITY, LOSS_ANGLE };
  const int form = choice(b, FORM);
  EACH (i, b->count) {
    const double real = input(b, REAL)[i], omega_eps0 = 2 * PI * input(b, FREQUENCY)[i] * EPS0;
    double loss = input(b, LOSS)[i];
    if (form == AS_TANGENT) loss *= real;
    if (form == AS_CONDUCTIVITY) loss /= omega_eps0;
    const double passive = loss > 0 ? loss : 0;
    put_output(b, PASSIVE, i, (cplx){real, 0 - passive});
    b->out[LOSS_TANGENT][i] = passive > 0 ? passive / real : 0;
    b->out[CONDUCTIVITY][i] = omega_eps0 * passive;
    b->out[LOSS_ANGLE][i] = atan2(loss, fabs(real));
  }
}

const Model tabulated_constant_model = {
    .name = "tabulated_constant",
    .inputs = INPUTS({"frequency", "Hz", "frequency", NON_NEGATIVE}, {"real", "", "ε′ or μ′", ANY_FINITE},
                     {"loss", "", "the loss as the table gives it, which is negative for gain", ANY_FINITE},
                     {"form", "", "what the loss is given as", CHOICES("imaginary", "tangent", "conductivity")}),
    .outputs = OUTPUTS({"passive", "", "the constant, with any gain taken as no loss", .is_complex = true},
                       {"loss_tangent", "", "the loss tangent of that", .may_be_infinite = true},
                       {"conductivity", "S/m", "ω·ε0·ε″ of that"},
                       {"loss_angle", "rad", "δ as the table gives it, which is negative for gain"}),
    .kernel = tabulated_constant,
};
