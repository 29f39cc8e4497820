// Notices Ctrl-C without running any Lua. The interpreter answers it by setting a hook on its main thread.
#ifndef EMSHIELD_BINDING_INTERRUPT_H
#define EMSHIELD_BINDING_INTERRUPT_H

#include <lua.h>
#include <stdbool.h>

typedef struct {
  lua_State *main;
  lua_Hook hook;
} Watch;

static inline Watch watch_for_interrupt(lua_State *L) {
  lua_rawgeti(L, LUA_REGISTRYINDEX, LUA_RIDX_MAINTHREAD);
  lua_State *main = lua_tothread(L, -1);
  lua_pop(L, 1);
  return (Watch){main, lua_gethook(main)};
}

// Any thread may ask.
static inline bool was_interrupted(const Watch *watch) { return lua_gethook(watch->main) != watch->hook; }

#endif
