#include "media/physics.h"

enum { FREQUENCY, APERTURE, DEPTH, OPEN_AREA, WIRE_DIAMETER, CONDUCTIVITY, MU_R, SHAPE, SOURCE, DISTANCE };
enum { SE, ABSORPTION, REFLECTION, REREFLECTION, AREA_TERM, SKIN_TERM, COUPLING_TERM };
enum { SQUARE, CIRCLE };
enum { ABOVE_CUT_OFF, SPARSE, NEGATIVE };

VECTORISED static void perforated(const Block *b) {
  const double *f = input(b, FREQUENCY), *aperture = input(b, APERTURE), *depth = input(b, DEPTH);
  const double *open_area = input(b, OPEN_AREA), *wire = input(b, WIRE_DIAMETER), *distance = input(b, DISTANCE);
  const double *sigma = input(b, CONDUCTIVITY), *mu_r = input(b, MU_R);
  const bool round = choice(b, SHAPE) == CIRCLE;
  const double cut_off_ratio = round ? PI / 1.841 : 2, guide_loss = round ? 32 : 27.3;
  const double near = choice(b, SOURCE) == MAGNETIC ? 1 : 0;
  EACH (i, b->count) {
    const double cut_off = cut_off_ratio * aperture[i], size = cut_off * f[i] / LIGHT_SPEED;
    const cplx k = cx_select(near > 0, cx(cut_off / (2 * PI * distance[i]), 0), cx(0, size));
    const double absorption = guide_loss * depth[i] / aperture[i], nepers = 2 * absorption / DB_PER_NEPER;
    const double faded = fade(nepers), lost = one_minus(faded, nepers); // 10^(−A/10), and 1 minus it
    const cplx mismatch = cx_square(cx_shift(1, k));
    const cplx echoes = cx_add(cx_scale(4, k), cx_scale(lost, cx_square(cx_shift(-1, k))));
    const double p_squared = wire[i] * wire[i] * inverse_skin_area(f[i], sigma[i], mu_r[i]);

    const double reflection = power_db(cx_norm(mismatch) / (16 * cx_norm(k)));
    const double rereflection = power_db(cx_norm(echoes) / cx_norm(mismatch));
    const double area = power_db(1 / open_area[i]);
    const double skin = -db(1 + 35 * exp(-1.15 * log(p_squared)));
    const double coupling = db((1 + faded) / lost);
    const double se = absorption + reflection + rereflection + area + skin + coupling;
    b->out[SE][i] = se;
    b->out[ABSORPTION][i] = absorption;
    b->out[REFLECTION][i] = reflection;
    b->out[REREFLECTION][i] = rereflection;
    b->out[AREA_TERM][i] = area;
    b->out[SKIN_TERM][i] = skin;
    b->out[COUPLING_TERM][i] = coupling;
    b->outside[ABOVE_CUT_OFF][i] = size >= 1 ? 1 : 0;
    b->outside[SPARSE][i] = open_area[i] < 0.1 ? 1 : 0;
    b->outside[NEGATIVE][i] = se < 0 ? 1 : 0;
  }
}

const Model perforated_model = {
    .name = "perforated",
    .summary = "a metal screen, as the sum of six handbook terms",
    .source = "MIL-HDBK-419A; the terms are named in {}, eq. 2",
    .paper = "neruda",
    .validity = "metal screens below the openings' cut-off; 15 dB low on a sparsely drilled plate, and "
                "tens of dB high on dense or resistive cloth",
    .inputs =
        INPUTS(FREQUENCY_INPUT, {"aperture", "m", "the side or diameter of an opening", POSITIVE},
               {"depth", "m", "depth of an opening", POSITIVE},
               {"open_area", "", "share of the area that is open", {0, 1, true}},
               {"wire_diameter", "m", "width of the conductor between openings", POSITIVE},
               CONDUCTIVITY_INPUT("conductivity of the wire"), MU_R_INPUT,
               {"shape", "", "shape of an opening", CHOICES("square", "circle")},
               {"source", "", "a plane wave, or a small loop nearby", CHOICES("plane", "magnetic")}, DISTANCE_INPUT),
    .outputs = OUTPUTS(SE_OUTPUT, {"absorption", "dB", "A: loss in the opening, as a waveguide below cut-off"},
                       {"reflection", "dB", "R: loss at the opening's ends"},
                       {"rereflection", "dB", "B: correction for echoes"},
                       {"area_term", "dB", "K1: correction for the share that is open"},
                       {"skin_term", "dB", "K2: correction for wires thinner than the skin depth"},
                       {"coupling_term", "dB", "K3: correction for coupling between shallow openings"}),
    .limits = LIMITS({"the openings are above their cut-off frequency"},
                     {"under a tenth of the area is open, so this model of screens may be tens of dB off either way; "
                      "use 'hole_array' for a plate, and 'cloth' for a fabric"},
                     {"the result is below 0 dB, so the terms have lost their meaning"}),
    .kernel = perforated,
};
