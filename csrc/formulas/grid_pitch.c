#include "media/physics.h"

enum { FREQUENCY, SE, RADIUS, CONDUCTIVITY, WALL_DISTANCE, MU_R };
enum { WEAK, OVERLAP };

VECTORISED static void grid_pitch(const Block *b) {
  const double *f = input(b, FREQUENCY), *se = input(b, SE), *radius = input(b, RADIUS);
  const double *sigma = input(b, CONDUCTIVITY), *walls = input(b, WALL_DISTANCE), *mu_r = input(b, MU_R);
  EACH (i, b->count) {
    const double skin_ratio_squared = radius[i] * radius[i] * inverse_skin_area(f[i], sigma[i], mu_r[i]);
    const double pitch = PI * walls[i] * skin_ratio_squared * exp(-se[i] / DB_PER_NEPER);
    b->out[0][i] = pitch;
    b->outside[WEAK][i] = ((se[i] < 10) | (skin_ratio_squared > 1)) ? 1 : 0;
    b->outside[OVERLAP][i] = 2 * radius[i] >= pitch ? 1 : 0;
  }
}

const Model grid_pitch_model = {
    .name = "grid_pitch",
    .summary = "the pitch at which the simplified `grid` reaches a target",
    .source = "{}, eq. 9",
    .paper = "radulescu",
    .validity = "that of the simplified `grid`: 10 dB and up, for yarns thinner than the skin depth",
    .inputs = INPUTS(FREQUENCY_INPUT, {"se", "dB", "the shielding to reach", NON_NEGATIVE}, RADIUS_INPUT,
                     CONDUCTIVITY_INPUT("conductivity of the yarn, not the fabric"), WALL_DISTANCE_INPUT, MU_R_INPUT),
    .outputs = OUTPUTS({"pitch", "m", "distance from centre to centre of the yarns"}),
    .limits = LIMITS({"the simplified form is meaningless under 10 dB, or for a radius above the skin depth"},
                     {"the pitch is under the yarn's diameter, so it cannot be woven"}),
    .kernel = grid_pitch,
};
