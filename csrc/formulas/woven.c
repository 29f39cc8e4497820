#include "media/physics.h"

enum { FREQUENCY, CONDUCTIVITY, THICKNESS, APERTURE, COUNT, APERTURE_WIDTH, MU_R, THICK_AFTER, CLOTH, CLOSED };
enum { SE, SE_FOIL, SE_APERTURE, CONSTANT };
enum { TOO_WIDE, POOR_CONDUCTOR, BELOW_BAND, ABOVE_BAND, STEP };

// The upper limits of what Neruda measured.
#define HIGHEST_FREQUENCY 1.5e9      // Hz
#define HIGHEST_CONDUCTIVITY 17700.0 // S/m

// Up to this many skin depths, the first term of the foil's series that is left out is under 2e-17 of its sum.
enum { SERIES_DEPTHS = 5, SERIES_TERMS = 12 };

// The terms that do not depend on frequency, as rows of `kept`.
enum {
  OPENING,     // the square `aperture` at 1 Hz, in dB
  GUIDE,       // its depth term, in dB
  NERUDA_C,    // eq. 32
  SKIN_DEPTHS, // t/δ at 1 Hz
  IMPEDANCE,   // Re Zm/Z0 at 1 Hz
  JUMP,        // of se, where the depth term sets in
  SERIES,      // the first of the foil's coefficients
  CLOTH_TERMS = SERIES + SERIES_TERMS
};
_Static_assert((int)CLOTH_TERMS <= (int)MAX_KEPT, "`kept` has too few rows");

// With v = 2t/δ and G = Z0·σ·t, the foil's |1/s21|² is made of cosh v ± cos v and sinh v ± sin v. So it is a series
// in v⁴, in which vⁿ has 1/n! + G/(n + 1)! + G²/(2·(n + 2)!) + 1/(2G·(n − 1)!) + 1/(8G²·(n − 2)!).
VECTORISED static void keep_foil_series(const Block *b, size_t cloths) {
  const double *sigma = input(b, CONDUCTIVITY), *t = input(b, THICKNESS);
  EACH (i, cloths) {
    const double g = Z0 * sigma[i] * t[i], by_g = 1 / greater(g, 1e-100); // v is 0 where G is
    double by_factorial = 1;
#pragma GCC unroll 12
    for (int term = 0; term < SERIES_TERMS; term++) {
      const double n = 4 * term, of_g = 1 / (n + 1) + g * (0.5 / ((n + 1) * (n + 2)));
      b->kept[SERIES + term][i] = by_factorial * (1 + g * of_g + n * by_g * (0.5 + 0.125 * (n - 1) * by_g));
      by_factorial /= (n + 1) * (n + 2) * (n + 3) * (n + 4);
    }
  }
}

VECTORISED static void keep_cloth_terms(const Block *b) {
  const double *sigma = input(b, CONDUCTIVITY), *t = input(b, THICKNESS), *mu_r = input(b, MU_R);
  const double *length = input(b, APERTURE), *width = input(b, APERTURE_WIDTH);
  const double *count = input(b, COUNT), *thick_after = input(b, THICK_AFTER);
  double(*kept)[BLOCK] = b->kept;
  const size_t cloths = distinct(b, ~(1U << FREQUENCY | 1U << CLOTH | 1U << CLOSED));
  if (cloths == 0) return;
  keep_foil_series(b, cloths);
  EACH (i, cloths) {
    const double inverse_skin = sqrt(inverse_skin_area(1, sigma[i], mu_r[i]));
    kept[OPENING][i] = db(LIGHT_SPEED * oblong_factor(length[i], width[i]) / (2 * sqrt(PI * count[i]) * length[i]));
    kept[GUIDE][i] = 27.2 * t[i] / length[i];
    kept[NERUDA_C][i] = exp(-3) * sqrt(MU0 / 8 * sigma[i] * count[i] / mu_r[i]);
    kept[SKIN_DEPTHS][i] = t[i] * inverse_skin;
    kept[IMPEDANCE][i] = inverse_skin / (Z0 * sigma[i]);
    const double root_f_of_step = thick_after[i] / kept[SKIN_DEPTHS][i];
    kept[JUMP][i] = (1 - fade(kept[NERUDA_C][i] * length[i] * root_f_of_step)) * kept[GUIDE][i];
  }
  for (int term = 0; term < CLOTH_TERMS; term++) block_spread(cloths, b->count, kept[term]);
}

// A good conductor of low impedance: γt = (1 + j)·t/δ, and Zm = (1 + j)/(σδ).
VECTORISED static void thin_foil(const Block *b, const double *root_f, const double *depths, double *se) {
  double(*kept)[BLOCK] = b->kept;
  EACH (i, b->count) {
    const double v_squared = 4 * depths[i] * depths[i], v_fourth = v_squared * v_squared;
    const double z = kept[IMPEDANCE][i] * root_f[i];
    double loss = kept[SERIES + SERIES_TERMS - 1][i];
#pragma GCC unroll 12
    for (int term = SERIES_TERMS - 2; term >= 0; term--) loss = loss * v_fourth + kept[SERIES + term][i];
    se[i] = loss / slab_mismatch(cx(z, z));
  }
  EACH (i, b->count) se[i] = power_db(se[i]);
}

// The same at any depth.
VECTORISED static void thick_foil(const Block *b, const double *root_f, double *se) {
  const double *sigma = input(b, CONDUCTIVITY), *t = input(b, THICKNESS);
  const double *skin_depths = b->kept[SKIN_DEPTHS], *impedance = b->kept[IMPEDANCE];
  Line line;
  EACH (i, b->count) put(&line.x_squared, i, cx(0, 2 * skin_depths[i] * skin_depths[i] * input(b, FREQUENCY)[i]));
  block_line(b->count, &line);
  EACH (i, b->count) {
    const double z = impedance[i] * root_f[i], shunt = Z0 * sigma[i] * t[i], reactance = 2 * z * z * shunt;
    se[i] = slab_loss(&line, cx(shunt, reactance), i) / slab_mismatch(cx(z, z));
  }
  slab_se(b->count, &line, se);
}

VECTORISED static void woven(const Block *b) {
  const double *f = input(b, FREQUENCY), *sigma = input(b, CONDUCTIVITY), *thick_after = input(b, THICK_AFTER);
  const double *length = input(b, APERTURE), *width = input(b, APERTURE_WIDTH);
  double(*kept)[BLOCK] = b->kept;
  _Alignas(64) double root_f[BLOCK], depths[BLOCK], weight[BLOCK], frequency_db[BLOCK];
  keep_cloth_terms(b);
  EACH (i, b->count) {
    root_f[i] = sqrt(f[i]);
    depths[i] = kept[SKIN_DEPTHS][i] * root_f[i];
    weight[i] = kept[NERUDA_C][i] * length[i] * root_f[i];
    b->outside[TOO_WIDE][i] = width[i] > length[i] ? 1 : 0;
    b->outside[POOR_CONDUCTOR][i] = sigma[i] < 244 ? 1 : 0;
    b->outside[BELOW_BAND][i] = f[i] < 30e6 ? 1 : 0;
    b->outside[ABOVE_BAND][i] = f[i] > HIGHEST_FREQUENCY ? 1 : 0;
  }
  if (highest(b->count, depths) <= SERIES_DEPTHS)
    thin_foil(b, root_f, depths, b->out[SE_FOIL]);
  else
    thick_foil(b, root_f, b->out[SE_FOIL]);
  EACH (i, b->count) frequency_db[i] = db(f[i]);
  EACH (i, b->count) weight[i] = fade(weight[i]);
  EACH (i, b->count) {
    const double is_thick = depths[i] > thick_after[i] ? 1 : 0;
    const double apertures = kept[OPENING][i] - frequency_db[i] + is_thick * kept[GUIDE][i];
    b->out[SE_APERTURE][i] = apertures;
    b->out[SE][i] = weight[i] * b->out[SE_FOIL][i] + (1 - weight[i]) * apertures;
    b->outside[STEP][i] = is_thick * kept[JUMP][i];
  }
  if (wants(b, CONSTANT))
    EACH (i, b->count) b->out[CONSTANT][i] = kept[NERUDA_C][i];
}

// clang-format off
#define WOVEN_INPUTS \
  FREQUENCY_INPUT, CONDUCTIVITY_INPUT("conductivity of the fabric, over its whole thickness"), THICKNESS_INPUT, \
  {"aperture", "m", "the longer side of an opening", POSITIVE}, \
  {"count", "", "openings in the longest row", {1, DBL_MAX, false}}, \
  {"aperture_width", "m", "the shorter side of an opening", POSITIVE, .same_as = "aperture"}, MU_R_INPUT, \
  {"thick_after", "", "skin depths from which the openings' depth counts", POSITIVE, DEFAULT(7)}
#define WOVEN_OUTPUTS OUTPUTS( \
  SE_OUTPUT, {"se_foil", "dB", "shielding of the foil alone", "SE_{foil}"}, \
  {"se_aperture", "dB", "shielding of the openings alone", "SE_{aperture}", .may_be_infinite = true}, \
  {"constant", "", "Neruda's C, for metres and hertz"})
#define WOVEN_LIMITS LIMITS( \
  WIDTH_LIMIT("aperture", "aperture_width"), \
  {"the conductivity is under 244 S/m, the least that was validated; the model failed at 39 S/m"}, \
  {"the model was not validated below 30 MHz"}, {"the model was not validated above 1.5 GHz"}, \
  {"the formula counts the openings' depth only from 'thick_after' skin depths, so se jumps there by up to {} dB"})
// clang-format on

const Model woven_model = {
    .name = "woven",
    .summary = "an empirical blend of a foil and its apertures, for cloth woven wholly of conductive yarn",
    .source = "{}, eq. 32 to 40",
    .paper = "neruda",
    .validity = "measured to within 2 to 6 dB from 30 MHz to 1.5 GHz for 244 S/m and up; failed at 39 S/m",
    .inputs = INPUTS(WOVEN_INPUTS),
    .outputs = WOVEN_OUTPUTS,
    .limits = WOVEN_LIMITS,
    .kernel = woven,
};

// The share of `cloth`: 0 up to both limits of what was measured, and 1 from twice either, without a step or a kink.
INLINE double cloth_share(double frequency, double conductivity) {
  return 1 - (1 - smooth_step(frequency / HIGHEST_FREQUENCY, 1, 2)) *
                 (1 - smooth_step(conductivity / HIGHEST_CONDUCTIVITY, 1, 2));
}

static void woven_easing(const Block *b) {
  EACH (i, b->count) b->out[0][i] = cloth_share(input(b, FREQUENCY)[i], input(b, CONDUCTIVITY)[i]);
}

const Model woven_easing_model = {
    .name = "woven_easing",
    .inputs = INPUTS(FREQUENCY_INPUT, CONDUCTIVITY_INPUT("conductivity of the fabric, over its whole thickness")),
    .outputs = OUTPUTS({"share", "", "share of se that is taken from `cloth`"}),
    .kernel = woven_easing,
};

// A point without openings is wholly `cloth`, which is a uniform layer there.
VECTORISED static void eased_woven(const Block *b) {
  woven(b);
  EACH (i, b->count) {
    const bool closed = input(b, CLOSED)[i] > 0;
    const double share = closed ? 1 : cloth_share(input(b, FREQUENCY)[i], input(b, CONDUCTIVITY)[i]);
    const double cloth = input(b, CLOTH)[i], in_use = share < 1 ? 1 : 0;
    b->out[SE][i] = share < 1 ? b->out[SE][i] + share * (cloth - b->out[SE][i]) : cloth;
    b->out[SE_APERTURE][i] = closed ? INFINITY : b->out[SE_APERTURE][i];
    b->outside[POOR_CONDUCTOR][i] *= in_use;
    b->outside[BELOW_BAND][i] *= in_use;
    b->outside[ABOVE_BAND][i] = 0;
    b->outside[STEP][i] *= 1 - share;
  }
}

const Model eased_woven_model = {
    .name = "eased_woven",
    .inputs = INPUTS(WOVEN_INPUTS, {"cloth", "dB", "se of the model `cloth`", ANY_FINITE, DEFAULT(0)},
                     {"closed", "", "1 where the yarns leave no opening", NON_NEGATIVE, DEFAULT(0)}),
    .outputs = WOVEN_OUTPUTS,
    .limits = WOVEN_LIMITS,
    .kernel = eased_woven,
};
