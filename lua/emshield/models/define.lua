-- em.define_model: a descriptor whose kernel is a Lua formula over arrays.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local define = {}

local SIGNED_UNITS = { [""] = true, rad = true, dB = true }
local RESERVED = { "model", "outputs", "warnings", "name", "type", "with" }
local ARRAYS_HINT = "; a formula's inputs are arrays, so write x:sqrt() for math.sqrt(x), and x:above(y) for x > y"

-- The models of release 1.0. A user's model may replace a later one, as a script may have had that name first.
local TAKEN = { "foil", "aperture", "woven", "metallized", "perforated", "mesh", "grid", "grid_pitch", "hole",
  "hole_array", "grating", "layer", "sheet", "measured", "stack" }

local INPUT = schema.new {
  { name = "unit", type = "string", default = "" },
  { name = "help", type = "string", optional = true },
  { name = "default", convert = schema.unchecked, optional = true },
  { name = "min", convert = schema.unchecked, optional = true },
  { name = "above", convert = schema.unchecked, optional = true },
  { name = "max", convert = schema.unchecked, optional = true },
  { name = "valid", convert = schema.list_of(schema.unchecked), optional = true },
  { name = "complex", type = "boolean", optional = true },
  { name = "choices", optional = true, convert = schema.names },
}

---@param name any
---@param unit any
---@param owner string
local function check_name_and_unit(name, unit, owner)
  if type(name) ~= "string" or not name:find("^[%a_][%w_]*$") or tables.find(RESERVED, name) then
    errors.fail("%s: needs a name that is a Lua identifier, and none of %s", owner, table.concat(RESERVED, ", "))
  elseif type(unit) ~= "string" or not units.is_si(unit) then
    errors.fail('%s: the unit must be an SI one without a prefix, such as "m" or "S/m"; got %s',
      owner, errors.show(unit))
  end
end

---@param given string|table a unit, or the fields of INPUT
---@param owner string
---@param name string
---@return emshield.Field
local function input_field(given, owner, name)
  local field = schema.check(INPUT, type(given) == "string" and { unit = given } or given, owner)
  check_name_and_unit(name, field.unit, owner)
  field.name = name
  if field.choices then
    field.unit = nil
    field.default = schema.value(field, field.default or field.choices[1], owner)
    return field
  end
  ---@param value any
  ---@param key string
  ---@return number?
  local function quantity(value, key)
    local bound = { name = key, unit = field.unit, scalar = true, min = -math.huge, max = math.huge }
    return value ~= nil and schema.value(bound, value, owner) or nil
  end
  for _, key in ipairs { "min", "above", "max" } do field[key] = quantity(field[key], key) end
  if not (field.min or field.above or SIGNED_UNITS[field.unit]) then
    field[name == "frequency" and "above" or "min"] = 0
  end
  if field.valid then
    if #field.valid ~= 2 or field.complex then
      errors.fail("%s: 'valid' must be { low, high } of a real input", owner)
    end
    field.valid = { quantity(field.valid[1], "valid"), quantity(field.valid[2], "valid") }
  end
  if field.default ~= nil then field.default = schema.value(field, field.default, owner) end
  field.deferred = name ~= "frequency" and node.deferred or nil
  return field
end

define.schema = schema.new {
  { name = "name", type = "string", help = "the name by which shields and em.models know it" },
  { name = "formula", type = "function", help = "a function from a table of arrays to the output, or a table of them" },
  { name = "inputs", help = "each input's SI unit, or a table with its unit, default and range",
    convert = function(inputs, owner) return schema.each(inputs, owner, input_field) end },
  { name = "outputs", default = { se = { name = "se", unit = "dB" } },
    help = "each output's SI unit; se alone unless given", convert = function(outputs, owner)
    return schema.each(outputs, owner, function(unit, place, name)
      check_name_and_unit(name, unit, place)
      return { name = name, unit = unit }
    end)
  end },
  { name = "summary", type = "string", default = "a user's model", help = "what it describes, in a line" },
  { name = "source", type = "string", default = "defined by the user", help = "where it comes from, for reports" },
  { name = "validity", type = "string", default = "not stated", help = "where it holds, for reports" },
}

---@param map table<string, table>
---@param first string the name that leads, if present
---@return table[]
local function in_order(map, first)
  return tables.join({ map[first] }, tables.values(tables.without(map, first)))
end

---@param field emshield.Field
---@param arguments table<string, emshield.Array>
---@return emshield.Breach?
local function outside_validity(field, arguments)
  if not field.valid then return nil end
  local low, high = field.valid[1], field.valid[2]
  local range = units.format(low, field.unit) .. " to " .. units.format(high, field.unit)
  local frequency = core.kind(arguments.frequency) == "array" and arguments.frequency or nil
  return kernels.finding(("'%s' is outside its validated range, %s"):format(field.name, range), frequency,
    schema.out_of_range({ min = low, max = high }, arguments[field.name]))
end

---@param model string
---@param name string the output's
---@param value any
---@param sizes integer[]
---@param faults emshield.Array[]? in a search: takes the flags of infinite values, in place of an error
---@return emshield.Array
local function checked_output(model, name, value, sizes, faults)
  local kind = core.kind(value)
  if value == nil then
    errors.fail("%s: the formula gave nothing for '%s'; it must end with a 'return' of that output", model, name)
  elseif not kind or value ~= value or (name == "se" and kind:find("complex")) then
    errors.fail("%s: the formula must give a real number or array for '%s', got %s", model, name, errors.show(value))
  end
  local array = errors.within(model, core.expand, value, sizes)
  local size = array:abs()
  if size:max() < math.huge then return array end
  if not faults then errors.fail("%s: '%s' has no finite value at element %d", model, name, size:argmax()) end
  local is_infinite = arrays.at_least(size, math.huge)
  table.insert(faults, is_infinite)
  return kernels.select(is_infinite, 1, array)
end

---The likely cause of an error in a formula.
---@param message string
---@param unknown any the last name that the formula looked for among its inputs in vain
---@param descriptor emshield.Descriptor
---@return string
local function hint_for(message, unknown, descriptor)
  if type(unknown) == "string" and message:find("%f[%a]nil%f[%A]") then
    return ("; it has no input '%s'%s"):format(unknown, errors.suggest(unknown, descriptor.schema.names))
  end
  return message:find("emshield%.array") and ARRAYS_HINT or ""
end

---The formula always gets arrays, so one that works for a single point works in every analysis.
---@param descriptor emshield.Descriptor
---@param formula function
---@return function run which answers as a C model's does
local function kernel_of(descriptor, formula)
  local model = descriptor.name
  return function(inputs, wanted, _, _, masks)
    local arguments, quantities, any_array = {}, {}, false
    for _, field in ipairs(descriptor.inputs) do
      local value = inputs[field.name]
      any_array = any_array or arrays.is(value)
      arguments[field.name] = field.unit and arrays.of(value) or value
      if field.unit then table.insert(quantities, arguments[field.name]) end
    end
    local sizes = core.sizes(table.unpack(quantities)) or errors.fail("%s: arrays of unequal length", model)
    local findings = tables.map(descriptor.inputs, function(field) return outside_validity(field, arguments) end)
    local faults = masks and {} or nil
    local unknown
    setmetatable(arguments, { is_plain = true, __index = function(_, name) unknown = name end })
    local ok, returned = errors.try(core.with_faults, faults, formula, arguments)
    if not ok then errors.fail("%s: %s%s", model, returned, hint_for(returned, unknown, descriptor)) end
    if not tables.is_plain(returned) then returned = { [descriptor.outputs[1].name] = returned } end
    local result, refused = {}, 0
    for _, output in ipairs(descriptor.outputs) do
      if not wanted or wanted[output.name] then
        local array = checked_output(model, output.name, returned[output.name], sizes, faults)
        result[output.name] = any_array and array or array[1]
      end
    end
    for _, flags in ipairs(faults or {}) do refused = flags:maximum(refused) end
    return result, findings, refused
  end
end

---@param given table
---@return fun(inputs: table): emshield.Result
function define.model(given)
  local definition = schema.check(define.schema, given, "define_model")
  check_name_and_unit(definition.name, "", "define_model")
  if tables.find(TAKEN, definition.name) then
    errors.fail("define_model: '%s' is the name of a built-in model", definition.name)
  elseif not next(definition.outputs) then
    errors.fail("define_model: 'outputs' is empty")
  end
  local descriptor = {
    name = definition.name, summary = definition.summary, source = definition.source, validity = definition.validity,
    inputs = in_order(definition.inputs, "frequency"), outputs = in_order(definition.outputs, "se"), by_user = true,
  }
  descriptor.schema, descriptor.run = schema.new(descriptor.inputs), kernel_of(descriptor, definition.formula)
  models.register(descriptor)
  return descriptor.call
end

return define
