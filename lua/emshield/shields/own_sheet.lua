-- What em.shield gains from a user's model that gives an impedance: it is a sheet, alone or in a stack.
local fields = require "emshield.support.fields"
local illumination = require "emshield.solver.illumination"
local impedance = require "emshield.shields.models.impedance"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

local own_sheet = {}

---Whether a call asks for nothing but what the model gives itself.
---@param descriptor emshield.Descriptor
---@param given table the shield's inputs and the options of :se
---@return boolean
local function is_own_result(descriptor, given)
  local own = tables.map(descriptor.outputs, "name")
  for name in pairs(given) do
    if illumination.schema.by_name[name] and not descriptor.call_schema.by_name[name] and name ~= "frequency" then
      return false
    end
  end
  if not tables.is_list(given.outputs) then return tables.find(own, "se") ~= nil or not given.frequency end
  return #tables.filter(given.outputs, function(name) return tables.find(own, name) end) == #given.outputs
end

---@param class table of em.shield for that model, which this changes
---@param descriptor emshield.Descriptor
function own_sheet.extend(class, descriptor)
  local declared, evaluate_formula = descriptor.schema.by_name, class.evaluate
  if not declared.rotation then
    class.schema = schema.new(tables.join(class.schema.fields, { fields.optional(shield.ROTATION) }))
  end
  ---@param self emshield.Shield
  ---@return table inputs of the model
  ---@return emshield.Numeric? rotation
  local function inputs_of(self)
    local inputs, rest = tables.partition(node.state(self).given, function(name) return declared[name] end)
    return inputs, rest.rotation
  end
  function class.parts(self, wave, context)
    local inputs, rotation = inputs_of(self)
    local given = impedance.evaluate(descriptor, inputs, wave, context)
    return { impedance.part(given, given, rotation, wave, context) }
  end
  function class.evaluate(self, options, context)
    local inputs, rotation = inputs_of(self)
    if (options.model or descriptor.name) ~= descriptor.name or is_own_result(descriptor, tables.merge(inputs, options))
    then
      return evaluate_formula(rotation and node.with(self, { rotation = false }) or self, options, context)
    end
    local own, wave = impedance.split(descriptor, tables.merge({ frequency = inputs.frequency }, options), context)
    local given = impedance.evaluate(descriptor, tables.merge(inputs, own), wave, context)
    return impedance.result(descriptor, given, impedance.part(given, given, rotation, wave, context), wave, context)
  end
  function class.derive(self)
    local has_mass = declared.mass_per_area and declared.mass_per_area.unit == "kg/m^2"
    return shield.bulk(0, has_mass and self.mass_per_area or nil)
  end
end

return own_sheet
