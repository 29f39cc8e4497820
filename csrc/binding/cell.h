// What the unit cell's bindings share.
#ifndef EMSHIELD_BINDING_CELL_H
#define EMSHIELD_BINDING_CELL_H

#include "binding/binding.h"
#include "cell/host.h"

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

void cell_shapes_open(lua_State *L);

#endif
