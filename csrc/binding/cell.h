// What the unit cell's bindings share.
#ifndef EMSHIELD_BINDING_CELL_H
#define EMSHIELD_BINDING_CELL_H

#include "binding/binding.h"
#include "cell/setup.h"
#include "host/arena.h"

#define GEOMETRY_TYPE "emshield.cell_geometry"

// The cell's memory is Lua's: userdata, held by two tables on the stack.
typedef struct {
  Host host;
  lua_State *L;
  int kept, scratch; // the tables
  int show;          // a function that takes the fraction done
  double fraction;
} LuaHost;

// Pushes the two tables.
LuaHost open_host(lua_State *L, int show);

// Pushes a userdata that owns all that was kept.
void *push_kept(const LuaHost *host, const char *type, size_t size);

// Pushes an empty arena, which is cleared when it is closed or collected.
Arena *push_arena(lua_State *L);

typedef struct {
  void (*run)(Host *host, void *data);
  void *data;
  Arena *kept; // for what it keeps, if anything
} Task;

// Runs them side by side on the threads, or else in turn, each with all the threads. It raises the first one's error.
void run_tasks(LuaHost *host, size_t count, const Task *tasks, bool side_by_side);

typedef struct {
  Setup setup;
  Arena *matrices;
  bool is_built;
} HeldSetup;

HeldSetup *check_setup(lua_State *L, int index);

// Builds the matrices of those that have none yet.
void build_setups(LuaHost *host, size_t count, HeldSetup *const *setups, bool side_by_side);

void cell_setups_open(lua_State *L);
void cell_shapes_open(lua_State *L);

#endif
