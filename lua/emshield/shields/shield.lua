-- What all shields share: :se, :derived, and the check of their frequency.
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"
local materials = require "emshield.shields.materials"
local node = require "emshield.support.node"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local shield = {}

---@class emshield.Shield: emshield.Node
---@field se fun(self: emshield.Shield, options: table): emshield.Result
---@field with fun(self: emshield.Shield, changes: table): emshield.Shield
---@field derived fun(self: emshield.Shield, frequency: number|string|nil): table<string, number|emshield.Array>

---@class emshield.ShieldClass: emshield.Class
---@field evaluate fun(self: emshield.Shield, options: table, log: emshield.Log): emshield.Result
---@field derive fun(self: emshield.Shield): table<string, number|emshield.Array>
---@field add_parts (fun(self: emshield.Shield, frequency: any, log: emshield.Log, parts: table[]))? if it stacks

shield.NAME = { name = "name", type = "string", optional = true, help = "for messages, legends and paths" }
shield.CITATION = { name = "citation", type = "string", optional = true, help = "where its figures come from" }
shield.PRICE = { name = "price", unit = "", min = 0, optional = true, help = "per kilogram, in any one currency" }
shield.FREQUENCY = kernels.by_name.stack.schema.by_name.frequency

---@param self emshield.Shield
---@return emshield.ShieldClass
function shield.class_of(self)
  return node.state(self).class
end

---The shield with its materials replaced by their values.
---@param self emshield.Shield
---@param frequency any not yet checked; nil will do for a shield without materials
---@return emshield.Shield
function shield.at(self, frequency)
  if not node.state(self).dispersive then return self end
  frequency = frequency ~= nil and schema.value(shield.FREQUENCY, frequency, tostring(self)) or nil
  return materials.resolve({ self }, frequency, tostring(self))[1]
end

---@param self emshield.Shield
---@param options table
---@param log emshield.Log
---@return emshield.Result result without its warnings, which are in the log
function shield.evaluate(self, options, log)
  return shield.class_of(self).evaluate(shield.at(self, options.frequency or self.frequency), options, log)
end

---@param self emshield.Shield
---@param options table
---@return emshield.Result
local function se(self, options)
  if not tables.is_plain(options) then
    errors.fail("%s: :se takes a table such as { frequency = ... }, got %s", tostring(self), errors.show(options))
  end
  local log = Log.new()
  return Result.close(shield.evaluate(self, options, log), log)
end

---@param self emshield.Shield
---@param frequency number|string|emshield.Array|nil needed only if a material depends on it
---@return table<string, number|emshield.Array>
function shield.derived(self, frequency)
  return shield.class_of(self).derive(shield.at(self, frequency))
end

---@param name string a key of :derived
---@return string? unit
function shield.unit_of(name)
  return require("emshield.shields.construction").UNITS[name:gsub("^warp_", ""):gsub("^weft_", "")]
end

---@param class table a ShieldClass without its shared methods
---@return emshield.ShieldClass
function shield.class(class)
  class.methods = tables.merge(class.methods, { se = se, derived = shield.derived })
  return node.class(class)
end

---The sums of what every one of some shields knows of itself.
---@param shields emshield.Shield[]
---@param times number
---@return table<string, number|emshield.Array>
function shield.totals(shields, times)
  local totals = { thickness = 0, mass_per_area = 0, cost_per_area = 0 }
  for _, part in ipairs(shields) do
    local derived = shield.class_of(part).derive(part)
    for name, total in pairs(totals) do totals[name] = derived[name] and total + times * derived[name] end
  end
  return totals
end

shield.convert = node.converter("a shield", function(class) return class.evaluate end)

return shield
