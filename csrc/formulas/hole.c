#include "media/physics.h"

enum { FABRIC_SE, LENGTH, WIDTH, AREA, WARP_DENSITY, WEFT_DENSITY, FORM };
enum { REGULAR, PUBLISHED };
enum { PAST_POLE, TOO_LARGE, NEAR_POLE, LARGE, TRANSPARENT };

VECTORISED static void hole(const Block *b) {
  const double *fabric_se = input(b, FABRIC_SE), *length = input(b, LENGTH), *width = input(b, WIDTH);
  const double *area = input(b, AREA), *warp = input(b, WARP_DENSITY), *weft = input(b, WEFT_DENSITY);
  const double published = choice(b, FORM) == PUBLISHED ? 1 : 0;
  EACH (i, b->count) {
    const double fringe = (1 / warp[i] + 1 / weft[i]) / 4; // eq. 14
    const double longer = greater(length[i], width[i]) + fringe, shorter = lesser(length[i], width[i]) + fringe;
    const double q = longer / shorter, share = longer * shorter / area[i];
    const double oblong = q > 1 + 1e-12 ? published : 0; // the published form, for a hole that is not square
    const double regular_epsilon = q / (2 * log(1 + 0.63 * q)), oblong_epsilon = q / (2 * log(0.63 * q));
    const double published_epsilon = oblong > 0 ? oblong_epsilon : 1;
    const double leak = 4 * (published > 0 ? published_epsilon : regular_epsilon) * share * sqrt(q * share); // eq. 7
    const double se = -DB_PER_NEPER * log_sum(-fabric_se[i] / DB_PER_NEPER, log(leak)), least = lesser(fabric_se[i], 0);
    b->out[0][i] = se < least ? least : se;
    b->outside[TRANSPARENT][i] = se < least ? 1 : 0;
    b->outside[PAST_POLE][i] = 0.63 * q <= 1 ? oblong : 0;
    b->outside[TOO_LARGE][i] = length[i] * width[i] >= area[i] ? 1 : 0;
    b->outside[NEAR_POLE][i] = q <= 2 ? oblong : 0;
    b->outside[LARGE][i] = share > 0.1 ? 1 : 0;
  }
}

const Model hole_model = {
    .name = "hole",
    .summary = "a fabric of known shielding with one rectangular hole, whose edge frays",
    .source = "{}, eq. 7; the regular form is emshield's repair of its pole",
    .paper = "liu",
    .validity = "small holes; the paper measured from 2.0 to 2.6 GHz; the regular form is not checked by measurement",
    .inputs = INPUTS({"fabric_se", "dB", "shielding of the fabric without the hole", ANY_FINITE},
                     {"length", "m", "one side of the hole", POSITIVE},
                     {"width", "m", "the other side of the hole", POSITIVE},
                     {"area", "m^2", "area of the whole specimen", POSITIVE},
                     {"warp_density", "1/m", "warp threads per length", POSITIVE},
                     {"weft_density", "1/m", "weft threads per length", POSITIVE},
                     {"form", "", "form of the equation, where published has a pole at a side ratio of 1.587",
                      CHOICES("regular", "published")}),
    .outputs = OUTPUTS(SE_OUTPUT),
    .limits = LIMITS(
        {"the published form has no value for a side ratio between 1 and its pole at 1.587; use 'regular'", true},
        {"the hole is as large as 'area'", true},
        {"the side ratio is under 2, beside the published form's pole at 1.587, which inflates the leak"},
        {"the hole takes over a tenth of the area"},
        {"the leaks add up to more than the whole wave, which is taken as no shielding"}),
    .kernel = hole,
};

// Liu's formula knows no frequency. A fabric does, so this tells it where a hole acts as a slot, and how badly.
static void hole_resonance(const Block *b) {
  enum { FREQUENCY };
  EACH (i, b->count) {
    const double longer = greater(input(b, LENGTH)[i], input(b, WIDTH)[i]);
    const double shorter = lesser(input(b, LENGTH)[i], input(b, WIDTH)[i]);
    const double wavelength = LIGHT_SPEED / input(b, FREQUENCY)[i];
    const double as_slot = db(wavelength / (2 * longer) * oblong_factor(longer, shorter));
    b->outside[0][i] = longer > wavelength / 4 ? 1 / greater(as_slot, DBL_MIN) : 0;
  }
}

const Model hole_resonance_model = {
    .name = "hole_resonance",
    .inputs = INPUTS(FREQUENCY_INPUT, {"length", "m", "one side of the hole", POSITIVE},
                     {"width", "m", "the other side of the hole", POSITIVE}),
    .limits = LIMITS({"the hole is over a quarter of a wavelength long and nears resonance, which 'hole' leaves out; "
                      "the slot formula of 'aperture' gives as little as {} dB",
                      .is_least = true}),
    .kernel = hole_resonance,
};
