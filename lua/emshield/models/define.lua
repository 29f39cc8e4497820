-- em.define_model: a descriptor whose kernel is a Lua formula over arrays.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local masking = require "emshield.models.masking"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local define = {}

local SIGNED_UNITS = { [""] = true, rad = true, dB = true }
local RESERVED = { "model", "outputs", "warnings", "name", "type", "with" }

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
    errors.fail('%s: the unit must be an SI one without a prefix, such as "m" or "S/m"; got %s', owner,
      errors.show(unit))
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
  field.min, field.above, field.max = quantity(field.min, "min"), quantity(field.above, "above"),
    quantity(field.max, "max")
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

local DEFINITION = schema.new {
  { name = "name", type = "string" },
  { name = "formula", type = "function" },
  { name = "inputs", convert = function(inputs, owner) return schema.each(inputs, owner, input_field) end },
  { name = "outputs", default = { se = { name = "se", unit = "dB" } }, convert = function(outputs, owner)
    return schema.each(outputs, owner, function(unit, place, name)
      check_name_and_unit(name, unit, place)
      return { name = name, unit = unit }
    end)
  end },
  { name = "summary", type = "string", default = "a user's model" },
  { name = "source", type = "string", default = "defined by the user" },
  { name = "validity", type = "string", default = "not stated" },
}

---@param map table<string, table>
---@param first string the name that leads, if present
---@return table[]
local function in_order(map, first)
  return tables.join({ map[first] }, tables.map(tables.keys(map), function(name)
    return name ~= first and map[name] or nil
  end))
end

---@param field emshield.Field
---@param arrays table<string, emshield.Array>
---@return emshield.Finding?
local function outside_validity(field, arrays)
  local low, high = field.valid[1], field.valid[2]
  local text = ("'%s' is outside its validated range, %s to %s"):format(field.name, units.format(low, field.unit),
    units.format(high, field.unit))
  return kernels.finding(text, core.kind(arrays.frequency) == "array" and arrays.frequency or nil,
    schema.out_of_range({ min = low, max = high }, arrays[field.name]))
end

---@param definition table
---@param output emshield.Output
---@param value any
---@param sizes integer[]
---@return emshield.Array
local function checked_output(definition, output, value, sizes)
  local kind = core.kind(value)
  if not kind or value ~= value or (output.name == "se" and kind:find("complex")) then
    errors.fail("%s: the formula must give a real number or array for '%s', got %s", definition.name, output.name,
      errors.show(value))
  end
  local array = errors.within(definition.name, core.expand, value, sizes)
  local parts = kind:find("complex") and array:abs() or array
  if parts:max() == math.huge or parts:min() == -math.huge then
    errors.fail("%s: '%s' has no finite value at element %d", definition.name, output.name, parts:abs():argmax())
  end
  return array
end

---The formula always gets arrays, so one that works for a single point works in every analysis.
---@param definition table
---@param descriptor emshield.Descriptor
---@return fun(inputs: table, wanted: table?): table, emshield.Finding[]
local function kernel_of(definition, descriptor)
  return function(inputs, wanted)
    local arguments, arrays, findings, any_array = {}, { { 0 } }, {}, false
    for _, field in ipairs(descriptor.inputs) do
      local value = inputs[field.name]
      if field.unit then
        local is_array = core.kind(value):find("array") ~= nil
        value, any_array = is_array and value or core.array { value }, any_array or is_array
        arrays[#arrays + 1] = value
      end
      arguments[field.name] = value
    end
    local sizes = core.sizes(table.unpack(arrays)) or errors.fail("%s: arrays of unequal length", definition.name)
    for _, field in ipairs(descriptor.inputs) do
      findings[#findings + 1] = field.valid and outside_validity(field, arguments)
    end
    local ok, returned = errors.try(definition.formula, arguments)
    if not ok then
      errors.fail("%s: %s%s", definition.name, returned, returned:find("emshield%.array")
        and "; a formula's inputs are arrays, so write x:sqrt() for math.sqrt(x), and x:above(y) for x > y" or "")
    end
    if not tables.is_plain(returned) then returned = { [descriptor.outputs[1].name] = returned } end
    local result = {}
    for _, output in ipairs(descriptor.outputs) do
      if not wanted or wanted[output.name] then
        local array = checked_output(definition, output, returned[output.name], sizes)
        result[output.name] = any_array and array or array[1]
      end
    end
    return result, findings
  end
end

---@param given table
---@return fun(inputs: table): emshield.Result
function define.model(given)
  local definition = schema.check(DEFINITION, given, "define_model")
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
  descriptor.schema, descriptor.run = schema.new(descriptor.inputs), masking(kernel_of(definition, descriptor))
  models.register(descriptor)
  return descriptor.call
end

return define
