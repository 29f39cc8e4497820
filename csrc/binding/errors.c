// Errors that point at the user's line.
#include "binding/binding.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define LIBRARY_KEY "emshield.library"

// Pushes "file:line: " of the innermost Lua function outside the library, or "".
static void push_caller(lua_State *L) {
  lua_getfield(L, LUA_REGISTRYINDEX, LIBRARY_KEY);
  size_t length = 0;
  const char *library = lua_tolstring(L, -1, &length);
  lua_pop(L, 1); // the registry keeps it alive
  lua_Debug frame;
  for (int level = 1; lua_getstack(L, level, &frame); level++) {
    lua_getinfo(L, "Sl", &frame);
    if (frame.currentline > 0 && !(library && strncmp(frame.source, library, length) == 0)) {
      lua_pushfstring(L, "%s:%d: ", frame.short_src, frame.currentline);
      return;
    }
  }
  lua_pushliteral(L, "");
}

void fail(lua_State *L, const char *format, ...) {
  luaL_checkstack(L, 4, NULL);
  push_caller(L);
  va_list arguments;
  va_start(arguments, format);
  lua_pushvfstring(L, format, arguments);
  va_end(arguments);
  lua_concat(L, 2);
  lua_error(L);
  abort(); // lua_error does not return, but is not declared so
}

lua_Integer check_whole(lua_State *L, int index, const char *name, lua_Integer low, lua_Integer high) {
  int whole = 0;
  const lua_Integer value = lua_type(L, index) == LUA_TNUMBER ? lua_tointegerx(L, index, &whole) : 0;
  if (!whole || value < low || value > high)
    fail(L, "%s must be a whole number from %I to %I, got %s", name, low, high,
         lua_isnone(L, index) ? "nothing" : luaL_tolstring(L, index, NULL));
  return value;
}

size_t check_count(lua_State *L, int index, const char *name, size_t low, size_t high) {
  return (size_t)check_whole(L, index, name, (lua_Integer)low, (lua_Integer)high);
}

static int caller(lua_State *L) {
  push_caller(L);
  return 1;
}

static int set_library(lua_State *L) {
  luaL_checkstring(L, 1);
  lua_settop(L, 1);
  lua_setfield(L, LUA_REGISTRYINDEX, LIBRARY_KEY);
  return 0;
}

static const luaL_Reg FUNCTIONS[] = {{"caller", caller}, {"set_library", set_library}, {NULL, NULL}};

void errors_open(lua_State *L) { luaL_setfuncs(L, FUNCTIONS, 0); }
