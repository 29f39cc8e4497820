// The statistics by which curves are quoted and held against measurements.
#include "analysis/agreement.h"
#include "binding/binding.h"

// finite_mean(values)
static int mean_of_finite(lua_State *L) {
  const Array *values = check_real_array(L, 1);
  lua_pushnumber(L, finite_mean(values->shape.points, values->re));
  return 1;
}

// rms(values), which may be complex.
static int rms(lua_State *L) {
  const Array *values = check_array(L, 1);
  lua_pushnumber(L, root_mean_square(values->shape.points, values->re, values->im));
  return 1;
}

// point_weights(deviations, specimens)
static int weigh(lua_State *L) {
  const Array *deviations = check_real_array(L, 1);
  const size_t count = deviations->shape.points, specimens = check_count(L, 2, "specimens", 1, MAX_POINTS);
  if (!(root_mean_square(count, deviations->re, NULL) < 1e150)) fail(L, "statistics need finite values");
  double *scratch = lua_newuserdatauv(L, count * sizeof *scratch, 0);
  point_weights(count, deviations->re, specimens, scratch, new_array(L, deviations->shape, false)->re);
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {
    {"finite_mean", mean_of_finite}, {"rms", rms}, {"point_weights", weigh}, {NULL, NULL}};

void agreement_open(lua_State *L) { luaL_setfuncs(L, FUNCTIONS, 0); }
