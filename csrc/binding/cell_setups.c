// The unit cell's set-ups. Lua gets one as soon as its mesh is known, and its matrices are built when a solve first
// needs them, so that several can be built side by side.
#include "binding/cell.h"

#define SETUP_TYPE "emshield.cell_setup"

enum { LARGE = 1000 }; // unknowns at the first refinement, from which that is the default

// The highest harmonic around a yarn.
static size_t order_at(size_t refinement) { return 2 * refinement + 2; }

// Pushes a set-up of the geometry at index 1, and returns its unknowns.
static size_t push_setup(lua_State *L, size_t refinement, bool magnetic, bool rough) {
  LuaHost host = open_host(L, 4);
  lua_pushvalue(L, 1);
  lua_setfield(L, host.kept, "geometry");
  const HeldSetup held = {setup_planned(&host.host, lua_touserdata(L, 1), order_at(refinement), magnetic, rough),
                          push_arena(L)};
  lua_setfield(L, host.kept, "matrices");
  *(HeldSetup *)push_kept(&host, SETUP_TYPE, sizeof held) = held;
  lua_insert(L, host.kept);
  lua_settop(L, host.kept);
  return unknowns_of(&held.setup);
}

// Takes a geometry, the refinement or nil, whether it is magnetic, and what shows the progress. Gives the fine set-up,
// the rough one, and the entries of their matrices.
static int setups(lua_State *L) {
  luaL_checkudata(L, 1, GEOMETRY_TYPE);
  const bool is_chosen = !lua_isnil(L, 2), magnetic = lua_toboolean(L, 3);
  const size_t refinement = is_chosen ? check_count(L, 2, "the refinement", 1, (MAX_ORDER - 2) / 2) : 2;
  size_t rough = push_setup(L, refinement - 1, magnetic, true), fine = 0;
  if (is_chosen || rough <= LARGE) {
    fine = push_setup(L, refinement, magnetic, false);
    lua_insert(L, -2);
  } else {
    fine = push_setup(L, 1, magnetic, false);
    rough = push_setup(L, 0, magnetic, true);
  }
  const size_t entries = fine * fine + rough * rough;
  lua_pushinteger(L, (lua_Integer)entries);
  return 3;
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
  luaL_setfuncs(L, (const luaL_Reg[]){{"cell_setups", setups}, {NULL, NULL}}, 0);
}
