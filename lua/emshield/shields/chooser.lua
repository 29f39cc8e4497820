-- The one choice of a model, for every kind of cloth. Each model has an adapter, and nothing else knows it by name.
local errors = require "emshield.support.errors"
local formula = require "emshield.shields.models.formula"
local illumination = require "emshield.solver.illumination"
local impedance = require "emshield.shields.models.impedance"
local models = require "emshield.models.register"
local tables = require "emshield.support.tables"

local chooser = {}

---A model makes either a `part`, which the solver takes under any wave, or a whole result by its `formula`.
---@class emshield.Adapter
---@field descriptor emshield.Descriptor
---@field options table<string, emshield.Field> those of :se that it takes
---@field part (fun(built: any, wave: emshield.Wave, context: emshield.Context): emshield.Part)?
---@field formula (fun(built: any, options: table, context: emshield.Context): emshield.Result)?
---@field obstacle (fun(built: any, options: table): string?)? why it does not apply; it always does without this
---@field suits (fun(built: any, options: table): boolean)? whether it may be the default; it may without this
---@field is_niche boolean? whether :models leaves it out where it does not apply
---@field heeds table<string, true>? which of the fields that few models use it does

---The models of one kind of cloth.
---@class emshield.Offer
---@field [integer] emshield.Adapter those that can be named
---@field defaults emshield.Adapter[]? of which the first that suits is taken; the first of the others unless given
---@field takes_users boolean? whether a user's formula can have its inputs from this kind of cloth

---@type table<emshield.Descriptor, emshield.Adapter>
local users_adapters = setmetatable({}, { __mode = "k" })

---Those built in, and then the user's. A user's model takes the place of a newer built-in one of its name.
---@param offer emshield.Offer
---@return emshield.Adapter[]
local function all(offer)
  if not offer.takes_users then return offer end
  local users = tables.map(models.list, function(descriptor)
    local is_sheet = impedance.is_given_by(descriptor)
    if not (is_sheet or descriptor.by_user and descriptor.outputs[1].name == "se") then return nil end
    users_adapters[descriptor] = users_adapters[descriptor] or (is_sheet and impedance or formula).adapter(descriptor)
    return users_adapters[descriptor]
  end)
  if not users[1] then return offer end
  return tables.join(tables.filter(offer, function(adapter)
    return not models.find(adapter.descriptor.name).by_user
  end), users)
end

---@param offer emshield.Offer
---@param model any a model's name, or its function
---@param context emshield.Context
---@return emshield.Adapter
function chooser.named(offer, model, context)
  local adapters, name = all(offer), models.name_of(model)
  local names = tables.map(adapters, function(adapter) return adapter.descriptor.name end)
  if not tables.find(names, name) then
    context:fail("has no model %s%s", errors.show(name), errors.suggest(name, names))
  end
  return adapters[tables.find(names, name)]
end

---@param offer emshield.Offer
---@param built emshield.Construction
---@param options table only their names count
---@param needs_part boolean? as in a stack
---@return emshield.Adapter
function chooser.default(offer, built, options, needs_part)
  for _, adapter in ipairs(offer.defaults or offer) do
    if (adapter.part or not needs_part) and (not adapter.suits or adapter.suits(built, options)) then return adapter end
  end
  error("the last default must suit every cloth")
end

---Why a model does not apply to a cloth, or nil if it does.
---@param adapter emshield.Adapter
---@param built emshield.Construction
---@param options table
---@return string?
function chooser.obstacle(adapter, built, options)
  return adapter.obstacle and adapter.obstacle(built, options)
end

---Why an adapter refuses some options of :se, or nil if it takes them all.
---@param adapter emshield.Adapter
---@param options table
---@return string?
local function refusal(adapter, options)
  for _, key in ipairs(tables.keys(options)) do
    local field = adapter.options[key] or key == "fixture" and illumination.schema.by_name.fixture -- any model's
    if not field or (field.choices and not tables.find(field.choices, options[key])) then
      return ("takes no %s = %s"):format(tostring(key), errors.show(options[key]))
    end
  end
end

---@class emshield.Applicability
---@field name string
---@field applies boolean
---@field reason string? why it does not
---@field default boolean

---@param offer emshield.Offer
---@param built emshield.Construction
---@param options table what would be passed to :se, without the model
---@return emshield.Applicability[]
function chooser.survey(offer, built, options)
  local pinned = built.fields.model
  local default = pinned or chooser.default(offer, built, options).descriptor.name
  return tables.map(all(offer), function(adapter)
    local name = adapter.descriptor.name
    local reason = chooser.obstacle(adapter, built,
      name == pinned and tables.merge(built.fields.model_inputs, options) or options)
    if reason and adapter.is_niche then return nil end
    reason = reason or refusal(adapter, options)
    return { name = name, applies = not reason, reason = reason, default = name == default }
  end)
end

return chooser
