// From each part of an enclosure to its cross-sections and its impedance.
#include "enclosure/ways.h"

enum { AREA, CHAIN_B, CHAIN_C, CHAIN_D, NORMAL_TRANSMITTANCE, TRANSMITTANCE, ABSORPTANCE, THICKNESS };
enum { LEAK_PASSED = AREA + 1, LEAK_ABSORBED, LEAK_ENTERING, LEAK_IMPEDANCE };
enum { LOAD_ABSORPTANCE = AREA + 1, LOAD_CROSS_SECTION };

// clang-format off
#define REAL(name, unit) {name, unit, "", NON_NEGATIVE, DEFAULT(0)}
#define COMPLEX(name, unit) {name, unit, "", ANY_FINITE, .is_complex = true}
// clang-format on

// These are the outputs of the kernels in wall.c and leaks.c.
const PartKind ENCLOSURE_PARTS[] = {
    {"sheet", INPUTS(REAL("area", "m^2"), COMPLEX("chain_b", "ohm"), COMPLEX("chain_c", "S"), COMPLEX("chain_d", ""),
                     REAL("normal_transmittance", ""), REAL("transmittance", ""), REAL("absorptance", ""),
                     REAL("thickness", "m"))},
    {"leak", INPUTS(REAL("area", "m^2"), REAL("passed", "m^2"), REAL("absorbed", "m^2"), REAL("entering", "m^2"),
                    COMPLEX("impedance", "ohm m^2"))},
    {"load", INPUTS(REAL("area", "m^2"), REAL("absorptance", ""), REAL("cross_section", "m^2"))},
    {0},
};

static cplx complex_of(const Cavity *cavity, size_t part, int index) {
  const Span span = {cavity->block->span.shape, cavity->block->span.first + cavity->point, 1, true};
  cblock buffer;
  return at(fetch_complex(&cavity->block->job->parts[part].in[index], span, &buffer), 0);
}

static double real_of(const Cavity *cavity, size_t part, int index) { return complex_of(cavity, part, index).re; }

// 1/t = D + C·Z: the field outside over that inside, if the whole surface were this sheet.
static cplx field_ratio(const Cavity *cavity, size_t part) {
  return cx_add(complex_of(cavity, part, CHAIN_D), cx_mul(complex_of(cavity, part, CHAIN_C), cavity_impedance(cavity)));
}

// Z·t/(1 − t), which is the transfer impedance of a thin sheet. That of air is large, but finite.
static Way sheet_way(const Cavity *cavity, size_t part, double area) {
  const cplx excess = cx_shift(-1, field_ratio(cavity, part));
  const cplx impedance = cx_div(cavity_impedance(cavity), cx_norm(excess) > 1e-30 ? excess : cx(1e-15, 0));
  return (Way){.area = area,
               .passage = {.passed = real_of(cavity, part, TRANSMITTANCE) * area / 4,
                           .absorbed = real_of(cavity, part, ABSORPTANCE) * area / 4,
                           .entering = real_of(cavity, part, NORMAL_TRANSMITTANCE) * area},
               .impedance = cx_scale(area, impedance)};
}

Way wall_per_area(const Cavity *cavity) { return sheet_way(cavity, 0, 1); }

// B holds jωμ·thickness, and only what that has beyond air leads any flux.
double wall_led_round(const Cavity *cavity) {
  const cplx ratio = field_ratio(cavity, 0);
  const cplx beyond_air = cx_sub(complex_of(cavity, 0, CHAIN_B), cx(0, Z0 * cavity->k * real_of(cavity, 0, THICKNESS)));
  const cplx led_round = cx_scale(2.0 / 9, cx_div(beyond_air, cavity_impedance(cavity)));
  return power_db(cx_norm(cx_add(ratio, led_round)) / cx_norm(ratio));
}

// Where a panel is worse than the wall, the current can also go round it, so the impedance that it adds lies beside
// that of a square opening. A window of plastic then leaks as that opening does, and the wall's own cloth adds nothing.
static Way panel_way(const Cavity *cavity, size_t part, const Way *wall) {
  Way panel = sheet_way(cavity, part, real_of(cavity, part, AREA));
  const double side = sqrt(panel.area);
  const cplx replaced = cx_scale(panel.area, wall->impedance), added = cx_sub(panel.impedance, replaced);
  const cplx open = cx(0, Z0 * cavity->k * rectangle_polarizability(side, side).along);
  const double worse = 1 - sqrt(cx_norm(replaced) / cx_norm(panel.impedance));
  if (worse > 0) panel.impedance = cx_add(replaced, cx_div(cx_mul(added, open), cx_add(open, cx_scale(worse, added))));
  return panel;
}

// The current that goes round an opening still meets the wall's impedance, so the opening keeps that of its area.
static Way leak_way(const Cavity *cavity, size_t part, const Way *wall) {
  const double area = real_of(cavity, part, AREA);
  return (Way){.area = area,
               .passage = {.passed = real_of(cavity, part, LEAK_PASSED),
                           .absorbed = real_of(cavity, part, LEAK_ABSORBED),
                           .entering = real_of(cavity, part, LEAK_ENTERING)},
               .impedance = cx_add(complex_of(cavity, part, LEAK_IMPEDANCE), cx_scale(area, wall->impedance))};
}

Way way_of_part(const Cavity *cavity, size_t part, const Way *wall) {
  const int kind = cavity->block->job->parts[part].kind;
  if (kind == SHEET) return panel_way(cavity, part, wall);
  if (kind == LEAK) return leak_way(cavity, part, wall);
  const double of_surface = real_of(cavity, part, LOAD_ABSORPTANCE) * real_of(cavity, part, AREA) / 4;
  return (Way){.passage.absorbed = of_surface + real_of(cavity, part, LOAD_CROSS_SECTION)};
}
