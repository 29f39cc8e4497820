-- `measured`: a shielding that is known already, to add a hole or leaks to.
local core = require "emshield.core"
local formula = require "emshield.shields.models.formula"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

local descriptor = {
  name = "measured",
  summary = "a shielding that is known already",
  source = "the user's own figure",
  validity = "that of the measurement",
  inputs = { tables.merge(shield.FREQUENCY, { optional = true }),
    { name = "measured_se", unit = "dB", deferred = node.deferred, help = "the known shielding" } },
  outputs = { tables.merge(Result.SE, { help = "shielding effectiveness" }) },
  run = function(inputs)
    return { se = core.kind(inputs.frequency) == "array" and 0 * inputs.frequency + inputs.measured_se
      or inputs.measured_se }
  end,
}
descriptor.schema = schema.new(descriptor.inputs)
models.register(descriptor)

local measured = formula.adapter(descriptor)
measured.is_niche = true

---@param built emshield.Construction
---@return boolean
function measured.suits(built) return built.fabric.measured_se ~= nil end

---@param built emshield.Construction
---@return string?
function measured.obstacle(built) return not measured.suits(built) and "needs 'measured_se'" or nil end

---@param built emshield.Construction
---@param options table
---@param log emshield.Log
---@param owner string
---@return emshield.Result
function measured.evaluate(built, options, log, owner)
  return models.evaluate(descriptor, tables.merge({ measured_se = built.fabric.measured_se }, options), log, owner)
end

return measured
