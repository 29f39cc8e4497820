// Sampling, statistics, least squares and operations on traces.
#include "analysis/least_squares.h"
#include "analysis/statistics.h"
#include "analysis/traces.h"
#include "binding/binding.h"

#include <string.h>

enum { MAX_FRACTIONS = 32, MAX_PORTS = 99 };

static void need_memory(lua_State *L, bool succeeded) {
  if (!succeeded) fail(L, "not enough memory");
}

// Pushes a list of new real arrays.
static void push_arrays(lua_State *L, size_t how_many, size_t points, double **values) {
  lua_createtable(L, (int)how_many, 0);
  for (size_t k = 0; k < how_many; k++) {
    values[k] = new_array(L, shape_along(0, points), false)->re;
    lua_rawseti(L, -2, (lua_Integer)k + 1);
  }
}

static void push_list(lua_State *L, size_t count, const double *values) {
  lua_createtable(L, (int)count, 0);
  for (size_t k = 0; k < count; k++) {
    lua_pushnumber(L, values[k]);
    lua_rawseti(L, -2, (lua_Integer)k + 1);
  }
}

// draw(family, centre, spread, low, high, count, seed): the draws, and the share that truncation kept.
static int draw_values(lua_State *L) {
  static const char *const families[] = {"normal", "lognormal", "uniform", NULL};
  const Distribution distribution = {(Family)luaL_checkoption(L, 1, NULL, families), luaL_checknumber(L, 2),
                                     luaL_checknumber(L, 3), luaL_checknumber(L, 4), luaL_checknumber(L, 5)};
  const size_t count = check_count(L, 6, "the number of samples", 1, MAX_POINTS);
  const size_t seed = check_count(L, 7, "the seed", 1, 0xffffffff);
  double *values = new_array(L, shape_along(0, count), false)->re;
  need_memory(L, draw(distribution, seed, count, values));
  if (first_beyond(count, values, INFINITY) < count) fail(L, "the distribution has no values");
  lua_pushnumber(L, share_within(distribution));
  return 2;
}

// draw_correlated(centre, axes, count, seed): a list of the coordinates, in the unit cube.
static int draw_points(lua_State *L) {
  const Array *centre = check_real_array(L, 1), *axes = check_real_array(L, 2);
  const size_t dimensions = centre->shape.points, count = check_count(L, 3, "the number of samples", 1, MAX_POINTS);
  const size_t seed = check_count(L, 4, "the seed", 1, 0xffffffff);
  if (dimensions > MAX_DIMENSIONS || axes->shape.points != dimensions * dimensions)
    fail(L, "needs an axis for each of at most %d inputs", (int)MAX_DIMENSIONS);
  double *coordinates[MAX_DIMENSIONS];
  push_arrays(L, dimensions, count, coordinates);
  need_memory(L, draw_correlated(dimensions, centre->re, axes->re, seed, count, coordinates));
  return 1;
}

static int quasi_random_points(lua_State *L) {
  const size_t dimensions = check_count(L, 1, "the number of inputs", 1, MAX_DIMENSIONS);
  const size_t count = check_count(L, 2, "the number of points", 1, MAX_POINTS);
  double *coordinates[MAX_DIMENSIONS];
  push_arrays(L, dimensions, count, coordinates);
  need_memory(L, quasi_random(dimensions, count, coordinates));
  return 1;
}

// describe(array, fractions): of each row along axis 0, a list of the means, the deviations and each quantile.
static int describe(lua_State *L) {
  const Array *array = check_real_array(L, 1), *fractions = lua_isnoneornil(L, 2) ? NULL : check_real_array(L, 2);
  const size_t count = fractions ? fractions->shape.points : 0, length = array->shape.size[0];
  if (fractions && (count > MAX_FRACTIONS || lowest(count, fractions->re) < 0 || highest(count, fractions->re) > 1))
    fail(L, "at most %d percentiles can be taken, each from 0 to 100", (int)MAX_FRACTIONS);
  if (first_beyond(array->shape.points, array->re, 1e150) < array->shape.points)
    fail(L, "statistics need finite values");
  double *out[MAX_FRACTIONS + 2];
  push_arrays(L, count + 2, array->shape.points / length, out);
  need_memory(
      L, describe_rows(array->re, length, array->shape.points / length, fractions ? fractions->re : NULL, count, out));
  return 1;
}

typedef struct {
  lua_State *L;
  const Problem *problem;
  const double *point;
  double *residuals;
  bool raised; // the error is then on top of the stack
} Callback;

// Runs protected, with the Lua function and the Callback as arguments.
static int ask_for_residuals(lua_State *L) {
  const Callback *callback = lua_touserdata(L, 2);
  lua_settop(L, 1);
  push_list(L, callback->problem->dimensions, callback->point);
  lua_call(L, 1, 1);
  const Array *residuals = check_real_array(L, 1);
  const size_t count = callback->problem->count;
  if (residuals->shape.points != count || first_beyond(count, residuals->re, 1e100) < count)
    fail(L, "the fit needs a finite residual for each point");
  memcpy(callback->residuals, residuals->re, count * sizeof(double));
  return 0;
}

// A Lua error must not jump across GSL's frames, so it is caught here and raised again once GSL has returned.
static bool call_residuals(void *context, const double *point, double *residuals) {
  Callback *callback = context;
  callback->point = point;
  callback->residuals = residuals;
  lua_pushcfunction(callback->L, ask_for_residuals);
  lua_pushvalue(callback->L, 1);
  lua_pushlightuserdata(callback->L, callback);
  callback->raised = lua_pcall(callback->L, 2, 0, 0) != LUA_OK;
  return !callback->raised;
}

// least_squares(residuals, start, count): the point, its sum of squares, whether it converged, (JᵀJ)⁻¹,
// and the semi-axes of that matrix's ellipsoid.
static int minimise(lua_State *L) {
  luaL_checktype(L, 1, LUA_TFUNCTION);
  const Array *start = check_real_array(L, 2);
  const size_t dimensions = start->shape.points;
  if (dimensions > MAX_DIMENSIONS || lowest(dimensions, start->re) < 0 || highest(dimensions, start->re) > 1)
    fail(L, "the start must lie in a unit cube of at most %d dimensions", (int)MAX_DIMENSIONS);
  Callback callback = {.L = L};
  const Problem problem = {dimensions, check_count(L, 3, "the number of points", dimensions, MAX_POINTS),
                           call_residuals, &callback};
  callback.problem = &problem;
  Minimum minimum = {0};
  memcpy(minimum.point, start->re, dimensions * sizeof(double));
  const bool finished = least_squares(&problem, &minimum);
  if (callback.raised) return lua_error(L);
  if (!finished) fail(L, "the least-squares search broke down");
  push_list(L, dimensions, minimum.point);
  lua_pushnumber(L, minimum.sum_of_squares);
  lua_pushboolean(L, minimum.converged);
  push_list(L, dimensions * dimensions, minimum.covariance);
  push_list(L, dimensions * dimensions, minimum.axes);
  return 5;
}

// interpolate(x, y, at): the values, or nil and the first of `at` that is out of range.
static int interpolate_values(lua_State *L) {
  const Array *x = check_real_array(L, 1), *y = check_array(L, 2), *at = check_real_array(L, 3);
  const size_t known = x->shape.points, count = at->shape.points;
  if (y->shape.points != known)
    fail(L, "arrays of unequal length, %I and %I", (lua_Integer)known, (lua_Integer)y->shape.points);
  const Array *out = new_array(L, at->shape, y->im != NULL);
  const size_t outside = interpolate(known, x->re, y->re, count, at->re, out->re);
  if (y->im) interpolate(known, x->re, y->im, count, at->re, out->im);
  if (outside == count) return 1;
  lua_pushnil(L);
  lua_pushnumber(L, at->re[outside]);
  return 2;
}

// scattering(matrices, ports, admittances): S for each matrix in turn, or nil and the number of a singular one.
static int scattering(lua_State *L) {
  const Array *matrices = check_array(L, 1);
  const size_t ports = check_count(L, 2, "the number of ports", 1, MAX_PORTS), size = ports * ports;
  const bool admittances = lua_toboolean(L, 3);
  if (!matrices->im || matrices->shape.points % size != 0) fail(L, "expected whole complex matrices");
  double complex *matrix = lua_newuserdatauv(L, size * sizeof *matrix, 0);
  const Array *out = new_array(L, matrices->shape, true);
  for (size_t first = 0; first < matrices->shape.points; first += size) {
    for (size_t k = 0; k < size; k++) matrix[k] = matrices->re[first + k] + matrices->im[first + k] * I;
    if (!to_scattering(ports, admittances, matrix)) {
      lua_pushnil(L);
      lua_pushinteger(L, (lua_Integer)(first / size) + 1);
      return 2;
    }
    for (size_t k = 0; k < size; k++) {
      out->re[first + k] = creal(matrix[k]);
      out->im[first + k] = cimag(matrix[k]);
    }
  }
  return 1;
}

// sobol_indices(first, second, mixed): the first-order index and the total one.
static int sobol(lua_State *L) {
  const Array *first = check_real_array(L, 1), *second = check_real_array(L, 2), *mixed = check_real_array(L, 3);
  const size_t count = first->shape.points;
  if (second->shape.points != count || mixed->shape.points != count) fail(L, "the sets of draws differ in size");
  const SobolIndices indices = sobol_indices(count, first->re, second->re, mixed->re);
  lua_pushnumber(L, indices.first);
  lua_pushnumber(L, indices.total);
  return 2;
}

// durbin_watson(residuals)
static int trend(lua_State *L) {
  const Array *residuals = check_array(L, 1);
  lua_pushnumber(L, durbin_watson(residuals->shape.points, residuals->re, residuals->im));
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {{"sobol_indices", sobol},
                                     {"durbin_watson", trend},
                                     {"draw", draw_values},
                                     {"draw_correlated", draw_points},
                                     {"quasi_random", quasi_random_points},
                                     {"describe", describe},
                                     {"least_squares", minimise},
                                     {"interpolate", interpolate_values},
                                     {"scattering", scattering},
                                     {NULL, NULL}};

void analysis_open(lua_State *L) { luaL_setfuncs(L, FUNCTIONS, 0); }
