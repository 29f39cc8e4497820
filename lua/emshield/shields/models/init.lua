-- The models of a fabric, and the choice among them. Each has an adapter, and nothing else here knows it by name.
local errors = require "emshield.support.errors"
local formula = require "emshield.shields.models.formula"
local kernels = require "emshield.models.kernels"
local models = require "emshield.models.register"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

local adapters = {}

---@class emshield.Adapter
---@field descriptor emshield.Descriptor
---@field options table<string, emshield.Field> those of :se that it takes
---@field obstacle fun(built: emshield.Construction, options: table): string? why it does not apply
---@field evaluate fun(built: emshield.Construction, options: table, log: emshield.Log, owner: string): emshield.Result
---@field part emshield.PartOf? if it can be part of a stack
---@field suits (fun(built: emshield.Construction, options: table): boolean)? whether it may be the default
---@field by_default function? in place of `evaluate`, where no model was named
---@field is_niche boolean? whether fabric:models leaves it out where it does not apply
---@field heeds table<string, true>? which of the fields that few models use it does

local cloth, grid = require "emshield.shields.models.cloth", require "emshield.shields.models.grid"
local layer, measured = require "emshield.shields.models.layer", require "emshield.shields.models.measured"
local sheet, woven = require "emshield.shields.models.sheet", require "emshield.shields.models.woven"

local BUILT_IN = {
  measured,
  woven,
  formula.adapter(kernels.by_name.metallized),
  formula.adapter(kernels.by_name.foil),
  layer,
  sheet,
  formula.adapter(kernels.by_name.mesh, formula.WIRES),
  (require "emshield.shields.models.grating"),
  cloth,
  (require "emshield.shields.models.cell"),
  (require "emshield.shields.models.perforated"),
  grid,
}

local DEFAULTS = { measured, grid, woven, cloth, layer, sheet } -- the first that suits

---Those built in, and then the user's. A user's model takes the place of a newer built-in one of its name.
---@return emshield.Adapter[]
function adapters.all()
  local users = tables.map(models.list, function(descriptor)
    return descriptor.by_user and descriptor.outputs[1].name == "se" and formula.adapter(descriptor) or nil
  end)
  if not users[1] then return BUILT_IN end
  return tables.join(tables.filter(BUILT_IN, function(adapter)
    return not models.find(adapter.descriptor.name).by_user
  end), users)
end

---@param name any a model's name, or its function
---@param owner string
---@return emshield.Adapter
function adapters.named(name, owner)
  return shield.model_named(adapters.all(), models.name_of(name), owner)
end

---@param built emshield.Construction
---@param options table only their names count
---@param in_stack boolean?
---@return emshield.Adapter
function adapters.default(built, options, in_stack)
  for _, adapter in ipairs(DEFAULTS) do
    if (adapter.part or not in_stack) and adapter.suits(built, options) then return adapter end
  end
end

---Why an adapter refuses some options of :se, or nil if it takes them all.
---@param adapter emshield.Adapter
---@param options table
---@return string?
function adapters.refusal(adapter, options)
  for _, key in ipairs(tables.keys(options)) do
    local field = adapter.options[key]
    if not field or (field.choices and not tables.find(field.choices, options[key])) then
      return ("takes no %s = %s"):format(tostring(key), errors.show(options[key]))
    end
  end
end

return adapters
