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

---@alias emshield.PartOf fun(cloth: table, wave: emshield.Wave, log: emshield.Log, owner: string): table

---@class emshield.SurfaceModel
---@field descriptor emshield.Descriptor
---@field part emshield.PartOf
---@field evaluate (fun(self: emshield.Shield, options: table, log: emshield.Log, owner: string): emshield.Result)?

---@param cloth emshield.Shield|emshield.Construction
---@param options table of :se, without the model
---@param log emshield.Log
---@param owner string
---@param part_of emshield.PartOf
---@return emshield.Result
function surface.evaluate(cloth, options, log, owner, part_of)
  local function part_for(wave) return part_of(cloth, wave, log, owner) end
  if cloth.enclosure then return enclosure.evaluate(cloth.enclosure, options, log, owner, part_for) end
  return illumination.solve(options, owner, log, function(wave, parts) parts[1] = part_for(wave) end)
end

---The `evaluate` of a model that needs only its `part`.
---@param part_of emshield.PartOf
---@return fun(cloth: table, options: table, log: emshield.Log, owner: string): emshield.Result
function surface.evaluator(part_of)
  return function(cloth, options, log, owner) return surface.evaluate(cloth, options, log, owner, part_of) end
end

---Adds to a result a column that `outputs` may name like the others.
---@param column emshield.Column
---@param options table
---@param evaluate fun(options: table): emshield.Result, number|emshield.Array without the column, and its values
---@return emshield.Result
function surface.with_column(column, options, evaluate)
  local is_wanted, is_alone = true, false
  if tables.is_list(options.outputs) then
    local others = tables.filter(options.outputs, function(name) return name ~= column.name end)
    is_wanted, is_alone = #others < #options.outputs, #others == 0
    options = tables.merge(options, { outputs = is_alone and { "se" } or others })
  end
  local result, values = evaluate(options)
  if is_wanted then
    local first = Result.columns(result)[1].values
    result[column.name] = core.kind(first) == "array" and core.expand(values, core.sizes(first)) or values
  end
  if is_alone then result.se = nil end
  return Result.new(result, { columns = tables.join(Result.about(result).columns, { column }) })
end

---A kind of cloth. The model that has the class's name is the default.
---@param class table a ShieldClass with `fields`, `alternatives`, and `models`, a list of emshield.SurfaceModel
---@return emshield.ShieldClass
function surface.class(class)
  local function model_of(self, name)
    return shield.model_named(class.models, models.name_of(name or self.model or class.name), tostring(self))
  end
  class.schema = schema.new(tables.join({ shield.NAME }, class.fields,
    { shield.MODEL, laminates.ROTATION, enclosure.FIELD, shield.PRICE, shield.CITATION }), class.alternatives)
  class.evaluate = function(self, options, log)
    local model = model_of(self, options.model)
    local evaluate = model.evaluate or surface.evaluator(model.part)
    log:cite(model.descriptor)
    local result = evaluate(self, tables.without(options, "model"), log, tostring(self))
    result.model = model.descriptor.name
    return result
  end
  class.add_parts = function(self, wave, log, parts)
    if self.enclosure then errors.fail("%s: a cloth with 'enclosure' cannot be part of a stack", tostring(self)) end
    local model = model_of(self)
    log:cite(model.descriptor)
    parts[#parts + 1] = model.part(self, wave, log, tostring(self))
  end
  class.methods = { models = function(self)
    return tables.map(class.models, function(model)
      return { name = model.descriptor.name, applies = true, default = model == model_of(self) }
    end)
  end }
  class.keeping = function(self, model, options)
    local changes = tables.merge(illumination.model_inputs(options), { model = options.model and model })
    return next(changes) and node.with(self, changes) or self
  end
  return shield.class(class)
end

return surface
