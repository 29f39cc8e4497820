#include "media/physics.h"

enum { FABRIC_SE, LENGTH, WIDTH, AREA, WARP_DENSITY, WEFT_DENSITY, FORM };
enum { REGULAR, PUBLISHED };
enum { PAST_POLE, TOO_LARGE, NEAR_POLE, LARGE };

VECTORISED static void hole(const Block *b) {
  const double *fabric_se = input(b, FABRIC_SE), *length = input(b, LENGTH), *width = input(b, WIDTH);
  const double *area = input(b, AREA), *warp = input(b, WARP_DENSITY), *weft = input(b, WEFT_DENSITY);
  const double published = choice(b, FORM) == PUBLISHED ? 1 : 0;
  EACH (i, b->count) {
    const double fringe = (1 / warp[i] + 1 / weft[i]) / 4; // eq. 14
    const double longer = greater(length[i], width[i]) + fringe, shorter = lesser(length[i], width[i]) + fringe;
    const double q = longer / shorter, share = longer * shorter / area[i];
    const double oblong = q > 1 + 1e-12 ? published : 0; // the published form, for a hole that is not square
    const double slot_epsilon = q / (2 * log(1 - published + 0.63 * q));
    const double epsilon = published > oblong ? 1 : slot_epsilon;
    const double leak = 4 * epsilon * share * sqrt(q * share); // eq. 7
    b->out[0][i] = -DB_PER_NEPER * log_sum(-fabric_se[i] / DB_PER_NEPER, log(leak));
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
    .inputs =
        {
            {"fabric_se", "dB", "of the fabric without the hole", ANY_FINITE},
            {"length", "m", "one side of the hole", POSITIVE},
            {"width", "m", "the other side", POSITIVE},
            {"area", "m^2", "of the whole specimen", POSITIVE},
            {"warp_density", "1/m", "threads per length", POSITIVE},
            {"weft_density", "1/m", "threads per length", POSITIVE},
            {"form", "", "published has a pole at a side ratio of 1.587", CHOICES("regular", "published")},
        },
    .outputs = {SE_OUTPUT},
    .limits =
        {
            {"the published form has no value for a side ratio between 1 and its pole at 1.587; use 'regular'", true},
            {"the hole is as large as 'area'", true},
            {"the side ratio is under 2, beside the published form's pole at 1.587, which inflates the leak"},
            {"the hole takes over a tenth of the area"},
        },
    .kernel = hole,
};
