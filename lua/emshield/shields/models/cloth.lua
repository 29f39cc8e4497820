-- `cloth`: the exact quasi-static row in each direction, as a two-port in the stack solver.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local rows = require "emshield.solver.rows"
local stack = require "emshield.solver.stack"
local tables = require "emshield.support.tables"

local DISAGREEMENT = 3 -- dB
local CROWDED = 0.6 -- fill
local NEEDS = { "pitch", "radius", "metal_conductivity" }

local cloth = { options = illumination.schema.by_name, heeds = { crossings = true, yarns = true } }

cloth.descriptor = {
  name = "cloth",
  summary = "rows of round yarns, solved exactly in the static limit, under any wave and in stacks",
  source = "the quasi-static limit of `grating` as a T-network, with Casey's charge term at an angle",
  validity = "equals `grating` for a pitch far under a wavelength. It leaves out the crossing yarns, so a screen of "
    .. "solid wire shields more, by 6 dB at a fill of 0.55; a spun yarn, which is not all conductor, may shield less",
}

---@param built emshield.Woven
---@return string?
function cloth.obstacle(built) return built:lacks(NEEDS) end

---@param built emshield.Woven
---@return boolean
function cloth.suits(built) return not built:lacks(NEEDS) end

---@param direction emshield.Direction
---@param closed any
---@return emshield.Row?
local function row_of(direction, closed)
  return direction.conducts and { pitch = direction.pitch, radius = direction.radius, mu_r = direction.metal_mu_r,
    conductivity = direction.metal_conductivity, coating = direction.coating, closed = closed } or nil
end

---As in a Dutch weave.
---@param built emshield.Woven
---@param context emshield.Context
local function note_crowding(built, context)
  for _, direction in ipairs(built.distinct) do
    if arrays.any(core.math.above(direction.diameter / direction.pitch, CROWDED) * direction.crimp_share) then
      context:warn("the %s's threads lie close, and part where they change sides; straight rows have no such gaps, "
        .. "and may read tens of dB high once the skin is thin. The model 'cell' has them", direction.side)
    end
  end
end

---@param built emshield.Woven
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Part
function cloth.part(built, wave, context)
  local fabric, closed = built.fields, built.distinct[2] and built.warp.openings.closed
  local warp = row_of(built.warp, closed)
  built:note_patterns(context)
  if fabric.weave then note_crowding(built, context) end
  local part = rows.part({ warp = warp, weft = built.is_square and warp or row_of(built.weft, closed),
    insulated = built.is_insulated, thickness = fabric.thickness, rotation = fabric.rotation }, wave, context)
  part.is_measured = not built.distinct[1].yarn
  return part
end

---The se of this model, for another that falls back on it or is checked against it.
---@param built emshield.Woven
---@param frequency number|emshield.Array
---@param context emshield.Context
---@return number|emshield.Array
function cloth.se(built, frequency, context)
  local muted = context:muted()
  local wave = illumination.check({ frequency = frequency }, muted)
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
  for _, side in ipairs { { "more", excess }, { "less", -excess } } do
    local text = ("it gives up to {} dB %s than 'cloth', the exact rows of these yarns%s"):format(side[1], advice or "")
    kernels.tally(context, text, result.frequency, core.where(side[2], core.math.above(side[2], DISAGREEMENT)))
  end
end

return cloth
