-- `grating` on a fabric: each direction of yarns acts on the field along it.
local arrays = require "emshield.support.arrays"
local formula = require "emshield.shields.models.formula"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local models = require "emshield.models.register"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local descriptor = kernels.by_name.grating

local WAVE = schema.new({ descriptor.schema.by_name.angle, illumination.schema.by_name.polarization,
  illumination.schema.by_name.azimuth }, { { "polarization", "azimuth" } })

local grating = formula.adapter(descriptor, formula.WIRES)
grating.options, grating.heeds = tables.merge(grating.options, WAVE.by_name), { eps_r = true }

---@param built emshield.Woven
---@param options table
---@param context emshield.Context
---@return emshield.Result
function grating.formula(built, options, context)
  local wave, row_options = schema.split(WAVE, options, context.owner)
  local wanted = kernels.wanted(descriptor.outputs, row_options.outputs, context.owner)
  local is_crossed = built.warp.conducts and built.weft.conducts
  local weft_share = kernels.compute("lit_rows", { angle = wave.angle, azimuth = wave.azimuth,
    polarization = wave.azimuth and "linear" or wave.polarization, rotation = built.fields.rotation,
    rows = is_crossed and "both" or built.distinct[1].side }, context).weft_share
  built:note_patterns(context)
  if is_crossed then
    context:warn("each direction of yarns acts on the field along it; the effect of the crossing yarns is left out")
  end
  row_options.outputs, row_options.angle = nil, wave.angle
  ---If no yarns lie along the field, it meets the other row crosswise (tm).
  ---@param direction emshield.Direction
  ---@return emshield.Result
  local function with_field_along(direction)
    local row = direction.conducts and direction or direction.other
    local inputs = formula.inputs(descriptor, formula.WIRES, row, row_options)
    inputs.polarization = direction.conducts and "te" or "tm"
    return models.evaluate(descriptor, inputs, context)
  end
  local result = with_field_along(arrays.any(weft_share) and built.weft or built.warp)
  local both_count = arrays.any(weft_share) and arrays.any(1 - weft_share) and (built.distinct[2] or not is_crossed)
  local warp, paths = both_count and with_field_along(built.warp) or result, { weft_share = weft_share }
  for _, output in ipairs(descriptor.outputs) do
    paths["warp_" .. output.name], paths["weft_" .. output.name] = warp[output.name], result[output.name]
  end
  local mixed = kernels.compute("mixed_rows", paths, context, wanted)
  for _, output in ipairs(descriptor.outputs) do result[output.name] = mixed[output.name] end
  return result
end

return grating
