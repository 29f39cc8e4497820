-- Values that depend on frequency: a Debye relaxation, a measured table, or a Lua function.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local materials = {}

materials.Debye = node.class {
  name = "debye",
  schema = schema.new { table.unpack(kernels.by_name.debye.inputs, 2) },
  validate = function(values, owner)
    if not schema.are_numbers(values.static, values.infinite) then return end
    kernels.derive("debye", tables.merge(values, { frequency = 1 }), owner)
  end,
  value_at = function(values, frequency, log)
    return kernels.derive("debye", tables.merge(values, { frequency = frequency }), nil, log).value
  end,
}

materials.Percolation = node.class {
  name = "percolation",
  schema = kernels.by_name.percolation.schema,
  value_at = function(values, _, log) return kernels.derive("percolation", values, nil, log).conductivity end,
}

materials.Tabulated = node.class {
  name = "tabulated",
  schema = schema.new {
    { name = "frequency", unit = "Hz", min = 0, help = "rising" },
    { name = "value", unit = "", complex = true, help = "in SI, at each frequency" },
  },
  validate = function(values, owner)
    local frequency = values.frequency
    if type(frequency) == "number" or #frequency < 2 or not core.kind(values.value):find("array")
      or #values.value ~= #frequency then
      errors.fail("%s: needs a 'value' for each 'frequency', and at least two", owner)
    elseif arrays.least_step(frequency) <= 0 then
      errors.fail("%s: 'frequency' must rise from each row to the next", owner)
    end
  end,
  value_at = function(values, frequency)
    local found, outside = core.interpolate(values.frequency, values.value,
      type(frequency) == "number" and { frequency } or frequency)
    if not found then
      errors.fail("its table covers %s to %s and is not extrapolated to %s", units.format(values.frequency[1], "Hz"),
        units.format(values.frequency:max(), "Hz"), units.format(outside, "Hz", 10))
    end
    return type(frequency) == "number" and found[1] or found
  end,
}

---A user's function gets one plain number at a time, so that it may use `math` and `if`.
---@param material function|emshield.Node
---@param frequency number|emshield.Array
---@param log emshield.Log?
---@return any
local function value_at(material, frequency, log)
  local state = node.state(material)
  if state then return state.class.value_at(state.values, frequency, log) end
  local list = type(frequency) == "number" and { frequency } or frequency:totable()
  for index, hertz in ipairs(list) do
    local value = material(hertz)
    if (core.kind(value) ~= "number" and core.kind(value) ~= "complex") or value ~= value then
      errors.fail("its function returned %s at %s, not a number", errors.show(value), units.format(hertz, "Hz"))
    end
    list[index] = value
  end
  return type(frequency) == "number" and list[1] or core.reshape(list, core.sizes(frequency))
end

---A copy of some fields with each material, at any depth, replaced by its values at `frequency`.
---@param fields table
---@param frequency number|emshield.Array|nil
---@param owner string
---@param log emshield.Log?
---@param done table? the nodes that are resolved already, as a stack may hold one many times
---@return table
function materials.resolve(fields, frequency, owner, log, done)
  local resolved = {}
  done = done or {}
  for _, key in ipairs(tables.keys(fields)) do
    local value = fields[key]
    local state = node.state(value)
    if done[value] then
      value = done[value]
    elseif type(value) == "function" or (state and state.class.value_at) then
      if not frequency then errors.fail("%s: '%s' depends on frequency, so give one", owner, key) end
      done[value] = errors.within(("%s: '%s'"):format(owner, key), value_at, value, frequency, log)
      value = done[value]
    elseif state and state.deferred then
      done[value] = node.new(state.class, materials.resolve(state.given, frequency, tostring(value), log, done))
      value = done[value]
    end
    resolved[key] = value
  end
  return resolved
end

return materials
