// A thin closed wall in a magnetic field, below its first resonance: se = dB(1 + jωμ0·x/Zt), x = volume/surface.
#include "media/physics.h"

static void cover(const Block *b) {
  enum { FREQUENCY, WALL_DISTANCE, WARP, WEFT };
  EACH (i, b->count) {
    const cplx loop = cx(0, Z0 * wavenumber(input(b, FREQUENCY)[i]) * input(b, WALL_DISTANCE)[i] / 2);
    const double warp = cx_norm(cx_shift(1, cx_mul(loop, at(b->in[WARP], i))));
    const double weft = cx_norm(cx_shift(1, cx_mul(loop, at(b->in[WEFT], i))));
    b->out[0][i] = power_db(lesser(warp, weft)); // the field may point any way, so the worse direction counts
  }
}

const Model cover_model = {
    .name = "cover",
    .internal = true,
    .source = "Kaden's thin closed wall, with the cloth's transfer impedance",
    .validity = "magnetic fields, in an enclosure with well-joined edges, far below its first resonance",
    .inputs = INPUTS(FREQUENCY_INPUT, WALL_DISTANCE_INPUT,
                     {"warp", "S", "1/Zt along the warp", ANY_FINITE, .is_complex = true},
                     {"weft", "S", "1/Zt along the weft", ANY_FINITE, .is_complex = true}),
    .outputs = OUTPUTS(SE_OUTPUT),
    .kernel = cover,
};

// The lowest mode of a box has a half wave along each of its two longest sides.
static void box(const Block *b) {
  EACH (i, b->count) {
    const double x = 1 / input(b, 0)[i], y = 1 / input(b, 1)[i], z = 1 / input(b, 2)[i];
    b->out[0][i] = 1 / (x + y + z);
    b->out[1][i] = LIGHT_SPEED / 2 * sqrt(lesser(x * x + y * y, z * z + lesser(x * x, y * y)));
  }
}

const Model box_model = {
    .name = "box",
    .internal = true,
    .inputs = INPUTS({"length", "m", "of a closed box", POSITIVE}, {"width", "m", "of a closed box", POSITIVE},
                     {"height", "m", "of a closed box", POSITIVE}),
    .outputs = OUTPUTS({"wall_distance", "m", "2·volume/surface"}, {"resonance", "Hz", "of its first mode"}),
    .kernel = box,
};
