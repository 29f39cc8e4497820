// Arrays with several axes: laying inputs along them, and folding results back into plain arrays.
#include "analysis/fold.h"
#include "binding/binding.h"

// Element `index` of a list of sizes or strides, which is `least` where the list has none.
static uint64_t check_element(lua_State *L, int list, size_t index, lua_Integer least) {
  const lua_Integer most = 1LL << 52; // labels are kept in doubles
  const bool is_absent = lua_rawgeti(L, list, (lua_Integer)index) == LUA_TNIL;
  const lua_Integer value = is_absent ? least : check_whole(L, -1, "a size or stride", least, most);
  lua_pop(L, 1);
  return (uint64_t)value;
}

static Shape check_shape(lua_State *L, int list) {
  luaL_checktype(L, list, LUA_TTABLE);
  Shape shape;
  double points = 1;
  for (size_t k = 0; k < RANK; k++) {
    const uint64_t size = check_element(L, list, k + 1, 1);
    shape.size[k] = (size_t)size;
    points *= (double)size;
  }
  if (points > MAX_POINTS) fail(L, "a batch of %f points is past the limit of %d", points, (int)MAX_POINTS);
  shape.points = (size_t)points;
  return shape;
}

// A list of strides, with the offset at index 0.
static Placement check_placement(lua_State *L, int list) {
  luaL_checktype(L, list, LUA_TTABLE);
  Placement placement = {.offset = check_element(L, list, 0, 0)};
  for (size_t k = 0; k < RANK; k++) placement.stride[k] = check_element(L, list, k + 1, 0);
  return placement;
}

static void check_reach(lua_State *L, const Placement *placement, const Shape *batch, const Array *array) {
  double last = (double)placement->offset;
  for (size_t k = 0; k < RANK; k++) last += (double)(batch->size[k] - 1) * (double)placement->stride[k];
  if (last >= (double)array->shape.points) fail(L, "the batch reaches outside its array");
}

static void check_fits(lua_State *L, const Shape *result, const Shape *batch) {
  Shape merged = *batch;
  if (!shape_merge(&merged, result) || merged.points != batch->points)
    fail(L, "arrays of unequal length: a result has %I points, and its inputs %I", (lua_Integer)result->points,
         (lua_Integer)batch->points);
}

// reshape(array, sizes): the same values on other axes, without a copy.
static int reshape(lua_State *L) {
  const Array *array = check_array(L, 1);
  const Shape shape = check_shape(L, 2);
  if (shape.points != array->shape.points) fail(L, "the sizes do not match the array");
  Array *view = lua_newuserdatauv(L, sizeof *view, 1);
  *view = *array;
  view->shape = shape;
  luaL_setmetatable(L, ARRAY_TYPE);
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, -2, 1); // keeps the values alive
  return 1;
}

// sizes(...): the sizes that cover all the arrays given, or nil if two of them clash.
static int sizes(lua_State *L) {
  Shape shape = shape_along(0, 1);
  for (int index = lua_gettop(L); index > 0; index--)
    if (!shape_merge(&shape, &check_array(L, index)->shape)) return 0;
  lua_createtable(L, RANK, 0);
  for (size_t k = 0; k < RANK; k++) {
    lua_pushinteger(L, (lua_Integer)shape.size[k]);
    lua_rawseti(L, -2, (lua_Integer)k + 1);
  }
  return 1;
}

static void copy_placed(const Shape *grid, const Placement *from, const double *values, double *out) {
  Walk walk;
  walk_start(&walk, grid, 0, (const Placement *[]){from, NULL});
  walk_copy(&walk, from, values, grid->points, out);
}

// expand(value, sizes): a number or an array, repeated to fill the sizes.
static int expand(lua_State *L) {
  const Operand value = check_operand(L, 1);
  const Shape shape = check_shape(L, 2);
  if (value.shape) check_fits(L, value.shape, &shape);
  lua_settop(L, 1);
  if (value.shape && value.shape->points == shape.points) return 1;
  const Array *array = new_array(L, shape, value.is_complex);
  Placement from = {0};
  if (value.shape) place_array(&from, value.shape);
  copy_placed(&shape, &from, value.shape ? value.re : &value.number.re, array->re);
  if (array->im) copy_placed(&shape, &from, value.shape ? value.im : &value.number.im, array->im);
  return 1;
}

// pick(array, sizes, placement): a strided part of an array, as a plain one.
static int pick(lua_State *L) {
  const Array *array = check_array(L, 1);
  const Shape shape = check_shape(L, 2);
  const Placement from = check_placement(L, 3);
  check_reach(L, &from, &shape, array);
  const Array *part = new_array(L, shape_along(0, shape.points), array->im != NULL);
  copy_placed(&shape, &from, array->re, part->re);
  if (array->im) copy_placed(&shape, &from, array->im, part->im);
  return 1;
}

// flagged(flags): the indices at which they are positive, or nil if there are none.
static int flagged(lua_State *L) {
  const Array *flags = check_real_array(L, 1);
  size_t count = 0;
  for (size_t i = 0; i < flags->shape.points; i++) count += flags->re[i] > 0;
  if (count == 0) return 0;
  double *indices = new_array(L, shape_along(0, count), false)->re;
  for (size_t i = 0; i < flags->shape.points; i++)
    if (flags->re[i] > 0) *indices++ = (double)(i + 1);
  return 1;
}

// varies(array, axis)
static int varies(lua_State *L) {
  const Array *array = check_array(L, 1);
  const size_t axis = check_count(L, 2, "the axis", 1, RANK) - 1;
  const bool in_real_part = varies_along(&array->shape, axis, array->re);
  lua_pushboolean(L, in_real_part || (array->im && varies_along(&array->shape, axis, array->im)));
  return 1;
}

static const char *const FOLD_KINDS[] = {"store", "sum", "min", "max", NULL};

// totals(kind, sizes, is_complex): an array for `fold` to fill.
static int totals(lua_State *L) {
  const double start = fold_start((FoldKind)luaL_checkoption(L, 1, NULL, FOLD_KINDS));
  const Shape shape = check_shape(L, 2);
  const bool is_complex = lua_toboolean(L, 3);
  block_fill(shape.points * (is_complex ? 2 : 1), start, new_array(L, shape, is_complex)->re);
  return 1;
}

// fold(kind, values, sizes, totals, placement[, labels, placement of labels])
static int fold_batch(lua_State *L) {
  const FoldKind kind = (FoldKind)luaL_checkoption(L, 1, NULL, FOLD_KINDS);
  const Array *values = kind == FOLD_STORE ? check_array(L, 2) : check_real_array(L, 2);
  Array *into = check_array(L, 4);
  Fold job = {.kind = kind, .batch = check_shape(L, 3), .values = values->re, .totals = into->re};
  place_array(&job.from, &values->shape);
  job.to = check_placement(L, 5);
  check_fits(L, &values->shape, &job.batch);
  check_reach(L, &job.to, &job.batch, into);
  if (!lua_isnoneornil(L, 6)) {
    Array *labels = check_real_array(L, 6);
    check_reach(L, &job.to, &job.batch, labels);
    job.label = check_placement(L, 7);
    job.labels = labels->re;
    labels->has_extent = false;
  }
  into->has_extent = false;
  fold(&job);
  if (!values->im || !into->im) return 0;
  job.values = values->im;
  job.totals = into->im;
  fold(&job);
  return 0;
}

static const luaL_Reg FUNCTIONS[] = {{"reshape", reshape}, {"sizes", sizes},     {"expand", expand},
                                     {"pick", pick},       {"flagged", flagged}, {"varies", varies},
                                     {"totals", totals},   {"fold", fold_batch}, {NULL, NULL}};

void batches_open(lua_State *L) { luaL_setfuncs(L, FUNCTIONS, 0); }
