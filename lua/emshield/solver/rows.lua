-- Rows of yarns in one direction or two, as the stack solver's two-port.
local core = require "emshield.core"
local kernels = require "emshield.models.kernels"
local tables = require "emshield.support.tables"

local rows = {}

local ROUNDING = 1.05 -- for a thickness and a diameter that were both rounded
local maximum = core.math.maximum

---@class emshield.Row the inputs of the kernel `row`
---@field pitch any
---@field radius any half the width
---@field flatness any height over width; nil for a round yarn
---@field rough number? 1 for an end of a range
---@field conductivity any
---@field mu_r any
---@field coating any
---@field closed any
---@field frequency any set here, like the thickness
---@field thickness any

---@class emshield.CrossedRows
---@field warp emshield.Row? nil if it does not conduct
---@field weft emshield.Row? the same table as the warp if they are alike
---@field thickness any the yarns' unless given
---@field insulated boolean? whether the crossings are
---@field rotation any

---@class emshield.SolvedRow the outputs of the kernel `row`
---@field admittance emshield.Numeric
---@field inductance emshield.Numeric? if the wave is oblique, or wants a range

---@param row emshield.Row
---@return emshield.Numeric
local function height_of(row) return row.flatness and 2 * row.radius * row.flatness or 2 * row.radius end

---Warns where a yarn conducts too little to share its charge with those that cross it.
---@param yarns { radius: any, conductivity: any, coating: any }[] one without a radius is left out
---@param pitch any
---@param wave emshield.Wave
---@param context emshield.Context
function rows.note_weak_yarn(yarns, pitch, wave, context)
  if context.log.is_muted or wave.source == "loop" then return end -- a loop leaves no charge
  local weakest, strongest = 0, math.huge
  for _, yarn in ipairs(yarns) do
    if yarn.radius then
      local resistance = kernels.compute("yarn_resistance", yarn).resistance
      weakest, strongest = maximum(weakest, resistance), core.math.minimum(strongest, resistance)
    end
  end
  kernels.compute("weak_yarn", { frequency = wave.frequency, pitch = pitch, weakest = weakest, strongest = strongest },
    context)
end

---@param cloth emshield.CrossedRows
---@param height any of the higher yarn
---@param wave emshield.Wave
---@param context emshield.Context
local function note_limits(cloth, height, wave, context)
  local warp, weft = cloth.warp, cloth.weft
  if warp and weft and wave.is_oblique then
    if cloth.insulated and not (wave.waveguide or wave.polarization == "te") then
      context:warn("at an angle, tm leaves out the capacitance of insulated crossings, and may read 20 dB high; "
        .. "the model 'cell' holds it")
    elseif not cloth.insulated and warp ~= weft then
      rows.note_weak_yarn({ warp, weft }, maximum(warp.pitch, weft.pitch), wave, context)
    end
  end
  if cloth.thickness then
    kernels.tally(context, (warp or weft).flatness and "the yarns are higher than the cloth is thick"
      or "the yarns are wider than the cloth is thick, and are taken as round all the same", nil,
      core.math.above(height, ROUNDING * cloth.thickness))
  end
end

---@param cloth emshield.CrossedRows
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Part
---@return { warp: emshield.SolvedRow, weft: emshield.SolvedRow } solved for the field along each direction
function rows.part(cloth, wave, context)
  local first, second = assert(cloth.warp or cloth.weft), assert(cloth.weft or cloth.warp)
  local height, is_alone = maximum(height_of(first), height_of(second)), not (cloth.warp and cloth.weft)
  local wanted = { admittance = true, arm = true, depth = true, normal_depth = wave.is_oblique or nil,
    inductance = wave.is_oblique or wave.wants_range or nil,
    cross_admittance = is_alone or nil, cross_arm = is_alone or nil }
  ---@param row emshield.Row
  ---@return table
  local function solved(row)
    row.frequency, row.thickness = wave.frequency, cloth.thickness or height
    return kernels.compute("row", row, context, wanted)
  end
  local x = solved(first) -- for the field along the warp, and y along the weft
  local y = second == first and x or solved(second)
  if wave.source == "loop" and x ~= y and not cloth.insulated then
    context:warn("warp and weft differ, and a loop's currents cross both, so the mean of their impedances is taken")
    local mean = kernels.compute("mean_row",
      { warp = x.admittance, weft = y.admittance, warp_arm = x.arm, weft_arm = y.arm })
    x.admittance, x.arm, x.depth = mean.admittance, mean.arm, maximum(x.depth, y.depth)
    y = x
  end
  note_limits(cloth, height, wave, context)
  local is_square = x == y and not is_alone and not (cloth.insulated and wave.is_oblique)
  local part = { kind = is_square and "square" or "network", rotation = cloth.rotation,
    thickness = maximum(cloth.thickness or 0, height), pitch = maximum(first.pitch, second.pitch),
    depth = x == y and x.depth or maximum(x.depth, y.depth),
    normal_depth = x.normal_depth and maximum(x.normal_depth, y.normal_depth) }
  if is_alone then
    local across = { admittance = x.cross_admittance, arm = x.cross_arm }
    part.conducts_alone = cloth.warp and "warp" or "weft"
    if cloth.warp then y = across else x = across end
  end
  part.admittance_xx, part.front_xx, part.back_xx = x.admittance, x.arm, x.arm
  part.admittance_yy, part.front_yy, part.back_yy = y.admittance, y.arm, y.arm
  if wave.is_oblique and (is_alone or cloth.insulated) then
    part.warp_inductance, part.weft_inductance = x.inductance, y.inductance
  elseif wave.is_oblique then
    part.bonded_inductance = kernels.compute("crossed_rows", { warp = x.inductance, weft = y.inductance }).inductance
  end
  return part, { warp = x, weft = y }
end

---A copy of a cloth's part whose Zt is so many times smaller along each direction. A square one takes the first gain.
---@param part emshield.Part
---@param warp_gain emshield.Numeric
---@param weft_gain emshield.Numeric
---@return emshield.Part
function rows.scaled(part, warp_gain, weft_gain)
  local scaled = tables.without(part, "low", "high", "doubts")
  scaled.admittance_xx = part.admittance_xx * warp_gain
  if part.kind == "network" then
    scaled.admittance_yy = part.admittance_yy * weft_gain
  elseif part.admittance_yy then
    scaled.admittance_yy = scaled.admittance_xx
  end
  scaled.warp_inductance = part.warp_inductance and part.warp_inductance / warp_gain
  scaled.weft_inductance = part.weft_inductance and part.weft_inductance / weft_gain
  scaled.bonded_inductance = part.bonded_inductance and part.bonded_inductance / maximum(warp_gain, weft_gain)
  return scaled
end

return rows
