// Parts that are given by their terminals: a sheet by its impedance, and a ply by its S-parameters.
#include "media/physics.h"

#define LEAST_IMPEDANCE 1e-9 // Ω; under this, rounding would hide what a directional sheet does to the other direction
#define OPEN_IMPEDANCE 1e100 // Ω
#define ROUNDING 1e-12

static void series_circuit(const Block *b) {
  enum { FREQUENCY, IMPEDANCE, INDUCTANCE, CAPACITANCE };
  EACH (i, b->count) {
    const double omega = 2 * PI * input(b, FREQUENCY)[i];
    const cplx own = at(b->in[IMPEDANCE], i);
    const double reactance = own.im + omega * input(b, INDUCTANCE)[i] - 1 / (omega * input(b, CAPACITANCE)[i]);
    const cplx whole = cx(greater(own.re, 0), reactance);
    const double size = whole.re + fabs(whole.im);
    const cplx admittance = cx_inverse(cx_select(size < LEAST_IMPEDANCE, cx(LEAST_IMPEDANCE, 0), whole));
    put_output(b, 0, i, cx_select(size > OPEN_IMPEDANCE, cx(0, 0), admittance));
    b->outside[0][i] = own.re < -ROUNDING * fabs(own.im) ? 1 : 0;
  }
}

const Model series_circuit_model = {
    .name = "series_circuit",
    .inputs = INPUTS(FREQUENCY_INPUT,
                     {"impedance", "ohm/sq", "impedance of the sheet", UP_TO_INFINITY, DEFAULT(0), .is_complex = true},
                     {"inductance", "H", "inductance in series with it", NON_NEGATIVE, DEFAULT(0)},
                     {"capacitance", "F", "capacitance in series with it", UP_TO_INFINITY, DEFAULT(INFINITY)}),
    .outputs = OUTPUTS({"admittance", "S", "1/(Z + jωL + 1/jωC)", .is_complex = true}),
    .limits = LIMITS({"the impedance has a negative real part, which is gain", true}),
    .kernel = series_circuit,
};

#define LEAST_TRANSMISSION 1e-30 // in place of an s21 of 0
#define LEAST_SHUNT 1e-8         // over the port's; it costs as much in accuracy as it saves in rounding
#define MOST_POWER 1.001         // of that sent in, for S-parameters that were rounded

// The most power that leaves a reciprocal two-port for any waves that enter it: the larger eigenvalue of SᴴS.
static double power_gain(cplx s11, cplx s21, cplx s22) {
  const double front = cx_norm(s11) + cx_norm(s21), back = cx_norm(s22) + cx_norm(s21);
  const cplx shared = cx_dot(cx_conj(s11), s21, cx_conj(s21), s22);
  return 0.5 * (front + back) + sqrt(0.25 * (front - back) * (front - back) + cx_norm(shared));
}

// Through the chain matrix: the shunt is C, and the arms are (A − 1)/C and (D − 1)/C.
// A series element or a lossless half wave has C = 0, and takes a slight shunt.
static void tee_network(const Block *b) {
  enum { FREQUENCY, S11, S21, S22, ANGLE, POLARIZATION, WAVEGUIDE };
  enum { ADMITTANCE, FRONT, BACK };
  enum { CUT_OFF, GAIN };
  for (size_t i = 0; i < b->count; i++) {
    const double guided_sine = PI / (wavenumber(input(b, FREQUENCY)[i]) * input(b, WAVEGUIDE)[i]);
    const double cosine = guided_sine > 0 ? sqrt((1 - guided_sine) * (1 + guided_sine)) : cos(input(b, ANGLE)[i]);
    const double port = choice(b, POLARIZATION) == TM ? Z0 * cosine : Z0 / cosine;
    const cplx s11 = at(b->in[S11], i), s22 = at(b->in[S22], i);
    const cplx s21 = cx_abs(at(b->in[S21], i)) < LEAST_TRANSMISSION ? cx(LEAST_TRANSMISSION, 0) : at(b->in[S21], i);
    const cplx half = cx_inverse(cx_scale(2, s21)), through = cx_square(s21);
    const cplx front_e = cx_shift(1, s11), front_h = cx_shift(1, cx_neg(s11));
    const cplx back_e = cx_shift(1, s22), back_h = cx_shift(1, cx_neg(s22));
    const cplx series = cx_mul(half, cx_sub(cx_mul(front_e, back_e), through));
    cplx d = cx_mul(half, cx_add(cx_mul(front_h, back_e), through));
    cplx shunt = cx_mul(half, cx_sub(cx_mul(front_h, back_h), through));
    cplx a = cx_mul(half, cx_add(cx_mul(front_e, back_h), through));
    const double least = LEAST_SHUNT / greater(cx_abs(series), 1);
    if (cx_abs(shunt) < least) {
      shunt = cx(least, 0);
      const cplx factor = cx_sqrt(cx_div(cx_shift(1, cx_mul(series, shunt)), cx_mul(a, d))); // keeps AD − BC = 1
      a = cx_mul(factor, a);
      d = cx_mul(factor, d);
    }
    put_output(b, ADMITTANCE, i, cx_scale(1 / port, shunt));
    put_output(b, FRONT, i, cx_scale(port, cx_div(cx_shift(-1, a), shunt)));
    put_output(b, BACK, i, cx_scale(port, cx_div(cx_shift(-1, d), shunt)));
    const double gain = power_gain(s11, s21, s22);
    b->outside[CUT_OFF][i] = guided_sine >= 1;
    b->outside[GAIN][i] = gain > MOST_POWER ? 100 * (gain - 1) : 0;
  }
}

// clang-format off
#define S_INPUT(name, help) {name, "", help, ANY_FINITE, .is_complex = true}
// clang-format on

const Model tee_network_model = {
    .name = "tee_network",
    .inputs = INPUTS(FREQUENCY_INPUT, S_INPUT("s11", "reflection at the lit face"),
                     S_INPUT("s21", "transmission from face to face"), S_INPUT("s22", "reflection at the far face"),
                     ANGLE_INPUT, POLARIZATION_INPUT,
                     {"waveguide", "m", "width of a rectangular guide", {0, INFINITY, true}, DEFAULT(INFINITY)}),
    .outputs = OUTPUTS({"admittance", "S", "the shunt", .is_complex = true},
                       {"front", "ohm", "the arm on the lit side", .is_complex = true},
                       {"back", "ohm", "the arm on the far side", .is_complex = true}),
    .limits = LIMITS({"the waveguide is below its cut-off, c/(2·width), so no wave travels in it", true},
                     {"its S-parameters give out up to {} % more power than they take in, which is gain; echoes "
                      "between plies magnify that, so check the calibration and the reference planes"}),
    .cost = 8,
    .kernel = tee_network,
};
