-- Descriptors for the models that the stack solver computes: called by name, each builds a shield and lights it.
local illumination = require "emshield.shields.illumination"
local kernels = require "emshield.models.kernels"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

local described = {}

---Some fields of a kernel or a class.
---@param rules emshield.Schema
---@param ... string
---@return emshield.Field[]
function described.fields(rules, ...)
  return tables.map({ ... }, function(name) return rules.by_name[name] end)
end

---The inputs of a square cloth of one yarn.
described.ROWS = tables.join({ { name = "diameter", unit = "m", above = 0, help = "of a yarn" } },
  described.fields(kernels.by_name.row.schema, "pitch", "conductivity", "mu_r"),
  { shield.positive("coating", "m", "thickness of the conductor on an insulating core") })

---@param inputs table those above, and any other fields of a fabric
---@return table fields
function described.fabric_of(inputs)
  local yarn, fields = tables.partition(inputs, function(name)
    return tables.find({ "diameter", "conductivity", "mu_r", "coating" }, name)
  end)
  return tables.merge(fields, { yarn = yarn })
end

---@param descriptor table with `name`, `summary`, `source`, `validity`, its own `inputs`, and perhaps more `outputs`
---@param class_name string of the shield
---@param fields_of (fun(inputs: table): table)? the shield's fields, where they are not the inputs themselves
---@return emshield.Descriptor
function described.model(descriptor, class_name, fields_of)
  local description = schema.new(descriptor.inputs)
  local wave = tables.filter(illumination.schema.fields, function(field) return field.name ~= "outputs" end)
  descriptor.inputs = tables.join({ table.remove(wave, 1) }, descriptor.inputs, wave) -- the frequency leads
  descriptor.outputs = tables.join(kernels.by_name.stack.outputs, descriptor.outputs or {})
  descriptor.schema = schema.new(descriptor.inputs)
  descriptor.solve = function(given, log, owner)
    local inputs, options = schema.split(description, given, owner)
    log:cite(descriptor)
    local built = node.new(node.classes[class_name], fields_of and fields_of(inputs) or inputs, owner)
    local result = shield.evaluate(built, options, log)
    result.model = descriptor.name
    return result
  end
  models.register(descriptor)
  return descriptor
end

return described
