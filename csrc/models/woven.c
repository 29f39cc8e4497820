#include "models/physics.h"

enum { FREQUENCY, CONDUCTIVITY, THICKNESS, APERTURE, COUNT, APERTURE_WIDTH, MU_R, THICK_AFTER };
enum { SE, SE_FOIL, SE_APERTURE, CONSTANT };
enum { TOO_WIDE, POOR_CONDUCTOR, BELOW_BAND, ABOVE_BAND };

VECTORISED static void woven(const Block *b) {
  const double *f = input(b, FREQUENCY), *sigma = input(b, CONDUCTIVITY), *t = input(b, THICKNESS);
  const double *length = input(b, APERTURE), *width = input(b, APERTURE_WIDTH);
  const double *count = input(b, COUNT), *mu_r = input(b, MU_R), *thick_after = input(b, THICK_AFTER);

  // The frequency-free part of the square `aperture`, in dB.
  double opening[BLOCK];
  const size_t openings = b->in[COUNT].varies ? b->count : distinct(b, APERTURE, APERTURE_WIDTH);
  EACH (i, openings)
    opening[i] = db(LIGHT_SPEED * oblong_factor(length[i], width[i]) / (2 * sqrt(PI * count[i]) * length[i]));
  block_spread(openings, b->count, opening);

  double *constant = b->out[CONSTANT];
  const size_t constants = b->in[COUNT].varies ? b->count : distinct(b, CONDUCTIVITY, MU_R);
  EACH (i, constants) constant[i] = exp(-3) * sqrt(MU0 / 8 * sigma[i] * count[i] / mu_r[i]); // eq. 32
  block_spread(constants, b->count, constant);

  // A good conductor: γ = (1 + j)/δ, and Zm = jωμ/γ.
  cblock ratio, depth;
  EACH (i, b->count) {
    const double inverse_skin = sqrt(inverse_skin_area(f[i], sigma[i], mu_r[i]));
    put(&depth, i, cx_scale(t[i] * inverse_skin, cx(1, 1)));
    put(&ratio, i, cx_scale(inverse_skin / (Z0 * sigma[i]), cx(1, 1)));
  }
  SlabTerms terms;
  slab_terms(b->count, &ratio, &depth, true, &terms);

  EACH (i, b->count) b->out[SE_FOIL][i] = slab_se(&terms, i);
  EACH (i, b->count)
    b->out[SE_APERTURE][i] = opening[i] - db(f[i]) + (depth.re[i] > thick_after[i] ? 27.2 * t[i] / length[i] : 0);
  EACH (i, b->count) {
    const double weight = fade(constant[i] * length[i] * sqrt(f[i]));
    b->out[SE][i] = weight * b->out[SE_FOIL][i] + (1 - weight) * b->out[SE_APERTURE][i];
  }
  EACH (i, b->count) {
    b->outside[TOO_WIDE][i] = width[i] > length[i] ? 1 : 0;
    b->outside[POOR_CONDUCTOR][i] = sigma[i] < 244 ? 1 : 0;
    b->outside[BELOW_BAND][i] = f[i] < 30e6 ? 1 : 0;
    b->outside[ABOVE_BAND][i] = f[i] > 1.5e9 ? 1 : 0;
  }
}

const Model woven_model = {
    .name = "woven",
    .summary = "an empirical blend of a foil and its apertures, for cloth woven wholly of conductive yarn",
    .source = NERUDA ", eq. 32 to 40",
    .validity = "measured to within 2 to 6 dB from 30 MHz to 1.5 GHz for 244 S/m and up; failed at 39 S/m",
    .inputs =
        {
            FREQUENCY_INPUT,
            CONDUCTIVITY_INPUT("of the fabric, over its whole thickness"),
            THICKNESS_INPUT,
            {"aperture", "m", "the longer side of an opening", POSITIVE},
            {"count", "", "openings in the longest row", {1, DBL_MAX, false}},
            {"aperture_width", "m", "the shorter side", POSITIVE, .same_as = "aperture"},
            MU_R_INPUT,
            {"thick_after", "", "skin depths from which the openings' depth counts", POSITIVE, DEFAULT(7)},
        },
    .outputs =
        {
            SE_OUTPUT,
            {"se_foil", "dB", "the foil alone"},
            {"se_aperture", "dB", "the openings alone"},
            {"constant", "", "Neruda's C, for metres and hertz"},
        },
    .limits =
        {
            WIDTH_LIMIT("aperture", "aperture_width"),
            {"the conductivity is under 244 S/m, the least that was validated; the model failed at 39 S/m"},
            {"the model was not validated below 30 MHz"},
            {"the model was not validated above 1.5 GHz"},
        },
    .kernel = woven,
};
