// From what a maker knows of a yarn or a cloth to what the models take.
#include "media/physics.h"

#define HOLDER_ROW 0.069 // m: the longest row of openings in an ASTM D4935 holder (Neruda eq. 33)

static void yarn_resistance(const Block *b) {
  enum { RADIUS, CONDUCTIVITY, COATING };
  enum { RESISTANCE, AREA, METAL_SHARE };
  EACH (i, b->count) {
    const double radius = input(b, RADIUS)[i], wall = lesser(input(b, COATING)[i], radius);
    const double area = PI * wall * (2 * radius - wall);
    b->out[RESISTANCE][i] = 1 / (input(b, CONDUCTIVITY)[i] * area);
    b->out[AREA][i] = area;
    b->out[METAL_SHARE][i] = area / (PI * radius * radius);
  }
}

const Model yarn_resistance_model = {
    .name = "yarn_resistance",
    .internal = true,
    .inputs = INPUTS(RADIUS_INPUT, YARN_CONDUCTIVITY_INPUT, COATING_INPUT),
    .outputs = OUTPUTS({"resistance", "ohm/m", "to direct current", .may_be_infinite = true},
                       {"area", "m^2", "of the conductor's section"}, {"metal_share", "", "of the cross-section"}),
    .kernel = yarn_resistance,
};

// Rădulescu eq. 4 and 5, with the whole yarn's radius.
static void yarn_conductivity(const Block *b) {
  enum { RADIUS, RESISTANCE, COATING };
  EACH (i, b->count) {
    const double radius = input(b, RADIUS)[i], wall = lesser(input(b, COATING)[i], radius);
    b->out[0][i] = 1 / (input(b, RESISTANCE)[i] * PI * wall * (2 * radius - wall));
  }
}

const Model yarn_conductivity_model = {
    .name = "yarn_conductivity",
    .internal = true,
    .inputs = INPUTS(RADIUS_INPUT, {"resistance", "ohm/m", "per length of yarn", UP_TO_INFINITY}, COATING_INPUT),
    .outputs = OUTPUTS({"conductivity", "S/m", "of the conductor", .may_be_infinite = true}),
    .kernel = yarn_conductivity,
};

// Metal that fills a share of a yarn. The permeability is Rădulescu's eq. 6, which would fall below that of air.
static void mixture(const Block *b) {
  enum { SHARE, CONDUCTIVITY, MU_R };
  EACH (i, b->count) {
    b->out[0][i] = input(b, SHARE)[i] * input(b, CONDUCTIVITY)[i];
    b->out[1][i] = greater(input(b, SHARE)[i] * input(b, MU_R)[i], 1);
  }
}

const Model mixture_model = {
    .name = "mixture",
    .internal = true,
    .inputs = INPUTS({"share", "", "of the volume", {0, 1, true}}, YARN_CONDUCTIVITY_INPUT, MU_R_INPUT),
    .outputs = OUTPUTS({"conductivity", "S/m", "if the metal is continuous", .may_be_infinite = true},
                       {"mu_r", "", "effective"}),
    .kernel = mixture,
};

// A blend's shares by weight, and the room that its fibres take.
static void blend(const Block *b) {
  enum { WEIGHT_SHARE, METAL_DENSITY, FIBRE_DENSITY };
  EACH (i, b->count) {
    const double metal = input(b, WEIGHT_SHARE)[i] / input(b, METAL_DENSITY)[i];
    b->out[0][i] = metal / (metal + (1 - input(b, WEIGHT_SHARE)[i]) / input(b, FIBRE_DENSITY)[i]);
  }
}

const Model blend_model = {
    .name = "blend",
    .internal = true,
    .inputs = INPUTS({"weight_share", "", "of the metal", {0, 1, true}},
                     {"metal_density", "kg/m^3", "of the metal", POSITIVE},
                     {"fibre_density", "kg/m^3", "of the other fibres", POSITIVE}),
    .outputs = OUTPUTS({"share", "", "of the metal, by volume"}),
    .kernel = blend,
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
    .internal = true,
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
    .internal = true,
    .inputs =
        INPUTS({"warp_pitch", "m", "centre to centre", POSITIVE}, {"weft_pitch", "m", "centre to centre", POSITIVE}),
    .outputs = OUTPUTS({"count", "", "openings in the holder's longest row"}),
    .kernel = holder_row,
};
