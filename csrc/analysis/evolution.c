// Differential evolution (Storn and Price, 1997), with Zhang and Sanderson's mutation towards one of the leaders
// (JADE, 2009), in a population that shrinks. It needs no slopes, so jumps and points without a result do not stop it.
#include "analysis/search.h"

#include <math.h>

#define LEADERS 0.2   // of the population
#define CROSSOVER 0.9 // the chance that a coordinate moves
#define SHRINK 0.97   // of the population, in each round
enum { FEWEST_PER_INPUT = 12 };

void evolution_begin(Search *search) {
  const size_t crossed = search->plan.crossing * search->plan.dimensions; // the last batch, if there are any
  for (size_t i = search->told - crossed; i < search->told; i++)
    search_admit(search, i, (size_t)(LEADERS * (double)search->plan.population));
  for (size_t i = 0; i < search->plan.opening; i++) search_admit(search, i, search->plan.population);
  if (search->best >= search->plan.opening) search_admit(search, search->best, search->plan.population);
}

// Whether the middle member is as good as the best, within the tolerance.
static bool has_settled(const Search *search) {
  const Score best = search->scores[search->best], middle = search->scores[search->members[search->member_count / 2]];
  const double tolerance = search->plan.tolerance;
  if ((best.room < 0) != (middle.room < 0) || (best.margin < 0) != (middle.margin < 0)) return false;
  if (best.room < 0 && best.room != middle.room) return best.room - middle.room <= tolerance;
  if (best.margin >= 0 && best.goal != middle.goal) return best.goal - middle.goal <= tolerance * fabs(best.goal);
  return best.margin == middle.margin || best.margin - middle.margin <= tolerance * (1 + fabs(best.margin));
}

static const double *member_point(const Search *search, size_t member) {
  return search->points + search->members[member] * search->plan.dimensions;
}

// A move out of the cube ends on its face, where many answers lie, or else halfway there, which keeps the spread.
static double within_cube(gsl_rng *generator, double moved, double from) {
  if (moved >= 0 && moved <= 1) return moved;
  const double face = moved < 0 ? 0 : 1;
  return gsl_rng_uniform(generator) < 0.5 ? face : (from + face) / 2;
}

static void challenge(Search *search, size_t member) {
  gsl_rng *generator = search->generator;
  const size_t count = search->member_count, dimensions = search->plan.dimensions;
  const size_t first = gsl_rng_uniform_int(generator, count);
  const size_t second = (first + 1 + gsl_rng_uniform_int(generator, count - 1)) % count;
  const double *own = member_point(search, member);
  const double *from = member_point(search, first), *to = member_point(search, second);
  const double *leader = member_point(search, gsl_rng_uniform_int(generator, 1 + (size_t)(LEADERS * (double)count)));
  const double scale = 0.4 + 0.5 * gsl_rng_uniform(generator);
  const size_t always = gsl_rng_uniform_int(generator, dimensions);
  search->challenged[search->asked - search->batch] = member;
  double *trial = search_propose(search);
  for (size_t k = 0; k < dimensions; k++) {
    const bool moves = k == always || gsl_rng_uniform(generator) < CROSSOVER;
    trial[k] = moves ? within_cube(generator, own[k] + scale * (leader[k] - own[k] + to[k] - from[k]), own[k]) : own[k];
  }
}

void evolution_propose(Search *search) {
  if (has_settled(search)) return;
  const double shrunk = (double)search->plan.population * pow(SHRINK, (double)search->round);
  const double wanted = fmax(shrunk, (double)(FEWEST_PER_INPUT * search->plan.dimensions));
  if (wanted < (double)search->member_count) search->member_count = (size_t)wanted;
  for (size_t member = 0; member < search->member_count; member++) challenge(search, member);
}
