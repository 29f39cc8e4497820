-- The register of models, built in or defined by a user, and the call that checks their inputs.
local core = require "emshield.core"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"
local materials = require "emshield.shields.materials"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local models = {}

---@type emshield.Descriptor[] in the order in which they were added
models.list = {}

---@type table<string, fun(inputs: table): emshield.Result> this is em.models
models.functions = {}

local ONE_ANGLE = "this formula holds at normal incidence only; layers, sheets, 'mesh' and 'grating' take any angle"
local HINTS = {
  angle = ONE_ANGLE,
  polarization = "this formula does not tell polarizations apart; layers, sheets, 'mesh' and 'grating' do",
  azimuth = "only layers, sheets and stacks take an azimuth",
  waveguide = "only layers, sheets and stacks can be put in a waveguide",
  source = "this formula is for one kind of source; layers, sheets and stacks take any",
}

---@param name any a model's name, or its function
---@return emshield.Descriptor?
function models.find(name)
  for _, descriptor in ipairs(models.list) do
    if descriptor.name == name or descriptor.call == name then return descriptor end
  end
end

---An output with its unit, whichever model gives it.
---@param name string
---@return emshield.Output
function models.output(name)
  for _, descriptor in ipairs(tables.join(models.list, { kernels.by_name.stack })) do
    for _, output in ipairs(descriptor.outputs) do
      if output.name == name then return { name = name, unit = output.unit, complex = output.complex } end
    end
  end
  return { name = name, unit = name:find("^se") and "dB" or "" }
end

---@param descriptor emshield.Descriptor
---@param given table inputs by name, and perhaps `outputs`
---@param log emshield.Log
---@param owner string? who is named in messages
---@return emshield.Result result without its warnings, which are in the log
function models.evaluate(descriptor, given, log, owner)
  owner = owner or descriptor.name
  local inputs = schema.check(descriptor.call_schema, given, owner)
  for _, name in ipairs(descriptor.dispersive) do
    if type(inputs[name]) ~= "number" and schema.is_material(inputs[name]) then
      local resolved = materials.resolve({ [name] = inputs[name] }, inputs.frequency, owner)[name]
      inputs[name] = schema.value(descriptor.schema.by_name[name], resolved, owner)
    end
  end
  local result = kernels.run(descriptor, inputs, inputs.outputs, log, owner)
  result.model, result.frequency = descriptor.name, inputs.frequency
  return Result.new(result, { columns = descriptor.outputs })
end

---The function that users call.
---@param descriptor emshield.Descriptor
---@return fun(inputs: table): emshield.Result
function models.wrap(descriptor)
  local outputs = { name = "outputs", optional = true, convert = function(asked)
    return kernels.wanted(descriptor.outputs, asked, descriptor.name)
  end }
  descriptor.call_schema = schema.new(tables.join(descriptor.inputs, { outputs }))
  descriptor.call_schema.hints = HINTS
  descriptor.dispersive = tables.map(descriptor.inputs, function(field) return field.dispersive and field.name end)
  return core.entry(function(given)
    local log = Log.new()
    return Result.close(models.evaluate(descriptor, given, log), log)
  end)
end

---Adds a model, in place of any of the same name.
---@param descriptor emshield.Descriptor
function models.register(descriptor)
  descriptor.call = models.wrap(descriptor)
  models.list[tables.find(models.list, models.find(descriptor.name)) or #models.list + 1] = descriptor
  models.functions[descriptor.name] = descriptor.call
end

---Models that are added from now on last until this is closed, as in `local scope <close> = models.scope()`.
---@return table
function models.scope()
  local list, functions = tables.join(models.list), tables.merge(models.functions)
  return setmetatable({}, { __close = function()
    models.list = list
    for name in pairs(tables.merge(models.functions, functions)) do models.functions[name] = functions[name] end
  end })
end

for _, descriptor in ipairs(core.models) do
  if not descriptor.internal then models.register(descriptor) end
end

return models
