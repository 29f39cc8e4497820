// A square grid of flat lines as a T-network. Each term joins the exact limits of narrow lines and of small openings.
#include "textile/two_port.h"

enum { FREQUENCY, PITCH, LINE_WIDTH, THICKNESS, FILM_RESISTANCE, MU_R };
enum { ADMITTANCE, ARM, INDUCTANCE };
enum { TOO_WIDE, COARSE, DEEP_OPENINGS };

#define CORNER (0.5 - LN2 / PI) // squares that a crossing of narrow lines saves

// As the frequency rises, the current leaves the middle of a line for its edges: an inductance in parallel with a
// resistance. These two are fitted to exact solutions by spec/support/fit_flat_lines.py.
#define SPREAD 0.03
#define CROWDING 0.505

// The grid's sheet resistance over the film's. `cover` is line_width/pitch.
static double squares(double cover) { return 1 / cover - CORNER * (1 - pow(cover, 1 / CORNER)); }

// Zt/(jωμ0·pitch) of a perfect grid: that of parallel strips, brought down to 0.259·opening³ for small openings.
static double grid_inductance(double opening) {
  const double half_turn = sin(PI / 4 * opening), strips = -log1p(-2 * half_turn * half_turn) / (2 * PI);
  return strips * opening * (1.319 - 0.319 * opening * opening);
}

// The opening of a flat grid that leaks as much. A narrow line acts as a round wire, and so as a wider flat line; the
// same law closes a small, deep opening at about the rate of a waveguide below cut-off. Lengths are over the pitch.
static double equivalent_opening(double cover, double height) {
  const double opening = 1 - cover, edge = lesser(cover, opening);
  const double longer = greater(edge, height), shorter = lesser(edge, height);
  const double widening = longer * (1 + 1.36 * pow(shorter / longer, 0.75)) - edge;
  return opening * exp(-lesser(widening / opening, 40));
}

static void flat_lines(const Block *b) {
  for (size_t i = 0; i < b->count; i++) {
    const double f = input(b, FREQUENCY)[i], pitch = input(b, PITCH)[i], thickness = input(b, THICKNESS)[i];
    const double cover = input(b, LINE_WIDTH)[i] / pitch, opening = 1 - cover;
    const double resistance = input(b, FILM_RESISTANCE)[i];
    const double unit = Z0 * wavenumber(f) * pitch;
    const double inductance = grid_inductance(equivalent_opening(cover, thickness / pitch));
    const double shielded = inductance / grid_inductance(opening); // what the lines' height leaves of the openings
    const Film film = film_network(f, greater(1 / resistance, 1e-30), thickness, at(b->in[MU_R], i));

    // The film's own Zt, and the detour round the openings. Once the skin is thin that runs on a line's faces and
    // sides, as on a slab of the same section over perimeter. The fields of both faces reach all round a small line.
    const double slimmer = 1 / (1 + thickness / input(b, LINE_WIDTH)[i]), size = greater(cover, thickness / pitch);
    const Film line = film_network(f, greater(slimmer / resistance, 1e-30), slimmer * thickness, at(b->in[MU_R], i));
    const double reached = greater(shielded, 1 - PI * PI / 2 * size * size);
    const cplx through = cx_inverse(film.admittance);
    const cplx skin = cx_scale(slimmer, cx_add(cx_inverse(line.admittance), cx_scale(0.5 * reached, line.arm)));
    const cplx edges = cx_inverse(cx(lesser(cover / (CROWDING * resistance * opening), 1e100),
                                     -1 / (unit * SPREAD * opening * opening * shielded)));
    const cplx transfer =
        cx_add(cx_add(through, cx_scale(squares(cover) - 1, skin)), cx_add(edges, cx(0, unit * inductance)));
    put_output(b, ADMITTANCE, i, cx_inverse(transfer));
    put_output(b, ARM, i,
               cx_scale(1 - opening * opening, cx_sub(film.arm, cx(0, 0.5 * Z0 * wavenumber(f) * thickness))));
    b->out[INDUCTANCE][i] = MU0 * pitch * inductance;
    b->outside[TOO_WIDE][i] = cover >= 1;
    b->outside[COARSE][i] = is_coarse(f, pitch);
    b->outside[DEEP_OPENINGS][i] = size > 0.2 && shielded < 0.7 ? -db(shielded) : 0;
  }
}

// clang-format off
#define LINE_INPUTS {"pitch", "m", "from centre to centre of the lines", POSITIVE}, {"line_width", "m", "of a line", POSITIVE}
#define TOO_WIDE_LIMIT {"'line_width' must be under 'pitch', or the lines leave no opening", true}
// clang-format on

const Model flat_lines_model = {
    .name = "flat_lines",
    .inputs = INPUTS(FREQUENCY_INPUT, LINE_INPUTS, THICKNESS_INPUT,
                     {"film_resistance", "ohm/sq", "of the film that the lines are cut from", UP_TO_INFINITY},
                     COMPLEX_MU_R_INPUT),
    .outputs = OUTPUTS(ADMITTANCE_OUTPUT, ARM_OUTPUT, INDUCTANCE_OUTPUT),
    .limits = LIMITS(
        TOO_WIDE_LIMIT, COARSE_LIMIT,
        {"the lines are tall, or both wide and thick, and up to {} dB rest on an estimate of the openings' depth"}),
    .cost = 32,
    .kernel = flat_lines,
};

static void flat_grid(const Block *b) {
  for (size_t i = 0; i < b->count; i++) {
    const double cover = input(b, 1)[i] / input(b, 0)[i];
    b->out[0][i] = (1 - cover) * (1 - cover);
    b->outside[0][i] = cover >= 1;
  }
}

const Model flat_grid_model = {
    .name = "flat_grid",
    .inputs = INPUTS(LINE_INPUTS),
    .outputs = OUTPUTS({"transparency", "", "share of the area that is open"}),
    .limits = LIMITS(TOO_WIDE_LIMIT),
    .kernel = flat_grid,
};

static void grid_resistance(const Block *b) {
  for (size_t i = 0; i < b->count; i++) {
    const double ratio = squares(lesser(input(b, 1)[i] / input(b, 0)[i], 1));
    b->out[0][i] = input(b, 2)[i] * ratio;
    b->out[1][i] = input(b, 2)[i] / ratio;
  }
}

const Model grid_resistance_model = {
    .name = "grid_resistance",
    .inputs = INPUTS(LINE_INPUTS, {"resistance", "ohm/sq", "sheet resistance of a film or of a grid", UP_TO_INFINITY}),
    .outputs = OUTPUTS({"grid", "ohm/sq", "that of the grid that is cut from such a film", .may_be_infinite = true},
                       {"film", "ohm/sq", "that of the film that such a grid is cut from", .may_be_infinite = true}),
    .kernel = grid_resistance,
};
