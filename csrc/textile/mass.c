// The mass and the cost of a shield, per area.
#include "media/physics.h"

// clang-format off
#define COUNT_INPUT {"linear_density", "kg/m", "the yarn's count", NON_NEGATIVE}
#define MASS_OUTPUT {"mass_per_area", "kg/m^2", "mass per area"}
// clang-format on

static void row_mass(const Block *b) {
  enum { LINEAR_DENSITY, CRIMP, PITCH };
  EACH (i, b->count) b->out[0][i] = input(b, LINEAR_DENSITY)[i] * (1 + input(b, CRIMP)[i]) / input(b, PITCH)[i];
}

const Model row_mass_model = {
    .name = "row_mass",
    .inputs = INPUTS(COUNT_INPUT, {"crimp", "", "how much longer a yarn is than the cloth", NON_NEGATIVE}, PITCH_INPUT),
    .outputs = OUTPUTS(MASS_OUTPUT),
    .kernel = row_mass,
};

static void jersey_mass(const Block *b) {
  enum { LINEAR_DENSITY, LOOP_LENGTH, WALE_PITCH, COURSE_PITCH };
  EACH (i, b->count) {
    const double stitch = input(b, WALE_PITCH)[i] * input(b, COURSE_PITCH)[i];
    b->out[0][i] = input(b, LINEAR_DENSITY)[i] * input(b, LOOP_LENGTH)[i] / stitch;
  }
}

const Model jersey_mass_model = {
    .name = "jersey_mass",
    .inputs = INPUTS(COUNT_INPUT, {"loop_length", "m", "length of the yarn in one loop", POSITIVE},
                     {"wale_pitch", "m", "distance from one column of loops to the next", POSITIVE},
                     {"course_pitch", "m", "distance from one row of loops to the next", POSITIVE}),
    .outputs = OUTPUTS(MASS_OUTPUT),
    .kernel = jersey_mass,
};

static void layer_mass(const Block *b) {
  enum { MASS_DENSITY, THICKNESS, OPEN_AREA };
  EACH (i, b->count) b->out[0][i] = input(b, MASS_DENSITY)[i] * input(b, THICKNESS)[i] * (1 - input(b, OPEN_AREA)[i]);
}

const Model layer_mass_model = {
    .name = "layer_mass",
    .inputs = INPUTS({"mass_density", "kg/m^3", "mass per volume", NON_NEGATIVE}, THICKNESS_INPUT,
                     {"open_area", "", "share of the area that is open", {0, 1, false}, DEFAULT(0)}),
    .outputs = OUTPUTS(MASS_OUTPUT),
    .kernel = layer_mass,
};

static void area_cost(const Block *b) {
  enum { MASS, PRICE };
  EACH (i, b->count) b->out[0][i] = input(b, MASS)[i] * input(b, PRICE)[i];
}

const Model area_cost_model = {
    .name = "area_cost",
    .inputs = INPUTS({"mass_per_area", "kg/m^2", "mass per area", NON_NEGATIVE},
                     {"price", "", "price of a kilogram", NON_NEGATIVE}),
    .outputs = OUTPUTS({"cost_per_area", "", "price of a square metre"}),
    .kernel = area_cost,
};
