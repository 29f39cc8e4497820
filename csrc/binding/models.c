// The one binding of every model: its descriptor as a Lua table, and a function that runs its kernel.
// The Lua layer checks values against the descriptor. What is checked here keeps memory safe.
#include "binding/binding.h"
#include "runtime/model.h"

#include <string.h>

// The arguments of `run`, and the values that it keeps above them.
enum { INPUTS = 1, OUTPUTS, PARTS, ON_PROGRESS, RESULT };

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

static void push_inputs(lua_State *L, const Input *input) {
  lua_newtable(L);
  for (; input && input->name; input++) {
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

// Leaves the memory that holds the parts on the stack.
static void read_parts(lua_State *L, Job *job, bool *any_array) {
  const Input *inputs = job->model->part_inputs;
  size_t width = 0;
  while (inputs[width].name) width++;
  luaL_checktype(L, PARTS, LUA_TTABLE);
  job->part_count = lua_rawlen(L, PARTS);
  Operand *parts = lua_newuserdatauv(L, job->part_count * width * sizeof *parts, 0);
  job->parts = parts;
  for (size_t part = 0; part < job->part_count; part++) {
    if (lua_rawgeti(L, PARTS, (lua_Integer)part + 1) != LUA_TTABLE) fail(L, "a part must be a table");
    for (size_t k = 0; k < width; k++) *parts++ = read_input(L, &inputs[k], &job->shape, any_array);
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
  for (size_t k = 0; job->model->outputs[k].name; k++) {
    const Output *output = &job->model->outputs[k];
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
  for (size_t k = 0; job->model->outputs[k].name; k++) {
    const Output *output = &job->model->outputs[k];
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
  for (size_t k = 0; job->model->inputs[k].name; k++) {
    double buffer[1];
    set_number(L, job->model->inputs[k].name,
               fetch_real(&job->inputs[k], (Span){&job->shape, point, 1, true}, buffer).re[0]);
  }
  lua_setfield(L, -2, "inputs");
}

// Pushes the list of limits that were passed and of results without a value, if there is any. Returns 1 or 0.
static int push_findings(lua_State *L, const Job *job) {
  const Findings *findings = &job->findings;
  const int top = lua_gettop(L);
  for (size_t k = 0; job->model->limits[k].text; k++) {
    const Tally *tally = &findings->tallies[k];
    if (tally->first == job->shape.points) continue;
    if (lua_gettop(L) == top) lua_newtable(L);
    lua_createtable(L, 0, 4);
    set_string(L, "text", job->model->limits[k].text);
    set_number(L, "worst", tally->worst);
    if (strcmp(job->model->inputs[0].name, "frequency") == 0) {
      set_number(L, "low", tally->low_frequency);
      set_number(L, "high", tally->high_frequency);
    }
    if (job->model->limits[k].refuses) set_inputs_at(L, job, tally->first);
    append(L);
  }
  if (findings->fault_point < job->shape.points) {
    if (lua_gettop(L) == top) lua_newtable(L);
    lua_newtable(L);
    lua_pushfstring(L, "'%s' has no finite value", job->model->outputs[findings->fault_output].name);
    lua_setfield(L, -2, "text");
    set_inputs_at(L, job, findings->fault_point);
    append(L);
  }
  return lua_gettop(L) - top;
}

static int run(lua_State *L) {
  Job job = {.model = lua_touserdata(L, lua_upvalueindex(1)), .shape = shape_along(0, 1)};
  luaL_checktype(L, INPUTS, LUA_TTABLE);
  lua_settop(L, ON_PROGRESS);
  lua_createtable(L, 0, MAX_OUTPUTS);
  bool any_array = false;
  lua_pushvalue(L, INPUTS);
  for (size_t k = 0; job.model->inputs[k].name; k++)
    job.inputs[k] = read_input(L, &job.model->inputs[k], &job.shape, &any_array);
  if (job.model->part_inputs) read_parts(L, &job, &any_array);
  cplx numbers[MAX_OUTPUTS] = {0};
  prepare_outputs(L, &job, any_array ? NULL : numbers);

  // Between advances no thread is at work, so Lua may draw progress, and raise the error of a Ctrl-C.
  for (size_t done = job_advance(&job, 0); done < job.shape.points; done = job_advance(&job, done)) {
    if (!lua_isfunction(L, ON_PROGRESS)) continue;
    lua_pushvalue(L, ON_PROGRESS);
    lua_pushnumber(L, (double)done / (double)job.shape.points);
    lua_call(L, 1, 0);
  }
  if (!any_array) store_numbers(L, &job, numbers);
  lua_pushvalue(L, RESULT);
  return 1 + push_findings(L, &job);
}

static void push_descriptor(lua_State *L, const Model *model) {
  lua_newtable(L);
  set_string(L, "name", model->name);
  set_string(L, "summary", model->summary);
  set_string(L, "source", model->source);
  set_string(L, "paper", model->paper);
  set_string(L, "validity", model->validity);
  set_flag(L, "internal", model->internal);
  set_flag(L, "slow", model->slow);
  push_inputs(L, model->inputs);
  lua_setfield(L, -2, "inputs");
  push_inputs(L, model->part_inputs);
  lua_setfield(L, -2, "part_inputs");
  lua_newtable(L);
  for (const Output *output = model->outputs; output->name; output++) {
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
