// From what a maker knows of a yarn to its section, conduction and mass.
#include "media/physics.h"
#include "textile/ellipse.h"

// clang-format off
#define METAL_DENSITY_INPUT {"metal_density", "kg/m^3", "mass per volume of the metal", NON_NEGATIVE, DEFAULT(0)}
#define PACKING_INPUT {"packing", "", "share of the yarn's section that is fibre", {0, 1, true}, DEFAULT(1)}
#define FLATNESS_INPUT {"flatness", "", "height over width of a yarn whose radius is half its width", POSITIVE, DEFAULT(1)}
// clang-format on

static double conductor_area(double radius, double flatness, double coating) {
  if (flatness != 1) return PI * radius * radius * flatness * ellipse_metal_share(radius, flatness * radius, coating);
  const double wall = lesser(coating, radius);
  return PI * wall * (2 * radius - wall);
}

static void yarn_resistance(const Block *b) {
  enum { RADIUS, CONDUCTIVITY, COATING, FLATNESS };
  enum { RESISTANCE, AREA, METAL_SHARE };
  for (size_t i = 0; i < b->count; i++) {
    const double radius = input(b, RADIUS)[i], flatness = input(b, FLATNESS)[i];
    const double area = conductor_area(radius, flatness, input(b, COATING)[i]);
    b->out[RESISTANCE][i] = 1 / (input(b, CONDUCTIVITY)[i] * area);
    b->out[AREA][i] = area;
    b->out[METAL_SHARE][i] = area / (PI * radius * radius * flatness);
  }
}

const Model yarn_resistance_model = {
    .name = "yarn_resistance",
    .inputs = INPUTS(RADIUS_INPUT, YARN_CONDUCTIVITY_INPUT, COATING_INPUT, FLATNESS_INPUT),
    .outputs = OUTPUTS({"resistance", "ohm/m", "resistance to direct current", .may_be_infinite = true},
                       {"area", "m^2", "section of the conductor"},
                       {"metal_share", "", "share of the yarn's section that conducts"}),
    .kernel = yarn_resistance,
};

// Rădulescu eq. 4 and 5, with the whole yarn's radius.
static void yarn_conductivity(const Block *b) {
  enum { RADIUS, RESISTANCE, COATING, FLATNESS };
  for (size_t i = 0; i < b->count; i++)
    b->out[0][i] = 1 / (input(b, RESISTANCE)[i] *
                        conductor_area(input(b, RADIUS)[i], input(b, FLATNESS)[i], input(b, COATING)[i]));
}

const Model yarn_conductivity_model = {
    .name = "yarn_conductivity",
    .inputs = INPUTS(RADIUS_INPUT, {"resistance", "ohm/m", "resistance per length", UP_TO_INFINITY}, COATING_INPUT,
                     FLATNESS_INPUT),
    .outputs = OUTPUTS({"conductivity", "S/m", "conductivity of the conductor", .may_be_infinite = true}),
    .kernel = yarn_conductivity,
};

// Metal that fills a share of a yarn.
static void diluted_metal(const Block *b) {
  enum { SHARE, CONDUCTIVITY, MU_R };
  EACH (i, b->count) {
    b->out[0][i] = input(b, SHARE)[i] * input(b, CONDUCTIVITY)[i];
    const cplx mu_r = diluted_permeability(input(b, SHARE)[i], at(b->in[MU_R], i));
    b->out[1][i] = cx_abs(mu_r);
    put_output(b, 2, i, mu_r);
  }
}

const Model diluted_metal_model = {
    .name = "diluted_metal",
    .inputs = INPUTS({"share", "", "share of the volume that is metal", {0, 1, true}}, YARN_CONDUCTIVITY_INPUT,
                     COMPLEX_MU_R_INPUT),
    .outputs = OUTPUTS(
        {"conductivity", "S/m", "conductivity of the whole, if the metal is continuous", .may_be_infinite = true},
        {"mu_r", "", "magnitude of the relative permeability of the whole"},
        {"lossy_mu_r", "", "relative permeability of the whole, μ′ − jμ″", .is_complex = true}),
    .kernel = diluted_metal,
};

#define STEEL_FIBRE_MU_R 40.0 // Rădulescu's
#define POOREST_METAL 5e5     // S/m; a yarn that conducts less as a whole is not all metal

// A blend's permeability is stated along its fibres. Across them it is Maxwell Garnett's, for cylinders.
static void across_fibres(const Block *b) {
  enum { MU_R, CONDUCTIVITY };
  EACH (i, b->count) {
    const double along = input(b, MU_R)[i], fibre = greater(STEEL_FIBRE_MU_R, along);
    const double polarised = along / fibre * (fibre - 1) / (fibre + 1);
    const bool is_blend = (along > 1) & (input(b, CONDUCTIVITY)[i] < POOREST_METAL);
    b->out[0][i] = is_blend ? (1 + polarised) / (1 - polarised) : along;
    b->out[1][i] = is_blend ? 1 : 0;
  }
}

const Model across_fibres_model = {
    .name = "across_fibres",
    .inputs = INPUTS(MU_R_INPUT, YARN_CONDUCTIVITY_INPUT),
    .outputs = OUTPUTS({"mu_r", "", "relative permeability across the yarn"},
                       {"is_blend", "", "1 where the yarn is a magnetic blend"}),
    .kernel = across_fibres,
};

static void blend(const Block *b) {
  enum { WEIGHT_SHARE, METAL_DENSITY, FIBRE_DENSITY };
  EACH (i, b->count) {
    const double metal = input(b, WEIGHT_SHARE)[i] / input(b, METAL_DENSITY)[i];
    b->out[0][i] = metal / (metal + (1 - input(b, WEIGHT_SHARE)[i]) / input(b, FIBRE_DENSITY)[i]);
  }
}

const Model blend_model = {
    .name = "blend",
    .inputs = INPUTS({"weight_share", "", "the metal's share of the weight", {0, 1, true}}, METAL_DENSITY_INPUT,
                     {"fibre_density", "kg/m^3", "mass per volume of the other fibres", POSITIVE}),
    .outputs = OUTPUTS({"share", "", "the metal's share of the fibres' volume"}),
    .kernel = blend,
};

static void yarn_radius(const Block *b) {
  enum { LINEAR_DENSITY, FIBRE_DENSITY, METAL_DENSITY, METAL_SHARE, PACKING };
  EACH (i, b->count) {
    const double share = input(b, METAL_SHARE)[i];
    const double density = share * input(b, METAL_DENSITY)[i] + (1 - share) * input(b, FIBRE_DENSITY)[i];
    b->out[0][i] = sqrt(input(b, LINEAR_DENSITY)[i] / (PI * density * input(b, PACKING)[i]));
  }
}

const Model yarn_radius_model = {
    .name = "yarn_radius",
    .inputs = INPUTS({"linear_density", "kg/m", "the yarn's count", NON_NEGATIVE},
                     {"fibre_density", "kg/m^3", "mass per volume of the fibres", POSITIVE}, METAL_DENSITY_INPUT,
                     {"metal_share", "", "the metal's share of the fibres' volume", {0, 1, false}, DEFAULT(0)},
                     PACKING_INPUT),
    .outputs = OUTPUTS({"radius", "m", "radius of a round yarn of that count"}),
    .kernel = yarn_radius,
};

static void packed_metal(const Block *b) {
  enum { METAL_SHARE, PACKING };
  EACH (i, b->count) b->out[0][i] = input(b, METAL_SHARE)[i] * input(b, PACKING)[i];
}

const Model packed_metal_model = {
    .name = "packed_metal",
    .inputs = INPUTS({"metal_share", "", "the metal's share of the fibres' volume", {0, 1, true}}, PACKING_INPUT),
    .outputs = OUTPUTS({"filled", "", "share of the yarn's section that is metal"}),
    .kernel = packed_metal,
};

// The count says how much metal there is, however loose the yarn.
static void weighed_metal(const Block *b) {
  enum { WEIGHT_SHARE, LINEAR_DENSITY, METAL_DENSITY, RADIUS, FLATNESS };
  for (size_t i = 0; i < b->count; i++) {
    const double metal_area = input(b, WEIGHT_SHARE)[i] * input(b, LINEAR_DENSITY)[i] / input(b, METAL_DENSITY)[i];
    b->out[0][i] = lesser(metal_area / conductor_area(input(b, RADIUS)[i], input(b, FLATNESS)[i], INFINITY), 1);
  }
}

const Model weighed_metal_model = {
    .name = "weighed_metal",
    .inputs = INPUTS({"weight_share", "", "the metal's share of the weight", {0, 1, true}},
                     {"linear_density", "kg/m", "the yarn's count", NON_NEGATIVE}, METAL_DENSITY_INPUT, RADIUS_INPUT,
                     FLATNESS_INPUT),
    .outputs = OUTPUTS({"filled", "", "share of the yarn's section that is metal"}),
    .kernel = weighed_metal,
};

#define MASS_SLACK 1.05 // for a count and a diameter that were both rounded

static void metal_mass(const Block *b) {
  enum { AREA, METAL_DENSITY, FILLED, LINEAR_DENSITY };
  EACH (i, b->count) {
    const double mass = input(b, METAL_DENSITY)[i] * input(b, AREA)[i] * input(b, FILLED)[i];
    const double ratio = mass / greater(input(b, LINEAR_DENSITY)[i], 1e-300);
    b->out[0][i] = mass;
    b->outside[0][i] = ratio > MASS_SLACK ? ratio : 0;
  }
}

const Model metal_mass_model = {
    .name = "metal_mass",
    .inputs = INPUTS({"area", "m^2", "section of the conductor", NON_NEGATIVE}, METAL_DENSITY_INPUT,
                     {"filled", "", "share of that section that is metal", {0, 1, false}, DEFAULT(1)},
                     {"linear_density", "kg/m", "the yarn's count, if it is known", UP_TO_INFINITY, DEFAULT(INFINITY)}),
    .outputs = OUTPUTS({"mass", "kg/m", "mass of the metal per length of yarn"}),
    .limits =
        LIMITS({"the yarn's metal alone weighs {} times its 'linear_density'; check its size, and whether a share "
                "is by volume ('metal_share') or by weight ('metal_weight_share')"}),
    .kernel = metal_mass,
};
