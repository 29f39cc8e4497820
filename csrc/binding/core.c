#define _POSIX_C_SOURCE 200809L // NOLINT: the standard way to ask for isatty and clock_gettime

#include "binding/binding.h"

#include <time.h>
#include <unistd.h>

static int seconds(lua_State *L) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  lua_pushnumber(L, (double)now.tv_sec + 1e-9 * (double)now.tv_nsec);
  return 1;
}

void set_number(lua_State *L, const char *key, double value) {
  lua_pushnumber(L, value);
  lua_setfield(L, -2, key);
}

static const luaL_Reg FUNCTIONS[] = {{"seconds", seconds}, {NULL, NULL}};

__attribute__((visibility("default"))) int luaopen_emshield_core(lua_State *L);

int luaopen_emshield_core(lua_State *L) {
  luaL_newlib(L, FUNCTIONS);
  errors_open(L);
  host_open(L);
  array_open(L);
  arithmetic_open(L);
  models_open(L);
  batches_open(L);
  agreement_open(L);
  analysis_open(L);
  cell_open(L);
  lab_open(L);
  rows_open(L);
  search_open(L);

  lua_pushboolean(L, isatty(STDERR_FILENO));
  lua_setfield(L, -2, "on_terminal");
  lua_pushinteger(L, MAX_POINTS);
  lua_setfield(L, -2, "max_points");
  lua_pushinteger(L, RANK);
  lua_setfield(L, -2, "rank");
  lua_newtable(L);
  set_number(L, "c", LIGHT_SPEED);
  set_number(L, "mu0", MU0);
  set_number(L, "eps0", EPS0);
  set_number(L, "z0", Z0);
  lua_setfield(L, -2, "constants");
  return 1;
}
