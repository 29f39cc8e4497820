-- One rectangular hole in a fabric.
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

---@param built emshield.Woven
---@param whole emshield.Result of the fabric without its hole
---@param outputs any those that the user asked for
---@param context emshield.Context
---@return emshield.Result
function hole.cut(built, whole, outputs, context)
  local inputs = tables.merge(built.fields.hole, { fabric_se = whole.se })
  local wanted = kernels.wanted(COLUMNS, outputs, context.owner) or { se = true, se_fabric = true }
  for _, direction in ipairs { built.warp, built.weft } do
    local pitch, why = direction:find("thread_pitch")
    inputs[direction.side .. "_density"] = 1 / (pitch or errors.fail("%s with a hole: %s", context.owner, why))
  end
  local se = models.evaluate(kernels.by_name.hole, inputs, context).se
  if whole.frequency then
    kernels.compute("hole_resonance", { frequency = whole.frequency, length = inputs.length, width = inputs.width },
      context)
  end
  return Result.new({ frequency = whole.frequency, se = wanted.se and se, se_fabric = wanted.se_fabric and whole.se },
    { columns = COLUMNS })
end

return hole
