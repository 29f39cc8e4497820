-- What all shields share: :se, :derived, and some fields.
local arrays = require "emshield.support.arrays"
local Context = require "emshield.support.context"
local deferred = require "emshield.support.deferred"
local errors = require "emshield.support.errors"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local legible = require "emshield.support.legible"
local Log = require "emshield.support.log"
local node = require "emshield.support.node"
local quantities = require "emshield.shields.models.quantities"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local shield = {}

---@class emshield.Shield: emshield.Node
---@field se fun(self: emshield.Shield, options: emshield.takes.se): emshield.gives.se
---@field with fun(self: emshield.Shield, changes: table): emshield.Shield
---@field derived fun(self: emshield.Shield, frequency: number|string|nil): emshield.gives.derived

---@class emshield.ShieldClass: emshield.Class
---@field evaluate fun(self: emshield.Shield, options: table, context: emshield.Context): emshield.Result
---@field derive fun(self: emshield.Shield, context: emshield.Context): table<string, number|emshield.Array>
---@field parts (fun(self: emshield.Shield, wave: emshield.Wave, context: emshield.Context): emshield.Part[])? if flat
---@field default_model (fun(self: emshield.Shield): string)? under a plain wave, where it has a choice
---@field too_dense (fun(self: emshield.Shield): string?)? see shield.too_dense
---@field has_wall boolean? whether its first item takes the model and that model's inputs

shield.NAME = { name = "name", type = "string", optional = true, help = "its name in messages, legends and paths" }
shield.CITATION = { name = "citation", type = "string", optional = true, help = "where its figures come from" }
shield.PRICE = { name = "price", unit = "", min = 0, optional = true,
  help = "price of a kilogram, in any one currency" }
shield.MASS = { name = "mass_per_area", unit = "kg/m^2", min = 0, optional = true, help = "mass per area, as weighed" }
shield.MODEL = { name = "model", type = "string", optional = true,
  help = "the model to use in place of the default one" }
shield.FREQUENCY = illumination.schema.by_name.frequency
shield.ROTATION = tables.merge(kernels.by_name.lit_rows.schema.by_name.rotation,
  { help = "angle of the warp from the plane of incidence" })

local DERIVED_UNITS = { transparency = "", wale_resistance = "ohm/sq", course_resistance = "ohm/sq",
  resistance = "ohm/m", linear_density = "kg/m", contact_resistance = "ohm",
  volume = "m^3", surface = "m^2", resonance = "Hz", mass = "kg", cost = "",
  fibre_density = "kg/m^3", packing = "", yarn_width = "m", yarn_height = "m" }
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
  return deferred.resolve({ self }, frequency, tostring(self), log)[1]
end

---@param self emshield.Shield
---@param options table
---@param log emshield.Log
---@return emshield.Result result without its warnings, which are in the log
function shield.evaluate(self, options, log)
  local state = node.state(self)
  if state.deferred then self = shield.at(self, options.frequency or self.frequency, log) end
  return state.class.evaluate(self, options, Context.new(log, tostring(self)))
end

---What the solver takes of a flat shield whose materials have their values.
---@param self emshield.Shield
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Part[] parts from the lit side
function shield.parts(self, wave, context)
  return shield.class_of(self).parts(self, wave, context:as(tostring(self)))
end

---Says so if a shield holds a cloth of round yarns that lie too close to be woven.
---@param self emshield.Shield
---@param frequency any needed only if a material depends on it
---@return string? sentence
function shield.too_dense(self, frequency)
  self = shield.at(self, frequency)
  local class = shield.class_of(self)
  if class.too_dense then return class.too_dense(self) end
  if self.wall then return shield.too_dense(self.wall) end
  for _, inner in ipairs(self) do
    local sentence = shield.too_dense(inner)
    if sentence then return sentence end
  end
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
  local context = Context.new(log or Log.new(), tostring(self))
  return shield.class_of(self).derive(shield.at(self, frequency, log), context)
end

---A copy with its model and that model's inputs pinned, so that it gives the same result under the same wave.
---The default model is not pinned, since the default also takes waves that this model alone would refuse.
---@param self emshield.Shield
---@param model string as a result names it
---@param options table that gave that result
---@return emshield.Shield
function shield.keeping(self, model, options)
  local class = shield.class_of(self)
  if class.has_wall then return node.with(self, { shield.keeping(self[1], model:match("^%S+"), options) }) end
  if not class.schema.by_name.model then return self end
  local inputs = illumination.model_inputs(options)
  if not (self.model or options.model or next(inputs))
    and class.default_model(shield.at(self, options.frequency)) == model then
    return self
  end
  if class.schema.by_name.model_inputs then
    inputs = tables.merge(self.model == model and self.model_inputs or nil, inputs)
    inputs = { model_inputs = next(inputs) ~= nil and inputs }
  end
  return node.with(self, tables.merge(inputs, { model = model }))
end

---Catches a size that was meant in other units.
---@param given table a shield's fields
---@param context emshield.Context
---@param ... string those that are a length, or a "density" of threads
function shield.note_sizes(given, context, ...)
  for _, name in ipairs { ... } do
    local value = given[name]
    local size = value and arrays.of(name == "density" and 1 / value or value):min()
    if size and size > LARGEST_PLAUSIBLE then
      context:warn("its '%s' means %s, which is no cloth's; a bare number is in SI, so give its unit", name,
        units.format(size, "m"))
    end
  end
end

---@param name string a key of :derived
---@return string? unit
function shield.unit_of(name)
  name = name:gsub("^warp_", ""):gsub("^weft_", "")
  return DERIVED_UNITS[name] or quantities.UNITS[name]
end

local DERIVED = legible.quantities(shield.unit_of)

---@param derived table<string, number|emshield.Array>
---@return table<string, number|emshield.Array> copy that prints with its units
function shield.printable(derived) return setmetatable(tables.merge(derived), DERIVED) end

---@param class table a ShieldClass without its shared methods
---@return emshield.ShieldClass
function shield.class(class)
  class.methods = tables.merge(class.methods, {
    se = se,
    derived = function(self, frequency) return shield.printable(shield.derived(self, frequency)) end,
  })
  return node.class(class)
end

---What any shield may know of itself, for :derived.
---@param thickness any
---@param mass any per area
---@param price any per mass
---@return table<string, number|emshield.Array>
function shield.bulk(thickness, mass, price)
  local cost = mass and price and kernels.compute("area_cost", { mass_per_area = mass, price = price }).cost_per_area
  return { thickness = thickness, mass_per_area = mass, cost_per_area = cost }
end

---The sums of what every one of some shields knows of itself.
---@param shields emshield.Shield[]
---@param times number
---@param context emshield.Context
---@return table<string, number|emshield.Array>
function shield.totals(shields, times, context)
  local totals = shield.bulk(0, 0, 0)
  for _, part in ipairs(shields) do
    local derived = shield.class_of(part).derive(part, context:as(tostring(part)))
    for name, total in pairs(totals) do totals[name] = derived[name] and total + times * derived[name] end
  end
  return totals
end

shield.convert = node.converter("a shield", function(class) return class.evaluate end)

return shield
