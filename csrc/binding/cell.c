// The unit cell's two-port and picture.
#include "binding/cell.h"

#include "cell/picture.h"
#include "cell/solver.h"
#include "host/threads.h"

#include <string.h>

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
enum { PIXELS = 160 };                            // along a side of the picture
enum { SCOUTS = 8 };                              // points that are solved first, to span the others
enum { SHAPES_PER_THREAD = 4, MOST_SHAPES = 64 }; // that are solved side by side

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

static double complex complex_input_at(const Inputs *inputs, size_t input, size_t point) {
  cblock buffer;
  const cplx value = at(fetch_complex(&inputs->operands[input], (Span){&inputs->shape, point, 1, false}, &buffer), 0);
  return value.re + value.im * I;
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
        (Material){input_at(inputs, k, point), complex_input_at(inputs, k + 1, point), input_at(inputs, k + 2, point)};
  return conditions;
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

// The points that have one shape.
typedef struct {
  const Inputs *inputs;
  size_t count;
  const size_t *points;
  Array **outputs;
  HeldSetup *setups[2]; // fine and rough
  double scale;         // of the shape, over that of its set-ups
} Variant;

static void put_complex(Host *host, Array *output, size_t point, double complex value) {
  if (!isfinite(creal(value)) || !isfinite(cimag(value)))
    refuse(host, "the cell's equations overflow: check the frequency and the yarns");
  output->re[point] = creal(value);
  output->im[point] = cimag(value);
}

static void put_tensor(Host *host, Array **outputs, size_t point, Tensor tensor) {
  for (size_t k = 0; k < 4; k++) put_complex(host, outputs[k], point, tensor.at[k / 2][k % 2]);
}

static TwoPort solve_part(Host *host, Solver *solver, const Conditions *conditions, double scale, size_t point,
                          Array **outputs) {
  const Setup *made = solver->setup;
  const Ports ports = solve_next(host, solver, conditions);
  const TwoPort found = two_port_of(made, &ports, conditions->frequency);
  const ChargeTerm term = charge_term(&made->charges, 2 * PI * conditions->frequency, conditions->contact_resistance);
  put_tensor(host, outputs + ADMITTANCE, point, found.shunt);
  put_tensor(host, outputs + FRONT, point, found.front);
  put_tensor(host, outputs + BACK, point, found.back);
  for (size_t axis = 0; axis < 2; axis++)
    put_complex(host, outputs[CLOSED + axis], point, closed_admittance(&found, axis));
  outputs[BONDED]->re[point] = scale * term.bonded;
  outputs[WARP]->re[point] = scale * term.warp;
  outputs[WEFT]->re[point] = scale * term.weft;
  outputs[THICKNESS]->re[point] = scale * 2 * fmax(made->mesh.geometry->top, -made->mesh.geometry->bottom);
  outputs[DEPTH]->re[point] = scale * depth_of(&found, conditions->frequency);
  outputs[NORMAL_DEPTH]->re[point] = scale * made->charges.normal_depth;
  return found;
}

static void solve_point(Host *host, Solver *const solvers[2], const Variant *variant, size_t point) {
  Array **outputs = variant->outputs;
  const Conditions conditions = at_scale(conditions_at(variant->inputs, point), variant->scale);
  const double frequency = conditions.frequency;
  const TwoPort fine = solve_part(host, solvers[0], &conditions, variant->scale, point, outputs);
  const TwoPort rough = solve_part(host, solvers[1], &conditions, variant->scale, point, outputs + PART);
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

static void solve_variant(Host *host, void *data) {
  const Variant *variant = data;
  const size_t count = variant->count;
  Solver *const solvers[2] = {solver_of(host, &variant->setups[0]->setup), solver_of(host, &variant->setups[1]->setup)};
  for (size_t k = 0; count > 2 * (size_t)SCOUTS && k < SCOUTS; k++) {
    const size_t turn = SCOUTS - 1 - 3 * k % SCOUTS; // back and forth, from the last
    solve_point(host, solvers, variant, variant->points[turn * (count - 1) / (SCOUTS - 1)]);
  }
  for (size_t k = 0; k < count; k++) {
    host->show(host, (double)k / (double)count);
    solve_point(host, solvers, variant, variant->points[k]);
  }
}

// Asks the function at `maker` for the set-ups that suit a variant's points, and leaves them on the stack. It may
// refuse.
static bool push_setups(lua_State *L, int maker, size_t number, Variant *variant) {
  const Inputs *inputs = variant->inputs;
  bool magnetic = false;
  for (size_t k = 0; k < variant->count; k++)
    for (size_t input = YARNS + 1; input < inputs->count; input += 3)
      magnetic = magnetic || is_magnetic((Material){.mu_r = complex_input_at(inputs, input, variant->points[k])});
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  lua_pushvalue(L, maker);
  lua_pushinteger(L, (lua_Integer)number + 1);
  lua_pushboolean(L, magnetic);
  lua_call(L, 2, 3);
  if (lua_isnil(L, -3)) {
    lua_pop(L, 3);
    return false;
  }
  variant->scale = luaL_optnumber(L, -1, 1);
  for (int k = 0; k < 2; k++) {
    variant->setups[k] = check_setup(L, k - 3);
    if (inputs->count < YARNS + 3 * variant->setups[k]->setup.mesh.geometry->yarn_count)
      fail(L, "the cell has more yarns than inputs");
  }
  return true;
}

// One shape alone shares its own work among the threads.
static void solve_batch(lua_State *L, size_t count, Variant *variants) {
  HeldSetup *setups[2 * MOST_SHAPES];
  Task tasks[MOST_SHAPES];
  for (size_t k = 0; k < count; k++) {
    memcpy(&setups[2 * k], variants[k].setups, sizeof variants[k].setups);
    tasks[k] = (Task){solve_variant, &variants[k]};
  }
  LuaHost host = open_host(L, 4);
  build_setups(&host, 2 * count, setups, count > 1);
  run_tasks(&host, count, tasks, count > 1);
}

// Takes the shapes in batches. A batch ends once it needs as much memory as the largest cell would.
static void solve_variants(lua_State *L, size_t shapes, Variant next) {
  const size_t threads = (size_t)use_threads(0), wanted = threads == 1 ? 1 : SHAPES_PER_THREAD * threads;
  const int top = lua_gettop(L);
  for (size_t shape = 0; shape < shapes; lua_settop(L, top)) {
    Variant batch[MOST_SHAPES];
    size_t count = 0;
    for (double load = 0; shape < shapes && count < wanted && count < MOST_SHAPES && load < 1; shape++) {
      if (push_setups(L, 3, shape, &next)) {
        batch[count++] = next;
        load += pow((double)unknowns_of(&next.setups[0]->setup) / MAX_EDDIES, 2);
      } else {
        for (size_t k = 0; k < next.count; k++) next.outputs[REFUSED]->re[next.points[k]] = 1;
      }
      next.points += next.count;
    }
    if (count > 0) solve_batch(L, count, batch);
  }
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
  solve_variants(L, geometries, (Variant){&inputs, each, points, outputs});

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

static double *new_field(lua_State *L, const char *name, size_t count) {
  double *values = new_array(L, shape_along(0, count), false)->re;
  lua_setfield(L, -2, name);
  return values;
}

// Takes the inputs, what makes the set-ups, the azimuth of E or nil, what shows the progress, and the cloth's rotation.
static int picture(lua_State *L) {
  const Lighting lighting = lua_isnil(L, 3) ? BOTH_WAYS : lighting_at(luaL_checknumber(L, 3) - luaL_checknumber(L, 5));
  const Inputs inputs = inputs_at(L, 1, YARNS + 3);
  Variant variant = {&inputs, 1, &(size_t){0}};
  if (!push_setups(L, 2, 0, &variant)) return luaL_argerror(L, 2, "no set-up");
  const Setup *made = &variant.setups[0]->setup;
  const double *repeat = made->mesh.geometry->repeat;
  Picture drawn = {.pixels = PIXELS, .side = 2 * fmax(repeat[0], repeat[1])};
  LuaHost host = open_host(L, 4);
  build_setups(&host, 1, variant.setups, false);
  lua_newtable(L);
  drawn.current = new_field(L, "current", drawn.pixels * drawn.pixels);
  drawn.facing = new_field(L, "facing", drawn.pixels * drawn.pixels);
  double *places = new_field(L, "places", PIXELS);
  for (size_t k = 0; k < PIXELS; k++) places[k] = variant.scale * drawn.side * ((double)k + 0.5) / PIXELS;
  set_number(L, "repeat_x", variant.scale * repeat[0]);
  set_number(L, "repeat_y", variant.scale * repeat[1]);
  if (lighting != BOTH_WAYS) set_number(L, "e_along", lighting == E_ALONG_X ? 1 : 2);
  const Conditions conditions = at_scale(conditions_at(&inputs, 0), variant.scale);
  paint(&host.host, made, &conditions, lighting, &drawn);
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {{"cell_variants", variants},
                                     {"cell_solve", solve},
                                     {"cell_picture", picture},
                                     {"cell_crossovers", crossovers},
                                     {NULL, NULL}};

void cell_open(lua_State *L) {
  luaL_setfuncs(L, FUNCTIONS, 0);
  cell_setups_open(L);
  cell_shapes_open(L);
}
