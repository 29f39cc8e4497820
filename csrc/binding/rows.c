// Rows of text as arrays.
#include "binding/binding.h"

static const luaL_Reg FUNCTIONS[] = {{NULL, NULL}};

void rows_open(lua_State *L) { luaL_setfuncs(L, FUNCTIONS, 0); }
