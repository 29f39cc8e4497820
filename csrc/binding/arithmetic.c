// Operators and functions, the same for numbers, complex numbers and arrays.
#include "binding/binding.h"
#include "numeric/elementwise.h"

#include <float.h>
#include <string.h>

#define FAULTS_KEY "emshield.faults"

// Without the two underscores of an operator.
static const char *plain_name(const Operation *operation) { return operation->name + strspn(operation->name, "_"); }

// Pushes the result, and returns 0, or else the index of the first element that is NaN or above `limit`.
static size_t push_result(lua_State *L, const Operation *operation, const Operand operands[2], double limit) {
  const char *name = plain_name(operation);
  const bool any_complex = operands[0].is_complex || operands[1].is_complex;
  if (any_complex && (!operation->complex_form || operation->result == ALWAYS_COMPLEX))
    fail(L, "'%s' takes real numbers", name);
  const bool is_complex = operation->result == ALWAYS_COMPLEX || (operation->result == LIKE_OPERANDS && any_complex);
  if (!operands[0].shape && !operands[1].shape) {
    const cplx value = apply_to_numbers(operation, operands);
    if (is_complex)
      push_complex(L, value);
    else
      lua_pushnumber(L, value.re);
    const bool is_within = fabs(value.re) <= limit && (!is_complex || fabs(value.im) <= limit);
    return is_within ? 0 : 1;
  }
  Shape shape = operands[0].shape ? *operands[0].shape : *operands[1].shape;
  if (operands[1].shape && !shape_merge(&shape, operands[1].shape))
    fail(L, "'%s': arrays of unequal length, %I and %I", name, (lua_Integer)shape.points,
         (lua_Integer)operands[1].shape->points);
  const Array *result = new_array(L, shape, is_complex);
  const size_t fault = apply(operation, operands, &shape, limit, result->re, result->im);
  return fault < shape.points ? fault + 1 : 0;
}

// Within `with_faults`, flags the faults of the array on top of the stack, and puts 1 in their place.
static bool flag_faults(lua_State *L, double limit) {
  const Array *result = luaL_testudata(L, -1, ARRAY_TYPE);
  if (!result || lua_getfield(L, LUA_REGISTRYINDEX, FAULTS_KEY) != LUA_TTABLE) return false;
  double *flags = new_array(L, result->shape, false)->re;
  for (size_t i = 0; i < result->shape.points; i++) {
    const bool is_within = fabs(result->re[i]) <= limit && (!result->im || fabs(result->im[i]) <= limit);
    flags[i] = !is_within;
    if (is_within) continue;
    result->re[i] = 1;
    if (result->im) result->im[i] = 0;
  }
  lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
  lua_pop(L, 1);
  return true;
}

// with_faults(list, action, argument): the action's result. Meanwhile an operation on arrays that has no value at some
// points appends their flags to the list, in place of an error. Without a list it is a plain call.
static int with_faults(lua_State *L) {
  enum { LIST = 1, ACTION, ARGUMENT, OUTER_LIST };
  lua_settop(L, ARGUMENT);
  lua_getfield(L, LUA_REGISTRYINDEX, FAULTS_KEY);
  lua_pushvalue(L, LIST);
  lua_setfield(L, LUA_REGISTRYINDEX, FAULTS_KEY);
  lua_pushvalue(L, ACTION);
  lua_pushvalue(L, ARGUMENT);
  const int status = lua_pcall(L, 1, 1, 0);
  lua_pushvalue(L, OUTER_LIST);
  lua_setfield(L, LUA_REGISTRYINDEX, FAULTS_KEY);
  return status == LUA_OK ? 1 : lua_error(L);
}

static int operate(lua_State *L) {
  const Operation *operation = lua_touserdata(L, lua_upvalueindex(1));
  lua_settop(L, 2);
  if (operation == &MAKE_COMPLEX && lua_isnil(L, 2)) {
    lua_pop(L, 1);
    lua_pushnumber(L, 0);
  }
  const Operand operands[2] = {check_operand(L, 1), operation->arity == 2 ? check_operand(L, 2) : (Operand){0}};
  const size_t fault = push_result(L, operation, operands, INFINITY);
  if (fault > 0 && !flag_faults(L, INFINITY))
    fail(L, "'%s' gives NaN at element %I (for a root or logarithm of a negative number, use em.complex)",
         plain_name(operation), (lua_Integer)fault);
  return 1;
}

static int bessel(lua_State *L) {
  const Operation *function = lua_touserdata(L, lua_upvalueindex(1));
  lua_settop(L, 2);
  const double order = lua_type(L, 1) == LUA_TNUMBER ? lua_tonumber(L, 1) : NAN;
  if (order != floor(order) || fabs(order) > BESSEL_MAX_ORDER)
    fail(L, "bessel.%s: the order must be a whole number from -%d to %d", function->name, BESSEL_MAX_ORDER,
         BESSEL_MAX_ORDER);
  const Operand operands[2] = {{.number = cx(order, 0)}, check_operand(L, 2)};
  const Operand *z = &operands[1];
  const bool has_cut = function->name[0] == 'K' || function->name[0] == 'Y';
  if (has_cut && !z->is_complex && (z->shape ? lowest(z->shape->points, z->re) : z->number.re) < 0)
    fail(L, "bessel.%s of a negative number is complex: pass em.complex(x, 0)", function->name);
  const size_t fault = push_result(L, function, operands, DBL_MAX);
  if (fault > 0 && !flag_faults(L, DBL_MAX))
    fail(L, "bessel.%s has no finite value at element %I; for large arguments use I_scaled or K_scaled", function->name,
         (lua_Integer)fault);
  return 1;
}

static int equal(lua_State *L) {
  const cplx *a = luaL_testudata(L, 1, COMPLEX_TYPE), *b = luaL_testudata(L, 2, COMPLEX_TYPE);
  lua_pushboolean(L, a && b && a->re == b->re && a->im == b->im);
  return 1;
}

static void add_operation(lua_State *L, const Operation *operation, lua_CFunction function) {
  lua_pushlightuserdata(L, (void *)operation);
  lua_pushcclosure(L, function, 1);
  lua_setfield(L, -2, operation->name);
}

static void add_operations(lua_State *L, const Operation *operations, lua_CFunction function) {
  for (; operations->name; operations++) add_operation(L, operations, function);
}

void arithmetic_open(lua_State *L) {
  const char *const types[] = {ARRAY_TYPE, COMPLEX_TYPE};
  for (size_t k = 0; k < 2; k++) {
    luaL_getmetatable(L, types[k]);
    add_operations(L, OPERATORS, operate);
    lua_pushcfunction(L, equal);
    lua_setfield(L, -2, "__eq");
    push_methods(L, types[k]);
    add_operations(L, FUNCTIONS, operate);
    lua_pop(L, 2);
  }
  add_operation(L, &MAKE_COMPLEX, operate);
  add_operation(L, &WHERE, operate);
  lua_pushcfunction(L, with_faults);
  lua_setfield(L, -2, "with_faults");
  lua_newtable(L);
  add_operations(L, FUNCTIONS, operate);
  lua_setfield(L, -2, "math");
  lua_newtable(L);
  add_operations(L, BESSEL_FUNCTIONS, bessel);
  lua_setfield(L, -2, "bessel");
}
