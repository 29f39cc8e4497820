// An enclosure over the whole band. Up to half its first resonance it shields the magnetic field by
// dB(1 + Z/(Z_wall + Z_leaks)). From that resonance it shields the mean energy density by Hill's power balance,
// 10·log10((Σσ_absorbed + Σσ_passed)/σ_in). In the octave between, the decibels ease from one to the other.
#include "enclosure/ways.h"

#include <stdlib.h>

enum { FREQUENCY, VOLUME, SURFACE, RESONANCE, FACE, DEPTH, SOURCE, MAGNETIC_SE };
enum { SE, SE_LOW, SE_HIGH, QUALITY, SE_MENDED, SHARES };
enum { PAST_FACE, FEW_MODES, FLAT, DAMPED, LED_ROUND, SEALED };
enum { DIFFUSE_FIELD, PLANE_WAVE };

#define ENOUGH_MODES 60 // the usual floor of a reverberation chamber, at about three times its first resonance
#define SEALED_FROM 700 // dB, from which the floor under a wall's transmittance may show

typedef struct {
  Cavity cavity;
  Way wall;  // a square metre of it
  Way *ways; // one for each part, with the wall's left empty
  size_t count;
  bool is_plane;
  double resonant; // the weight of the balance, from 0 to 1
} Enclosure;

static double resonant_weight(double frequency, double resonance) {
  const double octaves = lesser(greater(log2(2 * frequency / resonance), 0), 1);
  return octaves * octaves * (3 - 2 * octaves);
}

// What is left of the wall when the leaks have taken their area. They all lie in the face that a plane wave lights.
static Way rest_of_wall(const Enclosure *e, double taken) {
  const double area = greater(e->cavity.surface - taken, 0), lit = greater(e->cavity.face - taken, 0);
  const Passage each = e->wall.passage;
  return (Way){
      area, {area * each.passed, area * each.absorbed, lit * each.entering}, cx_scale(area, e->wall.impedance)};
}

static Way add_ways(Way a, Way b) {
  const Passage passage = {a.passage.passed + b.passage.passed, a.passage.absorbed + b.passage.absorbed,
                           a.passage.entering + b.passage.entering};
  return (Way){a.area + b.area, passage, cx_add(a.impedance, b.impedance)};
}

// All but the wall, and but the part that is `mended`; 0 for none.
static Way sum_of_parts(const Enclosure *e, size_t mended) {
  Way sum = {0};
  for (size_t part = 1; part < e->count; part++)
    if (part != mended) sum = add_ways(sum, e->ways[part]);
  return sum;
}

static Way with_wall(const Enclosure *e, Way parts) { return add_ways(parts, rest_of_wall(e, parts.area)); }
static double let_in(const Enclosure *e, Way way) { return e->is_plane ? way.passage.entering : way.passage.passed; }
static double lost(Way way) { return way.passage.passed + way.passage.absorbed; }

// The thickness of a wall that does not conduct would give slightly under 0 dB, since Z is that of a small cavity.
static double magnetic_se(const Enclosure *e, Way whole) {
  const double given = input(e->cavity.block, MAGNETIC_SE)[e->cavity.point];
  if (given >= -DBL_MAX) return given;
  const cplx inside = cx_scale(e->cavity.surface, cavity_impedance(&e->cavity));
  return greater(power_db(cx_norm(cx_shift(1, cx_div(inside, whole.impedance)))), 0);
}

static double shielding(const Enclosure *e, Way whole) {
  const double below = e->resonant < 1 ? magnetic_se(e, whole) : 0;
  const double above = e->resonant > 0 ? power_db(lost(whole) / let_in(e, whole)) : 0;
  return (1 - e->resonant) * below + e->resonant * above;
}

// The level at a resonance is coth M times the mean, and between two it is tanh M times. M is π/2 times the number of
// modes in the width of one, (f/Q)·8πVf²/c³, which with Q = kV/Σσ makes it k²·Σσ/2π.
static double resonance_swing(const Enclosure *e, Way whole) {
  const double overlap = e->cavity.k * e->cavity.k * lost(whole) / (2 * PI);
  return e->resonant > 0 ? -e->resonant * power_db(tanh(overlap)) : 0;
}

// Writes the shares, if they are wanted: of the impedances' sizes below resonance, and of the power above.
// Returns the leak with the largest, or 0 if there is none.
static size_t share_out(const Enclosure *e, Way wall, Way whole) {
  const Block *b = e->cavity.block;
  double impedances = sqrt(cx_norm(wall.impedance)), largest = 0;
  for (size_t part = 1; part < e->count; part++) impedances += sqrt(cx_norm(e->ways[part].impedance));
  size_t worst = 0;
  for (size_t part = 0; part < e->count; part++) {
    const Way way = part == 0 ? wall : e->ways[part];
    const double below = sqrt(cx_norm(way.impedance)) / impedances, above = let_in(e, way) / let_in(e, whole);
    const double share = (1 - e->resonant) * below + e->resonant * above;
    if (b->job->per_part) b->job->per_part[part][b->span.first + e->cavity.point] = share;
    if (part > 0 && share > largest) {
      largest = share;
      worst = part;
    }
  }
  return worst;
}

static void note_limits(const Enclosure *e, Way parts, Way whole) {
  const Block *b = e->cavity.block;
  const size_t i = e->cavity.point;
  const double k = e->cavity.k, modes = k * k * k * e->cavity.volume / (3 * PI * PI); // Weyl's count
  const bool resonates = e->resonant > 0, is_own = input(b, MAGNETIC_SE)[i] < -DBL_MAX;
  const double led_round = e->resonant < 1 && is_own ? wall_led_round(&e->cavity) : 0;
  b->outside[PAST_FACE][i] = e->is_plane && parts.area > e->cavity.face * (1 + 1e-9);
  b->outside[FEW_MODES][i] = resonates && modes < ENOUGH_MODES;
  b->outside[FLAT][i] = e->resonant == 1 && k * input(b, DEPTH)[i] < PI;
  b->outside[DAMPED][i] = resonates && whole.passage.absorbed > e->cavity.surface / 8;
  b->outside[LED_ROUND][i] = led_round > 0.5 ? led_round : 0;
  b->outside[SEALED][i] = b->out[SE][i] > SEALED_FROM;
}

static void solve_point(const Block *b, size_t i, Way *ways) {
  const double frequency = input(b, FREQUENCY)[i];
  Enclosure e = {.cavity = {b, i, wavenumber(frequency), input(b, VOLUME)[i], input(b, SURFACE)[i], input(b, FACE)[i]},
                 .ways = ways,
                 .count = b->job->part_count,
                 .is_plane = choice(b, SOURCE) == PLANE_WAVE,
                 .resonant = resonant_weight(frequency, input(b, RESONANCE)[i])};
  e.wall = wall_per_area(&e.cavity);
  for (size_t part = 1; part < e.count; part++) ways[part] = way_of_part(&e.cavity, part, &e.wall);
  const Way parts = sum_of_parts(&e, 0), whole = with_wall(&e, parts);
  const double se = shielding(&e, whole);
  b->out[SE][i] = se;
  b->out[QUALITY][i] = e.resonant > 0 ? e.cavity.k * e.cavity.volume / lost(whole) : 0;
  if (wants(b, SE_LOW) || wants(b, SE_HIGH)) {
    const double swing = resonance_swing(&e, whole);
    b->out[SE_LOW][i] = se - swing;
    b->out[SE_HIGH][i] = se + swing;
  }
  if (wants(b, SE_MENDED) || b->job->per_part) {
    const size_t worst = share_out(&e, rest_of_wall(&e, parts.area), whole);
    b->out[SE_MENDED][i] = shielding(&e, with_wall(&e, sum_of_parts(&e, worst)));
  }
  note_limits(&e, parts, whole);
}

static void enclosure(const Block *b) {
  const bool has_wall = b->job->part_count > 0 && b->job->parts[0].kind == SHEET;
  Way *ways = has_wall ? calloc(b->job->part_count, sizeof *ways) : NULL;
  if (!ways) {
    block_fail(b);
    return;
  }
  for (size_t i = 0; i < b->count; i++) solve_point(b, i, ways);
  free(ways);
}

const Model enclosure_model = {
    .name = "enclosure",
    .summary = "a closed shield with its leaks and contents",
    .source = "Kaden's closed wall below resonance, and above it the power balance of D. A. Hill et al., IEEE Trans. "
              "EMC 36(3), 1994",
    .validity = "the magnetic field up to half the first resonance; from that resonance, the energy density as a mean "
                "over the volume and over neighbouring frequencies",
    .inputs =
        INPUTS(FREQUENCY_INPUT, {"volume", "m^3", "volume inside", POSITIVE},
               {"surface", "m^2", "area of all the walls", POSITIVE},
               {"resonance", "Hz", "frequency of the first mode", POSITIVE},
               {"face", "m^2", "area of the largest face", POSITIVE},
               {"depth", "m", "distance across the thinnest way", POSITIVE},
               {"source", "", "a diffuse field, or a plane wave that falls square on the largest face",
                CHOICES("diffuse", "plane")},
               {"magnetic_se", "dB", "another model's shielding below resonance", ANY_FINITE, DEFAULT(-INFINITY)}),
    .outputs =
        OUTPUTS(SE_OUTPUT, {"se_low", "dB", "shielding at a resonance", "SE_{low}"},
                {"se_high", "dB", "shielding between two resonances", "SE_{high}"},
                {"q", "", "quality factor; 0 up to half the first resonance", "Q"},
                {"se_mended", "dB", "shielding if the leak that lets in most is replaced by the wall", "SE_{mended}"},
                {"shares", "", "share of what gets in, for the wall and then each leak", .per_part = true}),
    .limits = LIMITS(
        {"a plane wave lights the largest face, and the openings and panels are larger than that face", true},
        {"the cavity is too small for the power balance: it has under 60 modes, so single resonances decide. Expect "
         "anything from se_low to se_high"},
        {"the cavity is too flat for the power balance: it is thinner than half a wavelength, and has fewer modes than "
         "the balance counts, so the result is rough"},
        {"over half of what strikes the surface is absorbed, so the field inside is not diffuse, and is stronger near "
         "the leaks than this mean"},
        {"the wall is magnetic, and also leads the flux round the inside. That is left out; on a sphere it adds up to "
         "{} dB"},
        {"next to nothing gets in, and a wall counts for at most 1000 dB; a real enclosure is set by its leaks"}),
    .part_kinds = ENCLOSURE_PARTS,
    .cost = 20,
    .kernel = enclosure,
};
