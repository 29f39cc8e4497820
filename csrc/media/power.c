// Bookkeeping of transmitted and reflected power.
#include "media/physics.h"

// Two ways through a shield. Summed as logarithms, since either may be thousands of dB down.
VECTORISED static void parallel_paths(const Block *b) {
  enum { FIRST, SECOND, COMBINE };
  const double unit = choice(b, COMBINE) == 0 ? DB_PER_NEPER : DB_PER_NEPER / 2;
  EACH (i, b->count) {
    const double first = input(b, FIRST)[i], second = input(b, SECOND)[i], weaker = lesser(first, second);
    const double se = weaker > DBL_MAX ? weaker : -unit * log_sum(-first / unit, -second / unit);
    b->out[0][i] = se < 0 ? 0 : se;
    b->outside[0][i] = se < 0 ? 1 : 0;
  }
}

const Model parallel_paths_model = {
    .name = "parallel_paths",
    .inputs = INPUTS({"first", "dB", "shielding by one path alone", ANY_FINITE},
                     {"second", "dB", "shielding by the other path alone", ANY_FINITE},
                     {"combine", "", "whether to add the fields in phase (the worst case), or the powers",
                      CHOICES("amplitude", "power")}),
    .outputs = OUTPUTS(UNBOUNDED_SE_OUTPUT),
    .limits = LIMITS({"the leaks add up to more than the whole wave, which is taken as no shielding"}),
    .kernel = parallel_paths,
};

static void power_balance(const Block *b) {
  enum { FREQUENCY, SE, REFLECTANCE };
  enum { TRANSMITTANCE, ABSORPTANCE, SE_REFLECTION, SE_ABSORPTION };
  EACH (i, b->count) {
    const double se = input(b, SE)[i], r = input(b, REFLECTANCE)[i], t = exp(-2 * se / DB_PER_NEPER);
    // Noise can put R at 1 or more. At least T entered the specimen, which bounds the reflection's share.
    const double reflection = r < 1 ? power_db(1 / (1 - r)) : se;
    b->out[TRANSMITTANCE][i] = t;
    b->out[ABSORPTANCE][i] = 1 - r - t;
    b->out[SE_REFLECTION][i] = reflection;
    b->out[SE_ABSORPTION][i] = r < 1 ? se - reflection : 0;
    b->outside[0][i] = r + t > 1 + 1e-9 ? 100 * (r + t - 1) : 0;
    b->outside[1][i] = r >= 1 ? 1 : 0;
  }
}

const Model power_balance_model = {
    .name = "power_balance",
    .inputs = INPUTS({"frequency", "Hz", "frequency", NON_NEGATIVE},
                     {"se", "dB", "−10·log10 T", {-DBL_MAX, INFINITY, false}}, {"reflectance", "", "R", NON_NEGATIVE}),
    .outputs = OUTPUTS(TRANSMITTANCE_OUTPUT, ABSORPTANCE_OUTPUT,
                       {"se_reflection", "dB", "−10·log10(1 − R)", "SE_{R}", .may_be_infinite = true},
                       {"se_absorption", "dB", "se − se_reflection", "SE_{A}", .may_be_infinite = true}),
    .limits = LIMITS({"R + T exceeds 1 by up to {} %, which no passive specimen does; check the calibration"},
                     {"R is 1 or more, so all of the shielding is counted as se_reflection"}),
    .kernel = power_balance,
};
