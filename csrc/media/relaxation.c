// How a ferromagnet's permeability falls with frequency.
#include "media/physics.h"

#define GYROMAGNETIC_RATIO 28e9 // Hz/T, of the electron

static void snoek(const Block *b) {
  enum { MU_R, SATURATION };
  EACH (i, b->count)
    b->out[0][i] = 2.0 / 3 * GYROMAGNETIC_RATIO * input(b, SATURATION)[i] / greater(input(b, MU_R)[i] - 1, 0);
}

const Model snoek_model = {
    .name = "snoek",
    .inputs = INPUTS(MU_R_INPUT, {"saturation", "T", "flux density at which the metal saturates", POSITIVE}),
    .outputs = OUTPUTS({"relaxation_frequency", "Hz", "where μ″ peaks, by Snoek's limit", .may_be_infinite = true}),
    .kernel = snoek,
};

static void relaxed_permeability(const Block *b) {
  enum { FREQUENCY, MU_R, RELAXATION };
  EACH (i, b->count) {
    const cplx lag = cx(1, input(b, FREQUENCY)[i] / input(b, RELAXATION)[i]);
    put_output(b, 0, i, cx_shift(1, cx_scale(input(b, MU_R)[i] - 1, cx_inverse(lag))));
  }
}

const Model relaxed_permeability_model = {
    .name = "relaxed_permeability",
    .inputs =
        INPUTS(FREQUENCY_INPUT, MU_R_INPUT, {"relaxation_frequency", "Hz", "where μ″ peaks", {0, INFINITY, true}}),
    .outputs = OUTPUTS({"mu_r", "", "1 + (μ_r − 1)/(1 + jf/f_r)", .is_complex = true}),
    .kernel = relaxed_permeability,
};
