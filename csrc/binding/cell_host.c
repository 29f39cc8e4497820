// Lua as the unit cell's host. Ctrl-C raises its error in the function that shows the progress.
#include "binding/cell.h"

#include <math.h>
#include <string.h>

static void *allocate(Host *host, size_t bytes, bool kept) {
  const LuaHost *self = (LuaHost *)host;
  const int table = kept ? self->kept : self->scratch;
  void *block = memset(lua_newuserdatauv(self->L, bytes, 0), 0, bytes);
  lua_rawseti(self->L, table, (lua_Integer)lua_rawlen(self->L, table) + 1);
  return block;
}

static void show(Host *host, double fraction) {
  LuaHost *self = (LuaHost *)host;
  self->fraction = fmax(self->fraction, fraction);
  lua_pushvalue(self->L, self->show);
  lua_pushnumber(self->L, self->fraction);
  lua_call(self->L, 1, 0);
}

static void stop(Host *host, const char *message) { fail(((LuaHost *)host)->L, "%s", message); }

LuaHost open_host(lua_State *L, int show_index) {
  luaL_checktype(L, show_index, LUA_TFUNCTION);
  lua_newtable(L);
  lua_newtable(L);
  return (LuaHost){{allocate, show, stop}, L, lua_gettop(L) - 1, lua_gettop(L), show_index, 0};
}

void *push_kept(const LuaHost *host, const char *type, size_t size) {
  void *owner = lua_newuserdatauv(host->L, size, 1);
  luaL_setmetatable(host->L, type);
  lua_pushvalue(host->L, host->kept);
  lua_setiuservalue(host->L, -2, 1);
  return owner;
}
