// The unit cell's set-up, and its two-port and picture.
#include "binding/cell.h"

#include "cell/picture.h"
#include "cell/solver.h"

#include <string.h>

#define SETUP_TYPE "emshield.cell_setup"

// The inputs of a solve, in the order of their list: then come three for each yarn.
enum { FREQUENCY, CONTACT_RESISTANCE, VARIANT, YARNS, MAX_INPUTS = YARNS + 3 * MAX_YARNS };
// Its outputs: the fine two-port, the rough one, and what is found of them. The first three of each are tensors.
enum { ADMITTANCE, FRONT = 4, BACK = 8, CLOSED = 12, BONDED = 14, WARP, WEFT, THICKNESS, DEPTH, NORMAL_DEPTH, PART };
enum { ERROR = 2 * PART, WAVELENGTHS, APPROXIMATE, PARTED, CONTACTS, REFUSED, OUTPUTS };
// clang-format off
#define ENTRY_NAMES(name) name "_xx", name "_xy", name "_yx", name "_yy"
static const char *const PART_NAMES[PART] = {
    ENTRY_NAMES("admittance"), ENTRY_NAMES("front"), ENTRY_NAMES("back"), "closed_x", "closed_y",
    "bonded_inductance", "warp_inductance", "weft_inductance", "thickness", "depth", "normal_depth"};
static const char *const FINDING_NAMES[OUTPUTS - ERROR] = {
    "error", "wavelengths", "approximate", "parted", "contacts", "refused"};
// clang-format on
enum { SCOUTS = 8 }; // points that are solved first, to span the others

static int setup(lua_State *L) {
  const Geometry *geometry = luaL_checkudata(L, 1, GEOMETRY_TYPE);
  const size_t order = check_count(L, 2, "the order", 2, MAX_ORDER);
  LuaHost host = open_host(L, 5);
  lua_pushvalue(L, 1);
  lua_setfield(L, host.kept, "geometry");
  const Setup made = setup_of(&host.host, geometry, order, lua_toboolean(L, 3), lua_toboolean(L, 4));
  *(Setup *)push_kept(&host, SETUP_TYPE, sizeof made) = made;
  lua_pushinteger(L, (lua_Integer)(made.mesh.eddies * (made.magnetic ? 2 : 1)));
  return 2;
}

static int unknowns(lua_State *L) {
  const Geometry *geometry = luaL_checkudata(L, 1, GEOMETRY_TYPE);
  const size_t order = check_count(L, 2, "the order", 2, MAX_ORDER);
  LuaHost host = open_host(L, 3);
  lua_pushinteger(L, (lua_Integer)mesh_of(&host.host, geometry, order).eddies);
  return 1;
}

typedef struct {
  size_t count;
  Operand operands[MAX_INPUTS];
  Shape shape;
} Inputs;

// The arrays stay on the stack.
static Inputs inputs_at(lua_State *L, int list, size_t least) {
  luaL_checktype(L, list, LUA_TTABLE);
  Inputs inputs = {.count = (size_t)lua_rawlen(L, list), .shape = shape_along(0, 1)};
  luaL_argcheck(L, inputs.count >= least && inputs.count <= MAX_INPUTS, list, "wrong number of inputs");
  luaL_checkstack(L, MAX_INPUTS + OUTPUTS + LUA_MINSTACK, NULL);
  for (size_t k = 0; k < inputs.count; k++) {
    lua_rawgeti(L, list, (lua_Integer)k + 1);
    inputs.operands[k] = check_operand(L, -1);
    if (inputs.operands[k].shape && !shape_merge(&inputs.shape, inputs.operands[k].shape))
      fail(L, "the arrays differ in length");
  }
  return inputs;
}

static double input_at(const Inputs *inputs, size_t input, size_t point) {
  double buffer[BLOCK];
  return *fetch_real(&inputs->operands[input], (Span){&inputs->shape, point, 1, false}, buffer).re;
}

// Pushes the array at an index, or its one element if no input was an array.
static void push_output(lua_State *L, const Inputs *inputs, int index) {
  bool any_array = false;
  for (size_t k = 0; k < inputs->count; k++) any_array = any_array || inputs->operands[k].shape;
  if (any_array)
    lua_pushvalue(L, index);
  else
    push_element(L, lua_touserdata(L, index), 0);
}

static Array *new_zeros(lua_State *L, Shape shape, bool is_complex) {
  Array *array = new_array(L, shape, is_complex);
  memset(array->re, 0, shape.points * sizeof *array->re);
  if (is_complex) memset(array->im, 0, shape.points * sizeof *array->im);
  return array;
}

static Conditions conditions_at(const Inputs *inputs, size_t point) {
  Conditions conditions = {input_at(inputs, FREQUENCY, point), input_at(inputs, CONTACT_RESISTANCE, point)};
  for (size_t k = YARNS; k + 3 <= inputs->count; k += 3)
    conditions.yarns[(k - YARNS) / 3] =
        (Material){input_at(inputs, k, point), input_at(inputs, k + 1, point), input_at(inputs, k + 2, point)};
  return conditions;
}

static const Setup *setup_at(lua_State *L, int index, const Inputs *inputs) {
  const Setup *made = luaL_checkudata(L, index, SETUP_TYPE);
  luaL_argcheck(L, inputs->count >= YARNS + 3 * made->mesh.geometry->yarn_count, index, "more yarns than inputs");
  return made;
}

// Numbers from 1 the points over which some inputs broadcast, and lists the inputs' values at each. Nothing if
// they are too many.
static int variants(lua_State *L) {
  const Inputs inputs = inputs_at(L, 1, 1);
  const size_t most = check_count(L, 2, "the limit", 1, MAX_POINTS);
  if (inputs.shape.points > most) return 0;
  Array *numbers = new_array(L, inputs.shape, false);
  lua_createtable(L, (int)inputs.shape.points, 0);
  for (size_t point = 0; point < inputs.shape.points; point++) {
    numbers->re[point] = (double)point + 1;
    lua_createtable(L, (int)inputs.count, 0);
    for (size_t k = 0; k < inputs.count; k++) {
      lua_pushnumber(L, input_at(&inputs, k, point));
      lua_rawseti(L, -2, (lua_Integer)k + 1);
    }
    lua_rawseti(L, -2, (lua_Integer)point + 1);
  }
  push_output(L, &inputs, -2);
  return 2;
}

static void put_complex(lua_State *L, Array *output, size_t point, double complex value) {
  if (!isfinite(cabs(value))) fail(L, "the cell's equations overflow: check the frequency and the yarns");
  output->re[point] = creal(value);
  output->im[point] = cimag(value);
}

static void put_tensor(lua_State *L, Array **outputs, size_t point, Tensor tensor) {
  for (size_t k = 0; k < 4; k++) put_complex(L, outputs[k], point, tensor.at[k / 2][k % 2]);
}

static TwoPort solve_part(LuaHost *host, Solver *solver, const Conditions *conditions, size_t point, Array **outputs) {
  const Setup *made = solver->setup;
  const Ports ports = solve_next(&host->host, solver, conditions);
  const TwoPort found = two_port_of(made, &ports, conditions->frequency);
  const ChargeTerm term = charge_term(&made->charges, 2 * PI * conditions->frequency, conditions->contact_resistance);
  put_tensor(host->L, outputs + ADMITTANCE, point, found.shunt);
  put_tensor(host->L, outputs + FRONT, point, found.front);
  put_tensor(host->L, outputs + BACK, point, found.back);
  for (size_t axis = 0; axis < 2; axis++)
    put_complex(host->L, outputs[CLOSED + axis], point, closed_admittance(&found, axis));
  outputs[BONDED]->re[point] = term.bonded;
  outputs[WARP]->re[point] = term.warp;
  outputs[WEFT]->re[point] = term.weft;
  outputs[THICKNESS]->re[point] = 2 * fmax(made->mesh.geometry->top, -made->mesh.geometry->bottom);
  outputs[DEPTH]->re[point] = depth_of(&found, conditions->frequency);
  outputs[NORMAL_DEPTH]->re[point] = made->charges.normal_depth;
  return found;
}

static void solve_point(LuaHost *host, Solver *const solvers[2], const Inputs *inputs, size_t point, Array **outputs) {
  const Conditions conditions = conditions_at(inputs, point);
  const double frequency = conditions.frequency;
  const TwoPort fine = solve_part(host, solvers[0], &conditions, point, outputs);
  const TwoPort rough = solve_part(host, solvers[1], &conditions, point, outputs + PART);
  const Charges *charges = &solvers[0]->setup->charges;
  const Geometry *g = solvers[0]->setup->mesh.geometry;
  outputs[ERROR]->re[point] = error_of(solvers[1]->setup, &fine, rough, frequency);
  outputs[WAVELENGTHS]->re[point] = wavelengths_of(g, frequency);
  outputs[CONTACTS]->re[point] = (double)g->contact_count;
  const bool all_bonded = solvers[0]->setup->loops.pieces == 1 && conditions.contact_resistance == 0;
  outputs[APPROXIMATE]->re[point] = charges->approximate && !all_bonded;
  if (isfinite(charges->capacitance))
    outputs[PARTED]->re[point] = charge_term(charges, 2 * PI * frequency, conditions.contact_resistance).parted;
}

// Pushes the two set-ups that suit some points of one geometry, from the function at `maker`. It may refuse, by nil.
static void push_setups(lua_State *L, int maker, const Inputs *inputs, size_t variant, size_t count,
                        const size_t *points) {
  bool magnetic = false;
  for (size_t k = 0; k < count; k++)
    for (size_t input = YARNS + 1; input < inputs->count; input += 3)
      magnetic = magnetic || is_magnetic((Material){.mu_r = input_at(inputs, input, points[k])});
  lua_pushvalue(L, maker);
  lua_pushinteger(L, (lua_Integer)variant + 1);
  lua_pushboolean(L, magnetic);
  lua_call(L, 2, 2);
}

static void solve_variant(lua_State *L, const Inputs *inputs, size_t variant, size_t count, const size_t *points,
                          Array **outputs) {
  const int top = lua_gettop(L);
  push_setups(L, 3, inputs, variant, count, points);
  if (lua_isnil(L, top + 1)) {
    for (size_t k = 0; k < count; k++) outputs[REFUSED]->re[points[k]] = 1;
    lua_settop(L, top);
    return;
  }
  LuaHost host = open_host(L, 4);
  Solver *solvers[2];
  for (int k = 0; k < 2; k++) solvers[k] = solver_of(&host.host, setup_at(L, top + 1 + k, inputs));
  for (size_t k = 0; count > 2 * (size_t)SCOUTS && k < SCOUTS; k++) {
    const size_t turn = SCOUTS - 1 - 3 * k % SCOUTS; // back and forth, from the last
    solve_point(&host, solvers, inputs, points[turn * (count - 1) / (SCOUTS - 1)], outputs);
  }
  for (size_t k = 0; k < count; k++) {
    host.host.show(&host.host, (double)k / (double)count);
    solve_point(&host, solvers, inputs, points[k], outputs);
  }
  lua_settop(L, top);
}

static int solve(lua_State *L) {
  const Inputs inputs = inputs_at(L, 1, YARNS + 3);
  const size_t geometries = check_count(L, 2, "the number of geometries", 1, inputs.shape.points);
  const size_t each = inputs.shape.points / geometries;
  Array *outputs[OUTPUTS];
  for (size_t k = 0; k < OUTPUTS; k++) outputs[k] = new_zeros(L, inputs.shape, k < ERROR && k % PART < BONDED);
  const int first = lua_gettop(L) - OUTPUTS + 1;
  LuaHost host = open_host(L, 4);
  size_t *points = SCRATCH(&host.host, size_t, inputs.shape.points), *filled = SCRATCH(&host.host, size_t, geometries);
  for (size_t point = 0; point < inputs.shape.points; point++) {
    const double number = input_at(&inputs, VARIANT, point);
    luaL_argcheck(L, number >= 1 && number <= (double)geometries && filled[(size_t)number - 1] < each, 1,
                  "bad variant");
    const size_t variant = (size_t)number - 1;
    points[variant * each + filled[variant]++] = point;
  }
  for (size_t variant = 0; variant < geometries; variant++)
    solve_variant(L, &inputs, variant, each, points + variant * each, outputs);

  for (int k = 0; k < OUTPUTS; k++) {
    if (k % PART == 0) lua_newtable(L);
    push_output(L, &inputs, first + k);
    lua_setfield(L, -2, k < ERROR ? PART_NAMES[k % PART] : FINDING_NAMES[k - ERROR]);
  }
  return 3;
}

// For the inputs of `crossover`: its length over the spacing, and 1 where it is jammed.
static int crossovers(lua_State *L) {
  const Inputs inputs = inputs_at(L, 1, 3);
  Array *stretch = new_array(L, inputs.shape, false), *jammed = new_array(L, inputs.shape, false);
  for (size_t point = 0; point < inputs.shape.points; point++) {
    const double spacing = input_at(&inputs, 0, point);
    const double length = crossover(spacing, input_at(&inputs, 1, point), input_at(&inputs, 2, point)).length;
    jammed->re[point] = !isfinite(length / spacing);
    stretch->re[point] = isfinite(length / spacing) ? length / spacing : 1;
  }
  push_output(L, &inputs, -2);
  push_output(L, &inputs, -2);
  return 2;
}

static int picture(lua_State *L) {
  const Inputs inputs = inputs_at(L, 1, YARNS + 3);
  push_setups(L, 2, &inputs, 0, 1, &(size_t){0});
  const Setup *made = setup_at(L, -2, &inputs);
  const double along_x = luaL_checknumber(L, 3), *repeat = made->mesh.geometry->repeat;
  Picture drawn = {.pixels = check_count(L, 5, "the pixels", 1, 2000), .side = 2 * fmax(repeat[0], repeat[1])};
  LuaHost host = open_host(L, 4);
  lua_newtable(L);
  drawn.current = new_array(L, shape_along(0, drawn.pixels * drawn.pixels), false)->re;
  lua_setfield(L, -2, "current");
  drawn.facing = new_array(L, shape_along(0, drawn.pixels * drawn.pixels), false)->re;
  lua_setfield(L, -2, "facing");
  set_number(L, "side", drawn.side);
  set_number(L, "repeat_x", repeat[0]);
  set_number(L, "repeat_y", repeat[1]);
  const Conditions conditions = conditions_at(&inputs, 0);
  paint(&host.host, made, &conditions, along_x, &drawn);
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {{"cell_unknowns", unknowns},
                                     {"cell_setup", setup},
                                     {"cell_variants", variants},
                                     {"cell_solve", solve},
                                     {"cell_picture", picture},
                                     {"cell_crossovers", crossovers},
                                     {NULL, NULL}};

void cell_open(lua_State *L) {
  luaL_newmetatable(L, SETUP_TYPE);
  lua_pop(L, 1);
  luaL_setfuncs(L, FUNCTIONS, 0);
  cell_shapes_open(L);
}
