-- `cloth`: the exact quasi-static row in each direction, as a two-port in the stack solver.
local arrays = require "emshield.support.arrays"
local construction = require "emshield.shields.construction"
local core = require "emshield.core"
local described = require "emshield.shields.described"
local illumination = require "emshield.shields.illumination"
local kernels = require "emshield.models.kernels"
local rows = require "emshield.shields.rows"
local surface = require "emshield.shields.surface"
local tables = require "emshield.support.tables"

local DISAGREEMENT = 3 -- dB
local CROWDED = 0.6 -- fill

local cloth = { options = illumination.schema.by_name, heeds = { crossings = true } }

cloth.CRIMP = { name = "crimp", unit = "", min = 0, max = 1, optional = true,
  help = 'how much longer a yarn is than the cloth, such as "5 %"' }
cloth.CROSSINGS = { name = "crossings", choices = { "bonded", "insulated" }, optional = true,
  help = "whether current passes between warp and weft; bonded unless given" }

cloth.descriptor = described.model({
  name = "cloth",
  summary = "rows of round yarns, solved exactly in the static limit, under any wave and in stacks",
  source = "the quasi-static limit of `grating` as a T-network, with Casey's charge term at an angle",
  validity = "equals `grating` for a pitch far under a wavelength. It leaves out the crossing yarns, so a screen of "
    .. "solid wire shields more, by 6 dB at a fill of 0.55; a spun yarn, which is not all conductor, may shield less",
  inputs = tables.join(described.ROWS, { cloth.CRIMP, cloth.CROSSINGS }),
}, "fabric", described.fabric_of)

---@param built emshield.Construction
---@return string?
function cloth.obstacle(built)
  return construction.lacks(built, { "pitch", "radius", "metal_conductivity" })
end

---@param built emshield.Construction
---@return boolean
function cloth.suits(built) return not cloth.obstacle(built) end

---@param direction emshield.Direction
---@param closed any
---@return emshield.Row?
local function row_of(direction, closed)
  return direction.conducts and { pitch = direction.pitch, radius = direction.radius, mu_r = direction.metal_mu_r,
    conductivity = direction.metal_conductivity, coating = direction.coating, closed = closed } or nil
end

---As in a Dutch weave.
---@param built emshield.Construction
---@param log emshield.Log
---@param owner string
local function note_crowding(built, log, owner)
  for _, direction in ipairs(built.distinct) do
    if arrays.any(core.math.above(direction.diameter / direction.pitch, CROWDED) * direction.crimp_share) then
      log:add(owner, ("the %s's threads lie close, and part where they change sides; straight rows have no such gaps, "
        .. "and may read tens of dB high once the skin is thin. The model 'cell' has them"):format(direction.side))
    end
  end
end

---@param fabric emshield.Shield
---@param log emshield.Log
---@param owner string
function cloth.note_aperture(fabric, log, owner)
  if fabric.aperture then
    log:add(owner, "the openings follow from the pitch and the yarns' diameter here, so 'aperture' has no effect")
  end
end

---@param built emshield.Construction
---@param wave emshield.Wave
---@param log emshield.Log
---@param owner string
---@return table
function cloth.part(built, wave, log, owner)
  local fabric, closed = built.fabric, built.distinct[2] and built.warp.openings.closed
  local warp = row_of(built.warp, closed)
  construction.note_patterns(built, log)
  cloth.note_aperture(fabric, log, owner)
  if fabric.weave then note_crowding(built, log, owner) end
  local part = rows.part({ warp = warp, weft = built.is_square and warp or row_of(built.weft, closed),
    insulated = fabric.crossings == "insulated" or fabric.contact_resistance == math.huge,
    thickness = fabric.thickness, rotation = fabric.rotation }, wave, log, owner)
  part.is_measured = not built.distinct[1].yarn
  return part
end

cloth.evaluate = surface.evaluator(cloth.part)

---The se of this model, for another that falls back on it or is checked against it.
---@param built emshield.Construction
---@param frequency number|emshield.Array
---@param log emshield.Log
---@param owner string
---@return number|emshield.Array
function cloth.se(built, frequency, log, owner)
  return cloth.evaluate(built, { frequency = frequency, outputs = { "se" } }, log:muted(), owner).se
end

---Warns where another model's result is far from this one's, unless options have changed that model's inputs.
---@param built emshield.Construction
---@param options table
---@param result emshield.Result
---@param log emshield.Log
---@param owner string
---@param advice string? which to believe
function cloth.check(built, options, result, log, owner, advice)
  local is_plain = not next(tables.without(options, "frequency", "outputs"))
  if log.is_muted or not (is_plain and result.se) or cloth.obstacle(built) then return end
  local excess = result.se - cloth.se(built, result.frequency, log, owner)
  for _, side in ipairs { { "more", excess }, { "less", -excess } } do
    local text = ("it gives up to {} dB %s than 'cloth', the exact rows of these yarns%s"):format(side[1], advice or "")
    kernels.tally(log, owner, text, result.frequency, core.where(side[2], core.math.above(side[2], DISAGREEMENT)))
  end
end

---Another model's `evaluate`, with that check.
---@param evaluate function
---@return function
function cloth.checked(evaluate)
  return function(built, options, log, owner)
    local result = evaluate(built, options, log, owner)
    cloth.check(built, options, result, log, owner)
    return result
  end
end

return cloth
