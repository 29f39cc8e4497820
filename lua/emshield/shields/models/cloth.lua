-- `cloth`: the exact quasi-static row in each direction, as a two-port in the stack solver.
local cloth_range = require "emshield.shields.models.cloth_range"
local fabric_rows = require "emshield.shields.models.fabric_rows"
local illumination = require "emshield.solver.illumination"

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

return cloth
