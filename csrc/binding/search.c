// The global search, and the front of a trade-off.
#include "analysis/search.h"
#include "analysis/pareto.h"
#include "binding/binding.h"

#define SEARCH_TYPE "emshield.search"

enum { MAX_BUDGET = 1000000, MAX_CROSSING = 10000 };

static size_t count_field(lua_State *L, const char *name, size_t low, size_t high) {
  lua_getfield(L, 1, name);
  const size_t count = check_count(L, -1, name, low, high);
  lua_pop(L, 1);
  return count;
}

// search(plan)
static int new_search(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  SearchPlan plan = {.dimensions = count_field(L, "dimensions", 1, MAX_DIMENSIONS)};
  plan.opening = count_field(L, "opening", 4, MAX_BUDGET);
  plan.climbs = count_field(L, "climbs", plan.dimensions == 1 ? 1 : 0, MAX_CLIMBS);
  plan.population = count_field(L, "population", 4, MAX_POPULATION);
  plan.budget = count_field(L, "budget", plan.opening, MAX_BUDGET);
  plan.seed = count_field(L, "seed", 1, 0xffffffff);
  lua_getfield(L, 1, "tolerance");
  plan.tolerance = luaL_checknumber(L, -1);
  lua_getfield(L, 1, "step");
  plan.step = luaL_checknumber(L, -1);
  plan.crossing = lua_getfield(L, 1, "crossing") == LUA_TNIL ? 0 : count_field(L, "crossing", 0, MAX_CROSSING);
  plan.hopping = lua_getfield(L, 1, "hopping") == LUA_TNIL ? 0 : count_field(L, "hopping", 0, MAX_BUDGET);
  const Array *guess = lua_getfield(L, 1, "guess") == LUA_TNIL ? NULL : check_real_array(L, lua_gettop(L));
  if (guess && guess->shape.points != plan.dimensions) fail(L, "the guess needs a place in each dimension");
  Search *search = lua_newuserdatauv(L, sizeof *search, 0);
  *search = (Search){0};
  luaL_setmetatable(L, SEARCH_TYPE);
  if (!search_start(search, plan, guess ? guess->re : NULL)) fail(L, "not enough memory");
  return 1;
}

static int release(lua_State *L) {
  search_release(luaL_checkudata(L, 1, SEARCH_TYPE));
  return 0;
}

static Search *check_search(lua_State *L, bool needs_scores) {
  Search *search = luaL_checkudata(L, 1, SEARCH_TYPE);
  if (!search->points) fail(L, "the search is closed");
  if (needs_scores && search->stage == OPENING) fail(L, "the search has not been told of its opening");
  return search;
}

// Pushes a list with an array for each coordinate.
static void push_points(lua_State *L, const Search *search, size_t first, size_t count) {
  const size_t dimensions = search->plan.dimensions;
  lua_createtable(L, (int)dimensions, 0);
  for (size_t k = 0; k < dimensions; k++) {
    double *values = new_array(L, shape_along(0, count), false)->re;
    for (size_t i = 0; i < count; i++) values[i] = search->points[(first + i) * dimensions + k];
    lua_rawseti(L, -2, (lua_Integer)k + 1);
  }
}

// search:ask(most): the first of the waiting points, or nil once it has ended.
static int ask(lua_State *L) {
  const Search *search = check_search(L, false);
  const size_t most = check_count(L, 2, "the number of points", 1, MAX_POINTS), waiting = search->asked - search->told;
  if (waiting == 0) return 0;
  push_points(L, search, search->told, waiting < most ? waiting : most);
  return 1;
}

// An array with a value for each point, or NULL for nil.
static const double *check_values(lua_State *L, int index, size_t count) {
  if (lua_isnoneornil(L, index)) return NULL;
  const Array *values = check_real_array(L, index);
  if (values->shape.points != count) fail(L, "the search needs one value for each point");
  return values->re;
}

// search:tell(margins, goals, rooms...): the margins have a point's own along their first axis; the rest may be nil.
static int tell(lua_State *L) {
  Search *search = check_search(L, false);
  const Array *margins = check_real_array(L, 2);
  const size_t each = margins->shape.size[0], count = margins->shape.points / each;
  if (count > search->asked - search->told) fail(L, "the search did not ask for so many points");
  if (lua_gettop(L) > 3 + MAX_ROOMS) fail(L, "the search takes at most %d limits", (int)MAX_ROOMS);
  const double *goals = check_values(L, 3, count), *rooms[MAX_ROOMS];
  for (int k = 0; k < MAX_ROOMS; k++) rooms[k] = check_values(L, 4 + k, count);
  for (size_t i = 0; i < count; i++) {
    double own[MAX_ROOMS];
    for (size_t k = 0; k < MAX_ROOMS; k++) own[k] = rooms[k] ? rooms[k][i] : INFINITY;
    search_tell(search, goals ? goals[i] : 0, own, each, margins->re + i * each);
  }
  return 0;
}

// search:best(most): the number of the best point, and then those of up to `most` starts in other places.
static int best(lua_State *L) {
  const Search *search = check_search(L, true);
  size_t found[1 + MAX_CLIMBS] = {search->best};
  const size_t most = check_count(L, 2, "the number of starts", 0, MAX_CLIMBS);
  const size_t count = 1 + search_starts(search, 0, search->plan.opening, most, found + 1);
  lua_createtable(L, (int)count, 0);
  for (size_t k = 0; k < count; k++) {
    lua_pushinteger(L, (lua_Integer)found[k] + 1);
    lua_rawseti(L, -2, (lua_Integer)k + 1);
  }
  return 1;
}

// search:tried(): all the points that have scores, and their rooms, margins and goals.
static int tried(lua_State *L) {
  const Search *search = check_search(L, true);
  push_points(L, search, 0, search->told);
  const Shape shape = shape_along(0, search->told);
  double *rooms = new_array(L, shape, false)->re, *margins = new_array(L, shape, false)->re;
  double *goals = new_array(L, shape, false)->re;
  for (size_t i = 0; i < search->told; i++) {
    rooms[i] = search->scores[i].room;
    margins[i] = search->scores[i].margin;
    goals[i] = search->scores[i].goal;
  }
  return 4;
}

static Score check_score(lua_State *L, int index) {
  luaL_checktype(L, index, LUA_TTABLE);
  lua_getfield(L, index, "room");
  lua_getfield(L, index, "margin");
  lua_getfield(L, index, "goal");
  return (Score){luaL_checknumber(L, -3), luaL_checknumber(L, -2), luaL_checknumber(L, -1)};
}

// is_better(a, b): the search's own order, for two tables of room, margin and goal.
static int compare(lua_State *L) {
  const Score a = check_score(L, 1), b = check_score(L, 2);
  lua_pushboolean(L, is_better(a, b));
  return 1;
}

// pareto(margins, goals): the indices of the points that no other beats in both, or nil if there are none.
static int pareto(lua_State *L) {
  const Array *margins = check_real_array(L, 1), *goals = check_real_array(L, 2);
  const size_t count = margins->shape.points;
  if (goals->shape.points != count) fail(L, "the front needs a goal for each margin");
  Tradeoff *points = lua_newuserdatauv(L, count * sizeof *points, 0);
  for (size_t i = 0; i < count; i++) points[i] = (Tradeoff){margins->re[i], goals->re[i], i};
  const size_t kept = pareto_front(count, points);
  if (kept == 0) return 0;
  double *indices = new_array(L, shape_along(0, kept), false)->re;
  for (size_t i = 0; i < kept; i++) indices[i] = (double)(points[i].index + 1);
  return 1;
}

// kept_margins(margins, failing): from the axes frequency, draw and design to the axes frequency and design.
static int kept(lua_State *L) {
  const Array *margins = check_real_array(L, 1);
  const double failing = luaL_checknumber(L, 2);
  const size_t band = margins->shape.size[0], draws = margins->shape.size[1];
  if (draws > MAX_FEW_DRAWS || !(failing > 0 && failing <= 0.5)) fail(L, "too many draws, or too many that fail");
  const size_t designs = margins->shape.points / (band * draws);
  double *out = new_array(L, shape_along(0, band * designs), false)->re;
  for (size_t i = 0; i < designs; i++)
    kept_margins(margins->re + i * band * draws, band, draws, failing, out + i * band);
  return 1;
}

static const luaL_Reg METHODS[] = {{"ask", ask},      {"tell", tell},       {"best", best}, {"tried", tried},
                                   {"__gc", release}, {"__close", release}, {NULL, NULL}};
static const luaL_Reg FUNCTIONS[] = {
    {"search", new_search}, {"is_better", compare}, {"pareto", pareto}, {"kept_margins", kept}, {NULL, NULL}};

void search_open(lua_State *L) {
  luaL_newmetatable(L, SEARCH_TYPE);
  luaL_setfuncs(L, METHODS, 0);
  lua_pushvalue(L, -1);
  lua_setfield(L, -2, "__index");
  lua_pop(L, 1);
  luaL_setfuncs(L, FUNCTIONS, 0);
}
