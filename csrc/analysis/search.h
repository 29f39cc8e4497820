// A global search of the unit cube. It asks for a batch of points and is told their scores, so it calls no model.
// One thread runs it, and a seed gives the same points on any number of threads.
//
// An opening batch covers the cube. On a line, its best peaks are then narrowed (bracket.c). In more dimensions its
// best points climb side by side (climb.c), and where the best climb meets a jump or a kink, evolution goes on from
// there (evolution.c). A plan may ask for hops, which start more climbs around the best ones, and for lines through the
// best point before the evolution.
#ifndef EMSHIELD_SEARCH_H
#define EMSHIELD_SEARCH_H

#include "analysis/sampling.h"

#include <gsl/gsl_rng.h>

enum { MAX_POPULATION = 256, MAX_CLIMBS = 64, MAX_ROOMS = 3, MAX_MARGINS = 256 };

// Points rank by `room` until that is at least 0, then by `margin` until that is, then by `goal`, and last by `margin`
// again. More is better in each. A point without a result has a room and a margin of −∞.
typedef struct {
  double room, margin, goal;
} Score;

// What a point's score is made of: the goal, each room, and then each margin. One that does not apply is +∞.
enum { GOAL_TERM, FIRST_ROOM, FIRST_MARGIN = FIRST_ROOM + MAX_ROOMS, MAX_TERMS = FIRST_MARGIN + MAX_MARGINS };

typedef struct {
  size_t dimensions;
  size_t opening;    // points of the first batch
  size_t climbs;     // how many of those start a bracket or a climb
  size_t hopping;    // points of each batch that is drawn around the best climbs, for more climbs to start from
  size_t crossing;   // points on each line through the best climb's end; with any, the evolution always follows
  size_t population; // of the evolution
  size_t budget;     // the most points in all
  double tolerance;  // on a line, the width of the last bracket; else the share of a score that is not worth gaining
  double step;       // of a finite difference
  unsigned long seed;
} SearchPlan;

typedef struct Climb Climb;

// Every point is kept, and is known by its number.
typedef struct {
  SearchPlan plan;
  enum { OPENING, BRACKETING, CLIMBING, HOPPING, CROSSING, EVOLVING } stage;
  size_t round;   // of that stage
  double *points; // row by row
  Score *scores;
  size_t batch, told, asked; // the batch runs from `batch` up to `asked`, and waits for scores from `told` on
  size_t best;
  size_t members[MAX_POPULATION], member_count; // of the brackets or the evolution, with the best first
  size_t challenged[MAX_POPULATION];            // for each point of the batch, the member that it may replace
  Climb *climbs;
  size_t climb_count, term_count;
  size_t hops, last_hop;      // how many there were, and after how many they end
  double (*terms)[MAX_TERMS]; // of each point of a batch of climbs
  gsl_rng *generator;
} Search;

// False if memory ran out. A search must be released either way.
// A `guess`, unless it is NULL, takes the place of the opening's first point in a cube.
bool search_start(Search *search, SearchPlan plan, const double *guess);
void search_release(Search *search);

// Scores the first waiting point; `rooms` has MAX_ROOMS values. After the last, the next batch waits, unless the search
// has ended.
void search_tell(Search *search, double goal, const double *rooms, size_t margin_count, const double *margins);

// The best of the points from `first` up to `end` that lie apart; on a line, the tops of the best peaks. Returns how
// many there are.
size_t search_starts(const Search *search, size_t first, size_t end, size_t most, size_t *starts);

bool is_better(Score a, Score b);

// The greatest difference in any one coordinate.
double cube_distance(const Search *search, const double *a, const double *b);

// Widens a place from 0 to 1 and cuts it off there, so that some points lie on the faces, as many tops do.
double towards_faces(double place);

// For the three methods: adds a point to the batch, and returns its coordinates to be filled in.
double *search_propose(Search *search);

// Puts a point in its place among the members, if it is one of the best `most`.
void search_admit(Search *search, size_t point, size_t most);

// Each `propose` adds no point once its method has ended.
void bracket_begin(Search *search);
void bracket_propose(Search *search);

Climb *climbs_allocate(size_t count);
void climb_begin(Search *search); // adds climbs from the best points of the last batch
void climb_judge(Search *search); // takes in the scores of a batch
void climb_propose(Search *search);
bool climb_has_arrived(const Search *search); // whether the best climb ended on a top

void evolution_begin(Search *search);
void evolution_propose(Search *search);

#endif
