// A directional stack in the coaxial holder of ASTM D4935, by Galerkin's method for the currents of its threads:
//   impedance·J + Σ over modes and threads of mode·Z(plane, plane′)·(mode·J′) = the TEM field without any threads.
// Fields and currents are scaled by what the TEM mode has lost on its way to their plane, so that none underflows.
#include "coaxial/plies.h"

#include <gsl/gsl_linalg.h>
#include <stdlib.h>
#include <string.h>

enum { SE, TRANSMITTANCE, REFLECTANCE, ABSORPTANCE, S11, S21, S22, REFLECTION_LOSS };
enum { TOO_MANY, HIGHER_MODES, UNRESOLVED, RESONANT };
enum { KEPT_TURNS = 8 };

#define ALIGNED 1e-9     // rad: two directions that differ by less are one
#define RESOLUTION 1e-12 // of the field without threads: the least that stands clear of rounding
#define DOUBTFUL 1.0     // dB, between the rough solve and the fine one

typedef struct {
  const Chords *chords;
  Plies plies;
  size_t shapes, shape[SHAPES]; // how many each set of threads takes, and which
  Couplings *turned;            // room for KEPT_TURNS, which are taken in rotation
  double turns[KEPT_TURNS];
  size_t turn_count;
  cplx *matrix; // with room for `capacity` unknowns
  size_t capacity;
  cplx current[MOST_THREADS * SHAPES];
  size_t pivots[MOST_THREADS * SHAPES];
} Holder;

// The field of each mode in one plane from a unit current in another.
typedef struct {
  cplx of[2][CUT_OFFS];
} Mutual;

// Planes are counted from the far face, so `to` is behind `from` if it is the lesser.
static Mutual mutual(const Plies *plies, size_t to, size_t from) {
  const size_t front = to > from ? to : from, back = to > from ? from : to;
  Mutual z;
  memcpy(z.of, plies->planes[front].impedance, sizeof z.of);
  for (const Plane *plane = plies->planes + front; plane > plies->planes + back; plane--) {
    const double scale = to > from ? exp(-2 * plane->loss) : 1;
    for (int kind = 0; kind < 2; kind++)
      for (size_t i = 0; i < CUT_OFFS; i++)
        z.of[kind][i] = cx_scale(scale, cx_mul(z.of[kind][i], plane->onward[kind][i]));
  }
  return z;
}

static const Couplings *couplings_at(Holder *holder, double turn) {
  if (fabs(sin(turn)) < ALIGNED) return &holder->chords->parallel;
  for (size_t k = 0; k < KEPT_TURNS && k < holder->turn_count; k++)
    if (fabs(sin(turn - holder->turns[k])) < ALIGNED) return &holder->turned[k];
  if (!holder->turned) holder->turned = malloc(KEPT_TURNS * sizeof *holder->turned);
  if (!holder->turned) return NULL;
  const size_t slot = holder->turn_count++ % KEPT_TURNS;
  holder->turns[slot] = turn;
  chords_couple(turn, &holder->turned[slot]);
  return &holder->turned[slot];
}

VECTORISED static void fill_block(const Couplings *couplings, const Mutual *z, const Holder *holder, cplx *block,
                                  size_t stride) {
  for (size_t f = 0; f < holder->shapes; f++) {
    double re[SHAPES] = {0}, im[SHAPES] = {0};
    for (size_t i = 0; i < CUT_OFFS; i++) {
      const double *te = couplings->te[i][holder->shape[f]], *tm = couplings->tm[i][holder->shape[f]];
      EACH (g, SHAPES) {
        re[g] += z->of[0][i].re * te[g] + z->of[1][i].re * tm[g];
        im[g] += z->of[0][i].im * te[g] + z->of[1][i].im * tm[g];
      }
    }
    for (size_t g = 0; g < holder->shapes; g++) block[f * stride + g] = cx(re[holder->shape[g]], im[holder->shape[g]]);
  }
}

// The field along one set of threads from a unit current in another, or in itself.
static Mutual between(const Holder *holder, const Threads *to, const Threads *from) {
  const Plane *here = &holder->plies.planes[to->plane], *there = &holder->plies.planes[from->plane];
  Mutual z = mutual(&holder->plies, to->plane, from->plane);
  for (size_t i = 0; i < CUT_OFFS; i++) {
    cplx *te = &z.of[0][i], *tm = &z.of[1][i];
    *tm = cx_mul(*tm, cx_mul(here->reach[i], there->reach[i]));
    if (here == there) *tm = cx_add(*tm, here->bonded[i]);
    if (to != from) continue;
    const double cut_off = holder->chords->cut_off[i];
    *te = cx_add(*te, to->impedance);
    *tm = cx_add(*tm, cx_add(to->impedance, cx_scale(cut_off * cut_off, to->charge)));
  }
  return z;
}

// Whether any threads are turned from the first by other than a multiple of an angle.
static bool any_off(const Plies *plies, double angle) {
  for (size_t k = 1; k < plies->thread_count; k++)
    if (fabs(remainder(plies->threads[k].direction - plies->threads[0].direction, angle)) > ALIGNED) return true;
  return false;
}

// Returns false if memory ran out.
static bool fill_matrix(Holder *holder, bool is_rough) {
  const Plies *plies = &holder->plies;
  const size_t offered = any_off(plies, PI / 2) ? SHAPES : MIRRORED;
  holder->shapes = 0;
  for (size_t f = 0; f < offered; f++)
    if (!is_rough || !holder->chords->is_fine[f]) holder->shape[holder->shapes++] = f;
  const size_t shapes = holder->shapes, unknowns = shapes * plies->thread_count;
  if (unknowns > holder->capacity) {
    free(holder->matrix);
    holder->matrix = malloc(unknowns * unknowns * sizeof *holder->matrix);
    holder->capacity = holder->matrix ? unknowns : 0;
    if (!holder->matrix) return false;
  }
  for (size_t row = 0; row < plies->thread_count; row++) {
    for (size_t column = 0; column < plies->thread_count; column++) {
      const Threads *to = &plies->threads[row], *from = &plies->threads[column];
      const Couplings *couplings = couplings_at(holder, from->direction - to->direction);
      if (!couplings) return false;
      const Mutual z = between(holder, to, from);
      fill_block(couplings, &z, holder, holder->matrix + shapes * (row * unknowns + column), unknowns);
    }
  }
  return true;
}

static cplx tem_mutual(const Plies *plies, size_t to, size_t from) { return mutual(plies, to, from).of[0][0]; }

// A unit wave that meets a face drives it with a current of 2.
static cplx field_without_threads(const Plies *plies, size_t plane, size_t lit) {
  return cx_scale(2, tem_mutual(plies, plane, lit));
}

// The TEM field at a face, once the currents are solved for.
static cplx field_at(const Holder *holder, size_t face, size_t lit) {
  const Plies *plies = &holder->plies;
  cplx field = field_without_threads(plies, face, lit);
  for (size_t k = 0; k < plies->thread_count; k++) {
    cplx current = cx(0, 0);
    for (size_t f = 0; f < holder->shapes; f++)
      current =
          cx_add(current, cx_scale(holder->chords->tem[holder->shape[f]], holder->current[k * holder->shapes + f]));
    field = cx_sub(field, cx_mul(tem_mutual(plies, face, plies->threads[k].plane), current));
  }
  return field;
}

// Factors the matrix if `is_first`, and solves for the currents under a wave that meets the plane `lit`.
static bool find_currents(Holder *holder, size_t lit, bool is_first) {
  const Plies *plies = &holder->plies;
  const size_t unknowns = holder->shapes * plies->thread_count;
  if (unknowns == 0) return true;
  gsl_matrix_complex_view matrix = gsl_matrix_complex_view_array(&holder->matrix->re, unknowns, unknowns);
  gsl_vector_complex_view current = gsl_vector_complex_view_array(&holder->current->re, unknowns);
  gsl_permutation pivots = {unknowns, holder->pivots};
  int sign = 0;
  if (is_first && gsl_linalg_complex_LU_decomp(&matrix.matrix, &pivots, &sign)) return false;
  for (size_t k = 0; k < plies->thread_count; k++) {
    const cplx field = field_without_threads(plies, plies->threads[k].plane, lit);
    for (size_t f = 0; f < holder->shapes; f++)
      holder->current[k * holder->shapes + f] = cx_scale(holder->chords->tem[holder->shape[f]], field);
  }
  return !gsl_linalg_complex_LU_svx(&matrix.matrix, &pivots, &current.vector);
}

static bool solve_point(const Block *b, size_t i, Holder *holder) {
  const Span point = {b->span.shape, b->span.first + i, 1, false};
  const Plies *plies = &holder->plies;
  const double k0 = wavenumber(input(b, 0)[i]);
  if (!plies_split(b->job, point, k0, holder->chords->cut_off, &holder->plies)) {
    b->outside[TOO_MANY][i] = 1;
    for (int k = SE; k <= REFLECTION_LOSS; k++) put_output(b, k, i, cx(0, 0));
    return true;
  }
  const size_t front = plies->plane_count - 1;
  if (!fill_matrix(holder, false) || !find_currents(holder, front, true)) return false;
  double loss = 0, opaque = 0;
  for (size_t k = 1; k <= front; k++) loss += plies->planes[k].loss;
  if (laminate_find_opaque(b->job, point, &opaque) && opaque > 0) loss = INFINITY;
  const cplx passed = field_at(holder, 0, front), s11 = cx_shift(-1, field_at(holder, front, front));
  const double least = RESOLUTION * sqrt(cx_norm(field_without_threads(plies, 0, front)));
  const cplx resolved = cx_norm(passed) < least * least ? cx(least, 0) : passed, s21 = cx_scale(exp(-loss), resolved);
  b->outside[UNRESOLVED][i] = cx_norm(passed) < least * least && opaque == 0;
  b->outside[HIGHER_MODES][i] = plies->thread_count > 0 && k0 > holder->chords->cut_off[1];
  b->out[SE][i] = DB_PER_NEPER * loss - power_db(cx_norm(resolved));
  b->out[TRANSMITTANCE][i] = cx_norm(s21);
  b->out[REFLECTANCE][i] = lesser(cx_norm(s11), 1);
  b->out[ABSORPTANCE][i] = greater(1 - cx_norm(s11) - cx_norm(s21), 0);
  b->out[REFLECTION_LOSS][i] = power_db(b->out[REFLECTANCE][i]);
  put_output(b, S11, i, s11);
  put_output(b, S21, i, s21);
  if (wants(b, S22)) {
    if (!find_currents(holder, 0, false)) return false;
    put_output(b, S22, i, cx_shift(-1, field_at(holder, 0, 0)));
  }
  // Threads that cross without touching guide slow waves between them, which the shapes may not resolve.
  if (!any_off(plies, PI) || opaque > 0) return true;
  if (!fill_matrix(holder, true) || !find_currents(holder, front, true)) return false;
  const double change = fabs(power_db(cx_norm(field_at(holder, 0, front)) / cx_norm(resolved)));
  b->outside[RESONANT][i] = change > DOUBTFUL ? change : 0;
  return true;
}

static void coaxial(const Block *b) {
  Holder *holder = calloc(1, sizeof *holder);
  if (holder) holder->chords = chords_of_holder();
  bool solved = holder && holder->chords;
  for (size_t i = 0; solved && i < b->count; i++) solved = !b->job->is_stopped(b->job) && solve_point(b, i, holder);
  if (!solved) block_fail(b);
  if (!holder) return;
  free(holder->turned);
  free(holder->matrix);
  free(holder);
}

const Model coaxial_model = {
    .name = "coaxial",
    .inputs = INPUTS(FREQUENCY_INPUT),
    .outputs =
        OUTPUTS(UNBOUNDED_SE_OUTPUT, TRANSMITTANCE_OUTPUT, REFLECTANCE_OUTPUT, ABSORPTANCE_OUTPUT,
                {"s11", "", "reflection at the lit face", .is_complex = true},
                {"s21", "", "transmission from face to face", .is_complex = true},
                {"s22", "", "reflection at the far face, lit from there", .is_complex = true}, REFLECTION_LOSS_OUTPUT),
    .limits =
        LIMITS({"the holder takes at most 32 directional plies, and one with insulated crossings counts twice", true},
               {"a directional ply feeds modes that travel in the holder from 3.5 GHz; se leaves out their "
                "power, and absorptance holds it"},
               {"too little passes to resolve, so se is only a lower bound"},
               {"threads that cross without touching resonate in the holder, so se may be off by {} dB or more"}),
    .part_kinds = LAMINATE_PARTS,
    .cost = 1000,
    .kernel = coaxial,
};
