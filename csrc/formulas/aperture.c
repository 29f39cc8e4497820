#include "media/physics.h"

enum { FREQUENCY, LENGTH, WIDTH, SHAPE, COUNT, DEPTH };
enum { SE, SIZE_TERM, COUNT_TERM, SHAPE_TERM, DEPTH_TERM };
enum { SQUARE, CIRCLE, SLOT };
enum { TOO_WIDE, OBLONG_CIRCLE, LONG_ROW, RESONANT, TRANSPARENT };

VECTORISED static void aperture(const Block *b) {
  const double *f = input(b, FREQUENCY), *length = input(b, LENGTH), *width = input(b, WIDTH);
  const double *count = input(b, COUNT), *depth = input(b, DEPTH);
  const int shape = choice(b, SHAPE);
  const double k = shape == SQUARE ? 2 * sqrt(PI) : shape == CIRCLE ? PI : 2;
  const double guide_loss = shape == CIRCLE ? 32 : 27.2, round = shape == CIRCLE ? 1 : 0;
  EACH (i, b->count) {
    const double wavelength = LIGHT_SPEED / f[i];
    b->out[SIZE_TERM][i] = db(wavelength / (k * length[i]));
    b->out[COUNT_TERM][i] = power_db(1 / count[i]);
    b->out[SHAPE_TERM][i] = db(oblong_factor(length[i], width[i]));
    b->out[DEPTH_TERM][i] = guide_loss * depth[i] / length[i];
    const double sum = b->out[SIZE_TERM][i] + b->out[COUNT_TERM][i] + b->out[SHAPE_TERM][i] + b->out[DEPTH_TERM][i];
    b->out[SE][i] = sum < 0 ? 0 : sum;
    b->outside[TRANSPARENT][i] = sum < 0 ? 1 : 0;
    b->outside[RESONANT][i] = length[i] > wavelength / 4 ? 1 : 0;
    b->outside[TOO_WIDE][i] = width[i] > length[i] ? 1 : 0;
    b->outside[OBLONG_CIRCLE][i] = width[i] != length[i] ? round : 0;
    b->outside[LONG_ROW][i] = count[i] * length[i] >= wavelength / 2 ? 1 : 0;
  }
}

const Model aperture_model = {
    .name = "aperture",
    .summary = "a row of openings in a perfect wall",
    .source = "{}",
    .paper = "neruda",
    .validity = "a rule of thumb, while the row is shorter than half a wavelength",
    .inputs = INPUTS(
        FREQUENCY_INPUT, {"length", "m", "the longer side of an opening, or its diameter", POSITIVE},
        {"width", "m", "the shorter side of an opening", POSITIVE, .same_as = "length"},
        {"shape", "", "shape of an opening", CHOICES("square", "circle", "slot")},
        {"count", "", "openings in the longest row", {1, DBL_MAX, false}, DEFAULT(1)},
        {"depth", "m", "depth of an opening: the wall's thickness, or a seam's overlap", NON_NEGATIVE, DEFAULT(0)}),
    .outputs = OUTPUTS(SE_OUTPUT, {"size_term", "dB", "term for an opening's size against the wavelength"},
                       {"count_term", "dB", "term for the number of openings"},
                       {"shape_term", "dB", "term for an opening's length against its width"},
                       {"depth_term", "dB", "term for the opening as a waveguide below cut-off"}),
    .limits = LIMITS(WIDTH_LIMIT("length", "width"), {"a circle takes no 'width': 'length' is its diameter", true},
                     {"the row of openings is longer than half a wavelength"},
                     {"an opening is over a quarter of a wavelength long, and nears the resonance at which it hardly "
                      "shields at all"},
                     {"the terms add up to less than 0 dB, which is taken as no shielding"}),
    .kernel = aperture,
};
