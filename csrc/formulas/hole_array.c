#include "media/physics.h"

enum { FREQUENCY, DIAMETER, PITCH, DEPTH };
enum { OVERLAP, COARSE, CROWDED };

VECTORISED static void hole_array(const Block *b) {
  const double *f = input(b, FREQUENCY), *diameter = input(b, DIAMETER), *pitch = input(b, PITCH);
  const double *depth = input(b, DEPTH);
  EACH (i, b->count) {
    const double fill = diameter[i] / pitch[i], x = wavenumber(f[i]) * diameter[i] * fill * fill / 3;
    b->out[0][i] = power_db(1 + 1 / (x * x)) + 32 * depth[i] / diameter[i];
    b->outside[OVERLAP][i] = fill >= 1 ? 1 : 0;
    b->outside[COARSE][i] = pitch[i] * f[i] > 0.25 * LIGHT_SPEED ? 1 : 0;
    b->outside[CROWDED][i] = fill > 0.7 ? 1 : 0;
  }
}

const Model hole_array_model = {
    .name = "hole_array",
    .summary = "round holes on a square lattice in a perfectly conducting plate",
    .source = "the magnetic polarizability of a small round hole, diameter³/6, spread over the lattice",
    .validity = "normal incidence, on holes that are well apart and under a quarter of a wavelength in pitch",
    .inputs = INPUTS(FREQUENCY_INPUT, {"diameter", "m", "diameter of a hole", POSITIVE},
                     {"pitch", "m", "distance from centre to centre of the holes", POSITIVE},
                     {"depth", "m", "the plate's thickness", NON_NEGATIVE, DEFAULT(0)}),
    .outputs = OUTPUTS(SE_OUTPUT),
    .limits = LIMITS({"the holes overlap: 'diameter' must be under 'pitch'", true},
                     {"the pitch is over a quarter of a wavelength"},
                     {"the holes are wider than 0.7 of the pitch, and their coupling is left out"}),
    .kernel = hole_array,
};
