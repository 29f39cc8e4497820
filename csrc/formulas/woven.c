#include "media/physics.h"

enum { FREQUENCY, CONDUCTIVITY, THICKNESS, APERTURE, COUNT, APERTURE_WIDTH, MU_R, THICK_AFTER };
enum { SE, SE_FOIL, SE_APERTURE, CONSTANT };
enum { TOO_WIDE, POOR_CONDUCTOR, BELOW_BAND, ABOVE_BAND, STEP };

VECTORISED static void woven(const Block *b) {
  const double *f = input(b, FREQUENCY), *sigma = input(b, CONDUCTIVITY), *t = input(b, THICKNESS);
  const double *length = input(b, APERTURE), *width = input(b, APERTURE_WIDTH);
  const double *count = input(b, COUNT), *mu_r = input(b, MU_R), *thick_after = input(b, THICK_AFTER);

  // What does not depend on frequency: the square `aperture` at 1 Hz and its depth term, and 1/δ and Zm/Z0 at 1 Hz.
  double *opening = b->kept[0], *guide = b->kept[1];
  double *constant = b->kept[2], *inverse_skin = b->kept[3], *impedance = b->kept[4];
  const size_t weaves = distinct(b, 1 << APERTURE | 1 << APERTURE_WIDTH | 1 << COUNT | 1 << THICKNESS);
  EACH (i, weaves) {
    opening[i] = db(LIGHT_SPEED * oblong_factor(length[i], width[i]) / (2 * sqrt(PI * count[i]) * length[i]));
    guide[i] = 27.2 * t[i] / length[i];
  }
  block_spread(weaves, b->count, opening);
  block_spread(weaves, b->count, guide);
  const size_t materials = distinct(b, 1 << CONDUCTIVITY | 1 << MU_R | 1 << COUNT);
  EACH (i, materials) {
    constant[i] = exp(-3) * sqrt(MU0 / 8 * sigma[i] * count[i] / mu_r[i]); // eq. 32
    inverse_skin[i] = sqrt(inverse_skin_area(1, sigma[i], mu_r[i]));
    impedance[i] = inverse_skin[i] / (Z0 * sigma[i]);
  }
  block_spread(materials, b->count, constant);
  block_spread(materials, b->count, inverse_skin);
  block_spread(materials, b->count, impedance);

  // A good conductor: γ = (1 + j)/δ, and Zm = jωμ/γ.
  Slab slab;
  _Alignas(64) double weight[BLOCK], frequency_db[BLOCK];
  EACH (i, b->count) {
    const double root_f = sqrt(f[i]);
    put(&slab.depth, i, cx_scale(t[i] * inverse_skin[i] * root_f, cx(1, 1)));
    put(&slab.ratio, i, cx_scale(impedance[i] * root_f, cx(1, 1)));
    weight[i] = constant[i] * length[i] * root_f;
  }
  slab_se(b->count, &slab, true, b->out[SE_FOIL]);
  EACH (i, b->count) frequency_db[i] = db(f[i]);
  EACH (i, b->count) weight[i] = fade(weight[i]);
  if (wants(b, CONSTANT))
    EACH (i, b->count) b->out[CONSTANT][i] = constant[i];
  EACH (i, b->count) {
    const double full_depth = guide[i], depth_term = slab.depth.re[i] > thick_after[i] ? full_depth : 0;
    const double apertures = opening[i] - frequency_db[i] + depth_term;
    b->outside[STEP][i] = (1 - weight[i]) * depth_term;
    b->out[SE_APERTURE][i] = apertures;
    b->out[SE][i] = weight[i] * b->out[SE_FOIL][i] + (1 - weight[i]) * apertures;
    b->outside[TOO_WIDE][i] = width[i] > length[i] ? 1 : 0;
    b->outside[POOR_CONDUCTOR][i] = sigma[i] < 244 ? 1 : 0;
    b->outside[BELOW_BAND][i] = f[i] < 30e6 ? 1 : 0;
    b->outside[ABOVE_BAND][i] = f[i] > 1.5e9 ? 1 : 0;
  }
}

const Model woven_model = {
    .name = "woven",
    .summary = "an empirical blend of a foil and its apertures, for cloth woven wholly of conductive yarn",
    .source = "{}, eq. 32 to 40",
    .paper = "neruda",
    .validity = "measured to within 2 to 6 dB from 30 MHz to 1.5 GHz for 244 S/m and up; failed at 39 S/m",
    .inputs = INPUTS(FREQUENCY_INPUT, CONDUCTIVITY_INPUT("of the fabric, over its whole thickness"), THICKNESS_INPUT,
                     {"aperture", "m", "the longer side of an opening", POSITIVE},
                     {"count", "", "openings in the longest row", {1, DBL_MAX, false}},
                     {"aperture_width", "m", "the shorter side", POSITIVE, .same_as = "aperture"}, MU_R_INPUT,
                     {"thick_after", "", "skin depths from which the openings' depth counts", POSITIVE, DEFAULT(7)}),
    .outputs = OUTPUTS(SE_OUTPUT, {"se_foil", "dB", "the foil alone", "SE_{foil}"},
                       {"se_aperture", "dB", "the openings alone", "SE_{aperture}"},
                       {"constant", "", "Neruda's C, for metres and hertz"}),
    .limits = LIMITS(WIDTH_LIMIT("aperture", "aperture_width"),
                     {"the conductivity is under 244 S/m, the least that was validated; the model failed at 39 S/m"},
                     {"the model was not validated below 30 MHz"}, {"the model was not validated above 1.5 GHz"},
                     {"the formula counts the openings' depth only from 'thick_after' skin depths, so se jumps there "
                      "by up to {} dB"}),
    .kernel = woven,
};
