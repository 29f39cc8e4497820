-- One rectangular hole in a fabric.
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local range = require "emshield.solver.range"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local hole = {}

local INPUTS = kernels.by_name.hole.schema.by_name
local COLUMNS = { Result.SE, { name = "se_fabric", unit = "dB", label = "SE_{fabric}" } }
local RANGED = tables.join(COLUMNS, { range.LOW, range.HIGH })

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
  local wanted = kernels.wanted(whole.se_low and RANGED or COLUMNS, outputs, context.owner)
  for _, direction in ipairs { built.warp, built.weft } do
    local pitch, why = direction:find("thread_pitch")
    inputs[direction.side .. "_density"] = 1 / (pitch or errors.fail("%s with a hole: %s", context.owner, why))
  end
  local se = models.evaluate(kernels.by_name.hole, inputs, context).se
  if whole.frequency then
    kernels.compute("hole_resonance", { frequency = whole.frequency, length = inputs.length, width = inputs.width },
      context)
  end
  ---@param fabric_se number|emshield.Array
  ---@return number|emshield.Array
  local function with_hole(fabric_se)
    return kernels.compute("hole", tables.merge(inputs, { fabric_se = fabric_se })).se
  end
  local ends = whole.se_low and range.around(se, with_hole(whole.se_low), with_hole(whole.se_high))
  local result = Result.new({ frequency = whole.frequency, narrowed_by = whole.narrowed_by,
    se = (not wanted or wanted.se) and se or nil, se_fabric = (not wanted or wanted.se_fabric) and whole.se or nil },
    { columns = COLUMNS })
  return range.add(result, ends, wanted)
end

return hole
