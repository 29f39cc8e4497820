#include "analysis/search.h"

#include "numeric/vector.h"

#include <gsl/gsl_qrng.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_CROSSES = 5 };

bool is_better(Score a, Score b) {
  if ((a.room < 0 || b.room < 0) && a.room != b.room) return a.room > b.room;
  if (a.margin >= 0 && b.margin >= 0 && a.goal != b.goal) return a.goal > b.goal;
  return a.margin > b.margin;
}

double towards_faces(double place) { return lesser(greater(1.3 * place - 0.2, 0), 1); }

// Equal steps with both ends on a line, and else Sobol's sequence.
static bool lay_opening(Search *search, const double *guess) {
  const size_t dimensions = search->plan.dimensions, count = search->plan.opening;
  if (dimensions == 1) {
    for (size_t i = 0; i < count; i++) search->points[i] = (double)i / (double)(count - 1);
    return true;
  }
  gsl_qrng *sequence = gsl_qrng_alloc(gsl_qrng_sobol, (unsigned)dimensions);
  if (!sequence) return false;
  for (size_t i = 0; i < count; i++) gsl_qrng_get(sequence, search->points + i * dimensions);
  gsl_qrng_free(sequence);
  for (size_t i = 0; search->plan.hopping > 0 && i < count * dimensions; i++)
    search->points[i] = towards_faces(search->points[i]);
  if (guess) memcpy(search->points, guess, dimensions * sizeof *guess);
  return true;
}

bool search_start(Search *search, SearchPlan plan, const double *guess) {
  const size_t climbing_batch = (plan.climbs + 1) * (plan.dimensions + 1);
  // The last batch may pass the budget.
  const size_t capacity =
      plan.budget + climbing_batch + MAX_POPULATION + plan.hopping + plan.crossing * plan.dimensions;
  *search = (Search){.plan = plan, .asked = plan.opening, .last_hop = 1};
  search->points = malloc(capacity * plan.dimensions * sizeof *search->points);
  search->scores = malloc(capacity * sizeof *search->scores);
  search->terms = malloc(climbing_batch * sizeof *search->terms);
  search->climbs = climbs_allocate(plan.climbs + 1);
  search->generator = gsl_rng_alloc(gsl_rng_taus2);
  if (!search->points || !search->scores || !search->terms || !search->climbs || !search->generator) return false;
  gsl_rng_set(search->generator, plan.seed);
  return lay_opening(search, guess);
}

void search_release(Search *search) {
  free(search->points);
  free(search->scores);
  free(search->terms);
  free(search->climbs);
  if (search->generator) gsl_rng_free(search->generator);
  *search = (Search){0};
}

double *search_propose(Search *search) { return search->points + search->asked++ * search->plan.dimensions; }

void search_admit(Search *search, size_t point, size_t most) {
  size_t place = search->member_count;
  if (search->member_count < most) search->member_count++;
  for (; place > 0 && is_better(search->scores[point], search->scores[search->members[place - 1]]); place--)
    if (place < most) search->members[place] = search->members[place - 1];
  if (place < most) search->members[place] = point;
}

static void replace_beaten_members(Search *search) {
  for (size_t point = search->batch; point < search->asked; point++) {
    size_t *member = &search->members[search->challenged[point - search->batch]];
    if (is_better(search->scores[point], search->scores[*member])) *member = point;
  }
  const size_t count = search->member_count;
  search->member_count = 0;
  for (size_t k = 0; k < count; k++) search_admit(search, search->members[k], count);
}

// Lines through the best point, along each input. A higher top at the edge of a jump is too narrow for the opening.
static void propose_cross(Search *search) {
  const size_t dimensions = search->plan.dimensions, count = search->plan.crossing;
  const double *best = search->points + search->best * dimensions;
  for (size_t k = 0; k < dimensions; k++)
    for (size_t i = 0; i < count; i++) {
      double *point = memcpy(search_propose(search), best, dimensions * sizeof *best);
      point[k] = ((double)i + 0.5) / (double)count;
    }
}

static void advance(Search *search) {
  if (search->stage == BRACKETING || search->stage == EVOLVING) replace_beaten_members(search);
  if (search->stage == CLIMBING) climb_judge(search);
  if (search->stage == OPENING || search->stage == HOPPING) {
    search->stage = search->plan.dimensions == 1 ? BRACKETING : CLIMBING;
    (search->stage == BRACKETING ? bracket_begin : climb_begin)(search);
  }
  const size_t last_batch = search->batch;
  search->batch = search->told;
  if (search->told >= search->plan.budget || search->scores[search->best].room == -INFINITY) return;
  if (search->stage == BRACKETING) bracket_propose(search);
  if (search->stage == CLIMBING) climb_propose(search);
  const bool has_climbed = search->stage == CLIMBING && search->asked == search->told;
  const bool has_gained = search->stage == CROSSING && search->best >= last_batch && search->round < MAX_CROSSES;
  if (has_gained || (has_climbed && search->plan.crossing > 0)) {
    if (has_climbed) search->round = 0;
    search->stage = CROSSING;
    propose_cross(search);
  } else if (search->stage == CROSSING || (has_climbed && !climb_has_arrived(search))) {
    search->stage = EVOLVING;
    search->round = 0;
    evolution_begin(search);
  }
  if (search->stage == EVOLVING) evolution_propose(search);
  search->round++;
}

// Of more margins than there are terms, each term is the least of some neighbours.
static void keep_terms(Search *search, double goal, const double *rooms, size_t count, const double *margins) {
  double *terms = search->terms[search->told - search->batch];
  const size_t groups = count < MAX_MARGINS ? count : MAX_MARGINS;
  terms[GOAL_TERM] = goal;
  memcpy(terms + FIRST_ROOM, rooms, MAX_ROOMS * sizeof *terms);
  if (groups == count) memcpy(terms + FIRST_MARGIN, margins, count * sizeof *terms);
  for (size_t k = 0; groups < count && k < groups; k++) {
    const size_t first = k * count / groups, end = (k + 1) * count / groups;
    terms[FIRST_MARGIN + k] = lowest(end - first, margins + first);
  }
  search->term_count = FIRST_MARGIN + groups;
}

void search_tell(Search *search, double goal, const double *rooms, size_t margin_count, const double *margins) {
  const double margin = lowest(margin_count, margins);
  const Score score = {margin == -INFINITY ? margin : lowest(MAX_ROOMS, rooms), margin, goal};
  if (search->stage == CLIMBING) keep_terms(search, goal, rooms, margin_count, margins);
  search->scores[search->told] = score;
  if (is_better(score, search->scores[search->best])) search->best = search->told;
  if (++search->told == search->asked) advance(search);
}

double cube_distance(const Search *search, const double *a, const double *b) {
  double distance = 0;
  for (size_t k = 0; k < search->plan.dimensions; k++) distance = greater(distance, fabs(a[k] - b[k]));
  return distance;
}

// Whether a point is farther from each of some others than the opening's step.
static bool lies_apart(const Search *search, size_t point, size_t count, const size_t *others, double step) {
  const size_t n = search->plan.dimensions;
  for (size_t other = 0; other < count; other++)
    if (cube_distance(search, search->points + point * n, search->points + others[other] * n) <= step) return false;
  return true;
}

size_t search_starts(const Search *search, size_t first, size_t end, size_t most, size_t *starts) {
  size_t count = 0;
  if (search->plan.dimensions == 1) {
    for (; count < most && count < search->member_count; count++) starts[count] = search->members[count];
    return count;
  }
  const double step = lesser(0.4, 2 * pow((double)search->plan.opening, -1 / (double)search->plan.dimensions));
  for (; count < most; count++) {
    size_t next = end;
    for (size_t point = first; point < end; point++) {
      const Score score = search->scores[point];
      const bool leads = next == end ? score.room > -INFINITY : is_better(score, search->scores[next]);
      const bool is_passed = leads && count > 0 && is_better(score, search->scores[starts[count - 1]]);
      if (leads && !is_passed && lies_apart(search, point, count, starts, step)) next = point;
    }
    if (next == end) break;
    starts[count] = next;
  }
  return count;
}
