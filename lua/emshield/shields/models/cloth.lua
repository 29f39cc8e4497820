-- `cloth`: the exact quasi-static row in each direction, as a two-port in the stack solver.
local arrays = require "emshield.support.arrays"
local cloth_range = require "emshield.shields.models.cloth_range"
local core = require "emshield.core"
local fabric_rows = require "emshield.shields.models.fabric_rows"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local stack = require "emshield.solver.stack"
local tables = require "emshield.support.tables"

local DISAGREEMENT = 3 -- dB
local NEEDS = { "pitch", "radius", "metal_conductivity" }

local cloth = { options = illumination.schema.by_name,
                heeds = { crossings = true, yarns = true, flat = true, range = true } }

cloth.descriptor = {
  name = "cloth",
  summary = "rows of round yarns, or of a fabric's flat ones, solved exactly in the static limit, under any wave and "
    .. "in stacks",
  source = "the quasi-static limit of `grating` as a T-network, with Casey's charge term at an angle",
  validity = "equals `grating` for a pitch far under a wavelength. It leaves out the crossing yarns and the rise and "
    .. "fall of the threads; se_low and se_high allow for both",
}

---@param built emshield.Woven
---@return string?
function cloth.obstacle(built) return built:lacks(NEEDS) end

---@param built emshield.Woven
---@return boolean
function cloth.suits(built) return not built:lacks(NEEDS) end

---@param built emshield.Woven
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Part
function cloth.part(built, wave, context)
  local part, solved = fabric_rows.part(built, {}, wave, context)
  if wave.wants_range then
    cloth_range.add(part, solved, built, wave, context)
  elseif not context.log.is_muted and built:is_crowded() then
    context:warn("round yarns this close flatten, or part where they change sides, so this may read tens of dB high; "
      .. "the output se_low allows for that")
  end
  return part
end

---The se of this model, for another that falls back on it or is checked against it.
---@param built emshield.Woven
---@param frequency number|emshield.Array
---@param context emshield.Context
---@return number|emshield.Array
function cloth.se(built, frequency, context)
  local muted = context:muted()
  local wave = illumination.check({ frequency = frequency, outputs = { "se" } }, muted)
  return stack.se({ cloth.part(built, wave, muted) }, wave, muted)
end

---Warns where another model's result is far from this one's, unless options have changed that model's inputs.
---@param built emshield.Woven
---@param options table
---@param result emshield.Result
---@param context emshield.Context
---@param advice string? which to believe
function cloth.check(built, options, result, context, advice)
  local is_plain = not next(tables.without(options, "frequency", "outputs"))
  if context.log.is_muted or not (is_plain and result.se) or cloth.obstacle(built) then return end
  local excess = result.se - cloth.se(built, result.frequency, context)
  for _, side in ipairs { { word = "more", by = excess }, { word = "less", by = -excess } } do
    local text = ("it gives up to {} dB %s than 'cloth', the exact rows of these yarns%s"):format(side.word,
      advice or "")
    kernels.tally(context, text, result.frequency, arrays.where(side.by, core.math.above(side.by, DISAGREEMENT)))
  end
end

return cloth
