// A thin closed wall in a magnetic field, below its first resonance. With x = volume/surface and the wall's chain
// matrix, se = dB(A + jωμ0·x·C), which is dB(1 + jωμ0·x/Zt) unless the wall is magnetic. Such a wall also leads the
// flux round, by an amount that depends on the shape: on a sphere it adds 2B/(9·jωμ0·x).
#include "media/physics.h"

enum { FREQUENCY, WALL_DISTANCE, WARP, WARP_ARM, WEFT, WEFT_ARM };

static void cover(const Block *b) {
  for (size_t i = 0; i < b->count; i++) {
    const cplx loop = cx(0, Z0 * wavenumber(input(b, FREQUENCY)[i]) * input(b, WALL_DISTANCE)[i] / 2);
    double least = INFINITY, least_as_sphere = INFINITY; // the field may point any way, so the worse direction counts
    for (int side = WARP; side <= WEFT; side += WEFT - WARP) {
      const cplx admittance = at(b->in[side], i), arm = at(b->in[side + 1], i);
      const cplx diagonal = cx_shift(1, cx_mul(arm, admittance)), ratio = cx_add(diagonal, cx_mul(loop, admittance));
      const cplx led_round = cx_scale(2.0 / 9, cx_div(cx_mul(arm, cx_shift(1, diagonal)), loop));
      least = lesser(least, cx_norm(ratio));
      least_as_sphere = lesser(least_as_sphere, cx_norm(cx_add(ratio, led_round)));
    }
    const double gain = power_db(least_as_sphere / least);
    b->out[0][i] = power_db(least);
    b->outside[0][i] = gain > 0.5 ? gain : 0;
  }
}

const Model cover_model = {
    .name = "cover",
    .source = "Kaden's thin closed wall, with the cloth's transfer impedance",
    .validity = "magnetic fields, in an enclosure with well-joined edges, far below its first resonance",
    .inputs = INPUTS(FREQUENCY_INPUT, WALL_DISTANCE_INPUT,
                     {"warp", "S", "1/Zt along the warp", ANY_FINITE, .is_complex = true},
                     {"warp_arm", "ohm", "Zo along the warp", ANY_FINITE, DEFAULT(0), .is_complex = true},
                     {"weft", "S", "1/Zt along the weft", ANY_FINITE, .is_complex = true},
                     {"weft_arm", "ohm", "Zo along the weft", ANY_FINITE, DEFAULT(0), .is_complex = true}),
    .outputs = OUTPUTS(SE_OUTPUT),
    .limits =
        LIMITS({"the wall is magnetic, and also leads the flux round the inside. That is left out; on a sphere it "
                "adds up to {} dB"}),
    .kernel = cover,
};
