// Arrays and complex numbers as Lua values: making them, looking into them and reducing them.
#define _DEFAULT_SOURCE // NOLINT: the standard way to ask for madvise

#include "binding/binding.h"

#include <gsl/gsl_statistics_double.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

enum { ALIGNMENT = 64, HUGE_PAGE = 2 << 20 };

// From `place` up to a multiple of `alignment`, which is a power of two.
static size_t padding(uintptr_t place, size_t alignment) { return -place & (alignment - 1); }

Array *new_array(lua_State *L, Shape shape, bool is_complex) {
  if (shape.points > MAX_POINTS)
    fail(L, "an array of %f points is past the limit of %d", (double)shape.points, (int)MAX_POINTS);
  const size_t bytes = shape.points * sizeof(double) * (is_complex ? 2 : 1);
  // Faulting in small pages takes longer than most kernels do, so large arrays ask for huge ones.
  const size_t alignment = bytes >= HUGE_PAGE ? HUGE_PAGE : ALIGNMENT, room = bytes + padding(bytes, alignment);
  Array *array = lua_newuserdatauv(L, sizeof *array + alignment + room, 0);
  char *after_header = (char *)(array + 1);
  double *values = (double *)(after_header + padding((uintptr_t)after_header, alignment));
#ifdef MADV_HUGEPAGE
  if (alignment == HUGE_PAGE) (void)madvise(values, room, MADV_HUGEPAGE);
#endif
  *array = (Array){.shape = shape, .re = values, .im = is_complex ? values + shape.points : NULL};
  luaL_setmetatable(L, ARRAY_TYPE);
  return array;
}

void push_complex(lua_State *L, cplx value) {
  *(cplx *)lua_newuserdatauv(L, sizeof value, 0) = value;
  luaL_setmetatable(L, COMPLEX_TYPE);
}

void push_element(lua_State *L, const Array *array, size_t index) {
  if (array->im)
    push_complex(L, cx(array->re[index], array->im[index]));
  else
    lua_pushnumber(L, array->re[index]);
}

static Array *array_from_list(lua_State *L, int list) {
  const size_t count = (size_t)lua_rawlen(L, list);
  if (count == 0) fail(L, "an array needs a list of at least one number");
  size_t entries = 0;
  bool is_complex = false;
  for (lua_pushnil(L); lua_next(L, list); lua_pop(L, 1)) {
    entries++;
    is_complex = is_complex || lua_type(L, -1) == LUA_TUSERDATA;
  }
  if (entries != count) fail(L, "an array needs a plain list, with no gaps and no named fields");
  Array *array = new_array(L, shape_along(0, count), is_complex);
  for (size_t i = 0; i < count; i++) {
    const bool is_number = lua_rawgeti(L, list, (lua_Integer)i + 1) == LUA_TNUMBER;
    const cplx *number = is_number ? NULL : luaL_testudata(L, -1, COMPLEX_TYPE);
    if (!is_number && !number) fail(L, "element %I is a %s, not a number", (lua_Integer)i + 1, luaL_typename(L, -1));
    array->re[i] = number ? number->re : lua_tonumber(L, -1);
    if (is_complex) array->im[i] = number ? number->im : 0;
    if (isnan(array->re[i])) fail(L, "element %I is NaN", (lua_Integer)i + 1);
    lua_pop(L, 1);
  }
  return array;
}

Array *check_array(lua_State *L, int index) {
  index = lua_absindex(L, index);
  Array *array = luaL_testudata(L, index, ARRAY_TYPE);
  if (array) return array;
  if (!lua_istable(L, index)) fail(L, "expected an array or a list of numbers, got %s", luaL_typename(L, index));
  array = array_from_list(L, index);
  lua_replace(L, index);
  return array;
}

Array *check_real_array(lua_State *L, int index) {
  Array *array = check_array(L, index);
  if (array->im) fail(L, "expected a real array: take .re, .im or :abs() of the complex one");
  return array;
}

Operand check_operand(lua_State *L, int index) {
  if (lua_type(L, index) == LUA_TNUMBER) return (Operand){.number = cx(lua_tonumber(L, index), 0)};
  const cplx *number = luaL_testudata(L, index, COMPLEX_TYPE);
  if (number) return (Operand){.number = *number, .is_complex = true};
  if (!lua_istable(L, index) && !luaL_testudata(L, index, ARRAY_TYPE))
    fail(L, "expected a number, a complex number or an array, got %s", luaL_typename(L, index));
  const Array *array = check_array(L, index);
  return (Operand){.shape = &array->shape, .re = array->re, .im = array->im, .is_complex = array->im != NULL};
}

static int make_array(lua_State *L) {
  check_array(L, 1);
  lua_settop(L, 1);
  return 1;
}

// Evenly spaced, or in equal ratios. The ends are exact.
static int spaced(lua_State *L) {
  const double first = luaL_checknumber(L, 1), last = luaL_checknumber(L, 2);
  const size_t count = check_count(L, 3, "the number of points", 1, MAX_POINTS);
  const bool logarithmic = lua_toboolean(L, 4);
  const double from = logarithmic ? log10(first) : first, to = logarithmic ? log10(last) : last;
  if (!isfinite(to - from)) fail(L, "the ends must be finite%s", logarithmic ? " and positive" : "");
  double *values = new_array(L, shape_along(0, count), false)->re;
  for (size_t i = 1; i + 1 < count; i++) {
    const double place = from + (to - from) / (double)(count - 1) * (double)i;
    values[i] = fmin(fmax(logarithmic ? pow(10, place) : place, fmin(first, last)), fmax(first, last));
  }
  values[count - 1] = last;
  values[0] = first;
  return 1;
}

static const Array *with_extent(Array *array) {
  if (!array->has_extent) {
    array->low = lowest(array->shape.points, array->re);
    array->high = highest(array->shape.points, array->re);
    array->has_extent = true;
  }
  return array;
}

static int push_extreme(lua_State *L, bool largest, bool as_index) {
  const Array *array = with_extent(check_real_array(L, 1));
  const double extreme = largest ? array->high : array->low;
  if (!as_index) {
    lua_pushnumber(L, extreme);
    return 1;
  }
  size_t index = 0;
  while (array->re[index] != extreme) index++;
  lua_pushinteger(L, (lua_Integer)index + 1);
  return 1;
}

static int min(lua_State *L) { return push_extreme(L, false, false); }
static int max(lua_State *L) { return push_extreme(L, true, false); }
static int argmin(lua_State *L) { return push_extreme(L, false, true); }
static int argmax(lua_State *L) { return push_extreme(L, true, true); }

static double total(lua_State *L, size_t count, const double *values) {
  long double sum = 0;
  for (size_t i = 0; values && i < count; i++) sum += values[i];
  if (isnan(sum)) fail(L, "the sum has no value: the array holds both infinities");
  return (double)sum;
}

static int push_total(lua_State *L, bool as_mean) {
  const Array *array = check_array(L, 1);
  const size_t count = array->shape.points;
  const double divisor = as_mean ? (double)count : 1;
  const cplx value = cx(total(L, count, array->re) / divisor, total(L, count, array->im) / divisor);
  if (array->im)
    push_complex(L, value);
  else
    lua_pushnumber(L, value.re);
  return 1;
}

static int sum(lua_State *L) { return push_total(L, false); }
static int mean(lua_State *L) { return push_total(L, true); }

static int std(lua_State *L) {
  const Array *array = check_real_array(L, 1);
  const double deviation = gsl_stats_sd(array->re, 1, array->shape.points);
  if (array->shape.points < 2 || isnan(deviation)) fail(L, "std needs at least two points, all finite");
  lua_pushnumber(L, deviation);
  return 1;
}

static int slice(lua_State *L) {
  const Array *array = check_array(L, 1);
  const size_t first = check_count(L, 2, "the first index", 1, array->shape.points);
  const size_t last =
      lua_isnoneornil(L, 3) ? array->shape.points : check_count(L, 3, "the last index", first, array->shape.points);
  const Array *part = new_array(L, shape_along(0, last - first + 1), array->im != NULL);
  memcpy(part->re, array->re + first - 1, part->shape.points * sizeof(double));
  if (array->im) memcpy(part->im, array->im + first - 1, part->shape.points * sizeof(double));
  return 1;
}

static int totable(lua_State *L) {
  const Array *array = check_array(L, 1);
  lua_createtable(L, (int)array->shape.points, 0);
  for (size_t i = 0; i < array->shape.points; i++) {
    push_element(L, array, i);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return 1;
}

static int length(lua_State *L) {
  lua_pushinteger(L, (lua_Integer)check_array(L, 1)->shape.points);
  return 1;
}

static bool key_is(lua_State *L, const char *name) {
  return lua_type(L, 2) == LUA_TSTRING && strcmp(lua_tostring(L, 2), name) == 0;
}

// Upvalue 1 is the table of methods.
static int index_value(lua_State *L) {
  lua_settop(L, 2);
  const Operand value = check_operand(L, 1);
  if (value.shape && lua_type(L, 2) == LUA_TNUMBER) {
    const lua_Integer index = lua_tointeger(L, 2);
    if (index < 1 || index > (lua_Integer)value.shape->points) return 0;
    push_element(L, lua_touserdata(L, 1), (size_t)index - 1);
  } else if (!key_is(L, "re") && !key_is(L, "im")) {
    lua_rawget(L, lua_upvalueindex(1));
  } else if (!value.shape) {
    lua_pushnumber(L, key_is(L, "re") ? value.number.re : value.number.im);
  } else {
    const double *part = key_is(L, "re") ? value.re : value.im;
    double *copy = new_array(L, *value.shape, false)->re;
    for (size_t i = 0; i < value.shape->points; i++) copy[i] = part ? part[i] : 0;
  }
  return 1;
}

static int refuse_change(lua_State *L) { fail(L, "arrays and complex numbers cannot be changed; make a new one"); }

static void add_number(luaL_Buffer *text, cplx value, bool is_complex) {
  char digits[64];
  if (is_complex)
    (void)snprintf(digits, sizeof digits, "%.6g%+.6gj", value.re, value.im);
  else
    (void)snprintf(digits, sizeof digits, "%.6g", value.re);
  luaL_addstring(text, digits);
}

static void add_array(lua_State *L, luaL_Buffer *text, const Operand *array) {
  enum { SHOWN = 3 }; // at each end of a long array
  const size_t count = array->shape->points;
  const bool is_long = count > 2 * SHOWN + 2;
  for (size_t i = 0; i < count; i++) {
    luaL_addstring(text, i == 0 ? "[" : ", ");
    if (is_long && i == SHOWN) {
      luaL_addstring(text, "..., ");
      i = count - SHOWN;
    }
    add_number(text, cx(array->re[i], array->im ? array->im[i] : 0), array->is_complex);
  }
  luaL_addstring(text, "]");
  if (!is_long) return;
  lua_pushfstring(L, " (%I points)", (lua_Integer)count);
  luaL_addvalue(text);
}

static int to_text(lua_State *L) {
  const Operand value = check_operand(L, 1);
  luaL_Buffer text;
  luaL_buffinit(L, &text);
  if (value.shape)
    add_array(L, &text, &value);
  else
    add_number(&text, value.number, true);
  luaL_pushresult(&text);
  return 1;
}

// "number", "complex", "array", "complex array", or nil.
static int kind(lua_State *L) {
  const Array *array = luaL_testudata(L, 1, ARRAY_TYPE);
  if (array)
    lua_pushstring(L, array->im ? "complex array" : "array");
  else if (lua_type(L, 1) == LUA_TNUMBER)
    lua_pushliteral(L, "number");
  else if (luaL_testudata(L, 1, COMPLEX_TYPE))
    lua_pushliteral(L, "complex");
  else
    lua_pushnil(L);
  return 1;
}

void push_methods(lua_State *L, const char *type) {
  luaL_getmetatable(L, type);
  lua_getfield(L, -1, "methods");
  lua_remove(L, -2);
}

static void define_type(lua_State *L, const char *type, const luaL_Reg *methods) {
  luaL_newmetatable(L, type);
  lua_newtable(L);
  luaL_setfuncs(L, methods, 0);
  lua_pushvalue(L, -1);
  lua_setfield(L, -3, "methods");
  lua_pushcclosure(L, index_value, 1);
  lua_setfield(L, -2, "__index");
  lua_pushcfunction(L, refuse_change);
  lua_setfield(L, -2, "__newindex");
  lua_pushcfunction(L, to_text);
  make_entry(L);
  lua_setfield(L, -2, "__tostring");
  lua_pop(L, 1);
}

static const luaL_Reg METHODS[] = {{"min", min},         {"max", max},   {"argmin", argmin}, {"argmax", argmax},
                                   {"sum", sum},         {"mean", mean}, {"std", std},       {"slice", slice},
                                   {"totable", totable}, {NULL, NULL}};

static const luaL_Reg FUNCTIONS[] = {{"array", make_array}, {"spaced", spaced}, {"kind", kind}, {NULL, NULL}};

void array_open(lua_State *L) {
  define_type(L, COMPLEX_TYPE, (const luaL_Reg[]){{NULL, NULL}});
  define_type(L, ARRAY_TYPE, METHODS);
  luaL_getmetatable(L, ARRAY_TYPE);
  lua_pushcfunction(L, length);
  lua_setfield(L, -2, "__len");
  lua_pop(L, 1);
  luaL_setfuncs(L, FUNCTIONS, 0);
}
