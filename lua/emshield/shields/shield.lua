-- What all shields share: :se, :derived, and some fields.
local arrays = require "emshield.support.arrays"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"
local materials = require "emshield.shields.materials"
local node = require "emshield.support.node"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local shield = {}

---@class emshield.Shield: emshield.Node
---@field se fun(self: emshield.Shield, options: table): emshield.Result
---@field with fun(self: emshield.Shield, changes: table): emshield.Shield
---@field derived fun(self: emshield.Shield, frequency: number|string|nil): table<string, number|emshield.Array>

---@class emshield.ShieldClass: emshield.Class
---@field evaluate fun(self: emshield.Shield, options: table, log: emshield.Log): emshield.Result
---@field derive fun(self: emshield.Shield, log: emshield.Log?): table<string, number|emshield.Array>
---@field keeping (fun(self: emshield.Shield, model: string, options: table): emshield.Shield)? see shield.keeping
---@field add_parts (fun(self: emshield.Shield, wave: emshield.Wave, log: emshield.Log, parts: table[]))? if it stacks

shield.NAME = { name = "name", type = "string", optional = true, help = "for messages, legends and paths" }
shield.CITATION = { name = "citation", type = "string", optional = true, help = "where its figures come from" }
shield.PRICE = { name = "price", unit = "", min = 0, optional = true, help = "per kilogram, in any one currency" }
shield.MASS = { name = "mass_per_area", unit = "kg/m^2", min = 0, optional = true, help = "as weighed" }
shield.MODEL = { name = "model", type = "string", optional = true, help = "in place of the default one" }
shield.FREQUENCY = kernels.by_name.stack.schema.by_name.frequency

---A field for a size that may be left out.
---@param name string
---@param unit string
---@param help string
---@return emshield.Field
function shield.positive(name, unit, help)
  return { name = name, unit = unit, above = 0, optional = true, help = help }
end

---A copy of a model's input that has no value unless one is given.
---@param field emshield.Field
---@param help string? in place of its own
---@return emshield.Field
function shield.optional(field, help)
  return tables.merge(tables.without(field, "default", "same_as", "only_with"), { optional = true, help = help })
end

---@generic T: { descriptor: emshield.Descriptor }
---@param choices T[]
---@param name any
---@param owner string
---@return T
function shield.model_named(choices, name, owner)
  local names = tables.map(choices, function(choice) return choice.descriptor.name end)
  return choices[tables.find(names, name)]
    or errors.fail("%s: has no model %s%s", owner, errors.show(name), errors.suggest(name, names))
end

---@param asked any
---@param owner string
---@return table<string, true>?
local function only_se(asked, owner) return kernels.wanted({ Result.SE }, asked, owner) end

---The options of a model that gives se alone, and knows nothing of the wave but its frequency.
shield.ONLY_FREQUENCY = schema.new { shield.FREQUENCY, { name = "outputs", optional = true, convert = only_se } }

---The quantities that any model may ask a fabric for by name.
shield.UNITS = {
  thickness = "m", conductivity = "S/m", sheet_resistance = "ohm/sq", mu_r = "",
  pitch = "m", radius = "m", diameter = "m", yarn_conductivity = "S/m", yarn_resistance = "ohm/m", yarn_mu_r = "",
  aperture = "m", aperture_width = "m", count = "", open_area = "",
  wall_distance = "m", mass_per_area = "kg/m^2", cost_per_area = "",
}

local DERIVED_UNITS = { transparency = "", wale_resistance = "ohm/sq", course_resistance = "ohm/sq",
  contact_resistance = "ohm" }
local LARGEST_PLAUSIBLE = 0.05 -- m, for a thickness or a pitch

---@param self emshield.Shield
---@return emshield.ShieldClass
function shield.class_of(self)
  return node.state(self).class
end

---The shield with its materials replaced by their values.
---@param self emshield.Shield
---@param frequency any not yet checked; nil will do for a shield without materials
---@param log emshield.Log?
---@return emshield.Shield
function shield.at(self, frequency, log)
  if not node.state(self).deferred then return self end
  frequency = frequency ~= nil and schema.value(shield.FREQUENCY, frequency, tostring(self)) or nil
  return materials.resolve({ self }, frequency, tostring(self), log)[1]
end

---@param self emshield.Shield
---@param options table
---@param log emshield.Log
---@return emshield.Result result without its warnings, which are in the log
function shield.evaluate(self, options, log)
  return shield.class_of(self).evaluate(shield.at(self, options.frequency or self.frequency, log), options, log)
end

---@param self emshield.Shield
---@param options table
---@return emshield.Result
local function se(self, options)
  if not tables.is_plain(options) then
    errors.fail("%s: :se takes a table such as { frequency = ... }, got %s", tostring(self), errors.show(options))
  end
  local log = Log.new()
  local result = shield.evaluate(self, options, log)
  result.name = self.name
  return Result.close(result, log)
end

---@param self emshield.Shield
---@param frequency number|string|emshield.Array|nil needed only if a material depends on it
---@param log emshield.Log?
---@return table<string, number|emshield.Array>
function shield.derived(self, frequency, log)
  return shield.class_of(self).derive(shield.at(self, frequency, log), log)
end

---A copy that gives, under the same wave, what this one gave by some model and options.
---@param self emshield.Shield
---@param model string
---@param options table
---@return emshield.Shield
function shield.keeping(self, model, options)
  local keeping = shield.class_of(self).keeping
  return keeping and keeping(self, model, options) or self
end

---Catches a size that was meant in other units.
---@param self emshield.Shield
---@param log emshield.Log
---@param ... string fields that are a length, or a number per length
function shield.note_sizes(self, log, ...)
  for _, name in ipairs { ... } do
    local value = self[name]
    local is_length = shield.class_of(self).schema.by_name[name].unit == "m"
    local size = value and arrays.of(is_length and value or 1 / value):min()
    if size and size > LARGEST_PLAUSIBLE then
      local message = "its '%s' means %s, which is no cloth's; a bare number is in SI, so give its unit"
      log:add(tostring(self), message:format(name, units.format(size, "m")))
    end
  end
end

---@param name string a key of :derived
---@return string? unit
function shield.unit_of(name)
  return DERIVED_UNITS[name] or shield.UNITS[name:gsub("^warp_", ""):gsub("^weft_", "")]
end

---@param class table a ShieldClass without its shared methods
---@return emshield.ShieldClass
function shield.class(class)
  class.methods = tables.merge(class.methods, {
    se = se,
    derived = function(self, frequency) return shield.derived(self, frequency) end,
  })
  return node.class(class)
end

---What any shield may know of itself, for :derived.
---@param thickness any
---@param mass any per area
---@param price any per mass
---@return table<string, number|emshield.Array>
function shield.bulk(thickness, mass, price)
  return { thickness = thickness, mass_per_area = mass, cost_per_area = mass and price and mass * price }
end

---The sums of what every one of some shields knows of itself.
---@param shields emshield.Shield[]
---@param times number
---@param log emshield.Log?
---@return table<string, number|emshield.Array>
function shield.totals(shields, times, log)
  local totals = shield.bulk(0, 0, 0)
  for _, part in ipairs(shields) do
    local derived = shield.class_of(part).derive(part, log)
    for name, total in pairs(totals) do totals[name] = derived[name] and total + times * derived[name] end
  end
  return totals
end

shield.convert = node.converter("a shield", function(class) return class.evaluate end)

return shield
