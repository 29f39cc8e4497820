-- em.shield: any one model, with some of its inputs filled in, as a shield.
local coaxial = require "emshield.solver.coaxial"
local errors = require "emshield.support.errors"
local fields = require "emshield.support.fields"
local impedance = require "emshield.shields.models.impedance"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local own_sheet = require "emshield.shields.own_sheet"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

local formula = {}

---@type table<emshield.Descriptor, emshield.ShieldClass>
local classes = setmetatable({}, { __mode = "k" })

---@param descriptor emshield.Descriptor
---@return emshield.ShieldClass
local function class_for(descriptor)
  local optional = tables.map(descriptor.inputs, function(field) return fields.optional(field) end)
  local model = { name = "model", choices = { descriptor.name }, help = "the model, by name or as its function" }
  local class = {
    name = "shield",
    schema = schema.new(tables.join({ shield.NAME, model }, optional)),
    evaluate = function(self, options, context)
      local inputs = tables.merge(self, options)
      if inputs.model ~= descriptor.name then
        context:fail("its only model is '%s', not %s", descriptor.name, errors.show(inputs.model))
      end
      inputs.name, inputs.model = nil, nil
      if inputs.fixture and not descriptor.schema.by_name.fixture then
        inputs = coaxial.as_plane_wave(inputs, context)
      end
      local owner = self.name and ("%s, model '%s'"):format(self, descriptor.name) or descriptor.name
      return models.evaluate(descriptor, inputs, context:as(owner))
    end,
    derive = function() return {} end,
  }
  if impedance.is_given_by(descriptor) then own_sheet.extend(class, descriptor) end
  class.schema.hints = descriptor.call_schema.hints
  return shield.class(class)
end

---@param given table `model`, by name or as its function, and any of its inputs
---@param owner string?
---@return emshield.Shield
function formula.new(given, owner)
  local name = tables.is_plain(given) and given.model
  local descriptor = models.find(name or "") or errors.fail("%s: 'model' must name a model%s", owner or "shield",
    errors.suggest(name or "", tables.map(models.list, "name")))
  classes[descriptor] = classes[descriptor] or class_for(descriptor)
  return node.new(classes[descriptor], tables.merge(given, { model = descriptor.name }), owner)
end

---Any shield from what a user may write for one: also a model's function, or a table with a `model`.
---@param value any
---@param owner string
---@return emshield.Shield
function formula.any_shield(value, owner)
  if type(value) == "function" then value = { model = value } end
  if tables.is_plain(value) and (value.type == "shield" or (value.model and not value.type)) then
    return formula.new(value, owner)
  end
  return shield.convert(value, owner)
end

formula.new { model = "foil" } -- so that the class is known by its type from the start

return formula
