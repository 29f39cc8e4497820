// The unit cell's geometries.
#include "binding/cell.h"
#include "cell/geometry.h"

#define SHORTEST 1e-12 // m; far beyond these, squares of lengths underflow or overflow
#define LONGEST 1e6
#define STANDARD 0x1p-10 // m, about a millimetre
enum { KEPT_BITS = 44 };

static double check_length(lua_State *L, int index) {
  const double length = luaL_checknumber(L, index);
  if (!(length >= SHORTEST && length <= LONGEST)) fail(L, "a size of %f m is out of scale: check its unit", length);
  return length;
}

static double length_field(lua_State *L, int table, const char *key) {
  lua_getfield(L, table, key);
  const double length = check_length(L, -1);
  lua_pop(L, 1);
  return length;
}

static int push_geometry(const LuaHost *host, Geometry geometry) {
  *(Geometry *)push_kept(host, GEOMETRY_TYPE, sizeof geometry) = geometry;
  return 1;
}

static size_t count_field(lua_State *L, int table, const char *key, size_t low, size_t high) {
  lua_getfield(L, table, key);
  const size_t count = check_count(L, lua_gettop(L), key, low, high);
  lua_pop(L, 1);
  return count;
}

static Threads threads_at(lua_State *L, int table) {
  luaL_checktype(L, table, LUA_TTABLE);
  return (Threads){length_field(L, table, "pitch"), length_field(L, table, "radius"),
                   count_field(L, table, "conductive", 0, MAX_POINTS), count_field(L, table, "plain", 0, MAX_POINTS)};
}

static int weave(lua_State *L) {
  size_t length = 0;
  Weave w = {.draft = luaL_checklstring(L, 1, &length),
             .ends = check_count(L, 2, "the draft's width", 1, MAX_REPEAT_THREADS)};
  w.picks = length / w.ends;
  w.warp = threads_at(L, 3);
  w.weft = threads_at(L, 4);
  w.warp_share = luaL_checknumber(L, 5);
  luaL_argcheck(L, w.picks > 0 && w.warp.conductive + w.weft.conductive > 0, 1, "no conductive thread");
  LuaHost host = open_host(L, 6);
  return push_geometry(&host, weave_geometry(&host.host, &w));
}

static int jersey(lua_State *L) {
  const Jersey knit = {check_length(L, 1), check_length(L, 2), check_length(L, 3), check_length(L, 4)};
  LuaHost host = open_host(L, 5);
  return push_geometry(&host, jersey_geometry(&host.host, knit));
}

static Drawing drawing_at(LuaHost *host, int table) {
  lua_State *L = host->L;
  luaL_checktype(L, table, LUA_TTABLE);
  Drawing drawing = {.yarn = count_field(L, table, "yarn", 1, MAX_YARNS) - 1,
                     .radius = length_field(L, table, "radius")};
  lua_getfield(L, table, "coordinates");
  const Array *coordinates = check_real_array(L, -1);
  drawing.count = coordinates->shape.points / 3;
  if (drawing.count < 2 || drawing.count > MAX_PATH_POINTS)
    fail(L, "a path needs from 2 to %d points", (int)MAX_PATH_POINTS);
  drawing.points = SCRATCH(&host->host, Vec, drawing.count);
  for (size_t k = 0; k < drawing.count; k++)
    drawing.points[k] = (Vec){coordinates->re[3 * k], coordinates->re[3 * k + 1], coordinates->re[3 * k + 2]};
  lua_pop(L, 1);
  return drawing;
}

static int paths(lua_State *L) {
  const double period[2] = {check_length(L, 1), check_length(L, 2)};
  luaL_checktype(L, 3, LUA_TTABLE);
  const size_t count = (size_t)lua_rawlen(L, 3);
  if (count < 1 || count > MAX_PATHS) fail(L, "a cell needs from 1 to %d paths", (int)MAX_PATHS);
  LuaHost host = open_host(L, 4);
  Drawing *drawings = SCRATCH(&host.host, Drawing, count);
  for (size_t k = 0; k < count; k++, lua_pop(L, 1)) {
    lua_rawgeti(L, 3, (lua_Integer)k + 1);
    drawings[k] = drawing_at(&host, lua_gettop(L));
  }
  return push_geometry(&host, drawn_geometry(&host.host, period, count, drawings));
}

// Takes a shape's sizes, and how many of them, from the first, are lengths. Gives those of the similar shape whose
// first is STANDARD, and the scale from that to this. The lengths are rounded, so that similar shapes give the same
// ones.
static int standard_sizes(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  const size_t count = (size_t)lua_rawlen(L, 1), lengths = check_count(L, 2, "the number of lengths", 1, count);
  double scale = 1;
  lua_newtable(L);
  for (size_t k = 0; k < count; k++, lua_pop(L, 1)) {
    lua_rawgeti(L, 1, (lua_Integer)k + 1);
    double size = k < lengths ? check_length(L, -1) : luaL_checknumber(L, -1);
    if (k == 0) scale = size / STANDARD;
    if (k < lengths) {
      int exponent = 0;
      const double digits = round(ldexp(frexp(size / scale, &exponent), KEPT_BITS));
      size = ldexp(digits, exponent - KEPT_BITS);
    }
    lua_pushnumber(L, size);
    lua_rawseti(L, -3, (lua_Integer)k + 1);
  }
  lua_pushnumber(L, scale);
  return 2;
}

static const luaL_Reg FUNCTIONS[] = {{"cell_weave", weave},
                                     {"cell_jersey", jersey},
                                     {"cell_paths", paths},
                                     {"cell_standard_sizes", standard_sizes},
                                     {NULL, NULL}};

void cell_shapes_open(lua_State *L) {
  luaL_newmetatable(L, GEOMETRY_TYPE);
  lua_pop(L, 1);
  luaL_setfuncs(L, FUNCTIONS, 0);
}
