// The one binding of every model: its descriptor as a Lua table, and a function that runs its kernel.
// The Lua layer checks values against the descriptor. What is checked here keeps memory safe.
#include "binding/binding.h"
#include "binding/interrupt.h"
#include "runtime/model.h"

#include <string.h>

// The arguments of `run`, and the values that it keeps above them.
enum { INPUTS = 1, OUTPUTS, PARTS, ON_PROGRESS, MASKS, RESULT };

static void set_string(lua_State *L, const char *key, const char *value) {
  lua_pushstring(L, value);
  lua_setfield(L, -2, key);
}

static void set_flag(lua_State *L, const char *key, bool value) {
  if (!value) return;
  lua_pushboolean(L, true);
  lua_setfield(L, -2, key);
}

static void append(lua_State *L) { lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1); }

static void push_named(lua_State *L, const char *name, const char *unit, const char *help) {
  lua_newtable(L);
  set_string(L, "name", name);
  set_string(L, "unit", unit);
  set_string(L, "help", help);
}

static void push_inputs(lua_State *L, Inputs inputs) {
  lua_newtable(L);
  for (const Input *input = inputs.at; input < inputs.at + inputs.count; input++) {
    push_named(L, input->name, input->choices ? NULL : input->unit, input->help);
    if (input->choices) {
      set_string(L, "default", input->choices[0]);
      lua_newtable(L);
      for (const char *const *choice = input->choices; *choice; choice++) {
        lua_pushstring(L, *choice);
        append(L);
      }
      lua_setfield(L, -2, "choices");
    } else {
      set_number(L, input->range.above_min ? "above" : "min", input->range.min);
      set_number(L, "max", input->range.max);
      if (input->optional) set_number(L, "default", input->preset);
    }
    set_string(L, "same_as", input->same_as);
    set_string(L, "only_with", input->only_with);
    set_flag(L, "complex", input->is_complex);
    set_flag(L, "dispersive", input->dispersive);
    append(L);
  }
}

// Reads an input from the table on top of the stack, which keeps an array alive.
static Operand read_input(lua_State *L, const Input *input, Shape *shape, bool *any_array) {
  Operand operand = {.number = cx(input->optional ? input->preset : 1, 0)};
  const int type = lua_getfield(L, -1, input->name);
  if (input->choices) {
    operand.number.re = luaL_checkoption(L, lua_gettop(L), input->choices[0], input->choices);
  } else if (type == LUA_TNUMBER || type == LUA_TUSERDATA) {
    operand = check_operand(L, -1);
  } else if (type != LUA_TNIL || !(input->optional || input->only_with)) {
    fail(L, "'%s' must be a number or an array", input->name);
  }
  lua_pop(L, 1);
  if (operand.is_complex && !input->is_complex) fail(L, "'%s' must be real", input->name);
  if (operand.shape && !shape_merge(shape, operand.shape))
    fail(L, "arrays of unequal length: '%s' has %I points, and another input %I", input->name,
         (lua_Integer)operand.shape->points, (lua_Integer)shape->points);
  *any_array = *any_array || operand.shape;
  return operand;
}

static int kind_of_part(lua_State *L, const PartKind *kinds) {
  const char *name = lua_getfield(L, -1, "kind") == LUA_TSTRING ? lua_tostring(L, -1) : kinds[0].name;
  int kind = 0;
  while (kinds[kind].name && strcmp(kinds[kind].name, name) != 0) kind++;
  if (!kinds[kind].name) fail(L, "there is no part of kind '%s'", name);
  lua_pop(L, 1);
  return kind;
}

// Leaves the memory that holds the parts on the stack. A part that is repeated is read once.
static void read_parts(lua_State *L, Job *job, bool *any_array) {
  luaL_checktype(L, PARTS, LUA_TTABLE);
  job->part_count = (size_t)lua_rawlen(L, PARTS);
  Part *parts = lua_newuserdatauv(L, job->part_count * sizeof *parts, 0);
  job->parts = parts;
  lua_newtable(L);
  const int operands_by_part = lua_gettop(L);
  for (size_t index = 0; index < job->part_count; index++) {
    if (lua_rawgeti(L, PARTS, (lua_Integer)index + 1) != LUA_TTABLE) fail(L, "a part must be a table");
    const int kind = kind_of_part(L, job->model->part_kinds);
    const Inputs inputs = job->model->part_kinds[kind].inputs;
    lua_pushvalue(L, -1);
    lua_rawget(L, operands_by_part);
    Operand *operands = lua_touserdata(L, -1);
    lua_pop(L, 1);
    if (!operands) {
      lua_pushvalue(L, -1);
      operands = lua_newuserdatauv(L, inputs.count * sizeof *operands, 0);
      lua_rawset(L, operands_by_part);
      for (size_t k = 0; k < inputs.count; k++) operands[k] = read_input(L, &inputs.at[k], &job->shape, any_array);
    }
    parts[index] = (Part){kind, operands};
    lua_pop(L, 1);
  }
}

// Leaves the memory that holds the pointers on the stack. The result gets a list of arrays.
static void prepare_per_part(lua_State *L, Job *job, const char *name) {
  if ((double)job->part_count * (double)job->shape.points > MAX_POINTS)
    fail(L, "'%s' for %I parts at %I points is past the limit of %d values", name, (lua_Integer)job->part_count,
         (lua_Integer)job->shape.points, (int)MAX_POINTS);
  job->per_part = lua_newuserdatauv(L, job->part_count * sizeof *job->per_part, 0);
  lua_createtable(L, (int)job->part_count, 0);
  for (size_t part = 0; part < job->part_count; part++) {
    job->per_part[part] = new_array(L, job->shape, false)->re;
    append(L);
  }
  lua_setfield(L, RESULT, name);
}

// Outputs go into new arrays in the result or, for a call with numbers alone, into `numbers`.
static void prepare_outputs(lua_State *L, Job *job, cplx *numbers) {
  for (size_t k = 0; k < job->model->outputs.count; k++) {
    const Output *output = &job->model->outputs.at[k];
    bool wanted = !output->per_part;
    if (lua_istable(L, OUTPUTS)) {
      wanted = lua_getfield(L, OUTPUTS, output->name) != LUA_TNIL;
      lua_pop(L, 1);
    }
    if (!wanted) continue;
    if (output->per_part) {
      prepare_per_part(L, job, output->name);
    } else if (numbers) {
      job->out[k] = &numbers[k].re;
      job->out_im[k] = &numbers[k].im;
    } else {
      const Array *array = new_array(L, job->shape, output->is_complex);
      job->out[k] = array->re;
      job->out_im[k] = array->im;
      lua_setfield(L, RESULT, output->name);
    }
  }
}

static void store_numbers(lua_State *L, const Job *job, const cplx *numbers) {
  for (size_t k = 0; k < job->model->outputs.count; k++) {
    const Output *output = &job->model->outputs.at[k];
    if (output->per_part && job->per_part) {
      lua_createtable(L, (int)job->part_count, 0);
      for (size_t part = 0; part < job->part_count; part++) {
        lua_pushnumber(L, job->per_part[part][0]);
        append(L);
      }
    } else if (!job->out[k]) {
      continue;
    } else if (output->is_complex) {
      push_complex(L, numbers[k]);
    } else {
      lua_pushnumber(L, numbers[k].re);
    }
    lua_setfield(L, RESULT, output->name);
  }
}

// Sets `inputs` of the table on top to the real parts of the numeric inputs at one point.
static void set_inputs_at(lua_State *L, const Job *job, size_t point) {
  lua_newtable(L);
  for (size_t k = 0; k < job->model->inputs.count; k++) {
    double buffer[1];
    set_number(L, job->model->inputs.at[k].name,
               fetch_real(&job->inputs[k], (Span){&job->shape, point, 1, true}, buffer).re[0]);
  }
  lua_setfield(L, -2, "inputs");
}

// Pushes the list of limits that were passed and of results without a value, or nil if there is none.
static void push_findings(lua_State *L, const Job *job) {
  const Findings *findings = &job->findings;
  const int top = lua_gettop(L);
  for (size_t k = 0; k < job->model->limits.count; k++) {
    const Tally *tally = &findings->tallies[k];
    if (tally->first == job->shape.points) continue;
    if (lua_gettop(L) == top) lua_newtable(L);
    lua_createtable(L, 0, 4);
    set_string(L, "text", job->model->limits.at[k].text);
    set_number(L, "worst", tally->worst);
    set_flag(L, "is_least", job->model->limits.at[k].is_least);
    if (strcmp(job->model->inputs.at[0].name, "frequency") == 0) {
      set_number(L, "low", tally->low_frequency);
      set_number(L, "high", tally->high_frequency);
    }
    if (job->model->limits.at[k].refuses) set_inputs_at(L, job, tally->first);
    append(L);
  }
  if (findings->fault_point < job->shape.points) {
    if (lua_gettop(L) == top) lua_newtable(L);
    lua_newtable(L);
    lua_pushfstring(L, "'%s' has no finite value", job->model->outputs.at[findings->fault_output].name);
    lua_setfield(L, -2, "text");
    set_inputs_at(L, job, findings->fault_point);
    append(L);
  }
  if (lua_gettop(L) == top) lua_pushnil(L);
}

static bool is_interrupted(const Job *job) { return was_interrupted(job->caller); }

// run(inputs, wanted, parts, on_progress, masks): the outputs, the findings and, if it `masks`, the refused points.
static int run(lua_State *L) {
  const Watch watch = watch_for_interrupt(L);
  Job job = {.model = lua_touserdata(L, lua_upvalueindex(1)),
             .shape = shape_along(0, 1),
             .is_stopped = is_interrupted,
             .caller = &watch};
  luaL_checktype(L, INPUTS, LUA_TTABLE);
  lua_settop(L, MASKS);
  lua_createtable(L, 0, MAX_OUTPUTS);
  bool any_array = false;
  lua_pushvalue(L, INPUTS);
  for (size_t k = 0; k < job.model->inputs.count; k++)
    job.inputs[k] = read_input(L, &job.model->inputs.at[k], &job.shape, &any_array);
  if (job.model->part_kinds) read_parts(L, &job, &any_array);
  cplx numbers[MAX_OUTPUTS] = {0};
  prepare_outputs(L, &job, any_array ? NULL : numbers);
  double refused = 0;
  if (lua_toboolean(L, MASKS)) job.refused = any_array ? new_array(L, job.shape, false)->re : &refused;
  if (job.refused && any_array) lua_replace(L, MASKS);

  // Between advances no thread is at work, so Lua may draw progress, and raise the error of a Ctrl-C.
  for (size_t done = job_advance(&job, 0); done < job.shape.points; done = job_advance(&job, done)) {
    if (!lua_isfunction(L, ON_PROGRESS)) continue;
    lua_pushvalue(L, ON_PROGRESS);
    lua_pushnumber(L, (double)done / (double)job.shape.points);
    lua_call(L, 1, 0);
  }
  if (is_interrupted(&job)) fail(L, "interrupted!");
  if (!any_array) store_numbers(L, &job, numbers);
  lua_pushvalue(L, RESULT);
  push_findings(L, &job);
  if (any_array)
    lua_pushvalue(L, MASKS);
  else
    lua_pushnumber(L, refused);
  return 3;
}

static void push_descriptor(lua_State *L, const Model *model) {
  lua_newtable(L);
  set_string(L, "name", model->name);
  set_string(L, "summary", model->summary);
  set_string(L, "source", model->source);
  set_string(L, "paper", model->paper);
  set_string(L, "validity", model->validity);
  set_flag(L, "slow", model->slow);
  push_inputs(L, model->inputs);
  lua_setfield(L, -2, "inputs");
  if (model->part_kinds) {
    push_inputs(L, model->part_kinds[0].inputs);
    lua_setfield(L, -2, "layer_inputs");
  }
  lua_newtable(L);
  for (size_t k = 0; k < model->outputs.count; k++) {
    const Output *output = &model->outputs.at[k];
    push_named(L, output->name, output->unit, output->help);
    set_string(L, "label", output->label);
    set_flag(L, "complex", output->is_complex);
    set_flag(L, "per_part", output->per_part);
    append(L);
  }
  lua_setfield(L, -2, "outputs");
  lua_pushlightuserdata(L, (void *)model);
  lua_pushcclosure(L, run, 1);
  lua_setfield(L, -2, "run");
}

void models_open(lua_State *L) {
  lua_newtable(L);
  for (const Model *const *model = MODELS; *model; model++) {
    push_descriptor(L, *model);
    append(L);
  }
  lua_setfield(L, -2, "models");
}
