-- One rectangular hole in a fabric.
local construction = require "emshield.shields.construction"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local hole = {}

local INPUTS = kernels.by_name.hole.schema.by_name
local COLUMNS = { Result.SE, { name = "se_fabric", unit = "dB", label = "SE_{fabric}" } }

hole.FIELD = node.field_of("hole", node.class {
  name = "hole",
  schema = schema.new { INPUTS.length, INPUTS.width, INPUTS.area, INPUTS.form },
}, "one rectangular hole")

---@param built emshield.Construction
---@param options table
---@param log emshield.Log
---@param evaluate fun(options: table): emshield.Result of the fabric without it
---@return emshield.Result
function hole.evaluate(built, options, log, evaluate)
  local owner, inputs = tostring(built.fabric), tables.merge(built.fabric.hole)
  local wanted = kernels.wanted(COLUMNS, options.outputs, owner) or { se = true, se_fabric = true }
  local whole = evaluate(tables.merge(options, { outputs = { "se" } }))
  for _, direction in ipairs { built.warp, built.weft } do
    local pitch, why = construction.find(direction, "thread_pitch")
    inputs[direction.side .. "_density"] = 1 / (pitch or errors.fail("%s with a hole: %s", owner, why))
  end
  inputs.fabric_se = whole.se
  local se = models.evaluate(kernels.by_name.hole, inputs, log, owner).se
  if whole.frequency then
    kernels.derive("hole_resonance", { frequency = whole.frequency, length = inputs.length, width = inputs.width },
      owner, log)
  end
  return Result.new({ frequency = whole.frequency, se = wanted.se and se, se_fabric = wanted.se_fabric and whole.se },
    { columns = COLUMNS })
end

return hole
