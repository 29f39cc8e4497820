// Openings and seams: what each passes and absorbs above resonance, and its impedance below.
#include "enclosure/slot.h"

enum { PASSED, ABSORBED, ENTERING, IMPEDANCE };

// clang-format off
#define COUNT_INPUT {"count", "", "how many there are", NON_NEGATIVE, DEFAULT(1)}
#define SHAPE_INPUTS \
  {"diameter", "m", "diameter of a round hole", NON_NEGATIVE, DEFAULT(0)}, \
  {"length", "m", "one side of a rectangle", NON_NEGATIVE, DEFAULT(0)}, \
  {"width", "m", "the other side of a rectangle", NON_NEGATIVE, DEFAULT(0)}, COUNT_INPUT
#define LEAK_OUTPUTS OUTPUTS( \
  {"passed", "m^2", "cross-section for what passes, in a diffuse field"}, \
  {"absorbed", "m^2", "cross-section for what is absorbed, in a diffuse field"}, \
  {"entering", "m^2", "cross-section for what passes of a plane wave"}, \
  {"impedance", "ohm m^2", "what it adds to the wall's impedance, times the surface", .is_complex = true})
// clang-format on

static void put_leak(const Block *b, size_t i, double count, Passage passage, cplx impedance) {
  b->out[PASSED][i] = count * passage.passed;
  b->out[ABSORBED][i] = count * passage.absorbed;
  b->out[ENTERING][i] = count * passage.entering;
  put_output(b, IMPEDANCE, i, cx_scale(count, impedance));
}

// The field may point either way along the wall, so the two magnetic polarizabilities are averaged.
static cplx open_impedance(double k, Polarizability alpha) { return cx(0, Z0 * k * (alpha.along + alpha.across) / 2); }

typedef struct {
  Slot slot;
  Polarizability alpha;
  double area, longest, count;
} Opening;

// From SHAPE_INPUTS, which start at `first`. A round hole resonates as the square of its polarizability.
static Opening opening_at(const Block *b, int first, size_t i) {
  const double diameter = input(b, first)[i], count = input(b, first + 3)[i];
  if (diameter > 0) {
    const double alpha = diameter * diameter * diameter / 6, side = cbrt(alpha / rectangle_polarizability(1, 1).along);
    return (Opening){
        {.length = side, .width = side}, {alpha, alpha, alpha / 2}, PI / 4 * diameter * diameter, diameter, count};
  }
  const double length = greater(input(b, first + 1)[i], input(b, first + 2)[i]);
  const double width = lesser(input(b, first + 1)[i], input(b, first + 2)[i]);
  return (Opening){
      {.length = length, .width = width}, rectangle_polarizability(length, width), length * width, length, count};
}

// The slot's modes hold the polarizability along it. The other two pass as Bethe's small dipoles, until the whole
// reaches what geometrical optics gives.
static Passage opening_passage(double k, Opening opening) {
  const Passage slot = slot_passage(k, opening.slot).open;
  const Polarizability alpha = opening.alpha;
  const double k4 = k * k * k * k;
  const double dipoles = 2 * k4 / (9 * PI) * (alpha.across * alpha.across + alpha.electric * alpha.electric);
  const double square_on = 4 * k4 / (3 * PI) * alpha.across * alpha.across;
  return (Passage){.passed = greater(slot.passed, lesser(slot.passed + dipoles, opening.area / 4)),
                   .entering = greater(slot.entering, lesser(square_on, opening.area))};
}

static void enclosure_opening(const Block *b) {
  for (size_t i = 0; i < b->count; i++) {
    const double k = wavenumber(input(b, 0)[i]);
    const Opening opening = opening_at(b, 1, i);
    put_leak(b, i, opening.count, opening_passage(k, opening), open_impedance(k, opening.alpha));
  }
}

const Model enclosure_opening_model = {
    .name = "enclosure_opening",
    .source =
        "Bethe's small apertures with McDonald's polarizabilities, and a slot as the complement of a strip dipole",
    .validity = "openings in a thin wall that conducts well, apart from each other and from the edges",
    .inputs = INPUTS(FREQUENCY_INPUT, SHAPE_INPUTS),
    .outputs = LEAK_OUTPUTS,
    .cost = 500,
    .kernel = enclosure_opening,
};

static void opening_size(const Block *b) {
  for (size_t i = 0; i < b->count; i++) {
    const Opening opening = opening_at(b, 0, i);
    b->out[0][i] = opening.count * opening.area;
    b->out[1][i] = opening.longest;
  }
}

const Model opening_size_model = {
    .name = "opening_size",
    .inputs = INPUTS(SHAPE_INPUTS),
    .outputs = OUTPUTS({"area", "m^2", "area of them all"}, {"longest", "m", "longer side, or diameter, of one"}),
    .kernel = opening_size,
};

enum { FREQUENCY, LENGTH, RESISTANCE, STITCH, GAP, OVERLAP, COUNT };
enum { LONG_STITCH, WIDE_GAP, RESONANT_STITCH, RESONANT_OVERLAP };

// 1/Z′, in S/m: the contact and the slots between the stitches in series, and the overlap's capacitance beside them.
static cplx seam_admittance(const Block *b, size_t i, double k) {
  const double stitch = input(b, STITCH)[i], gap = input(b, GAP)[i];
  const double slots = stitch > 0 ? rectangle_polarizability(stitch, lesser(gap, stitch)).along / stitch : 0;
  const double resistance = lesser(greater(input(b, RESISTANCE)[i], 1e-70), 1e70); // both ends stay finite when squared
  return cx_add(cx_inverse(cx(resistance, Z0 * k * slots)), cx(0, k / Z0 * input(b, OVERLAP)[i] / gap));
}

// Below resonance the current crosses the seam or goes round its ends, so Z′·length/2 lies beside the open slot.
// An overlap resonates with that slot. It still counts as no worse than the slot, and never cancels another leak.
static cplx beside_slot(cplx admittance, cplx open) {
  const cplx both = cx_inverse(cx_add(admittance, cx_inverse(open)));
  const double excess = sqrt(cx_norm(both) / cx_norm(open));
  return cx_scale(1 / greater(excess, 1), cx(both.re, fabs(both.im)));
}

static void enclosure_seam(const Block *b) {
  for (size_t i = 0; i < b->count; i++) {
    const double k = wavenumber(input(b, FREQUENCY)[i]), length = input(b, LENGTH)[i], gap = input(b, GAP)[i];
    const cplx admittance = seam_admittance(b, i, k);
    const SlotPassage slot = slot_passage(k, (Slot){length, gap, cx_scale(Z0, admittance)});
    const Passage passage = {.passed = lesser(slot.bridged.passed, slot.open.passed),
                             .absorbed = slot.bridged.absorbed,
                             .entering = lesser(slot.bridged.entering, slot.open.entering)};
    const cplx open = open_impedance(k, rectangle_polarizability(length, gap));
    put_leak(b, i, input(b, COUNT)[i], passage, beside_slot(cx_scale(2 / length, admittance), open));
    b->outside[LONG_STITCH][i] = input(b, STITCH)[i] > length ? 1 : 0;
    b->outside[WIDE_GAP][i] = gap > length ? 1 : 0;
    b->outside[RESONANT_STITCH][i] = k * input(b, STITCH)[i] > PI / 2 ? 1 : 0;
    b->outside[RESONANT_OVERLAP][i] = k * input(b, OVERLAP)[i] > PI / 2 ? 1 : 0;
  }
}

const Model enclosure_seam_model = {
    .name = "enclosure_seam",
    .source = "a seam as a slot that its transfer impedance bridges",
    .validity = "stitches and overlaps under a quarter of a wavelength; no seam has been checked against a measurement",
    .inputs = INPUTS(FREQUENCY_INPUT, {"length", "m", "length of the seam", POSITIVE},
                     {"resistance", "ohm m", "resistance across it, times the length", UP_TO_INFINITY},
                     {"stitch", "m", "distance between its contacts", NON_NEGATIVE, DEFAULT(0)},
                     {"gap", "m", "distance between its two edges or plies", POSITIVE},
                     {"overlap", "m", "width over which the plies overlap", NON_NEGATIVE, DEFAULT(0)}, COUNT_INPUT),
    .outputs = LEAK_OUTPUTS,
    .limits = LIMITS({"its 'stitch' is longer than the seam", true}, {"its 'gap' is wider than the seam is long", true},
                     {"the stitches are over a quarter of a wavelength apart, where the slots between them resonate; "
                      "describe those as openings"},
                     {"the overlap is over a quarter of a wavelength wide, and no longer acts as a capacitor, so this "
                      "may promise too much"}),
    .cost = 500,
    .kernel = enclosure_seam,
};
