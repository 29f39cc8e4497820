// How the rows of a cloth, and its plies, act together.
#include "media/physics.h"

// Bonded crossings share their charge, so the two rows' inductances act in parallel.
static void crossed_rows(const Block *b) {
  EACH (i, b->count) b->out[0][i] = 1 / (1 / input(b, 0)[i] + 1 / input(b, 1)[i]);
}

const Model crossed_rows_model = {
    .name = "crossed_rows",
    .inputs = INPUTS({"warp", "H", "inductance of the warp", NON_NEGATIVE},
                     {"weft", "H", "inductance of the weft", NON_NEGATIVE}),
    .outputs = OUTPUTS({"inductance", "H", "of the charge term"}),
    .kernel = crossed_rows,
};

#define RIPPLE_SHARE 0.6 // of what thin wires would couple
#define NEAREST 0.95     // the most by which the leak changes, as a share of itself
#define REACH 4.5        // of thick yarns' ripple, from their faces

// The ripple in a row's field falls as e^(−2π·z/pitch), and gives two plies a mutual impedance Zm whose sign depends on
// how they line up. It adds to their Zt1·Zt2/(Zgap + Zt1 + Zt2). The constants bound `cell` on two rows in line.
VECTORISED static void close_plies(const Block *b) {
  enum { FREQUENCY, GAP, PITCH, FIRST, SECOND, FIRST_THICKNESS, SECOND_THICKNESS };
  EACH (i, b->count) {
    const double pitch = input(b, PITCH)[i], gap = input(b, GAP)[i], per_metre = 2 * PI * input(b, FREQUENCY)[i] * MU0;
    const double spacing = gap + (input(b, FIRST_THICKNESS)[i] + input(b, SECOND_THICKNESS)[i]) / 2;
    const double first = input(b, FIRST)[i], second = input(b, SECOND)[i];
    const double mutual = -per_metre * pitch / (2 * PI) * log(greater(1 - fade(2 * PI * spacing / pitch), 1e-9));
    const double share = RIPPLE_SHARE * mutual * (per_metre * spacing * first * second + first + second);
    b->out[0][i] = db(1 + lesser(share, lesser(NEAREST, REACH * fade(2 * PI * gap / pitch))));
  }
}

const Model close_plies_model = {
    .name = "close_plies",
    .inputs = INPUTS(FREQUENCY_INPUT, {"gap", "m", "distance between the plies' faces", NON_NEGATIVE}, PITCH_INPUT,
                     {"first", "S", "size of one ply's admittance", NON_NEGATIVE},
                     {"second", "S", "size of the other ply's admittance", NON_NEGATIVE},
                     {"first_thickness", "m", "thickness of one ply", NON_NEGATIVE, DEFAULT(0)},
                     {"second_thickness", "m", "thickness of the other ply", NON_NEGATIVE, DEFAULT(0)}),
    .outputs = OUTPUTS({"loss", "dB", "the most that their lining up takes off"}),
    .kernel = close_plies,
};

// A magnetic layer mirrors the ripple, which adds to the row's inductance.
static void magnetic_neighbour(const Block *b) {
  enum { FREQUENCY, GAP, PITCH, ADMITTANCE, THICKNESS, MU_R, CLOTH_THICKNESS };
  EACH (i, b->count) {
    const double pitch = input(b, PITCH)[i], distance = input(b, GAP)[i] + input(b, CLOTH_THICKNESS)[i] / 2;
    const double excess =
        sqrt(cx_norm(cx_shift(-1, at(b->in[MU_R], i)))) * lesser(4 * PI * input(b, THICKNESS)[i] / pitch, 1);
    const double echo = excess / (excess + 2) * fade(4 * PI * distance / pitch);
    const double added = input(b, FREQUENCY)[i] * MU0 * pitch * 2 * echo / (1 - echo);
    b->outside[0][i] = added * input(b, ADMITTANCE)[i] > 0.05 ? 1 : 0;
  }
}

const Model magnetic_neighbour_model = {
    .name = "magnetic_neighbour",
    .inputs = INPUTS(FREQUENCY_INPUT, {"gap", "m", "distance from the cloth's face to the layer", NON_NEGATIVE},
                     PITCH_INPUT, {"admittance", "S", "size of the cloth's admittance", NON_NEGATIVE}, THICKNESS_INPUT,
                     COMPLEX_MU_R_INPUT, {"cloth_thickness", "m", "thickness of the cloth", NON_NEGATIVE, DEFAULT(0)}),
    .limits = LIMITS({"a magnetic layer lies against a cloth, and draws more field through its openings. That is left "
                      "out, and may take off 6 dB, or far more with such a layer on both sides"}),
    .kernel = magnetic_neighbour,
};

// A current that runs in circles meets the mean of the two directions' impedances.
static void mean_row(const Block *b) {
  enum { WARP, WEFT, WARP_ARM, WEFT_ARM };
  enum { ADMITTANCE, ARM };
  EACH (i, b->count) {
    const cplx warp = at(b->in[WARP], i), weft = at(b->in[WEFT], i), both = cx_add(warp, weft);
    put_output(b, ADMITTANCE, i, cx_select(cx_norm(both) > 0, cx_div(cx_scale(2, cx_mul(warp, weft)), both), cx(0, 0)));
    put_output(b, ARM, i, cx_scale(0.5, cx_add(at(b->in[WARP_ARM], i), at(b->in[WEFT_ARM], i))));
  }
}

const Model mean_row_model = {
    .name = "mean_row",
    .inputs = INPUTS({"warp", "S", "1/Zt along the warp", ANY_FINITE, .is_complex = true},
                     {"weft", "S", "1/Zt along the weft", ANY_FINITE, .is_complex = true},
                     {"warp_arm", "ohm", "Zo along the warp", ANY_FINITE, .is_complex = true},
                     {"weft_arm", "ohm", "Zo along the weft", ANY_FINITE, .is_complex = true}),
    .outputs = OUTPUTS({"admittance", "S", "1/Zt of a square cloth", .is_complex = true},
                       {"arm", "ohm", "Zo of a square cloth", .is_complex = true}),
    .kernel = mean_row,
};

#define YARN_CAPACITANCE (10 * EPS0) // F/m in a cloth, roughly

// Bonded yarns are taken to share their charge, for which a yarn must conduct along a pitch within a cycle.
static void weak_yarn(const Block *b) {
  enum { FREQUENCY, PITCH, WEAKEST, STRONGEST };
  EACH (i, b->count) {
    const double pitch = input(b, PITCH)[i];
    const double needed = 2 * PI * input(b, FREQUENCY)[i] * YARN_CAPACITANCE * pitch * pitch; // S·m
    const double weakest = needed * input(b, WEAKEST)[i], strongest = needed * input(b, STRONGEST)[i];
    b->outside[0][i] = ((weakest > 1) & (10 * strongest < 1)) ? 1 : 0;
  }
}

const Model weak_yarn_model = {
    .name = "weak_yarn",
    .inputs = INPUTS(FREQUENCY_INPUT, PITCH_INPUT,
                     {"weakest", "ohm/m", "resistance of the yarn that conducts least", UP_TO_INFINITY},
                     {"strongest", "ohm/m", "resistance of the yarn that conducts most", UP_TO_INFINITY}),
    .limits = LIMITS({"at an angle, a yarn conducts too little to take the share of the charge that it is given, so tm "
                      "may read over 10 dB low; leave out a yarn that does not conduct"}),
    .kernel = weak_yarn,
};

// For `grating` on a fabric: which row the field lies along. At an angle a row must lie across the plane of incidence.
static void lit_rows(const Block *b) {
  enum { ANGLE, POLARIZATION, AZIMUTH, ROTATION, ROWS };
  enum { BOTH, WARP, WEFT };
  const int polarization = choice(b, POLARIZATION), rows = choice(b, ROWS);
  for (size_t i = 0; i < b->count; i++) {
    const double rotation = input(b, ROTATION)[i];
    const double azimuth = polarization == LINEAR ? input(b, AZIMUTH)[i] : polarization == TE ? PI / 2 : 0;
    const double along_weft = fabs(sin(azimuth - rotation)), along_warp = fabs(cos(azimuth - rotation));
    const double linear_share = along_weft < 1e-15 ? 0 : along_warp < 1e-15 ? 1 : along_weft * along_weft;
    const double share = polarization == UNPOLARIZED ? 0.5 : linear_share;
    const bool weft_acts = rows == WEFT || (rows == BOTH && share > 0);
    const bool warp_acts = rows == WARP || (rows == BOTH && share < 1);
    const bool askew = (weft_acts && fabs(sin(rotation)) > 1e-9) || (warp_acts && fabs(cos(rotation)) > 1e-9);
    b->out[0][i] = share;
    b->outside[0][i] = input(b, ANGLE)[i] > 0 && askew;
  }
}

const Model lit_rows_model = {
    .name = "lit_rows",
    .inputs = INPUTS(ANGLE_INPUT, LINEAR_POLARIZATION_INPUT, AZIMUTH_INPUT, ROTATION_INPUT,
                     {"rows", "", "that conduct", CHOICES("both", "warp", "weft")}),
    .outputs = OUTPUTS({"weft_share", "", "of the power, whose field lies along the weft"}),
    .limits =
        LIMITS({"at an angle the plane of incidence must lie across the yarns that act: the weft, unrotated, with "
                "polarization = \"te\" if the warp conducts too. 'cloth' has no such limit",
                true}),
    .kernel = lit_rows,
};

// The two rows pass their shares of the power side by side.
static void mixed_rows(const Block *b) {
  enum { SE, REFLECTANCE, ABSORPTANCE, ERROR };
  enum { WEFT_SHARE, WARP, WEFT = WARP + ERROR + 1 };
  for (size_t i = 0; i < b->count; i++) {
    const double share = input(b, WEFT_SHARE)[i], unit = DB_PER_NEPER / 2;
    b->out[SE][i] =
        -unit * log_sum(log(1 - share) - input(b, WARP + SE)[i] / unit, log(share) - input(b, WEFT + SE)[i] / unit);
    for (int k = REFLECTANCE; k <= ABSORPTANCE; k++)
      b->out[k][i] = (1 - share) * input(b, WARP + k)[i] + share * input(b, WEFT + k)[i];
    b->out[ERROR][i] = greater(share < 1 ? input(b, WARP + ERROR)[i] : 0, share > 0 ? input(b, WEFT + ERROR)[i] : 0);
  }
}

// clang-format off
#define ROW_RESULT(side) \
  {side "_se", "dB", "of the row alone", ANY_FINITE}, {side "_reflectance", "", "of the row alone", ANY_FINITE}, \
  {side "_absorptance", "", "of the row alone", ANY_FINITE}, {side "_error", "dB", "of the row alone", UP_TO_INFINITY}
// clang-format on

const Model mixed_rows_model = {
    .name = "mixed_rows",
    .inputs = INPUTS({"weft_share", "", "of the power", {0, 1, false}}, ROW_RESULT("warp"), ROW_RESULT("weft")),
    .outputs = OUTPUTS(SE_OUTPUT, REFLECTANCE_OUTPUT, ABSORPTANCE_OUTPUT,
                       {"error", "dB", "bound on the error of se", .may_be_infinite = true}),
    .kernel = mixed_rows,
};
