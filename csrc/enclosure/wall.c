// What an enclosure needs of a flat shield: its chain matrix at normal incidence, and its powers in a diffuse field.
#include "laminate/diffuse.h"

enum { CHAIN_B, CHAIN_C, CHAIN_D, NORMAL_TRANSMITTANCE, TRANSMITTANCE, ABSORPTANCE, THICKNESS };

// ln T of 1000 dB. A wall that stops more counts as that, so that the balance needs no logarithms.
#define LEAST_LOG_TRANSMITTANCE (-2000 / DB_PER_NEPER)

// clang-format off
#define WALL_OUTPUTS OUTPUTS( \
  {"chain_b", "ohm", "B of the chain matrix, from outside", .is_complex = true}, \
  {"chain_c", "S", "C of the chain matrix, from outside", .is_complex = true}, \
  {"chain_d", "", "D of the chain matrix, from outside", .is_complex = true}, \
  {"normal_transmittance", "", "share of an unpolarized wave that passes at normal incidence"}, \
  {"transmittance", "", "share of a diffuse field that passes"}, \
  {"absorptance", "", "share of a diffuse field that is absorbed"}, \
  {"thickness", "m", "thickness of all its parts"})
// clang-format on

static double floored(double log_transmittance) { return exp(greater(log_transmittance, LEAST_LOG_TRANSMITTANCE)); }

typedef struct {
  cplx reflected, transmitted;
  double transmittance;
  bool solved;
} Scattered;

// At normal incidence, with the plane of incidence turned by `turn`.
static Scattered scatter(const Block *b, double turn, bool reversed) {
  const double k0 = wavenumber(input(b, 0)[0]);
  Wave wave;
  Response response;
  wave.job = b->job;
  wave.span = b->span;
  wave.k0 = &k0;
  wave.turn = wave.azimuth = &turn;
  wave.polarization = TE;
  wave.normal = wave.wants_amplitudes = true;
  wave.wants_powers = false;
  wave.reversed = reversed;
  put(&wave.cosine, 0, cx(1, 0));
  put(&wave.impedance, 0, cx(1, 0));
  if (!laminate_solve(&wave, &response, NULL)) return (Scattered){.solved = false};
  double opaque = 0;
  laminate_find_opaque(b->job, b->span, &opaque);
  const double transmittance = floored(opaque > 0 ? -INFINITY : response.log_transmittance[0]);
  return (Scattered){get(&response.reflected, 0), cx_scale(sqrt(transmittance), get(&response.transmitted, 0)),
                     transmittance, true};
}

// The magnetic field may point any way, so the direction that passes most counts. s21 goes as
// mean + even·cos(2·turn) + odd·sin(2·turn), which three turns fix.
static double weakest_turn(Scattered along, Scattered askew, Scattered across) {
  const cplx mean = cx_scale(0.5, cx_add(along.transmitted, across.transmitted));
  const cplx even = cx_sub(along.transmitted, mean), odd = cx_sub(askew.transmitted, mean);
  return atan2(cx_mul(odd, cx_conj(mean)).re, cx_mul(even, cx_conj(mean)).re) / 2;
}

static void put_chain(const Block *b, size_t i, cplx s11, cplx s21, cplx s22) {
  const cplx half = cx_scale(0.5, cx_inverse(s21)), both_ways = cx_square(s21);
  const cplx front_plus = cx_shift(1, s11), front_minus = cx_shift(1, cx_neg(s11));
  const cplx back_plus = cx_shift(1, s22), back_minus = cx_shift(1, cx_neg(s22));
  put_output(b, CHAIN_B, i, cx_scale(Z0, cx_mul(half, cx_sub(cx_mul(front_plus, back_plus), both_ways))));
  put_output(b, CHAIN_C, i, cx_scale(1 / Z0, cx_mul(half, cx_sub(cx_mul(front_minus, back_minus), both_ways))));
  put_output(b, CHAIN_D, i, cx_mul(half, cx_add(cx_mul(front_minus, back_plus), both_ways)));
}

static bool solve_normal(const Block *b) {
  Scattered front = scatter(b, 0, false);
  double turn = 0;
  bool solved = front.solved;
  b->out[NORMAL_TRANSMITTANCE][0] = front.transmittance;
  if (laminate_is_directional(b->job)) {
    const Scattered askew = scatter(b, PI / 4, false), across = scatter(b, PI / 2, false);
    b->out[NORMAL_TRANSMITTANCE][0] = (front.transmittance + across.transmittance) / 2;
    turn = weakest_turn(front, askew, across);
    front = scatter(b, turn, false);
    solved = solved && askew.solved && across.solved && front.solved;
  }
  const Scattered back = scatter(b, turn, true);
  put_chain(b, 0, front.reflected, front.transmitted, back.reflected);
  return solved && back.solved;
}

enum { FREQUENCY, RESONANCE, LIT_FROM };
enum { INSIDE, OUTSIDE };

static void enclosure_wall(const Block *b) {
  Diffuse field = {.solved = true};
  if (input(b, FREQUENCY)[0] > input(b, RESONANCE)[0] / 2) field = diffuse_average(b, choice(b, LIT_FROM) == INSIDE);
  b->out[TRANSMITTANCE][0] = floored(field.log_transmittance);
  b->out[ABSORPTANCE][0] = field.absorptance;
  b->out[THICKNESS][0] = laminate_thickness(b);
  b->outside[0][0] = field.doubt;
  if (!(solve_normal(b) && field.solved)) block_fail(b);
}

const Model enclosure_wall_model = {
    .name = "enclosure_wall",
    .slow = true,
    .inputs = INPUTS(FREQUENCY_INPUT,
                     {"resonance", "Hz", "up to half of this the diffuse field is not needed, and counts as passing",
                      NON_NEGATIVE, DEFAULT(0)},
                     {"lit_from", "", "the side of the diffuse field; the parts are listed from outside",
                      CHOICES("inside", "outside")}),
    .outputs = WALL_OUTPUTS,
    .limits = LIMITS(UNCONVERGED_LIMIT),
    .part_kinds = LAMINATE_PARTS,
    .kernel = enclosure_wall,
};

// A formula gives its shielding alone. A thin wall without loss that passes T is an inductance, with
// s21 = T + j·√(T·(1 − T)).
static void lossless_wall(const Block *b) {
  for (size_t i = 0; i < b->count; i++) {
    const double passed = floored(-2 * greater(input(b, 0)[i], 0) / DB_PER_NEPER);
    put_output(b, CHAIN_B, i, cx(0, 0));
    put_output(b, CHAIN_C, i, cx(0, -2 / Z0 * sqrt(1 / passed - 1)));
    put_output(b, CHAIN_D, i, cx(1, 0));
    b->out[NORMAL_TRANSMITTANCE][i] = b->out[TRANSMITTANCE][i] = passed;
    b->out[ABSORPTANCE][i] = b->out[THICKNESS][i] = 0;
  }
}

const Model lossless_wall_model = {
    .name = "lossless_wall",
    .inputs = INPUTS({"se", "dB", "shielding of the flat wall", {-DBL_MAX, INFINITY, false}}),
    .outputs = WALL_OUTPUTS,
    .kernel = lossless_wall,
};
