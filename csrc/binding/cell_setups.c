// The unit cell's set-ups. Lua gets one as soon as its mesh is known, and its matrices are built when a solve first
// needs them, so that several can be built side by side.
#include "binding/cell.h"

#define SETUP_TYPE "emshield.cell_setup"

static int setup(lua_State *L) {
  const Geometry *geometry = luaL_checkudata(L, 1, GEOMETRY_TYPE);
  const size_t order = check_count(L, 2, "the order", 2, MAX_ORDER);
  LuaHost host = open_host(L, 5);
  lua_pushvalue(L, 1);
  lua_setfield(L, host.kept, "geometry");
  const HeldSetup held = {setup_planned(&host.host, geometry, order, lua_toboolean(L, 3), lua_toboolean(L, 4)),
                          push_arena(L)};
  lua_setfield(L, host.kept, "matrices");
  *(HeldSetup *)push_kept(&host, SETUP_TYPE, sizeof held) = held;
  lua_pushinteger(L, (lua_Integer)unknowns_of(&held.setup));
  return 2;
}

static int unknowns(lua_State *L) {
  const Geometry *geometry = luaL_checkudata(L, 1, GEOMETRY_TYPE);
  const size_t order = check_count(L, 2, "the order", 2, MAX_ORDER);
  LuaHost host = open_host(L, 3);
  lua_pushinteger(L, (lua_Integer)mesh_of(&host.host, geometry, order).eddies);
  return 1;
}

HeldSetup *check_setup(lua_State *L, int index) { return luaL_checkudata(L, index, SETUP_TYPE); }

static void build(Host *host, void *data) {
  HeldSetup *held = data;
  held->is_built = false;
  arena_clear(held->matrices); // of a build that was stopped
  setup_build(host, &held->setup);
  held->is_built = true;
}

void build_setups(LuaHost *host, size_t count, HeldSetup *const *setups, bool side_by_side) {
  Task *tasks = SCRATCH(&host->host, Task, count);
  size_t wanted = 0, bytes = 0;
  for (size_t k = 0; k < count; k++) {
    bool is_new = !setups[k]->is_built || setups[k]->matrices->bytes == 0; // as the interpreter closes, it is cleared
    for (size_t other = 0; other < k; other++) is_new = is_new && setups[other] != setups[k];
    if (is_new) tasks[wanted++] = (Task){build, setups[k], setups[k]->matrices};
  }
  run_tasks(host, wanted, tasks, side_by_side);
  // Lua does not see this memory, and would leave dropped set-ups uncollected.
  for (size_t k = 0; k < wanted; k++) bytes += tasks[k].kept->bytes;
  if (bytes >= 1024 && lua_gc(host->L, LUA_GCISRUNNING) == 1) lua_gc(host->L, LUA_GCSTEP, (int)(bytes / 1024));
}

void cell_setups_open(lua_State *L) {
  luaL_newmetatable(L, SETUP_TYPE);
  lua_pop(L, 1);
  luaL_setfuncs(L, (const luaL_Reg[]){{"cell_unknowns", unknowns}, {"cell_setup", setup}, {NULL, NULL}}, 0);
}
