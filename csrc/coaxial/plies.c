// Each mode is followed from the far face to find the admittance behind every plane, and then from the lit face.
#include "coaxial/plies.h"

#define ALIKE 1e-9 // of the admittance in all directions: threads that add less are left out
#define SKEW 1e-3  // the same for threads on the diagonal, which act in second order

// A network as an even T-network over Z0, and its threads.
typedef struct {
  cplx shunt, front, back;
  cplx bonded; // as the `charge` of threads, in series with the shunt and all threads together
  Threads threads[2];
  size_t count;
} Ply;

// The modes at one place, looking back the way that the walk came. The field at the last plane is the field here times
// step·e^−depth.
typedef struct {
  cblock admittance[2], step[2], depth[2];
} Modes;

static cplx value_of(const Wave *wave, const Part *part, int index) {
  cblock buffer;
  return at(fetch_complex(&part->in[index], (Span){wave->span.shape, wave->span.first, 1, false}, &buffer), 0);
}

static double size(cplx a) { return hypot(a.re, a.im); }

// A symmetric tensor, as mean·1 + [split, skew; skew, −split].
typedef struct {
  cplx mean, split, skew;
} Tensor;

static Tensor turned(Tensor t, double angle) {
  const cplx c = cx(cos(2 * angle), 0), s = cx(sin(2 * angle), 0);
  return (Tensor){t.mean, cx_dot(c, t.split, cx_neg(s), t.skew), cx_dot(s, t.split, c, t.skew)};
}

static cplx entry_of(const Wave *wave, const Part *part, int matrix, int entry) {
  return value_of(wave, part, matrix + (part->kind == SQUARE && entry == YY ? XX : entry));
}

static Tensor admittance_of(const Wave *wave, const Part *part) {
  cplx y[ENTRIES];
  for (int k = XX; k <= YY; k++) y[k] = cx_scale(0.5 * Z0, entry_of(wave, part, NETWORK_ADMITTANCE, k));
  const Tensor own = {cx_add(y[XX], y[YY]), cx_sub(y[XX], y[YY]), cx_add(y[XY], y[YX])};
  return turned(own, value_of(wave, part, NETWORK_ROTATION).re);
}

static void add_threads(Ply *ply, cplx admittance, double direction, cplx charge) {
  if (size(admittance) > ALIKE * (1 + size(ply->shunt)))
    ply->threads[ply->count++] = (Threads){0, direction, cx_inverse(admittance), charge};
}

// The even part is that of the direction which conducts least. A complex tensor may have no real axes, and what is
// then left over is threads on the diagonal.
static void split_tensor(Tensor y, cplx charge, Ply *ply) {
  double direction = 0.25 * atan2(2 * cx_mul(y.split, cx_conj(y.skew)).re, cx_norm(y.split) - cx_norm(y.skew));
  if (cx_mul(turned(y, -direction).split, cx_conj(y.mean)).re < 0) direction += PI / 2;
  const Tensor own = turned(y, -direction);
  const cplx rest = cx_sub(own.mean, own.split);
  const bool is_skew = size(own.skew) > SKEW * (1 + size(rest)) + ALIKE * size(own.mean);
  // What rounding leaves across a cloth that conducts one way is no conduction.
  ply->shunt = size(rest) < 16 * DBL_EPSILON * size(own.mean) ? cx(0, 0) : rest;
  if (is_skew) ply->shunt = cx_sub(ply->shunt, own.skew);
  add_threads(ply, cx_scale(2, own.split), direction, charge);
  if (is_skew) add_threads(ply, cx_scale(2, own.skew), direction + PI / 4, cx(0, 0));
}

// The arms of the two directions differ by less than a yarn's worth of air. Each counts by what its direction conducts.
static cplx mean_arm(const Wave *wave, const Part *part, int arm) {
  const double x = size(entry_of(wave, part, NETWORK_ADMITTANCE, XX));
  const double y = size(entry_of(wave, part, NETWORK_ADMITTANCE, YY)), share = x + y > 0 ? x / (x + y) : 0.5;
  return cx_add(cx_scale(share / Z0, entry_of(wave, part, arm, XX)),
                cx_scale((1 - share) / Z0, entry_of(wave, part, arm, YY)));
}

static Ply cloth_ply(const Wave *wave, const Part *part) {
  Ply ply = {.front = mean_arm(wave, part, NETWORK_FRONT)};
  ply.back = part->kind == SQUARE ? ply.front : mean_arm(wave, part, NETWORK_BACK);
  cblock eps;
  put(&eps, 0, cx(1, 0));
  const double warp = value_of(wave, part, NETWORK_WARP).re, weft = value_of(wave, part, NETWORK_WEFT).re;
  if (!is_absent(&part->in[NETWORK_PITCH])) neighbours_permittivity(wave, part, &eps);
  const cplx per_henry = cx_inverse(cx_scale(MU0 * wave->k0[0], cx_times_j(get(&eps, 0))));
  ply.bonded = cx_scale(value_of(wave, part, NETWORK_BONDED).re, per_henry);
  if (warp > 0 && weft > 0) { // insulated crossings: each direction keeps its own charge
    const double rotation = value_of(wave, part, NETWORK_ROTATION).re;
    add_threads(&ply, cx_scale(Z0, entry_of(wave, part, NETWORK_ADMITTANCE, XX)), rotation, cx_scale(warp, per_henry));
    add_threads(&ply, cx_scale(Z0, entry_of(wave, part, NETWORK_ADMITTANCE, YY)), rotation + PI / 2,
                cx_scale(weft, per_henry));
  } else {
    split_tensor(admittance_of(wave, part), cx_scale(warp + weft, per_henry), &ply);
  }
  return ply;
}

static bool is_bare_sheet(const Part *part) { return part->kind != LAYER && is_sheet(part); }

// Sheets that lie on each other are one sheet. They are summed in the stack's order, so that both walks agree.
static Ply sheets_ply(const Wave *wave, const Part *first, size_t count) {
  Tensor total = {{0, 0}, {0, 0}, {0, 0}};
  for (const Part *part = first; part < first + count; part++) {
    const Tensor y = admittance_of(wave, part);
    total = (Tensor){cx_add(total.mean, y.mean), cx_add(total.split, y.split), cx_add(total.skew, y.skew)};
  }
  Ply ply = {.count = 0};
  split_tensor(total, cx(0, 0), &ply);
  return ply;
}

INLINE void cross(Modes *modes, int kind, size_t i, cplx even, Chain chain) {
  const cplx behind = get(&modes->admittance[kind], i), onward = cx_inverse(cx_add(even, cx_mul(chain.series, behind)));
  const cplx step = cx_mul(get(&modes->step[kind], i), onward);
  const Rescale scale = rescale(size_of(step, step));
  put(&modes->admittance[kind], i, cx_mul(cx_add(chain.shunt, cx_mul(even, behind)), onward));
  put(&modes->step[kind], i, cx_scale(scale.factor, step));
  modes->depth[kind].re[i] -= LN2 * scale.exponent;
}

VECTORISED static void cross_layer(const Layer *layer, Modes *modes) {
  for (int kind = 0; kind < 2; kind++) {
    EACH (i, CUT_OFFS) cross(modes, kind, i, get(&layer->line.even, i), layer_chain(layer, kind == 0, i));
    if (layer->line.is_long)
      EACH (i, CUT_OFFS) put(&modes->depth[kind], i, cx_add(get(&modes->depth[kind], i), get(&layer->line.depth, i)));
  }
}

VECTORISED static void cross_arm(const Surroundings *around, cplx own, Modes *modes) {
  EACH (i, CUT_OFFS) {
    const cplx arm = cx_add(own, cx(0, around->arm[i] / Z0));
    cross(modes, 0, i, cx(1, 0), (Chain){arm, cx(0, 0)});
    cross(modes, 1, i, cx(1, 0), (Chain){cx_add(arm, cx_scale(1 / Z0, get(&around->tm_arm, i))), cx(0, 0)});
  }
}

// The walk from the far face leaves the admittance behind a plane in its `impedance`, and the other completes it.
static void reach_plane(const Wave *wave, Modes *modes, Plane *plane) {
  const bool from_far_face = !wave->reversed;
  if (from_far_face) plane->loss = modes->depth[0].re[0];
  for (int kind = 0; kind < 2; kind++) {
    for (size_t i = 0; i < CUT_OFFS; i++) {
      const cplx behind = get(&modes->admittance[kind], i), depth = get(&modes->depth[kind], i);
      if (from_far_face) {
        const cplx phase = depth.im == 0 ? cx(1, 0) : cx(cos(depth.im), -sin(depth.im));
        plane->onward[kind][i] = cx_scale(exp(plane->loss - depth.re), cx_mul(get(&modes->step[kind], i), phase));
        plane->impedance[kind][i] = behind;
      } else {
        plane->impedance[kind][i] = cx_inverse(cx_add(plane->impedance[kind][i], behind));
      }
      put(&modes->step[kind], i, cx(1, 0));
      put(&modes->depth[kind], i, cx(0, 0));
    }
  }
}

INLINE cplx bonded_impedance(const Wave *wave, const Ply *ply, size_t i) {
  const cplx sine_squared = cx_shift(1, cx_neg(cx_square(get(&wave->cosine, i))));
  return cx_scale(wave->k0[i] * wave->k0[i] * sine_squared.re, ply->bonded);
}

INLINE cplx tm_reach(const Wave *wave, const Ply *ply, size_t i) {
  return cx_inverse(cx_shift(1, cx_mul(ply->shunt, bonded_impedance(wave, ply, i))));
}

static void cross_shunt(const Wave *wave, const Ply *ply, double air, Modes *modes) {
  for (size_t i = 0; i < CUT_OFFS; i++) {
    const cplx shunts[2] = {ply->shunt, cx_mul(ply->shunt, tm_reach(wave, ply, i))};
    for (int kind = 0; kind < 2; kind++)
      put(&modes->admittance[kind], i, cx_add(get(&modes->admittance[kind], i), cx_add(shunts[kind], cx(0, air))));
  }
}

// Planes and threads are listed from the far face, and a plane lies on the lit side of its ply's shunt.
// `air` is the susceptance that is lumped into the ply, and `passed` counts the planes so far.
static bool cross_ply(const Wave *wave, const Ply *ply, double air, Modes *modes, Plies *plies, size_t *passed) {
  if (wave->reversed) {
    if (ply->count > 0) reach_plane(wave, modes, &plies->planes[plies->plane_count - ++*passed]);
    cross_shunt(wave, ply, air, modes);
    return true;
  }
  cross_shunt(wave, ply, air, modes);
  if (ply->count == 0) return true;
  if (plies->thread_count + ply->count > MOST_THREADS) return false;
  for (size_t k = 0; k < ply->count; k++) {
    plies->threads[plies->thread_count] = ply->threads[k];
    plies->threads[plies->thread_count++].plane = *passed;
  }
  Plane *plane = &plies->planes[(*passed)++];
  reach_plane(wave, modes, plane);
  for (size_t i = 0; i < CUT_OFFS; i++) {
    plane->reach[i] = tm_reach(wave, ply, i);
    plane->bonded[i] = cx_mul(plane->reach[i], bonded_impedance(wave, ply, i));
  }
  return true;
}

static bool cross_stack(const Wave *wave, Plies *plies) {
  Modes modes;
  Port ports[2];
  port_terms(wave, TE, &ports[0]);
  port_terms(wave, TM, &ports[1]);
  for (int kind = 0; kind < 2; kind++) {
    for (size_t i = 0; i < CUT_OFFS; i++) {
      put(&modes.admittance[kind], i, get(&ports[kind].admittance, i));
      put(&modes.step[kind], i, cx(1, 0));
      put(&modes.depth[kind], i, cx(0, 0));
    }
  }
  reach_plane(wave, &modes, &plies->planes[wave->reversed ? plies->plane_count - 1 : 0]);
  size_t passed = 1;
  const size_t parts = wave->job->part_count;
  for (size_t k = 0, count = 1; k < parts; k += count) {
    const Part *part = laminate_part(wave, k);
    count = 1;
    if (part->kind == LAYER) {
      Layer layer;
      layer_terms(wave, part->in, &layer);
      cross_layer(&layer, &modes);
    } else if (is_sheet(part)) {
      while (k + count < parts && is_bare_sheet(laminate_part(wave, k + count))) count++;
      const Ply ply = sheets_ply(wave, wave->reversed ? part : part - (count - 1), count);
      if (!cross_ply(wave, &ply, 0, &modes, plies, &passed)) return false;
    } else {
      const Ply ply = cloth_ply(wave, part);
      Surroundings around;
      network_terms(wave, k, &around);
      cross_layer(&around.air, &modes);
      cross_arm(&around, wave->reversed ? ply.front : ply.back, &modes);
      if (!cross_ply(wave, &ply, Z0 * around.shunt[0], &modes, plies, &passed)) return false;
      cross_arm(&around, wave->reversed ? ply.back : ply.front, &modes);
      cross_layer(&around.air, &modes);
    }
  }
  plies->plane_count = passed + 1;
  reach_plane(wave, &modes, &plies->planes[wave->reversed ? 0 : passed]);
  return true;
}

bool plies_split(const Job *job, Span point, double k0, const double cut_off[CUT_OFFS], Plies *plies) {
  double wavenumbers[CUT_OFFS];
  Wave wave = {.job = job, .span = {point.shape, point.first, CUT_OFFS, true}, .k0 = wavenumbers};
  for (size_t i = 0; i < CUT_OFFS; i++) {
    const double sine = cut_off[i] / k0, cosine_squared = (1 - sine) * (1 + sine);
    const double root = sqrt(greater(fabs(cosine_squared), DBL_EPSILON));
    wavenumbers[i] = k0;
    put(&wave.cosine, i, cosine_squared > 0 ? cx(root, 0) : cx(0, -root));
    put(&wave.impedance, i, cx(1, 0));
  }
  plies->thread_count = 0;
  if (!cross_stack(&wave, plies)) return false;
  wave.reversed = true;
  return cross_stack(&wave, plies);
}
