// Climbs from many starts side by side, by sequential quadratic programming (Han, 1977; Powell, 1978). The least of
// many margins has ridges, on which a method that sees only that least value crawls; this one has each margin's slope.
// A round asks for one trial point of each climb, with a neighbour along each input for the slopes.
#include "analysis/nearest.h"
#include "analysis/search.h"
#include "numeric/vector.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_CULL = 3, CULL_EVERY = 2, HOP_ROUND = 5, LAST_CULL = 11, MAX_ROUNDS = 120 }; // rounds since the last hop
enum { MAX_HOPS = 6, EARNED_HOPS = 2 };                                                   // by a hop that gains
enum { KEPT_CLIMBS = 4, NEW_CLIMBS = 12, DRAWS = 4 }; // of a hop; a draw moves one input of a point

#define FIRST_STEP 10.0     // in the cube, before any curvature is known
#define CHECKING_STEP 0.5   // the same, from what seems to be a top
#define LONGEST_STEP 0.15   // along one input
#define SAME_HILL 0.2       // along every input, between two climbs
#define BACKTRACK 0.3       // of a step that failed
#define MOST_BEND 0.1       // the square of a correction, over that of its step
#define DOUBTED_SHARE 0.1   // of a step, under which the curvature was learnt wrongly
#define SHORTEST_SHARE 1e-3 // of a step, under which the climb is stuck
#define LEAST_CUSHION 1e-10 // by which a step aims past a requirement, so that the last ones end on its right side
#define MOST_CUSHION 1e-4   // the same, while the climb is on the wrong side
#define NEARLY 1e3          // tolerances, within which the errors of the slopes may stop a climb
#define SLACK 1e-3          // of a requirement that does not bind

// What a climb raises, while it holds what comes before at 0 or more.
typedef enum { ROOM, MARGIN, GOAL } Aim;

struct Climb {
  enum { STARTING, MOVING, ARRIVED, STUCK } state;
  Aim aim;
  size_t hop;                                                // that it started from, or 0 for the opening
  size_t trial;                                              // its place in the batch
  double point[MAX_DIMENSIONS], step[MAX_DIMENSIONS], share; // the trial point is point + share·step
  double planned[MAX_DIMENSIONS];                            // the step before it was bent
  bool has_failed;                                           // whether a trial of that step has
  double terms[MAX_TERMS], slopes[MAX_TERMS][MAX_DIMENSIONS], multipliers[MAX_TERMS];
  double root[MAX_DIMENSIONS][MAX_DIMENSIONS]; // its columns are steps of unit cost: root·rootᵀ = curvature⁻¹
  bool has_learnt;                             // any of that curvature
  double scale;                                // the steepest slope of what it raises, when it took that aim
  double penalty, promised, earlier_merit;
};

Climb *climbs_allocate(size_t count) { return malloc(count * sizeof(Climb)); }

static bool is_going(const Climb *climb) { return climb->state == STARTING || climb->state == MOVING; }

static Aim aim_of_term(size_t term) { return term == GOAL_TERM ? GOAL : term < FIRST_MARGIN ? ROOM : MARGIN; }

static double least(const Search *search, const double *terms, Aim aim) {
  if (aim == GOAL) return terms[GOAL_TERM];
  return aim == ROOM ? lowest(MAX_ROOMS, terms + FIRST_ROOM)
                     : lowest(search->term_count - FIRST_MARGIN, terms + FIRST_MARGIN);
}

static double shortfall(const Search *search, const double *terms, Aim aim) {
  double worst = 0;
  for (Aim held = ROOM; held < aim; held++) worst = greater(worst, -least(search, terms, held));
  return worst;
}

static double merit(const Search *search, const Climb *climb, const double *terms) {
  return least(search, terms, climb->aim) - climb->penalty * shortfall(search, terms, climb->aim);
}

// Backwards at the cube's upper face.
static double difference_step(const Search *search, double place) {
  return place + search->plan.step <= 1 ? search->plan.step : -search->plan.step;
}

// Moves a climb to its trial point. False if a neighbour has no result.
static bool move(const Search *search, Climb *climb, const double *point) {
  const double *terms = search->terms[climb->trial];
  memcpy(climb->point, point, search->plan.dimensions * sizeof *point);
  memcpy(climb->terms, terms, search->term_count * sizeof *terms);
  for (size_t k = 0; k < search->plan.dimensions; k++) {
    const double *beside = search->terms[climb->trial + 1 + k], inverse = 1 / difference_step(search, point[k]);
    if (least(search, beside, MARGIN) == -INFINITY) return false;
    for (size_t j = 0; j < search->term_count; j++) {
      const double slope = (beside[j] - terms[j]) * inverse;
      climb->slopes[j][k] = isfinite(slope) ? slope : 0;
    }
  }
  return true;
}

static double steepness(const Search *search, const Climb *climb, Aim aim) {
  double square = 0;
  for (size_t j = 0; j < search->term_count; j++)
    if (aim_of_term(j) == aim)
      square = greater(square, dot(search->plan.dimensions, climb->slopes[j], climb->slopes[j]));
  return sqrt(square);
}

static void forget_curvature(const Search *search, Climb *climb, double step) {
  climb->has_learnt = false;
  memset(climb->root, 0, sizeof climb->root);
  for (size_t k = 0; k < search->plan.dimensions; k++) climb->root[k][k] = sqrt(step / climb->scale);
}

// Takes the next aim once the present one is met. Without a goal that has a slope, it goes on raising the margin.
static void take_aim(const Search *search, Climb *climb) {
  Aim aim = climb->aim;
  if (aim == ROOM && least(search, climb->terms, ROOM) >= 0) aim = MARGIN;
  const bool is_met = least(search, climb->terms, MARGIN) >= 0 && least(search, climb->terms, ROOM) >= 0;
  if (aim == MARGIN && is_met && steepness(search, climb, GOAL) > 0) aim = GOAL;
  if (aim == climb->aim && climb->state != STARTING) return;
  climb->aim = aim;
  climb->scale = steepness(search, climb, aim);
  climb->state = climb->scale > 0 ? MOVING : STUCK;
  climb->penalty = 0;
  climb->promised = INFINITY;
  climb->earlier_merit = INFINITY;
  forget_curvature(search, climb, FIRST_STEP);
}

// A slope in the coordinates in which the curvature is the unit matrix.
static void transform(size_t n, const Climb *climb, const double *slope, double *out) {
  memset(out, 0, n * sizeof *out);
  for (size_t i = 0; i < n; i++)
    for (size_t k = 0; k < n; k++) out[k] += slope[i] * climb->root[i][k];
}

static void lagrangian_slope(const Search *search, const Climb *climb, double *out) {
  double slope[MAX_DIMENSIONS] = {0};
  for (size_t j = 0; j < search->term_count; j++)
    for (size_t k = 0; climb->multipliers[j] != 0 && k < search->plan.dimensions; k++)
      slope[k] += climb->multipliers[j] * climb->slopes[j][k];
  transform(search->plan.dimensions, climb, slope, out);
}

// The BFGS update in its product form, with Powell's damping. `fall` is that of the Lagrangian's slope over the step.
static void learn_curvature(size_t n, Climb *climb, double *fall) {
  double step[MAX_DIMENSIONS];
  for (size_t k = 0; k < n; k++) step[k] = climb->share * climb->step[k];
  const double expected = dot(n, step, step), found = dot(n, step, fall);
  if (!(expected > 0)) return;
  const double trust = found >= 0.2 * expected ? 1 : 0.8 * expected / (expected - found);
  for (size_t k = 0; k < n; k++) fall[k] = trust * fall[k] + (1 - trust) * step[k];
  const double curved = dot(n, step, fall);
  for (size_t i = 0; i < n; i++) {
    const double weight = dot(n, climb->root[i], step);
    for (size_t k = 0; k < n; k++) climb->root[i][k] += weight * (step[k] / sqrt(expected * curved) - fall[k] / curved);
  }
}

// The step that most raises the aim's least term, less half its cost, while all terms are taken as linear. The last
// unknown is (gain − reach)/√reach, with a reach far beyond the gain: its square adds −gain to the cost.
static void plan_step(const Search *search, Climb *climb) {
  const size_t n = search->plan.dimensions;
  const double reach = 100 * climb->scale, present = least(search, climb->terms, climb->aim);
  const double cushion = LEAST_CUSHION + lesser(shortfall(search, climb->terms, climb->aim) / 2, MOST_CUSHION);
  HalfSpace spaces[MAX_TERMS + 2 * MAX_DIMENSIONS];
  size_t term_of[MAX_TERMS], count = 0;
  for (size_t j = 0; j < search->term_count; j++) {
    if (aim_of_term(j) > climb->aim || !isfinite(climb->terms[j])) continue;
    const bool is_raised = aim_of_term(j) == climb->aim;
    transform(n, climb, climb->slopes[j], spaces[count].normal);
    spaces[count].normal[n] = is_raised ? -sqrt(reach) : 0;
    spaces[count].level = (is_raised ? present + reach : cushion) - climb->terms[j];
    term_of[count++] = j;
  }
  for (size_t face = 0; face < 2 * n; face++) {
    const size_t k = face / 2;
    const double sign = face % 2 ? -1 : 1, distance = face % 2 ? 1 - climb->point[k] : climb->point[k];
    for (size_t i = 0; i <= n; i++) spaces[count + face].normal[i] = i < n ? sign * climb->root[k][i] : 0;
    spaces[count + face].level = -lesser(distance, LONGEST_STEP);
  }
  double solution[MAX_UNKNOWNS], price = 0;
  if (!nearest_point(n + 1, count + 2 * n, spaces, solution) || !isfinite(dot(n + 1, solution, solution))) {
    climb->state = STUCK;
    return;
  }
  memset(climb->multipliers, 0, search->term_count * sizeof *climb->multipliers);
  for (size_t i = 0; i < count; i++) {
    climb->multipliers[term_of[i]] = spaces[i].multiplier;
    if (aim_of_term(term_of[i]) < climb->aim) price += spaces[i].multiplier;
  }
  memcpy(climb->step, solution, n * sizeof *solution);
  memcpy(climb->planned, solution, n * sizeof *solution);
  climb->has_failed = false;
  climb->share = 1;
  climb->penalty = greater(2 * price, climb->penalty / 2 + price);
  climb->promised = fabs(reach + sqrt(reach) * solution[n]) / climb->scale;
  if (climb->promised < search->plan.tolerance && shortfall(search, climb->terms, climb->aim) == 0)
    climb->state = ARRIVED;
}

// Bends a step that failed back to its ridge, by planning it again with what the slopes failed to foresee (Fletcher's
// second-order correction, 1982). False if that is no small change.
static bool bend_step(const Search *search, Climb *climb, const double *point) {
  const size_t n = search->plan.dimensions;
  double moved[MAX_DIMENSIONS], bend[MAX_DIMENSIONS];
  for (size_t k = 0; k < n; k++) moved[k] = point[k] - climb->point[k];
  Climb wiser = *climb;
  for (size_t j = 0; j < search->term_count; j++)
    wiser.terms[j] = search->terms[climb->trial][j] - dot(n, climb->slopes[j], moved);
  plan_step(search, &wiser);
  for (size_t k = 0; k < n; k++) bend[k] = wiser.step[k] - climb->step[k];
  if (wiser.state == STUCK || !(dot(n, bend, bend) < MOST_BEND * dot(n, climb->step, climb->step))) return false;
  memcpy(climb->step, wiser.step, sizeof climb->step);
  climb->has_failed = true;
  return true;
}

// A full step along a curved ridge may lose a little and still be right, so it need only beat the point before last.
static void judge_trial(const Search *search, Climb *climb, const double *point) {
  const size_t n = search->plan.dimensions;
  const double *terms = search->terms[climb->trial];
  const bool has_result = least(search, terms, MARGIN) > -INFINITY;
  double fall[MAX_DIMENSIONS] = {0}, after[MAX_DIMENSIONS] = {0};
  if (climb->state == MOVING) {
    const double present = merit(search, climb, climb->terms);
    if (!has_result || !(merit(search, climb, terms) > lesser(present, climb->earlier_merit))) {
      if (has_result && !climb->has_failed && bend_step(search, climb, point)) return;
      climb->has_failed = true;
      memcpy(climb->step, climb->planned, sizeof climb->step);
      climb->share *= BACKTRACK;
      if (climb->share < SHORTEST_SHARE) climb->state = STUCK;
      if (climb->share < DOUBTED_SHARE && climb->has_learnt) {
        forget_curvature(search, climb, CHECKING_STEP);
        plan_step(search, climb);
      }
      return;
    }
    climb->earlier_merit = present;
    lagrangian_slope(search, climb, fall);
  }
  if (!move(search, climb, point) || !has_result) {
    climb->state = STUCK;
    return;
  }
  if (climb->state == MOVING) {
    lagrangian_slope(search, climb, after);
    for (size_t k = 0; k < n; k++) fall[k] -= after[k];
    learn_curvature(n, climb, fall);
    climb->has_learnt = true;
  }
  take_aim(search, climb);
  if (climb->state != MOVING) return;
  plan_step(search, climb);
  if (climb->state == MOVING) return;
  // A curvature that was learnt wrongly may hide the rest of the way, or leave no step at all.
  if (climb->state == STUCK) climb->state = MOVING;
  forget_curvature(search, climb, CHECKING_STEP);
  plan_step(search, climb);
  if (climb->state == ARRIVED && climb->promised > 10 * search->plan.tolerance) climb->state = MOVING;
}

// The merit that the next step promises, by which a young climb may outrank one that has arrived.
static double prospect(const Search *search, const Climb *climb) {
  const double gain = climb->state == MOVING ? climb->share * climb->promised * climb->scale : 0;
  return merit(search, climb, climb->terms) + gain;
}

static bool is_higher(const Search *search, const Climb *a, const Climb *b) {
  return a->aim != b->aim ? a->aim > b->aim : prospect(search, a) > prospect(search, b);
}

static const Climb *highest_climb(const Search *search) {
  const Climb *top = NULL;
  for (const Climb *climb = search->climbs; climb < search->climbs + search->climb_count; climb++)
    if (!top || is_higher(search, climb, top)) top = climb;
  return top;
}

// Drops each climb that has come so near a higher one that both are likely to reach one top.
static void drop_followers(Search *search) {
  for (size_t i = search->climb_count; i-- > 0;) {
    Climb *climb = &search->climbs[i];
    bool follows = false;
    for (const Climb *other = search->climbs; !follows && other < search->climbs + search->climb_count; other++)
      follows = cube_distance(search, climb->point, other->point) < SAME_HILL && is_higher(search, other, climb);
    if (follows) *climb = search->climbs[--search->climb_count];
  }
}

static void keep_highest(Search *search, size_t kept) {
  bool is_kept[MAX_CLIMBS];
  const size_t count = search->climb_count;
  for (size_t i = 0; i < count; i++) {
    size_t higher = 0;
    for (size_t j = 0; j < count; j++) higher += is_higher(search, &search->climbs[j], &search->climbs[i]);
    is_kept[i] = higher < kept;
  }
  for (size_t i = count; i-- > 0;)
    if (!is_kept[i]) search->climbs[i] = search->climbs[--search->climb_count];
}

// Drops the lower half of the climbs. The last two go on until the last cull.
static void cull(Search *search) {
  const size_t half = search->climb_count / 2, fewest = search->round < LAST_CULL ? 2 : 1;
  keep_highest(search, half > fewest ? half : fewest);
}

static bool is_time_to_hop(const Search *search) {
  bool has_ended = true;
  for (size_t i = 0; i < search->climb_count; i++) has_ended = has_ended && !is_going(&search->climbs[i]);
  return search->round == HOP_ROUND || (has_ended && search->round < HOP_ROUND);
}

// A higher top often differs from a lower one in only a few inputs, so a hop draws those anew for the best climbs.
// False once the hops have ceased to gain.
static bool propose_hop(Search *search) {
  const size_t n = search->plan.dimensions;
  if (search->hops > 0 && highest_climb(search)->hop == search->hops) search->last_hop = search->hops + EARNED_HOPS;
  if (search->hops == search->last_hop || search->hops == MAX_HOPS) return false;
  keep_highest(search, KEPT_CLIMBS);
  for (size_t i = 0; i < search->plan.hopping; i++) {
    double *point = memcpy(search_propose(search), search->climbs[i % search->climb_count].point, n * sizeof *point);
    for (size_t draw = 0; draw < DRAWS; draw++) {
      const size_t k = gsl_rng_uniform_int(search->generator, n);
      point[k] = towards_faces(gsl_rng_uniform(search->generator));
    }
  }
  search->hops++;
  search->stage = HOPPING;
  return true;
}

static void propose_trial(Search *search, Climb *climb) {
  const size_t n = search->plan.dimensions;
  climb->trial = search->asked - search->batch;
  double *trial = search_propose(search);
  for (size_t k = 0; k < n; k++) {
    const double place =
        climb->point[k] + (climb->state == MOVING ? climb->share * dot(n, climb->root[k], climb->step) : 0);
    trial[k] = place > 1 - 1e-12 ? 1 : place > 1e-12 ? place : 0; // so that an answer on a bound is on it exactly
  }
  for (size_t k = 0; k < n; k++) {
    double *beside = memcpy(search_propose(search), trial, n * sizeof *trial);
    beside[k] += difference_step(search, trial[k]);
  }
}

void climb_begin(Search *search) {
  size_t starts[MAX_CLIMBS];
  const size_t vacant = search->plan.climbs - search->climb_count;
  const size_t most = search->hops > 0 && vacant > NEW_CLIMBS ? NEW_CLIMBS : vacant;
  const size_t count = search_starts(search, search->batch, search->told, most, starts);
  search->round = 0;
  for (size_t i = 0; i < count; i++) {
    Climb *climb = &search->climbs[search->climb_count++];
    climb->hop = search->hops;
    climb->state = STARTING;
    climb->aim = ROOM;
    climb->penalty = 0;
    climb->promised = INFINITY;
    memcpy(climb->point, search->points + starts[i] * search->plan.dimensions,
           search->plan.dimensions * sizeof(double));
  }
}

void climb_judge(Search *search) {
  for (Climb *climb = search->climbs; climb < search->climbs + search->climb_count; climb++)
    if (is_going(climb))
      judge_trial(search, climb, search->points + (search->batch + climb->trial) * search->plan.dimensions);
}

void climb_propose(Search *search) {
  if (search->plan.hopping > 0 && search->round > 0) {
    drop_followers(search);
    if (is_time_to_hop(search) && propose_hop(search)) return;
  }
  if (search->round >= FIRST_CULL && (search->round - FIRST_CULL) % CULL_EVERY == 0) cull(search);
  for (size_t i = 0; search->round < MAX_ROUNDS && i < search->climb_count; i++)
    if (is_going(&search->climbs[i])) propose_trial(search, &search->climbs[i]);
}

bool climb_has_arrived(const Search *search) {
  const Climb *top = highest_climb(search);
  if (!top) return false;
  // Where only the bounds hold the goal, many points tie in it, and the best of those has the most margin.
  if (top->aim == GOAL && least(search, top->terms, MARGIN) > SLACK && least(search, top->terms, ROOM) > SLACK)
    return false;
  const Score best = search->scores[search->best];
  const Aim reached = best.room < 0 ? ROOM : best.margin < 0 ? MARGIN : GOAL;
  const double values[] = {best.room, best.margin, best.goal}, near = NEARLY * search->plan.tolerance;
  return reached >= top->aim && top->promised < near &&
         values[top->aim] > least(search, top->terms, top->aim) - near * top->scale;
}
