// What we share with the host program: its settings, its threads and its signals.
#include "binding/binding.h"
#include "host/termination.h"
#include "host/threads.h"
#include "host/visit.h"

#define HOLD_TYPE "emshield.hold"

static int enter(lua_State *L) {
  lua_pushvalue(L, lua_upvalueindex(1));
  lua_insert(L, 1);
  if (is_visiting()) {
    lua_call(L, lua_gettop(L) - 1, LUA_MULTRET);
    return lua_gettop(L);
  }
  visit_begin();
  const int status = lua_pcall(L, lua_gettop(L) - 1, LUA_MULTRET, 0);
  visit_end();
  return status == LUA_OK ? lua_gettop(L) : lua_error(L);
}

void make_entry(lua_State *L) { lua_pushcclosure(L, enter, 1); }

// Being a C function, an entry also keeps the caller's line, which a tail call to a Lua function would erase.
static int entry(lua_State *L) {
  luaL_checktype(L, 1, LUA_TFUNCTION);
  lua_settop(L, 1);
  make_entry(L);
  return 1;
}

static int threads(lua_State *L) {
  const int count = lua_isnoneornil(L, 1) ? 0 : (int)check_count(L, 1, "the thread count", 1, MAX_THREADS);
  lua_pushinteger(L, use_threads(count));
  return 1;
}

static int release_hold(lua_State *L) {
  bool *is_open = luaL_checkudata(L, 1, HOLD_TYPE);
  if (*is_open) termination_release();
  *is_open = false;
  return 0;
}

// With the words of Ctrl-C, so that whatever lets that through lets this through.
static int check_hold(lua_State *L) {
  if (termination_is_pending()) fail(L, "interrupted!");
  return 0;
}

static int hold_termination(lua_State *L) {
  *(bool *)lua_newuserdatauv(L, sizeof(bool), 0) = true;
  luaL_setmetatable(L, HOLD_TYPE);
  termination_hold();
  return 1;
}

static const luaL_Reg HOLD_METHODS[] = {
    {"check", check_hold}, {"__close", release_hold}, {"__gc", release_hold}, {NULL, NULL}};

static const luaL_Reg FUNCTIONS[] = {
    {"entry", entry}, {"threads", threads}, {"hold_termination", hold_termination}, {NULL, NULL}};

void host_open(lua_State *L) {
  prepare_visits();
  luaL_newmetatable(L, HOLD_TYPE);
  luaL_setfuncs(L, HOLD_METHODS, 0);
  lua_pushvalue(L, -1);
  lua_setfield(L, -2, "__index");
  lua_pop(L, 1);
  luaL_setfuncs(L, FUNCTIONS, 0);
}
