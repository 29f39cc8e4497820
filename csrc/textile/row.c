// One direction of a cloth as a T-network, from the quasi-static limit of `grating`: Zt = (Ze − Zo)/2 across.
#include "numeric/cylinder.h"
#include "textile/coating.h"
#include "textile/flat_row.h"
#include "textile/static_row.h"
#include "textile/two_port.h"

#include <stdlib.h>

enum { FREQUENCY, PITCH, RADIUS, CONDUCTIVITY, MU_R, COATING, THICKNESS, CLOSED, FLATNESS, ROUGH };
enum { ADMITTANCE, ARM, DEPTH, INDUCTANCE, NORMAL_DEPTH, CROSS_ADMITTANCE, CROSS_ARM };
enum { COARSE, UNRESOLVED, NEARLY_TOUCHING, TOUCHING, WAVE_INSIDE, BARELY_CONDUCTING, ESTIMATED, MISSHAPEN };

#define RESOLUTION 1e-10    // of Zo: the least Zt that stands clear of the rounding in Ze − Zo
#define LARGEST_INSIDE 0.01 // of (k·radius)² in a yarn, and
#define LARGEST_LOSS 4e-4   // of k·Im(normal_depth): each keeps what is left out under about 0.05 dB
#define THINNEST 1e-30      // of a coating over the radius, and of x: keeps their products within range
#define LARGEST_X 1e100     // of |γ·radius|², which stands for a perfect conductor

// What depends on the pitch and the section alone. Impedances are over jωμ0·pitch.
typedef struct {
  StaticRow *row;
  FlatRow *flat;                             // the last shape that was solved; NULL if every yarn is round
  double fill[BLOCK], thin[BLOCK];           // thin is Casey's Zt
  double perfect[BLOCK], perfect_arm[BLOCK]; // Zt and Zo of perfect yarns, if an oblique wave needs them
} Geometry;

// How the yarns answer the field. Ze/2 and Zo are over jωμ0·pitch.
typedef struct {
  cblock internal;        // the internal impedance per length, times σ·π·radius²
  cblock even, odd;       // Ze/2 less the internal impedance, and Zo
  cblock magnetic;        // the flux along a yarn over that in air, less 1
  cblock polarizability;  // across the yarns, in the form of Zo
  double metal[BLOCK];    // its share of the section
  double doubtful[BLOCK]; // of Zo: a Zt under this is an estimate
} Answer;

static void release(void *prepared) {
  free(((Geometry *)prepared)->flat);
  free(((Geometry *)prepared)->row);
  free(prepared);
}

VECTORISED static void *prepare(const Block *b) {
  Geometry *geometry = malloc(sizeof *geometry);
  if (!geometry) return NULL;
  double open_fill[BLOCK];
  EACH (i, b->count) {
    const double pitch = input(b, PITCH)[i], radius = input(b, RADIUS)[i], flatness = input(b, FLATNESS)[i];
    geometry->fill[i] = 2 * radius / pitch;
    geometry->thin[i] = thin_row_inductance(pitch, 0.5 * (1 + flatness) * radius) / (MU0 * pitch);
    geometry->perfect[i] = geometry->perfect_arm[i] = 0;
    // The round row of a closed or a flat point is not used.
    open_fill[i] = ((geometry->fill[i] < 1) & (flatness == 1)) ? geometry->fill[i] : 0.01;
  }
  geometry->row = static_row_new(b->count, open_fill);
  const bool any_flat = lowest(b->count, input(b, FLATNESS)) < 1 || highest(b->count, input(b, FLATNESS)) > 1;
  geometry->flat = any_flat ? calloc(1, sizeof *geometry->flat) : NULL;
  if (!geometry->row || (any_flat && !geometry->flat)) {
    release(geometry);
    return NULL;
  }
  if (!wants(b, INDUCTANCE) && !wants(b, NORMAL_DEPTH)) return geometry;
  cblock even, odd;
  EACH (i, b->count) put(&even, i, cx(-1, 0));
  static_row_respond(geometry->row, b->count, &even);
  static_row_even(geometry->row, b->count, &even);
  static_row_odd(geometry->row, b->count, &odd);
  EACH (i, b->count) {
    geometry->perfect[i] = greater(even.re[i] - 0.5 * odd.re[i], -RESOLUTION * odd.re[i]);
    geometry->perfect_arm[i] = odd.re[i];
  }
  return geometry;
}

// Replaces what block_skin_harmonics gave for a solid yarn, at the points that are coated.
VECTORISED static void look_into_coatings(const Block *b, const double *x, StaticRow *row, cblock *internal) {
  double share[BLOCK], own_x[BLOCK], coated[BLOCK];
  EACH (i, b->count) {
    const double wall = input(b, COATING)[i] / input(b, RADIUS)[i];
    coated[i] = ((wall < 1) & (x[i] * wall * wall < 800)) ? 1 : 0; // from 20 skin depths a coating is as good as solid
    share[i] = coated[i] > 0 ? greater(wall, THINNEST) : THINNEST;
    own_x[i] = coated[i] > 0 ? greater(x[i], THINNEST) : 1;
  }
  if (highest(b->count, coated) == 0) return;
  cblock *slopes = row->spare;
  for (int n = 0; n <= row->order; n++)
    EACH (i, b->count) put(&slopes[n], i, cx_scale(n, at(b->in[MU_R], i)));
  coating_slopes(b->count, own_x, b->in[MU_R], share, row->order, slopes);
  EACH (i, b->count) {
    const cplx of_tube = cx_div(skin_square(0.5 * own_x[i], at(b->in[MU_R], i)), get(&slopes[0], i));
    put(internal, i, cx_select(coated[i] > 0, of_tube, get(internal, i)));
  }
  for (int n = 1; n <= row->order; n++) {
    cblock *excess = &row->response[n];
    EACH (i, b->count) put(excess, i, cx_select(coated[i] > 0, cx_shift(-n, get(&slopes[n], i)), get(excess, i)));
  }
}

// |γ·radius|²
INLINE double skin_number(const Block *b, size_t i) {
  const double skin = inverse_skin_area(input(b, FREQUENCY)[i], input(b, CONDUCTIVITY)[i], cx_abs(at(b->in[MU_R], i)));
  return lesser(2 * skin * input(b, RADIUS)[i] * input(b, RADIUS)[i], LARGEST_X);
}

// Replaces what block_skin_harmonics gave, at the points whose permeability is lossy.
static void look_into_lossy(const Block *b, const double *x, StaticRow *row) {
  for (size_t i = 0; i < b->count; i++) {
    if (b->in[MU_R].im[i] == 0 || x[i] < THINNEST || x[i] >= LARGEST_X) continue;
    const cplx z = cx_sqrt(skin_square(x[i], at(b->in[MU_R], i)));
    double complex slopes[CYLINDER_MAX_ORDER + 1];
    solid_slopes(row->order, z.re + z.im * I, slopes);
    for (int n = 0; n <= row->order; n++) put(&row->response[n], i, cx(creal(slopes[n]) - n, cimag(slopes[n])));
  }
}

// Sets the response of each harmonic, and the internal impedance.
VECTORISED static void look_inside(const Block *b, StaticRow *row, cblock *internal) {
  double x[BLOCK];
  EACH (i, b->count) x[i] = skin_number(b, i);
  block_skin_harmonics(b->count, x, row->order, row->response);
  if (lowest(b->count, b->in[MU_R].im) < 0) look_into_lossy(b, x, row);
  EACH (i, b->count) put(internal, i, cx_shift(1, cx_scale(0.5, get(&row->response[1], i))));
  look_into_coatings(b, x, row, internal);
  for (int n = 1; n <= row->order; n++) {
    EACH (i, b->count) {
      const cplx excess = get(&row->response[n], i); // the slope ρ·u′/u inside is n more
      const cplx mu_r = at(b->in[MU_R], i);
      put(&row->response[n], i,
          cx_div(cx_sub(cx_scale(n, cx_shift(-1, mu_r)), excess), cx_add(cx_scale(n, cx_shift(1, mu_r)), excess)));
    }
  }
}

// An opening stops being a barrier as it nears half a wavelength. The static row would then promise far too much, so
// it gives way to Casey's thin-wire sheet, which reads low before that and about right beyond.
INLINE double static_share(double frequency, double pitch, double fill) {
  const double wavelengths = pitch * frequency / LIGHT_SPEED;
  return (1 - smooth_step(wavelengths * (1 - fill), 0.1, 0.4)) * (1 - smooth_step(wavelengths, 1, 2));
}

// ε − 1 of a yarn in a static electric field.
INLINE cplx conduction(const Block *b, const Answer *answer, size_t i) {
  const double share = answer->metal[i], as_solid = share / (2 - share); // a shell conducts round, not across
  const double loss = Z0 * input(b, CONDUCTIVITY)[i] * as_solid / wavenumber(input(b, FREQUENCY)[i]);
  return cx(0, -lesser(loss, LARGEST_X));
}

// A yarn's polarizability along the normal, over a perfect one's: 1 for any conductor worth the name.
// For a round yarn it is (ε − 1)/(ε + 1).
INLINE cplx electric_contrast(cplx conduction, double flatness) {
  return cx_div(conduction, cx_shift(1 + flatness, conduction));
}

VECTORISED static void answer_round(const Block *b, StaticRow *row, Answer *answer) {
  look_inside(b, row, &answer->internal);
  static_row_even(row, b->count, &answer->even);
  static_row_odd(row, b->count, &answer->odd);
  EACH (i, b->count) {
    const double wall = lesser(input(b, COATING)[i] / input(b, RADIUS)[i], 1);
    answer->metal[i] = wall * (2 - wall);
    answer->doubtful[i] = 0;
  }
  if (!wants(b, CROSS_ADMITTANCE)) return;
  cblock contrast;
  EACH (i, b->count) {
    const cplx solid = cx_shift(-1, cx_div(at(b->in[MU_R], i), get(&answer->internal, i)));
    put(&answer->magnetic, i, cx_select(answer->metal[i] < 1, get(&row->response[1], i), solid));
    put(&contrast, i, electric_contrast(conduction(b, answer, i), 1));
  }
  static_row_respond(row, b->count, &contrast);
  static_row_odd(row, b->count, &answer->polarizability);
}

// A flat coating rings the flux along the yarn as a round one does that has the same area for its outline.
static cplx coated_flat_flux(double x, cplx mu_r, double wall, double flatness) {
  const double radius = 2 * PI * flatness / ellipse_perimeter(1, flatness);
  const double own_x = greater(x * radius * radius, THINNEST), share = greater(lesser(wall / radius, 1), THINNEST);
  cblock slopes[2];
  put(&slopes[0], 0, cx(0, 0));
  put(&slopes[1], 0, mu_r);
  if (x * wall * wall < 800)
    coating_slopes(1, &own_x, (Column){.re = &mu_r.re, .im = &mu_r.im}, &share, 1, slopes);
  else
    block_skin_harmonics(1, &own_x, 1, slopes);
  const cplx slope = cx_shift(x * wall * wall < 800 ? 0 : 1, get(&slopes[1], 0));
  return cx_div(cx_sub(mu_r, slope), cx_add(mu_r, slope));
}

INLINE bool is_closed(const Block *b, const Geometry *geometry, size_t i) {
  return geometry->fill[i] >= 1 || input(b, CLOSED)[i] > 0;
}

INLINE bool is_misshapen(double flatness) { return !(flatness >= LEAST_FLATNESS && flatness <= MOST_FLATNESS); }

static const FlatRow *shaped_row(const Block *b, Geometry *geometry, size_t i) {
  const double flatness = input(b, FLATNESS)[i];
  FlatRow *row = geometry->flat;
  if (row->fill != geometry->fill[i] || row->flatness != flatness)
    flat_row_shape(row, geometry->fill[i], flatness, input(b, ROUGH)[0] > 0);
  return row;
}

// Replaces what answer_round gave for one point. `known` is its response, or NULL.
static void answer_flat(const Block *b, Geometry *geometry, size_t i, const FlatResponse *known, Answer *answer) {
  const double flatness = input(b, FLATNESS)[i], wall = input(b, COATING)[i] / input(b, RADIUS)[i];
  const double x = skin_number(b, i);
  const cplx mu_r = at(b->in[MU_R], i);
  answer->metal[i] = known && i > 0 ? answer->metal[0] : ellipse_metal_share(1, flatness, wall);
  if (is_closed(b, geometry, i)) return;
  b->outside[MISSHAPEN][i] = is_misshapen(flatness);
  if (b->outside[MISSHAPEN][i] > 0) return;
  const FlatRow *row = shaped_row(b, geometry, i);
  const FlatResponse response = known ? *known : flat_row_respond(row, x, mu_r, wall);
  put(&answer->internal, i, response.internal);
  put(&answer->even, i, response.even);
  put(&answer->odd, i, response.odd);
  // Against a finer solution, only such a Zt moves by more than 0.6 dB.
  if (row->leak < LEAST_SURE_LEAK) answer->doubtful[i] = cx_abs(mu_r) == 1 ? 1e-6 : 1e-3;
  geometry->perfect[i] = -greater(row->leak, RESOLUTION) * row->perfect_odd;
  geometry->perfect_arm[i] = row->perfect_odd;
  if (!wants(b, CROSS_ADMITTANCE)) return;
  put(&answer->polarizability, i, flat_row_polarizability(row, electric_contrast(conduction(b, answer, i), 1)));
  if (answer->metal[i] < 1)
    put(&answer->magnetic, i, coated_flat_flux(x, mu_r, wall, flatness));
  else
    put(&answer->magnetic, i, cx_shift(-1, cx_div(cx_scale(1 / flatness, mu_r), response.internal)));
}

// A block in which only the frequency and the conductivity vary is one curve.
static void answer_all_flat(const Block *b, Geometry *geometry, Answer *answer) {
  const unsigned section = 1 << PITCH | 1 << RADIUS | 1 << FLATNESS | 1 << COATING | 1 << MU_R;
  const double *flatness = input(b, FLATNESS);
  FlatResponse curve[BLOCK];
  bool is_curve = !(b->varying & section) && !is_closed(b, geometry, 0) && !is_misshapen(flatness[0]);
  if (is_curve) {
    double x[BLOCK];
    for (size_t i = 0; i < b->count; i++) x[i] = skin_number(b, i);
    is_curve = flat_row_curve(shaped_row(b, geometry, 0), b->count, x, at(b->in[MU_R], 0),
                              input(b, COATING)[0] / input(b, RADIUS)[0], curve);
  }
  for (size_t i = 0; i < b->count; i++)
    if (flatness[i] != 1) answer_flat(b, geometry, i, is_curve ? &curve[i] : NULL, answer);
}

VECTORISED static void along_yarns(const Block *b, const Geometry *geometry, const Answer *answer) {
  const double *f = input(b, FREQUENCY), *pitch = input(b, PITCH), *radius = input(b, RADIUS);
  const double *sigma = input(b, CONDUCTIVITY), *flatness = input(b, FLATNESS);
  const cblock *internal = &answer->internal, *even = &answer->even, *odd = &answer->odd;
  EACH (i, b->count) {
    const double share = static_share(f[i], pitch[i], geometry->fill[i]), unit = Z0 * wavenumber(f[i]) * pitch[i];
    const cplx arm = cx_scale(share, get(odd, i));
    const cplx outside =
        cx_shift((1 - share) * geometry->thin[i], cx_sub(cx_scale(share, get(even, i)), cx_scale(0.5, arm)));
    // Zt is taken times min(σ, 1), so that σ = 0 and σ = ∞ are both finite.
    const double weight = lesser(sigma[i], 1), section = PI * radius[i] * radius[i];
    const cplx transfer = cx_add(cx_scale(pitch[i] / (section * greater(sigma[i], 1)), get(internal, i)),
                                 cx_scale(weight * unit, cx_times_j(outside)));
    const double least = RESOLUTION * weight * unit * sqrt(cx_norm(arm));
    const bool unresolved = cx_norm(transfer) < least * least;
    put_output(b, ADMITTANCE, i, cx_scale(weight, cx_inverse(cx_select(unresolved, cx(0, least), transfer))));
    put_output(b, ARM, i, cx_scale(unit, cx_times_j(arm)));
    b->out[DEPTH][i] = 2 * pitch[i] * greater(-arm.re, 0);
    b->out[INDUCTANCE][i] = MU0 * pitch[i] * (share * geometry->perfect[i] + (1 - share) * geometry->thin[i]);
    const cplx contrast = electric_contrast(conduction(b, answer, i), flatness[i]);
    const cplx normal_depth = cx_scale(-share * pitch[i] * geometry->perfect_arm[i], contrast);
    b->out[NORMAL_DEPTH][i] = normal_depth.re;
    b->outside[BARELY_CONDUCTING][i] = -normal_depth.im * wavenumber(f[i]) > LARGEST_LOSS ? 1 : 0;
    b->outside[COARSE][i] = is_coarse(f[i], pitch[i]) ? 1 : 0;
    b->outside[UNRESOLVED][i] = unresolved ? 1 : 0;
    const double doubtful = answer->doubtful[i] / RESOLUTION * least;
    b->outside[ESTIMATED][i] = cx_norm(transfer) < doubtful * doubtful ? 1 : 0;
    b->outside[NEARLY_TOUCHING][i] = geometry->fill[i] > 0.99 ? 1 : 0;
    // (k·radius)² of the wave in a magnetic yarn, less as the skin effect keeps it out.
    const double size = wavenumber(f[i]) * radius[i], inside = size * size * (cx_abs(at(b->in[MU_R], i)) - 1);
    b->outside[WAVE_INSIDE][i] = inside * inside > LARGEST_INSIDE * LARGEST_INSIDE * cx_norm(get(internal, i)) ? 1 : 0;
  }
}

// The field across the yarns polarises them, and its H, which lies along them, is pushed out of each alone.
VECTORISED static void across_yarns(const Block *b, const Geometry *geometry, const Answer *answer) {
  const double *f = input(b, FREQUENCY), *pitch = input(b, PITCH), *fill = geometry->fill;
  EACH (i, b->count) {
    const double size = static_share(f[i], pitch[i], fill[i]) * wavenumber(f[i]) * pitch[i];
    const double of_flux = Z0 * size * PI / 8 * fill[i] * fill[i] * input(b, FLATNESS)[i];
    put_output(b, CROSS_ARM, i, cx_scale(of_flux, cx_times_j(get(&answer->magnetic, i))));
    put_output(b, CROSS_ADMITTANCE, i, cx_scale(2 * size / Z0, cx_times_j(get(&answer->polarizability, i))));
  }
}

// A uniform layer of the same sheet resistance. The air that it displaces is taken off, as the stack adds that.
static void close_point(const Block *b, const Answer *answer, size_t i) {
  const double f = input(b, FREQUENCY)[i], radius = input(b, RADIUS)[i], thickness = input(b, THICKNESS)[i];
  const double share = answer->metal[i], air = wavenumber(f) * thickness;
  const cplx mu_r = at(b->in[MU_R], i);
  const double flatness = input(b, FLATNESS)[i];
  const double conductance = input(b, CONDUCTIVITY)[i] * share * PI * radius * radius * flatness / input(b, PITCH)[i];
  const Film film = film_network(f, conductance, thickness, share < 1 ? diluted_permeability(share, mu_r) : mu_r);
  put_output(b, ADMITTANCE, i, cx_sub(film.admittance, cx(0, air / Z0)));
  put_output(b, ARM, i, cx_sub(film.arm, cx(0, 0.5 * Z0 * air)));
  put_output(b, CROSS_ADMITTANCE, i, cx(0, 0));
  put_output(b, CROSS_ARM, i, cx(0, 0));
  b->out[DEPTH][i] = thickness;
  b->out[INDUCTANCE][i] = 0;
  b->out[NORMAL_DEPTH][i] = 0.5 * thickness * electric_contrast(conduction(b, answer, i), 1).re;
  for (int limit = COARSE; limit <= ESTIMATED; limit++) b->outside[limit][i] = 0;
  b->outside[UNRESOLVED][i] = film.capped;
  b->outside[TOUCHING][i] = 1;
}

static void row(const Block *b) {
  Geometry *geometry = b->prepared;
  Answer answer;
  answer_round(b, geometry->row, &answer);
  if (geometry->flat) answer_all_flat(b, geometry, &answer);
  along_yarns(b, geometry, &answer);
  if (wants(b, CROSS_ADMITTANCE)) across_yarns(b, geometry, &answer);
  for (size_t i = 0; i < b->count; i++)
    if (is_closed(b, geometry, i)) close_point(b, &answer, i);
}

const Model row_model = {
    .name = "row",
    .inputs =
        INPUTS(FREQUENCY_INPUT, PITCH_INPUT, RADIUS_INPUT, YARN_CONDUCTIVITY_INPUT, COMPLEX_MU_R_INPUT, COATING_INPUT,
               {"thickness", "m", "of the cloth, where it is closed", NON_NEGATIVE},
               {"closed", "", "1 where the crossing yarns touch each other", NON_NEGATIVE, DEFAULT(0)},
               {"flatness", "", "height over width of an elliptical yarn, whose radius is half its width", POSITIVE,
                DEFAULT(1)},
               {"rough", "", "1 to solve flat yarns to some tenths of a dB, and faster", NON_NEGATIVE, DEFAULT(0)}),
    .outputs = OUTPUTS(ADMITTANCE_OUTPUT, ARM_OUTPUT,
                       {"depth", "m", "of the slab that would push out as much magnetic field"}, INDUCTANCE_OUTPUT,
                       {"normal_depth", "m", "half that of the slab that would push out as much normal electric field"},
                       {"cross_admittance", "S", "1/Zt for the field across the yarns", .is_complex = true},
                       {"cross_arm", "ohm", "Zo for the field across the yarns", .is_complex = true}),
    .limits =
        LIMITS(COARSE_LIMIT, UNRESOLVED_LIMIT,
               {"the yarns nearly touch, so se hangs on gaps that are finer than any cloth's tolerance"},
               {"the yarns touch or overlap, so the cloth is taken as a uniform layer; any real opening shields less"},
               {"the magnetic yarns are not small against the wavelength inside them, so check this against 'grating'"},
               {"the yarns barely conduct, and what they absorb of a slanted wave's normal field is left out"},
               {"so little passes between these flat yarns that se is an estimate, which may be off by tens of dB"},
               {"a yarn's height must be from 0.0001 to 50 times its width", true}),
    .cost = 8,
    .kernel = row,
    .geometry = 1 << PITCH | 1 << RADIUS | 1 << FLATNESS,
    .prepare = prepare,
    .release = release,
};
