// The search along one input. Each of the opening's best peaks is narrowed by one point a round: by a root step where
// a requirement cuts it off, and else by a step towards its top. Both fall back on sections, which survive a jump.
#include "analysis/search.h"

#include <math.h>

#define GOLDEN 0.3819660112501051 // (3 − √5)/2
#define NUDGE 1e-4                // of the open side of a bracket, to find the slope at its closed side

void bracket_begin(Search *search) {
  const Score *scores = search->scores;
  const size_t last = search->plan.opening - 1;
  for (size_t i = 0; i <= last; i++) {
    const bool rises = i == 0 || is_better(scores[i], scores[i - 1]);
    const bool falls = i == last || !is_better(scores[i + 1], scores[i]);
    if (rises && falls && scores[i].room > -INFINITY) search_admit(search, i, search->plan.climbs);
  }
  if (search->member_count == 0) search_admit(search, 0, 1);
}

// The nearest point on one side (−1 or 1), or the point itself at an end of the line.
static size_t neighbour(const Search *search, size_t point, double side) {
  size_t nearest = point;
  double least = INFINITY;
  for (size_t i = 0; i < search->told; i++) {
    const double distance = side * (search->points[i] - search->points[point]);
    if (distance > 0 && distance < least) {
      least = distance;
      nearest = i;
    }
  }
  return nearest;
}

// Of a point, what `best` is ranked by; the margin if `by_margin`.
static double ranked_value(Score score, Score best, bool by_margin) {
  if (best.room < 0) return score.room;
  return best.margin < 0 || by_margin ? score.margin : score.goal;
}

// Whether `other` would beat `best`, were it not for a requirement that `best` meets.
static bool is_cut_off(Score best, Score other) {
  if (best.room < 0) return false;
  const bool ties = other.goal == best.goal;
  if (other.room < 0) return other.room > -INFINITY && ranked_value(other, best, ties) > ranked_value(best, best, ties);
  return best.margin >= 0 && other.margin < 0 && other.goal > best.goal;
}

// Chandrupatla's rule (Advances in Engineering Software 28, 1997): the root between x[0] and x[1] by inverse quadratic
// interpolation, with x[2] beyond x[0], where that curve is monotonic; and else the middle.
static double root_between(const double *x, const double *f) {
  const double xi = (x[0] - x[1]) / (x[2] - x[1]), phi = (f[0] - f[1]) / (f[2] - f[1]);
  double share = 0.5;
  if (phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi)
    share = f[0] / (f[1] - f[0]) * f[2] / (f[1] - f[2]) +
            (x[2] - x[0]) / (x[1] - x[0]) * f[0] / (f[2] - f[0]) * f[1] / (f[2] - f[1]);
  return x[0] + (isfinite(share) ? share : 0.5) * (x[1] - x[0]);
}

static double root_step(const Search *search, size_t best, size_t cut_off, double side) {
  const double *at = search->points;
  const size_t behind = neighbour(search, best, -side), beyond = neighbour(search, cut_off, side);
  const double back = fabs(at[behind] - at[best]), on = fabs(at[beyond] - at[cut_off]);
  const bool from_behind = on == 0 || (back > 0 && back < on);
  const size_t three[] = {from_behind ? best : cut_off, from_behind ? cut_off : best, from_behind ? behind : beyond};
  double x[3], f[3];
  for (size_t k = 0; k < 3; k++) {
    x[k] = at[three[k]];
    f[k] = search->scores[cut_off].room < 0 ? search->scores[three[k]].room : search->scores[three[k]].margin;
  }
  return side * (root_between(x, f) - at[best]);
}

// From the best point to the top of the parabola through it and its neighbours; not finite if there is none.
static double to_vertex(const Search *search, size_t best, const size_t *sides, const double *widths) {
  const Score top = search->scores[best];
  double drops[2];
  const bool ties = search->scores[sides[0]].goal == search->scores[sides[1]].goal;
  for (size_t k = 0; k < 2; k++)
    drops[k] = ranked_value(top, top, ties) - ranked_value(search->scores[sides[k]], top, ties);
  if (drops[0] < 0 || drops[1] < 0) return NAN;
  return 0.5 * (drops[0] * widths[1] * widths[1] - drops[1] * widths[0] * widths[0]) /
         (drops[0] * widths[1] + drops[1] * widths[0]);
}

static double clamp_step(double step, double width, double tolerance) {
  return fmin(fmax(step, tolerance / 2), width - tolerance / 2);
}

// From a peak's best point to the next one to try, or 0 once its bracket has closed.
static double next_step(const Search *search, size_t best) {
  static const double SIGNS[] = {-1, 1};
  const double tolerance = search->plan.tolerance;
  size_t sides[2];
  double widths[2];
  for (size_t k = 0; k < 2; k++) {
    sides[k] = neighbour(search, best, SIGNS[k]);
    widths[k] = fabs(search->points[sides[k]] - search->points[best]);
    if (widths[k] > tolerance && is_cut_off(search->scores[best], search->scores[sides[k]]))
      return SIGNS[k] * clamp_step(root_step(search, best, sides[k], SIGNS[k]), widths[k], tolerance);
  }
  size_t side = widths[1] > widths[0];
  if (widths[side] <= tolerance) return 0;
  double step = GOLDEN * widths[side];
  if (widths[1 - side] <= tolerance) {
    step = NUDGE * widths[side];
  } else if (search->round % 2 == 1) { // parabolas alone may leave one side of the bracket standing
    const double vertex = to_vertex(search, best, sides, widths);
    if (isfinite(vertex)) {
      if (fabs(vertex) > tolerance / 2) side = vertex > 0;
      step = fabs(vertex);
    }
  }
  return SIGNS[side] * clamp_step(step, widths[side], tolerance);
}

void bracket_propose(Search *search) {
  for (size_t k = 0; k < search->member_count; k++) {
    const size_t best = search->members[k];
    const double step = next_step(search, best);
    if (step == 0) continue;
    search->challenged[search->asked - search->batch] = k;
    *search_propose(search) = search->points[best] + step;
  }
}
