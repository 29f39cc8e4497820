// How far a woven cloth may lie from its straight rows. The forms are ours, and spec/support/fit_range.py fits their
// constants to `cell`. An estimate of the weave's Zt adds three terms to the row's:
//
//   crossing: yarns that conduct push the field out of the openings, which lowers the row's inductance;
//   parting:  neighbours that pass above and below lie staggered, and so have a negative mutual inductance, which first
//             cancels the row's and then leaks far more than it;
//   grouping: the threads of a pattern leave wider gaps than evenly spaced ones.
//
// Each end of the range lies a doubt away from that estimate, and never on the other side of the row itself.
#include "media/physics.h"

// A constant that ends in _skin is the |γ·radius|² at which a crossing yarn keeps half of a field out.
static const struct {
  double crossing_skin, parting, fill_power, tilt_power, changes, span, screening, screening_power, screening_skin,
      grouping;
} MIDDLE = {41.0, 1.68, 1.3, 4.3, 0.0657, 1.06, 12.1, 1.47, 7.82, 0.772};

typedef struct {
  double crossing, parting, grouping, fill, cross_fill, locking, locking_skin;
} Doubt;

static const Doubt LOSS = {1.0, 1.16, 0.245, 0.112, 0.034, 2.73, 8040.0};
static const Doubt GAIN = {0.149, 1.38, 0.005, 0.941, 0.202, 1.88, 150.0};

#define CROSSING 0.5 // from the exact grids of flat strips
#define BULK 0.2     // of fill²: what `cell` reads above the rows where resistance rules
#define SLACK 1.0116 // 0.1 dB on both sides, about the least error of `cell` itself
#define GREATEST_GAIN 30.0
#define GREATEST_LOSS 1e100  // keeps a gain from 0, by which an inductance is divided
#define WIDEST_CROSSING 0.97 // of the pitch

// The inductance over μ0·thread_pitch that thin wires have in groups, beyond that when evenly spaced.
static double grouping(double conductive, double plain) {
  const double period = conductive + plain;
  double mutual = 0;
  for (int step = 1; step < (int)conductive; step++) mutual += (conductive - step) * log(2 * sin(PI * step / period));
  return greater(period / (2 * PI) * (log(conductive) / conductive - 2 * mutual / (conductive * conductive)), 0);
}

enum { PARTING, SCREENING, GROUPING, LOCKING, FILL, CROSS_FILL, NARROWING, CRIMP, SHAPE_TERMS };

// A flat yarn stands as a round one of its height with the same gap, since its flat middle passes nothing.
static void weave_shape(const Block *b) {
  enum { PITCH, WIDTH, HEIGHT, CONDUCTIVE, PLAIN, RISE, CHANGES, SPAN, CROSS_PITCH, CROSS_WIDTH, STRETCH };
  for (size_t i = 0; i < b->count; i++) {
    const double conductive = input(b, CONDUCTIVE)[i], plain = input(b, PLAIN)[i], height = input(b, HEIGHT)[i];
    const double mean_pitch = input(b, PITCH)[i] * (1 + plain / conductive);
    const double pitch = greater(mean_pitch - input(b, WIDTH)[i], 0) + height, narrowing = pitch / mean_pitch;
    const double fill = height / pitch, tilt = input(b, RISE)[i] / hypot(pitch, input(b, RISE)[i]);
    const double cross_fill = lesser(input(b, CROSS_WIDTH)[i] / input(b, CROSS_PITCH)[i], WIDEST_CROSSING);
    const double changes = input(b, CHANGES)[i], span = input(b, SPAN)[i];
    const double floating = fade(changes * (MIDDLE.changes + MIDDLE.span * span * span));
    b->out[PARTING][i] = MU0 * pitch * narrowing * MIDDLE.parting * pow(fill, MIDDLE.fill_power) *
                         pow(tilt, MIDDLE.tilt_power) * floating;
    b->out[SCREENING][i] = MIDDLE.screening * pow(cross_fill / (1 - cross_fill), MIDDLE.screening_power);
    b->out[GROUPING][i] = MU0 * input(b, PITCH)[i] * MIDDLE.grouping * grouping(conductive, plain);
    b->out[LOCKING][i] = pow(changes * span, 4);
    b->out[FILL][i] = fill;
    b->out[CROSS_FILL][i] = cross_fill;
    b->out[NARROWING][i] = narrowing;
    b->out[CRIMP][i] = input(b, STRETCH)[i] - 1;
  }
}

// clang-format off
#define EACH_SHAPE_TERM(X) \
  X("parting", "H", "negative inductance of staggered neighbours, without crossing yarns"), \
  X("screening", "", "how strongly perfect crossing yarns close the gaps between those neighbours"), \
  X("grouping", "H", "inductance that a pattern's groups add"), \
  X("locking", "", "how tightly the threads bend round each other, which leaves less in doubt"), \
  X("fill", "", "share of the pitch that the yarns fill"), \
  X("cross_fill", "", "share of their pitch that the crossing yarns fill"), \
  X("narrowing", "", "pitch of the round yarns that stand for flat ones, over the true pitch"), \
  X("crimp", "", "crimp that the description may have left out")
#define AS_OUTPUT(name, unit, help) {name, unit, help}
#define AS_INPUT(name, unit, help) {name, unit, help, NON_NEGATIVE}
// clang-format on

const Model weave_shape_model = {
    .name = "weave_shape",
    .inputs = INPUTS(
        {"pitch", "m", "pitch of all the threads", POSITIVE}, {"width", "m", "width of a yarn", POSITIVE},
        {"height", "m", "height of a yarn", POSITIVE},
        {"conductive", "", "conductive threads in a pattern", {1, 999, false}},
        {"plain", "", "plain threads in a pattern", NON_NEGATIVE},
        {"rise", "m", "height by which a thread rises and falls", NON_NEGATIVE},
        {"changes",
         "",
         "share of its crossings after which a thread changes sides; the default gives a range that holds any weave",
         {0, 1, false},
         DEFAULT(0.5)},
        {"span", "", "heights of two yarns that cross, over the crossing threads' pitch", NON_NEGATIVE},
        {"cross_pitch", "m", "mean pitch of the crossing yarns", POSITIVE},
        {"cross_width", "m", "width of a crossing yarn", POSITIVE},
        {"stretch", "", "length of a thread over the cloth's, if its resistance lacks that", POSITIVE, DEFAULT(1)}),
    .outputs = OUTPUTS(EACH_SHAPE_TERM(AS_OUTPUT)),
    .kernel = weave_shape,
};

enum { FREQUENCY, SHAPE, ADMITTANCE = SHAPE + SHAPE_TERMS, INDUCTANCE, RESISTANCE, CROSS_RESISTANCE };
enum { LOW, HIGH };

INLINE double term(const Block *b, int index, size_t i) { return input(b, SHAPE + index)[i]; }

// How far a yarn keeps a field out, from 0 to 1. Its |γ·radius|² is ωμ0/(π·resistance).
INLINE cplx exclusion(double frequency, double resistance, double half_way) {
  return cx_inverse(cx(1, -lesser(half_way * resistance / (2 * frequency * MU0), 1e100)));
}

// The sizes of the three terms and of their sum with the row, each over the row's Zt.
typedef struct {
  double crossing, parting, grouping, sum;
} Estimate;

INLINE double size_of(cplx value) { return sqrt(lesser(cx_norm(value), GREATEST_LOSS * GREATEST_LOSS)); }

INLINE Estimate estimate_at(const Block *b, size_t i) {
  const double f = input(b, FREQUENCY)[i], cross_resistance = input(b, CROSS_RESISTANCE)[i];
  const double odds = term(b, CROSS_FILL, i) / (1 - term(b, CROSS_FILL, i));
  const cplx per_henry = cx_scale(2 * PI * f, cx_times_j(at(b->in[ADMITTANCE], i)));
  const cplx pushed = cx_scale(CROSSING * odds, exclusion(f, cross_resistance, MIDDLE.crossing_skin));
  const cplx screened = cx_scale(term(b, SCREENING, i), exclusion(f, cross_resistance, MIDDLE.screening_skin));
  const cplx crossing = cx_mul(cx_scale(-input(b, INDUCTANCE)[i], per_henry), cx_div(pushed, cx_shift(1, pushed)));
  const cplx parting = cx_div(cx_scale(-term(b, PARTING, i), per_henry), cx_shift(1, screened));
  const cplx grouped = cx_scale(term(b, GROUPING, i), per_henry);
  return (Estimate){size_of(crossing), size_of(parting), size_of(grouped),
                    size_of(cx_shift(1, cx_add(cx_add(crossing, parting), grouped)))};
}

INLINE double doubt_at(const Block *b, Doubt weights, Estimate terms, double skin, size_t i) {
  const cplx crossed = exclusion(input(b, FREQUENCY)[i], input(b, CROSS_RESISTANCE)[i], weights.locking_skin);
  const double locked = 1 + weights.locking * term(b, LOCKING, i) * cx_norm(crossed);
  const double of_yarns =
      weights.fill * term(b, FILL, i) * term(b, FILL, i) + weights.cross_fill * term(b, CROSS_FILL, i);
  return (weights.crossing * terms.crossing + weights.parting * terms.parting + skin * of_yarns) / locked +
         weights.grouping * terms.grouping;
}

VECTORISED static void weave_gains(const Block *b) {
  EACH (i, b->count) {
    const Estimate terms = estimate_at(b, i);
    const double skin = size_of(exclusion(input(b, FREQUENCY)[i], input(b, RESISTANCE)[i] / term(b, NARROWING, i), 1));
    const double most = greater(terms.sum + doubt_at(b, LOSS, terms, skin, i), 1);
    const double least = terms.sum * terms.sum / greater(terms.sum + doubt_at(b, GAIN, terms, skin, i), DBL_MIN);
    const double bulk = 1 + BULK * term(b, FILL, i) * term(b, FILL, i);
    b->out[LOW][i] = 1 / (SLACK * most * (1 + term(b, CRIMP, i)));
    b->out[HIGH][i] = SLACK * greater(1 / greater(least, 1 / GREATEST_GAIN), bulk);
  }
}

const Model weave_gains_model = {
    .name = "weave_gains",
    .inputs = INPUTS(FREQUENCY_INPUT, EACH_SHAPE_TERM(AS_INPUT),
                     {"admittance", "S", "1/Zt of the straight row", ANY_FINITE, .is_complex = true},
                     {"inductance", "H", "Zt/jω of that row as a perfect conductor", NON_NEGATIVE},
                     {"resistance", "ohm/m", "resistance of a yarn", UP_TO_INFINITY},
                     {"cross_resistance", "ohm/m", "resistance of a crossing yarn", UP_TO_INFINITY}),
    .outputs = OUTPUTS({"low", "", "Zt of the straight row over the most that the weave may have"},
                       {"high", "", "Zt of the straight row over the least that the weave may have"}),
    .kernel = weave_gains,
};

#define CHARGE_LOSS                                                                                                    \
  3.0 // for each share of the pitch that the yarns fill; chosen so that the range holds `cell` up to 75°

// At an angle, the charge that bonded rows share takes a term off tm's Zt. Woven yarns that cross take off less.
static void woven_charge(const Block *b) {
  enum { BONDED_INDUCTANCE, WARP_FILL, WEFT_FILL };
  EACH (i, b->count) {
    const double fill = greater(input(b, WARP_FILL)[i], input(b, WEFT_FILL)[i]);
    b->out[0][i] = input(b, BONDED_INDUCTANCE)[i] * greater(1 - CHARGE_LOSS * fill, 0);
  }
}

const Model woven_charge_model = {
    .name = "woven_charge",
    .inputs = INPUTS({"inductance", "H", "inductance of the charge term of straight rows", NON_NEGATIVE},
                     {"fill", "", "share of their pitch that one direction's yarns fill", NON_NEGATIVE},
                     {"cross_fill", "", "share of their pitch that the crossing yarns fill", NON_NEGATIVE}),
    .outputs = OUTPUTS({"inductance", "H", "the least that it may be in a weave"}),
    .kernel = woven_charge,
};
