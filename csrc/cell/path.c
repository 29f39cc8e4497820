#include "cell/path.h"

#include <gsl/gsl_interp.h>

enum { MOST_PARTS = 64 }; // into which one span of a spline is cut

// Hermite's cubic between two joints.
static Joint between(const Joint *from, const Joint *to, double s) {
  const double span = to->s - from->s, t = (s - from->s) / span;
  const Vec chord = vec_scale(1 / span, vec_sub(to->point, from->point));
  const Vec start = vec_sub(from->slope, chord), end = vec_sub(to->slope, chord);
  const Vec bow = vec_mix(t * (1 - t) * (1 - t), start, -t * t * (1 - t), end);
  return (Joint){.s = s,
                 .point = vec_step(from->point, span, vec_step(bow, t, chord)),
                 .slope = vec_add(chord, vec_mix((1 - t) * (1 - 3 * t), start, t * (3 * t - 2), end))};
}

// The joint's `across`, after the least rotation that takes its direction to `along`.
static Vec carried(const Joint *joint, Vec along) {
  const double share = vec_dot(joint->across, along) / (1 + vec_dot(joint->along, along));
  return vec_step(joint->across, -share, vec_add(joint->along, along));
}

void path_close(Path *path) {
  Joint *start = path->joints, *end = start + path->pieces;
  start->along = vec_unit(start->slope);
  const Vec up = fabs(start->along.z) < 0.9 ? (Vec){0, 0, 1} : (Vec){1, 0, 0};
  start->across = vec_unit(vec_step(up, -vec_dot(up, start->along), start->along));
  for (Joint *joint = start + 1; joint <= end; joint++) {
    joint->along = vec_unit(joint->slope);
    joint->across = carried(joint - 1, joint->along);
  }
  const double turn =
      atan2(vec_dot(vec_cross(end->across, start->across), start->along), vec_dot(end->across, start->across));
  path->length = end->s;
  for (Joint *joint = start; joint <= end; joint++) joint->twist = fabs(turn) < 1e-12 ? 0 : turn * joint->s / end->s;
  path->period = vec_sub(end->point, start->point);
}

void path_level(Path *path) {
  Joint *middle = path->joints;
  while (middle->s < 0.5 * path->length * (1 - 1e-9)) middle++;
  middle->corner = true;
  const double turn = remainder(atan2(vec_cross(middle->along, middle->across).z, middle->across.z), PI);
  for (Joint *joint = path->joints; joint <= path->joints + path->pieces; joint++)
    joint->twist = turn * lesser(joint->s, path->length - joint->s) / middle->s;
}

static const Joint *piece_at(const Path *path, double s) {
  size_t low = 0, high = path->pieces;
  while (high - low > 1) {
    const size_t middle = (low + high) / 2;
    if (path->joints[middle].s <= s)
      low = middle;
    else
      high = middle;
  }
  return &path->joints[low];
}

static Ring ring_in(const Joint *piece, double s) {
  const Joint here = between(piece, piece + 1, s);
  const Vec along = vec_unit(here.slope);
  Vec first = carried(piece, along);
  const double twist = piece->twist + (piece[1].twist - piece->twist) * (s - piece->s) / (piece[1].s - piece->s);
  if (twist != 0) first = vec_mix(cos(twist), first, sin(twist), vec_cross(along, first));
  return (Ring){here.point, along, first, vec_cross(along, first)};
}

Ring path_ring(const Path *path, double s) { return ring_in(piece_at(path, s), s); }

double path_twist(const Path *path, double s) {
  const Joint *piece = piece_at(path, s);
  return (piece[1].twist - piece->twist) / (piece[1].s - piece->s);
}

Motion path_motion(const Path *path, double s) {
  const Joint *piece = piece_at(path, s);
  const double step = 1e-4 * (piece[1].s - piece->s);
  const Ring ring = ring_in(piece, s);
  const Ring ahead = ring_in(piece, s + step), behind = ring_in(piece, s - step);
  const Vec bend = vec_scale(0.5 / step, vec_sub(ahead.along, behind.along));
  return (Motion){.speed = vec_length(between(piece, piece + 1, s).slope),
                  .bend = {vec_dot(bend, ring.first), vec_dot(bend, ring.second)},
                  .twist = 0.5 / step * vec_dot(vec_sub(ahead.first, behind.first), ring.second)};
}

// The spline's slopes along one axis. What is left of the path without its steady advance is periodic.
static void spline_slopes(Host *host, size_t count, const Joint *joints, Vec axis, Vec *slopes) {
  double *s = SCRATCH(host, double, count), *wave = SCRATCH(host, double, count);
  const Joint *end = &joints[count - 1];
  const double advance = vec_dot(vec_sub(end->point, joints->point), axis) / end->s;
  for (size_t k = 0; k < count; k++) {
    s[k] = joints[k].s;
    wave[k] = k + 1 < count ? vec_dot(joints[k].point, axis) - advance * s[k] : wave[0];
  }
  gsl_interp *spline = gsl_interp_alloc(count > 2 ? gsl_interp_cspline_periodic : gsl_interp_linear, count);
  const bool fitted = spline && gsl_interp_init(spline, s, wave, count) == 0;
  for (size_t k = 0; fitted && k < count; k++)
    slopes[k] = vec_step(slopes[k], advance + gsl_interp_eval_deriv(spline, s, wave, s[k], NULL), axis);
  gsl_interp_free(spline);
  if (!fitted) refuse(host, "no smooth curve was found through a path's points: space them more evenly");
}

static size_t parts_of(const Joint *from) {
  const Vec chord = vec_unit(vec_sub(from[1].point, from->point));
  const double turn = 2 * (vec_length(vec_sub(from->slope, chord)) + vec_length(vec_sub(from[1].slope, chord)));
  return 1 + (size_t)lesser(turn / PIECE_TURN, MOST_PARTS);
}

Path path_through(Host *host, size_t count, const Vec *points) {
  Joint *given = SCRATCH(host, Joint, count);
  for (size_t k = 0; k < count; k++) {
    given[k].point = points[k];
    if (k > 0) given[k].s = given[k - 1].s + vec_length(vec_sub(points[k], points[k - 1]));
  }
  Vec *slopes = SCRATCH(host, Vec, count);
  spline_slopes(host, count, given, (Vec){1, 0, 0}, slopes);
  spline_slopes(host, count, given, (Vec){0, 1, 0}, slopes);
  spline_slopes(host, count, given, (Vec){0, 0, 1}, slopes);
  for (size_t k = 0; k < count; k++) given[k].slope = slopes[k];

  Path path = {0};
  for (size_t k = 0; k + 1 < count; k++) path.pieces += parts_of(&given[k]);
  Joint *next = path.joints = KEEP(host, Joint, path.pieces + 1);
  for (const Joint *from = given; from + 1 < given + count; from++) {
    const size_t parts = parts_of(from);
    for (size_t part = 0; part < parts; part++)
      *next++ = between(from, from + 1, from->s + (from[1].s - from->s) * (double)part / (double)parts);
  }
  *next = given[count - 1];
  path_close(&path);
  return path;
}
