// The unit cell.
#include "binding/binding.h"

static const luaL_Reg FUNCTIONS[] = {{NULL, NULL}};

void cell_open(lua_State *L) { luaL_setfuncs(L, FUNCTIONS, 0); }
