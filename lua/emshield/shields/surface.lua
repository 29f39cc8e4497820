-- What the cloths share: each is one part for the stack solver, whether it stands alone, in a stack or on an enclosure.
local core = require "emshield.core"
local enclosure = require "emshield.shields.enclosure"
local errors = require "emshield.support.errors"
local illumination = require "emshield.shields.illumination"
local laminates = require "emshield.shields.laminates"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

local surface = {}

---@param self emshield.Shield
---@param options table of :se, without the model
---@param log emshield.Log
---@param owner string
---@param part_for fun(wave: emshield.Wave): table
---@return emshield.Result
local function evaluate_part(self, options, log, owner, part_for)
  if self.enclosure then return enclosure.evaluate(self.enclosure, options, log, owner, part_for) end
  return illumination.solve(options, owner, log, function(wave, parts) parts[1] = part_for(wave) end)
end

---The `evaluate` of a fabric's adapter, from its `part`.
---@param part function
---@return fun(built: emshield.Construction, options: table, log: emshield.Log, owner: string): emshield.Result
function surface.evaluator(part)
  return function(built, options, log, owner)
    return evaluate_part(built.fabric, options, log, owner, function(wave) return part(built, wave, log, owner) end)
  end
end

---@class emshield.SurfaceModel
---@field descriptor emshield.Descriptor
---@field part fun(self: emshield.Shield, wave: emshield.Wave, log: emshield.Log, owner: string): table

---@param class table
---@param self emshield.Shield
---@param name any
---@return emshield.SurfaceModel
local function model_named(class, self, name)
  name = name or self.model or class.name
  local names = tables.map(class.models, function(model) return model.descriptor.name end)
  return class.models[tables.find(names, models.name_of(name))]
    or errors.fail("%s: has no model %s%s", tostring(self), errors.show(name), errors.suggest(name, names))
end

---Adds one quantity of :derived to a result, as an output that may be named like the others.
---@param column emshield.Column
---@param self emshield.Shield
---@param options table
---@param log emshield.Log
---@param evaluate fun(options: table): emshield.Result
---@return emshield.Result
local function with_column(column, self, options, log, evaluate)
  local asked = tables.is_list(options.outputs) and options.outputs
  if asked and not tables.find(asked, column.name) then return evaluate(options) end
  local others = asked and tables.filter(asked, function(name) return name ~= column.name end)
  local result = evaluate(tables.merge(options, { outputs = others and (others[1] and others or { "se" }) or nil }))
  local value, first = shield.class_of(self).derive(self, log)[column.name], Result.columns(result)[1].values
  result[column.name] = core.kind(first) == "array" and core.expand(value, core.sizes(first)) or value
  if asked and not others[1] then result.se = nil end
  return Result.new(result, { columns = tables.join(Result.about(result).columns, { column }) })
end

---A kind of cloth. Its first model has the class's name, and is the default.
---@param class table a ShieldClass with `fields`, `alternatives` and `models`, and perhaps a `column` to add to results
---@return emshield.ShieldClass
function surface.class(class)
  class.schema = schema.new(tables.join({ shield.NAME }, class.fields, {
    { name = "model", type = "string", optional = true, help = "in place of the default one" },
    laminates.ROTATION, enclosure.FIELD, shield.PRICE, shield.CITATION }), class.alternatives)
  class.evaluate = function(self, given, log)
    local model, owner = model_named(class, self, given.model), tostring(self)
    local function evaluate(options)
      return evaluate_part(self, options, log, owner, function(wave) return model.part(self, wave, log, owner) end)
    end
    local options = tables.without(given, "model")
    log:cite(model.descriptor)
    local result = class.column and with_column(class.column, self, options, log, evaluate) or evaluate(options)
    result.model = model.descriptor.name
    return result
  end
  class.add_parts = function(self, wave, log, parts)
    if self.enclosure then errors.fail("%s: a cloth with 'enclosure' cannot be part of a stack", tostring(self)) end
    local model = model_named(class, self)
    log:cite(model.descriptor)
    parts[#parts + 1] = model.part(self, wave, log, tostring(self))
  end
  class.methods = { models = function(self)
    return tables.map(class.models, function(model)
      return { name = model.descriptor.name, applies = true, default = model == model_named(class, self) }
    end)
  end }
  class.keeping = function(self, _, options)
    return options.model and node.with(self, { model = models.name_of(options.model) }) or self
  end
  return shield.class(class)
end

return surface
