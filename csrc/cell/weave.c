// Peirce's geometry of a weave, in the smallest cell that repeats. That of a twill or a satin is oblique, and holds one
// warp and one weft thread.
#include "cell/geometry.h"

// `picks` threads along x and `ends` along y.
typedef struct {
  size_t picks, ends;
} Shift;

// The shifts that leave the cloth as it is: `warp_period` picks along x, `weft_period` ends along y, and `step`.
typedef struct {
  size_t warp_period, weft_period;
  Shift step, repeat;
} Symmetry;

Crossover crossover(double spacing, double reach, double share) {
  const double rise = 2 * (1 - share) * reach, apart = hypot(spacing, rise); // of the two crossing threads' centres
  if (apart < 2 * reach) return (Crossover){NAN, NAN, NAN};
  const double straight = sqrt((apart - 2 * reach) * (apart + 2 * reach));
  const double angle = atan2(2 * reach, straight) - atan2(rise, spacing);
  return (Crossover){angle, straight, straight + 2 * reach * angle};
}

static bool warp_on_top(const Weave *w, size_t pick, size_t end) {
  return w->draft[pick % w->picks * w->ends + end % w->ends] == '1';
}

static size_t pattern_length(const Threads *t) {
  return t->conductive > 0 && t->plain > 0 ? t->conductive + t->plain : 1;
}
static bool conducts(const Threads *t, size_t thread) { return thread % pattern_length(t) < t->conductive; }

static size_t common_multiple(size_t a, size_t b) {
  size_t multiple = a;
  while (multiple % b != 0) multiple += a;
  return multiple;
}

static bool repeats_after(const Weave *w, Shift shift) {
  if (shift.picks % pattern_length(&w->weft) != 0 || shift.ends % pattern_length(&w->warp) != 0) return false;
  for (size_t pick = 0; pick < w->picks; pick++)
    for (size_t end = 0; end < w->ends; end++)
      if (warp_on_top(w, pick, end) != warp_on_top(w, pick + shift.picks, end + shift.ends)) return false;
  return true;
}

static Symmetry symmetry_of(Host *host, const Weave *w) {
  Symmetry s = {.warp_period = 1, .weft_period = 1, .step = {0, 1}};
  s.repeat =
      (Shift){common_multiple(pattern_length(&w->weft), w->picks), common_multiple(pattern_length(&w->warp), w->ends)};
  if (s.repeat.picks > MAX_REPEAT_THREADS || s.repeat.ends > MAX_REPEAT_THREADS)
    refuse(host,
           "the cell is too large: the weave and the patterns repeat after %zu warp and %zu weft threads, "
           "and the most is %d; use shorter patterns, or the model 'cloth'",
           s.repeat.ends, s.repeat.picks, MAX_REPEAT_THREADS);
  while (!repeats_after(w, (Shift){s.warp_period, 0})) s.warp_period++;
  while (!repeats_after(w, (Shift){0, s.weft_period})) s.weft_period++;
  while (!repeats_after(w, s.step)) {
    if (++s.step.picks == s.warp_period) s.step = (Shift){0, s.step.ends + 1};
  }
  return s;
}

typedef struct {
  const char *name, *crossing_name;
  const Threads *threads;
  size_t yarn, count, crossings; // threads in the cell, and crossings in each one's period
  double spacing, reach, share;
  Vec along, across;
} Family;

static double side_of(const Weave *w, const Family *f, size_t thread, size_t crossing) {
  if (f->yarn == 0) return warp_on_top(w, crossing, thread) ? 1 : -1;
  return warp_on_top(w, thread, crossing) ? -1 : 1;
}

// The joint at `angle` past the top of the arc around the crossing thread, where `top` is the joint.
static Joint on_arc(const Family *f, Joint top, double side, double angle) {
  const Vec up = {0, 0, side};
  return (Joint){.s = top.s + f->reach * angle,
                 .point = vec_step(top.point, f->reach, vec_mix(sin(angle), f->along, cos(angle) - 1, up)),
                 .slope = vec_mix(cos(angle), f->along, -sin(angle), up)};
}

static Crossover checked_crossover(Host *host, const Family *f) {
  const Crossover over = crossover(f->spacing, f->reach, f->share);
  if (isnan(over.length))
    refuse(host,
           "the weave is jammed: the %s cannot pass between %s threads %.4g mm apart, and needs %.4g mm; "
           "use a wider pitch or thinner yarns, or give the %s less of the crimp",
           f->name, f->crossing_name, 1e3 * f->spacing, 2e3 * f->reach * sqrt(f->share * (2 - f->share)), f->name);
  return over;
}

// Also gives the s of each crossing.
static Path thread_path(Host *host, const Weave *w, const Family *f, size_t thread, double *crossing_s) {
  const size_t most_parts = (size_t)(PI / 2 / PIECE_TURN) + 1;
  Path path = {.radius = f->threads->radius, .yarn = f->yarn};
  Joint *next = path.joints = KEEP(host, Joint, f->crossings * (2 * most_parts + 1) + 1);
  Joint top = {.point = vec_scale((double)thread * f->threads->pitch, f->across), .slope = f->along};
  top.point.z = side_of(w, f, thread, 0) * f->share * f->reach;
  for (size_t k = 0; k < f->crossings; k++) {
    const double side = side_of(w, f, thread, k);
    const bool arrives_bent = side != side_of(w, f, thread, k + f->crossings - 1);
    const bool leaves_bent = side != side_of(w, f, thread, k + 1);
    crossing_s[k] = top.s;
    top.corner = arrives_bent != leaves_bent;
    *next++ = top;
    Joint following = {.s = top.s + f->spacing, .point = vec_step(top.point, f->spacing, f->along), .slope = f->along};
    const Crossover over = leaves_bent ? checked_crossover(host, f) : (Crossover){0};
    if (over.angle > 1e-7) {
      following.s = top.s + over.length;
      following.point.z = -top.point.z;
      const size_t parts = (size_t)ceil(over.angle / PIECE_TURN);
      for (size_t part = 1; part <= parts; part++)
        *next++ = on_arc(f, top, side, over.angle * (double)part / (double)parts);
      if (over.straight < 1e-6 * f->reach) next--; // the arcs meet
      next[-1].corner = over.straight >= 1e-6 * f->reach;
      for (size_t part = parts; part > 0; part--) {
        *next = on_arc(f, following, -side, -over.angle * (double)part / (double)parts);
        next++->corner = part == parts;
      }
    }
    top = following;
  }
  *next = top;
  path.pieces = (size_t)(next - path.joints);
  path_close(&path);
  return path;
}

// Where each thread of a family went.
typedef struct {
  size_t path;
  double crossing_s[MAX_REPEAT_THREADS];
} Laid;

static Laid *lay_threads(Host *host, const Weave *w, const Family *f, Geometry *g) {
  if (f->threads->pitch <= 2 * f->threads->radius)
    refuse(host, "the weave is jammed: %s threads %.4g mm thick lie %.4g mm apart; use a wider pitch or thinner yarns",
           f->name, 2e3 * f->threads->radius, 1e3 * f->threads->pitch);
  Laid *laid = SCRATCH(host, Laid, f->count);
  for (size_t thread = 0; thread < f->count; thread++) {
    const Path path = thread_path(host, w, f, thread, laid[thread].crossing_s);
    laid[thread].path = g->path_count;
    if (conducts(f->threads, thread))
      g->paths[g->path_count++] = path;
    else
      g->plain[g->plain_count++] = path;
  }
  return laid;
}

Geometry weave_geometry(Host *host, const Weave *w) {
  const Symmetry s = symmetry_of(host, w);
  const double reach = w->warp.radius + w->weft.radius, dx = w->weft.pitch, dy = w->warp.pitch;
  const Vec x = {1, 0, 0}, y = {0, 1, 0};
  const size_t picks = s.warp_period * s.step.ends / s.weft_period;
  const Family warp = {"warp", "weft", &w->warp, 0, s.step.ends, s.warp_period, dx, reach, w->warp_share, x, y};
  const Family weft = {"weft", "warp", &w->weft, 1, picks, s.weft_period, dy, reach, 1 - w->warp_share, y, x};
  Geometry g = {
      .lattice = lattice_of(vec_scale((double)s.warp_period * dx, x),
                            vec_mix((double)s.step.picks * dx, x, (double)s.step.ends * dy, y)),
      .repeat = {(double)s.repeat.picks * dx, (double)s.repeat.ends * dy},
      .radii = {w->warp.radius, w->weft.radius},
      .paths = KEEP(host, Path, warp.count + weft.count),
      .plain = KEEP(host, Path, warp.count + weft.count),
      .contacts = KEEP(host, Contact, MAX_CONTACTS),
  };
  const Laid *warps = lay_threads(host, w, &warp, &g), *wefts = lay_threads(host, w, &weft, &g);
  for (size_t end = 0; end < warp.count; end++) {
    for (size_t pick = 0; pick < s.warp_period; pick++) {
      if (!conducts(&w->warp, end) || !conducts(&w->weft, pick)) continue;
      if (g.contact_count == MAX_CONTACTS)
        refuse(host, "the cell is too large: it has over %d contacts; use a smaller repeat, or the model 'cloth'",
               MAX_CONTACTS);
      Shift same = {pick, end}; // this crossing, on a weft thread of the cell
      while (same.picks >= weft.count)
        same = (Shift){(same.picks + s.step.picks) % s.warp_period, same.ends + s.step.ends};
      g.contacts[g.contact_count++] =
          (Contact){.path = {warps[end].path, wefts[same.picks].path},
                    .s = {warps[end].crossing_s[pick], wefts[same.picks].crossing_s[same.ends % s.weft_period]},
                    .link = {0, 0, -side_of(w, &warp, end, pick) * reach}};
    }
  }
  geometry_measure(host, &g);
  return g;
}
