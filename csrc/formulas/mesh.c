// Casey's sheet impedance of a wire mesh, and the same for one row of yarns in a stack.
#include "media/physics.h"

enum { FREQUENCY, PITCH, RADIUS, CONDUCTIVITY, MU_R, COATING, ANGLE, POLARIZATION };
enum { SE, REFLECTANCE, SHEET_IMPEDANCE };
enum { OVERLAP, THICK_WIRES, COARSE };

// The sheet impedance Z1 is impedance/weight. The weight is min(σ, 1), so that σ = 0 and σ = ∞ are both finite.
typedef struct {
  cblock impedance;
  double weight[BLOCK], reactance[BLOCK]; // reactance is ωLs, times the weight too
} Row;

// Fitted by spec/support/fit_mesh_warning.lua.
#define LINEAR 5.2
#define SQUARE 47.4
#define CLOSING 0.595
#define BY_PHASE 1.46
#define BY_SIZE 2.26
#define SOFTENING 2.56

// Roughly how many dB the formula reads under `grating`. It sizes a warning, and nothing else.
// Up to a fill of 0.6 it is within 2.2 dB for solid yarns and 4.1 dB for coated ones. `internal` is |Zi|/(f·μ0).
INLINE double shortfall(double fill, double internal, double reactance_ratio) {
  const double x = lesser(fill, 0.8), when_perfect = x * (LINEAR + SQUARE * x) / (1 - CLOSING * x * x);
  const double excluded = lesser(1, greater(BY_PHASE * reactance_ratio, 1 / (1 + BY_SIZE * internal * internal)));
  return when_perfect * excluded / (1 + SOFTENING * x * internal);
}

VECTORISED static void row_impedance(const Block *b, Row *row) {
  const double *f = input(b, FREQUENCY), *pitch = input(b, PITCH), *radius = input(b, RADIUS);
  const double *sigma = input(b, CONDUCTIVITY);
  double *inductance = b->kept[0], *fill = b->kept[1];
  const size_t geometries = distinct(b, 1 << PITCH | 1 << RADIUS);
  EACH (i, geometries) {
    inductance[i] = thin_row_inductance(pitch[i], radius[i]);
    fill[i] = 2 * radius[i] / pitch[i];
  }
  block_spread(geometries, b->count, inductance);
  block_spread(geometries, b->count, fill);

  wire_impedance_times_conductivity(b->count, (Wires){f, radius, sigma, input(b, COATING), b->in[MU_R]},
                                    &row->impedance);
  EACH (i, b->count) {
    const double weight = lesser(sigma[i], 1), reactance = weight * 2 * PI * f[i] * inductance[i];
    const cplx wire = get(&row->impedance, i);
    const cplx total = cx_add(cx_scale(pitch[i] / greater(sigma[i], 1), wire), cx(0, reactance));
    const double at_stake = shortfall(fill[i], sqrt(cx_norm(wire)) / (sigma[i] * f[i] * MU0), wire.im / wire.re);
    row->weight[i] = weight;
    row->reactance[i] = reactance;
    put(&row->impedance, i, total);
    b->outside[OVERLAP][i] = fill[i] >= 1 ? 1 : 0;
    b->outside[THICK_WIRES][i] = ((at_stake > 1) & (fill[i] < 1)) ? at_stake : 0;
    b->outside[COARSE][i] = pitch[i] * f[i] > 0.25 * LIGHT_SPEED ? 1 : 0;
  }
}

VECTORISED static void mesh(const Block *b) {
  Row row;
  row_impedance(b, &row);
  double *cosine = b->kept[2];
  const size_t angles = distinct(b, 1 << ANGLE);
  EACH (i, angles) cosine[i] = cos(input(b, ANGLE)[i]);
  block_spread(angles, b->count, cosine);

  const int polarization = choice(b, POLARIZATION);
  const double te_share = polarization == TE ? 1 : polarization == TM ? 0 : 0.5;
  EACH (i, b->count) {
    // Each polarization divides the field between the sheet and the air: T = sheet/(sheet + air).
    const double c = cosine[i], air_te = Z0 * row.weight[i], air_tm = air_te * c;
    const cplx z1 = get(&row.impedance, i), z2 = cx_sub(z1, cx(0, 0.5 * row.reactance[i] * (1 - c * c)));
    const cplx sheet_te = cx_scale(2 * c, z1), sheet_tm = cx_scale(2, z2);
    const double te = te_share / cx_norm(cx_shift(air_te, sheet_te));
    const double tm = (1 - te_share) / cx_norm(cx_shift(air_tm, sheet_tm));
    b->out[SE][i] = power_db(1 / (te * cx_norm(sheet_te) + tm * cx_norm(sheet_tm)));
    b->out[REFLECTANCE][i] = te * air_te * air_te + tm * air_tm * air_tm;
  }
  if (!wants(b, SHEET_IMPEDANCE)) return;
  EACH (i, b->count) {
    const cplx z1 = cx_scale(1 / row.weight[i], get(&row.impedance, i));
    put_output(b, SHEET_IMPEDANCE, i, cx_select(row.weight[i] > 0, z1, cx(INFINITY, 0)));
  }
}

VECTORISED static void yarn_row(const Block *b) {
  Row row;
  row_impedance(b, &row);
  EACH (i, b->count) put_output(b, 0, i, cx_scale(row.weight[i], cx_inverse(get(&row.impedance, i))));
}

// clang-format off
#define ROW_INPUTS FREQUENCY_INPUT, PITCH_INPUT, RADIUS_INPUT, YARN_CONDUCTIVITY_INPUT, COMPLEX_MU_R_INPUT, COATING_INPUT
#define ROW_LIMITS LIMITS( \
    {"the yarns overlap (2·radius ≥ pitch), so the thin-wire formula has no physical basis"}, \
    {"the yarns are too thick for the thin-wire formula, which reads low by up to about {} dB; use 'grating', " \
     "or a fabric's 'cloth'"}, \
    {"the pitch is over a quarter of a wavelength; use 'grating'"})
// clang-format on

const Model mesh_model = {
    .name = "mesh",
    .summary = "a square mesh of thin round wires with bonded crossings, at any angle",
    .source = "Casey's model, as in {}, eq. 1 to 12",
    .paper = "lopez",
    .validity = "thin wires, under a quarter of a wavelength apart; reads low where thick yarns conduct well",
    .inputs = INPUTS(ROW_INPUTS, ANGLE_INPUT, POLARIZATION_INPUT),
    .outputs = OUTPUTS(SE_OUTPUT, REFLECTANCE_OUTPUT,
                       {"sheet_impedance", "ohm/sq", "sheet impedance Z1 at normal incidence", "Z_{s}",
                        .is_complex = true, .may_be_infinite = true}),
    .limits = ROW_LIMITS,
    .kernel = mesh,
};

const Model yarn_row_model = {
    .name = "yarn_row",
    .inputs = INPUTS(ROW_INPUTS),
    .outputs = OUTPUTS({"admittance", "S", "1/Z1, for the field along the yarns", .is_complex = true}),
    .limits = ROW_LIMITS,
    .kernel = yarn_row,
};
