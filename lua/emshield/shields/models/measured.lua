-- `measured`: a shielding that is known already, to add a hole or leaks to.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local formula = require "emshield.shields.models.formula"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local range = require "emshield.solver.range"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local descriptor = {
  name = "measured",
  summary = "a shielding that is known already",
  source = "the user's own figure",
  validity = "that of the measurement",
  inputs = { tables.merge(illumination.schema.by_name.frequency, { optional = true }),
    { name = "measured_se", unit = "dB", deferred = node.deferred, help = "the known shielding" } },
  outputs = { tables.merge(Result.SE, { help = "shielding effectiveness" }) },
  run = function(inputs)
    if core.kind(inputs.frequency) ~= "array" then return { se = inputs.measured_se } end
    return { se = core.expand(inputs.measured_se, core.sizes(inputs.frequency, arrays.of(inputs.measured_se))) }
  end,
}
descriptor.schema = schema.new(descriptor.inputs)
models.register(descriptor)

local measured = formula.adapter(descriptor)
measured.is_niche = true

---@param built emshield.Woven
---@return boolean
function measured.suits(built) return built.fields.measured_se ~= nil end

---@param built emshield.Woven
---@return string?
function measured.obstacle(built) return not measured.suits(built) and "needs 'measured_se'" or nil end

---@param built emshield.Woven
---@param options table
---@param context emshield.Context
---@return emshield.Result
function measured.formula(built, options, context)
  local wanted = kernels.wanted({ Result.SE, range.LOW, range.HIGH }, options.outputs, context.owner)
  local inputs = tables.merge({ measured_se = built.fields.measured_se }, tables.without(options, "outputs"))
  local result = models.evaluate(descriptor, inputs, context)
  return range.add(result, range.is_wanted(options.outputs) and range.around(result.se) or nil, wanted)
end

return measured
