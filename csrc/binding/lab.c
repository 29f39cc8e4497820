// Retrieval, and the statistics of a series.
#include "binding/binding.h"

static const luaL_Reg FUNCTIONS[] = {{NULL, NULL}};

void lab_open(lua_State *L) { luaL_setfuncs(L, FUNCTIONS, 0); }
