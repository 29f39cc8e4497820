-- Gives a value to what a description leaves until the frequency is known: a function, or a node that stands for one.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local node = require "emshield.support.node"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local deferred = {}

---A user's function gets one plain number at a time, so that it may use `math` and `if`.
---@param material function|emshield.Node
---@param frequency number|emshield.Array
---@param log emshield.Log?
---@return any
local function value_at(material, frequency, log)
  local state = node.state(material)
  if state then return state.class.value_at(state.values, frequency, log) end
  ---@cast material function
  local list = arrays.of(frequency):totable() --[[@as any[] ]]
  for index, hertz in ipairs(list) do
    local value = material(hertz)
    if (core.kind(value) ~= "number" and core.kind(value) ~= "complex") or value ~= value then
      errors.fail("its function returned %s at %s, not a number", errors.show(value), units.format(hertz, "Hz"))
    end
    list[index] = value
  end
  if type(frequency) == "number" then return list[1] end
  return core.reshape(list, assert(core.sizes(frequency)))
end

---Of a material that gives values by name, the one for a field. None of the others may be lost.
---@param by_name table<string, any>
---@param key string
---@param fields table
---@param owner string
---@return any
local function one_of(by_name, key, fields, owner)
  local names = tables.keys(by_name)
  if not by_name[key] then
    errors.fail("%s: the material of '%s' gives only %s", owner, key, table.concat(names, " and "))
  end
  for _, name in ipairs(names) do
    if not fields[name] then errors.fail("%s: the material of '%s' gives '%s' too, so set both", owner, key, name) end
  end
  return by_name[key]
end

---A copy of some fields with each material, at any depth, replaced by its values at `frequency`.
---@param fields table
---@param frequency number|emshield.Array|nil
---@param owner string
---@param log emshield.Log?
---@param done table? the nodes that are resolved already, as a stack may hold one many times
---@return table
function deferred.resolve(fields, frequency, owner, log, done)
  local resolved = {}
  done = done or {}
  for _, key in ipairs(tables.keys(fields)) do
    local value = fields[key]
    local state = node.state(value)
    if type(value) == "function" or (state and state.class.value_at) then
      if not frequency then errors.fail("%s: '%s' depends on frequency, so give one", owner, key) end
      done[value] = done[value] or errors.within(("%s: '%s'"):format(owner, key), value_at, value, frequency, log)
      value = tables.is_plain(done[value]) and one_of(done[value], key, fields, owner) or done[value]
    elseif done[value] then
      value = done[value]
    elseif state and state.deferred then
      local given = state.class.implied and state.class.implied(state.given) or state.given
      given = deferred.resolve(given, frequency, tostring(value), log, done)
      if frequency and state.class.at then given = state.class.at(given, frequency) end
      done[value] = node.new(state.class, given)
      value = done[value]
    end
    resolved[key] = value
  end
  return resolved
end

return deferred
