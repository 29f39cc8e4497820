// From what a maker knows of a cloth to what the models take.
#include "media/physics.h"

#define HOLDER_ROW 0.069 // m: the longest row of openings in an ASTM D4935 holder (Neruda eq. 33)

// clang-format off
#define CRIMP_INPUT {"crimp", "", "how much longer a yarn is than the cloth", NON_NEGATIVE, DEFAULT(0)}
#define SHEET_RESISTANCE_OUTPUT {"sheet_resistance", "ohm/sq", "resistance to direct current", .may_be_infinite = true}
// clang-format on

static void pattern_pitch(const Block *b) {
  enum { THREAD_PITCH, CONDUCTIVE, PLAIN };
  EACH (i, b->count)
    b->out[0][i] =
        input(b, THREAD_PITCH)[i] * ((input(b, CONDUCTIVE)[i] + input(b, PLAIN)[i]) / input(b, CONDUCTIVE)[i]);
}

const Model pattern_pitch_model = {
    .name = "pattern_pitch",
    .inputs = INPUTS({"thread_pitch", "m", "distance from one thread to the next", POSITIVE},
                     {"conductive", "", "conductive threads in turn", POSITIVE},
                     {"plain", "", "plain threads that follow them", NON_NEGATIVE}),
    .outputs = OUTPUTS({"pitch", "m", "mean distance between conductive threads"}),
    .kernel = pattern_pitch,
};

// A thread is straight along a float, and longer by `stretch` wherever it changes sides.
static void woven_crimp(const Block *b) {
  enum { CHANGES, STRETCH };
  EACH (i, b->count) b->out[0][i] = input(b, CHANGES)[i] * (input(b, STRETCH)[i] - 1);
}

const Model woven_crimp_model = {
    .name = "woven_crimp",
    .inputs = INPUTS({"changes", "", "share of its crossings after which a thread changes sides", {0, 1, false}},
                     {"stretch", "", "length of such a change over the pitch that it spans", POSITIVE}),
    .outputs = OUTPUTS({"crimp", "", "how much longer a yarn is than the cloth"}),
    .kernel = woven_crimp,
};

// A crimped yarn counts as a straight one that conducts that much less.
static void crimped_yarn(const Block *b) {
  enum { CRIMP, RESISTANCE, CONDUCTIVITY };
  EACH (i, b->count) {
    b->out[0][i] = input(b, RESISTANCE)[i] * (1 + input(b, CRIMP)[i]);
    b->out[1][i] = input(b, CONDUCTIVITY)[i] / (1 + input(b, CRIMP)[i]);
    b->out[2][i] = input(b, CONDUCTIVITY)[i] * (1 + input(b, CRIMP)[i]);
  }
}

const Model crimped_yarn_model = {
    .name = "crimped_yarn",
    .inputs = INPUTS(CRIMP_INPUT, {"resistance", "ohm/m", "resistance per length of yarn", UP_TO_INFINITY, DEFAULT(0)},
                     {"conductivity", "S/m", "conductivity of a yarn", UP_TO_INFINITY, DEFAULT(0)}),
    .outputs = OUTPUTS({"resistance", "ohm/m", "resistance per length of cloth", .may_be_infinite = true},
                       {"conductivity", "S/m", "of the straight yarn that stands for it", .may_be_infinite = true},
                       {"uncrimped", "S/m", "of the crimped yarn that it stands for", .may_be_infinite = true}),
    .kernel = crimped_yarn,
};

static void row_resistance(const Block *b) {
  enum { RESISTANCE, PITCH };
  EACH (i, b->count) b->out[0][i] = input(b, RESISTANCE)[i] * input(b, PITCH)[i];
}

const Model row_resistance_model = {
    .name = "row_resistance",
    .inputs = INPUTS({"resistance", "ohm/m", "resistance of a yarn per length of cloth", UP_TO_INFINITY}, PITCH_INPUT),
    .outputs = OUTPUTS(SHEET_RESISTANCE_OUTPUT),
    .kernel = row_resistance,
};

static void thread_resistance(const Block *b) {
  enum { SHEET_RESISTANCE, PITCH };
  EACH (i, b->count) b->out[0][i] = input(b, SHEET_RESISTANCE)[i] / input(b, PITCH)[i];
}

const Model thread_resistance_model = {
    .name = "thread_resistance",
    .inputs = INPUTS(SHEET_RESISTANCE_INPUT, PITCH_INPUT),
    .outputs = OUTPUTS({"resistance", "ohm/m", "resistance of a yarn per length of cloth", .may_be_infinite = true}),
    .kernel = thread_resistance,
};

// A layer's conductivity and its sheet resistance follow from each other alike: 1/(the other × thickness).
static void across_thickness(const Block *b) {
  enum { KNOWN, THICKNESS };
  EACH (i, b->count) {
    const double known = input(b, KNOWN)[i];
    b->out[0][i] = known > DBL_MAX ? 0 : 1 / (known * input(b, THICKNESS)[i]);
  }
}

const Model layer_resistance_model = {
    .name = "layer_resistance",
    .inputs = INPUTS({"conductivity", "S/m", "mean conductivity of the layer", UP_TO_INFINITY}, THICKNESS_INPUT),
    .outputs = OUTPUTS(SHEET_RESISTANCE_OUTPUT),
    .kernel = across_thickness,
};

const Model layer_conductivity_model = {
    .name = "layer_conductivity",
    .inputs = INPUTS(SHEET_RESISTANCE_INPUT, THICKNESS_INPUT),
    .outputs = OUTPUTS({"conductivity", "S/m", "mean conductivity of the layer", .may_be_infinite = true}),
    .kernel = across_thickness,
};

// Where the yarns leave no opening, its sizes are those of one as large as the pitch, so that a formula still runs.
static void weave(const Block *b) {
  enum { WARP_PITCH, WEFT_PITCH, WARP_DIAMETER, WEFT_DIAMETER };
  enum { APERTURE, APERTURE_WIDTH, OPEN_AREA, CLOSED };
  EACH (i, b->count) {
    const double warp = input(b, WARP_PITCH)[i], weft = input(b, WEFT_PITCH)[i];
    const bool closed = input(b, WARP_DIAMETER)[i] >= warp || input(b, WEFT_DIAMETER)[i] >= weft;
    const double warp_gap = closed ? warp : warp - input(b, WARP_DIAMETER)[i];
    const double weft_gap = closed ? weft : weft - input(b, WEFT_DIAMETER)[i];
    b->out[APERTURE][i] = greater(warp_gap, weft_gap);
    b->out[APERTURE_WIDTH][i] = lesser(warp_gap, weft_gap);
    b->out[OPEN_AREA][i] = warp_gap * weft_gap / (warp * weft);
    b->out[CLOSED][i] = closed;
  }
}

const Model weave_model = {
    .name = "weave",
    .inputs =
        INPUTS({"warp_pitch", "m", "centre to centre", POSITIVE}, {"weft_pitch", "m", "centre to centre", POSITIVE},
               {"warp_diameter", "m", "of a yarn", POSITIVE}, {"weft_diameter", "m", "of a yarn", POSITIVE}),
    .outputs = OUTPUTS({"aperture", "m", "the longer side of an opening"},
                       {"aperture_width", "m", "the shorter side of an opening"},
                       {"open_area", "", "share of the area that is open"},
                       {"closed", "", "1 where the yarns of either direction touch"}),
    .kernel = weave,
};

static void holder_row(const Block *b) {
  // The 1e-9 keeps rounding from making 68 of the 69 openings at a pitch of 1 mm.
  EACH (i, b->count) b->out[0][i] = greater(floor(HOLDER_ROW / lesser(input(b, 0)[i], input(b, 1)[i]) + 1e-9), 1);
}

const Model holder_row_model = {
    .name = "holder_row",
    .inputs =
        INPUTS({"warp_pitch", "m", "centre to centre", POSITIVE}, {"weft_pitch", "m", "centre to centre", POSITIVE}),
    .outputs = OUTPUTS({"count", "", "openings in the holder's longest row"}),
    .kernel = holder_row,
};
