-- The register of models, built in or defined by a user, and the call that checks their inputs.
local arrays = require "emshield.support.arrays"
local Context = require "emshield.support.context"
local core = require "emshield.core"
local deferred = require "emshield.support.deferred"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local models = {}

---@type emshield.Descriptor[] in the order in which they were added
models.list = {}

---@type table<string, fun(inputs: table): emshield.Result> this is em.models
models.functions = {}

-- In the order in which the manual lists them. The other kernels serve the shields.
local PUBLIC_KERNELS = {
  "foil", "aperture", "woven", "metallized", "perforated", "mesh", "grid", "grid_pitch", "hole", "hole_array",
  "grating",
}

local HINTS = {
  angle = "this formula holds at normal incidence only; 'cloth', layers and sheets take any angle",
  polarization = "this formula does not tell polarizations apart; 'cloth', layers and sheets do",
  azimuth = "only 'cloth', layers, sheets and stacks take an azimuth",
  waveguide = "only 'cloth', layers, sheets and stacks can be put in a waveguide",
  backing = "only 'cloth', layers, sheets and stacks can be put on metal",
  source = "this formula is for one kind of source; 'cloth', layers, sheets and stacks take any",
}

---@param name any a model's name, or its function
---@return emshield.Descriptor?
function models.find(name)
  for _, descriptor in ipairs(models.list) do
    if descriptor.name == name or descriptor.call == name then return descriptor end
  end
end

---@param model any a model's name, or its function
---@return any name
function models.name_of(model)
  local descriptor = models.find(model)
  return descriptor and descriptor.name or model
end

---A fabric may work out an input that is out of range at some of a search's points. Those are flagged, and moved in.
---@param descriptor emshield.Descriptor
---@param given table
---@param log emshield.Log
---@return table
local function admitted(descriptor, given, log)
  local inputs = tables.merge(given)
  for _, field in ipairs(descriptor.inputs) do
    local flags = core.kind(given[field.name]) == "array" and schema.out_of_range(field, given[field.name]) or 0
    if arrays.any(flags) then
      log:refuse(flags)
      local inside = math.min(math.max(1, field.min or 1, (field.above or 0) + 1), field.max or math.huge)
      inputs[field.name] = kernels.select(flags, inside, given[field.name])
    end
  end
  return inputs
end

---@param descriptor emshield.Descriptor
---@param given table inputs by name, and perhaps `outputs`
---@param context emshield.Context
---@return emshield.Result result without its warnings, which are in the log
function models.evaluate(descriptor, given, context)
  if descriptor.solve then return descriptor.solve(given, context) end
  local log, owner = context.log, context.owner
  local inputs = schema.check(descriptor.call_schema, log.search and admitted(descriptor, given, log) or given, owner)
  for index = 1, #descriptor.deferred do
    local name = descriptor.deferred[index]
    if type(inputs[name]) ~= "number" and schema.is_object(inputs[name]) then
      local resolved = deferred.resolve({ [name] = inputs[name] }, inputs.frequency, owner, log)[name]
      inputs[name] = schema.value(descriptor.schema.by_name[name], resolved, owner)
    end
  end
  local result = kernels.compute(descriptor, inputs, context, inputs.outputs)
  result.model, result.frequency = descriptor.name, inputs.frequency
  return Result.new(result, { kind = "prediction", columns = descriptor.outputs, sources = log.sources })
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
  descriptor.deferred = tables.map(descriptor.inputs, function(field) return field.deferred and field.name end)
  return core.entry(function(given)
    local log = Log.new()
    return Result.close(models.evaluate(descriptor, given, Context.new(log, descriptor.name)), log)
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

for _, name in ipairs(PUBLIC_KERNELS) do models.register(kernels.by_name[name]) end

return models
