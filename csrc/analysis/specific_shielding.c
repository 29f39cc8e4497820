// What papers quote of a specimen's shielding: its value for its weight, and the share of it that is retained.
#include "runtime/model.h"

#define GRAM_PER_CM3 1000.0 // kg/m³
#define GRAM_PER_CM2 10.0   // kg/m²

static void specimen_mass(const Block *b) {
  enum { THICKNESS, DENSITY, MASS_PER_AREA };
  enum { OUT_DENSITY, OUT_MASS_PER_AREA };
  EACH (i, b->count) {
    const double thickness = input(b, THICKNESS)[i], density = input(b, DENSITY)[i], mass = input(b, MASS_PER_AREA)[i];
    b->out[OUT_DENSITY][i] = density > 0 || thickness == 0 ? density : mass / thickness;
    b->out[OUT_MASS_PER_AREA][i] = mass > 0 ? mass : density * thickness;
  }
}

const Model specimen_mass_model = {
    .name = "specimen_mass",
    .inputs = INPUTS({"thickness", "m", "the specimen's thickness; 0 if unknown", NON_NEGATIVE, DEFAULT(0)},
                     {"density", "kg/m^3", "its mass per volume; 0 if unknown", NON_NEGATIVE, DEFAULT(0)},
                     {"mass_per_area", "kg/m^2", "its mass per area; 0 if unknown", NON_NEGATIVE, DEFAULT(0)}),
    .outputs = OUTPUTS({"density", "kg/m^3", "the mass per volume, as given or else as it follows; or 0"},
                       {"mass_per_area", "kg/m^2", "the mass per area, as given or else as it follows; or 0"}),
    .kernel = specimen_mass,
};

static void specific_shielding(const Block *b) {
  enum { SE, DENSITY, MASS_PER_AREA };
  enum { SSE, SSE_PER_THICKNESS };
  EACH (i, b->count) {
    b->out[SSE][i] = input(b, SE)[i] / (input(b, DENSITY)[i] / GRAM_PER_CM3);
    b->out[SSE_PER_THICKNESS][i] = input(b, SE)[i] / (input(b, MASS_PER_AREA)[i] / GRAM_PER_CM2);
  }
}

const Model specific_shielding_model = {
    .name = "specific_shielding",
    .inputs = INPUTS({"se", "dB", "the specimen's shielding", {-DBL_MAX, INFINITY, false}},
                     {"density", "kg/m^3", "its mass per volume", POSITIVE, DEFAULT(GRAM_PER_CM3)},
                     {"mass_per_area", "kg/m^2", "its mass per area", POSITIVE, DEFAULT(GRAM_PER_CM2)}),
    .outputs = OUTPUTS({"sse", "dB cm^3/g", "the shielding over the density", .may_be_infinite = true},
                       {"sse_per_thickness", "dB cm^2/g", "that over the thickness", .may_be_infinite = true}),
    .kernel = specific_shielding,
};

static void retention(const Block *b) {
  enum { SE, BASELINE };
  EACH (i, b->count) b->out[0][i] = input(b, SE)[i] / input(b, BASELINE)[i];
}

const Model retention_model = {
    .name = "retention",
    .inputs = INPUTS({"se", "dB", "the specimen's shielding", {-DBL_MAX, INFINITY, false}},
                     {"baseline", "dB", "the shielding that it started from", POSITIVE}),
    .outputs = OUTPUTS({"retention", "", "the ratio of the two levels in dB", .may_be_infinite = true}),
    .kernel = retention,
};
