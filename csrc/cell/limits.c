// A solved cell's error under the wave that lights it, and the edges of its validity.
#include "runtime/model.h"

#define SLANTING_SAFETY 2.0 // on the change of se from the rough solve
#define COARSE (1.0 / 6)    // wavelengths
#define DOUBTFUL 1.0        // dB
#define PARTED 0.01         // of the charge, that the contacts hold back

// Equation (19). The charge term may nearly cancel the transfer impedance, so its error is found under the wave itself.
static void cell_limits(const Block *b) {
  enum { FREQUENCY, HEAD_ON_ERROR, WAVELENGTHS, FINE_SE, ROUGH_SE, PARTED_SHARE, APPROXIMATE };
  for (size_t i = 0; i < b->count; i++) {
    const double fine = input(b, FINE_SE)[i], rough = input(b, ROUGH_SE)[i];
    const double error = input(b, HEAD_ON_ERROR)[i] + (fine == rough ? 0 : SLANTING_SAFETY * fabs(fine - rough));
    const bool is_coarse = input(b, WAVELENGTHS)[i] > COARSE;
    b->out[0][i] = error;
    b->outside[0][i] = is_coarse ? error : 0;
    b->outside[1][i] = !is_coarse && error > DOUBTFUL ? error : 0;
    b->outside[2][i] = input(b, PARTED_SHARE)[i] > PARTED;
    b->outside[3][i] = input(b, APPROXIMATE)[i];
  }
}

const Model cell_limits_model = {
    .name = "cell_limits",
    .inputs = INPUTS(FREQUENCY_INPUT, {"error", "dB", "estimate of the error at normal incidence", UP_TO_INFINITY},
                     {"wavelengths", "", "size of the repeat in wavelengths", NON_NEGATIVE},
                     {"fine_se", "dB", "shielding at an angle, from the fine solve", UP_TO_INFINITY, DEFAULT(0)},
                     {"rough_se", "dB", "shielding at an angle, from the rough solve", UP_TO_INFINITY, DEFAULT(0)},
                     {"parted", "", "share of the charge that the contacts hold back", NON_NEGATIVE, DEFAULT(0)},
                     {"approximate", "", "1 where unbonded yarns are taken as bonded", NON_NEGATIVE, DEFAULT(0)}),
    .outputs = OUTPUTS({"error", "dB", "estimate of the error of se", .may_be_infinite = true}),
    .limits = LIMITS(
        {"the repeat is over a sixth of a wavelength, so it is no longer static; se may be off by {} dB"},
        {"se may be off by {} dB, as too little passes to resolve, or as the capacitance between yarns counts; a "
         "higher 'refinement' helps with the first"},
        {"at an angle, tm depends on the capacitance of insulated contacts, which is taken as that of enamelled wires"},
        {"at an angle, yarns that run askew, lie in layers or differ are taken to share their charge, as if bonded; tm "
         "is an estimate, which may be over 10 dB off"}),
    .kernel = cell_limits,
};
