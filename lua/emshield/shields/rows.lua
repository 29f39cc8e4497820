-- Rows of round yarns in one direction or two, as the stack solver's two-port.
local core = require "emshield.core"
local kernels = require "emshield.models.kernels"

local rows = {}

local ROUNDING = 1.05 -- for a thickness and a diameter that were both rounded

---@class emshield.Row the inputs of the kernel `row`, but for the frequency and the thickness
---@field pitch any
---@field radius any
---@field conductivity any
---@field mu_r any
---@field coating any
---@field closed any
---@field contacts any

---@class emshield.Rows
---@field warp emshield.Row? nil if it does not conduct
---@field weft emshield.Row? the same table as the warp if they are alike
---@field thickness any the yarns' unless given
---@field insulated boolean? whether the crossings are
---@field rotation any

---@param cloth emshield.Rows
---@param wave emshield.Wave
---@param log emshield.Log
---@param owner string
---@return table part
function rows.part(cloth, wave, log, owner)
  local first, second, maximum = cloth.warp or cloth.weft, cloth.weft or cloth.warp, core.math.maximum
  local diameter, is_alone = 2 * maximum(first.radius, second.radius), not (cloth.warp and cloth.weft)
  local wanted = { admittance = true, arm = true, depth = true, inductance = wave.is_oblique or nil,
    normal_depth = wave.is_oblique or nil, cross_admittance = is_alone or nil, cross_arm = is_alone or nil }
  ---@param row emshield.Row
  ---@return table
  local function solved(row)
    row.frequency, row.thickness = wave.frequency, cloth.thickness or diameter
    return kernels.run(kernels.by_name.row, row, wanted, log, owner)
  end
  local x = solved(first)
  local y = second == first and x or solved(second)
  if wave.source == "loop" and x ~= y and not cloth.insulated then
    log:add(owner, "warp and weft differ, and a loop's currents cross both, so the mean of their impedances is taken")
    x.admittance = kernels.derive("mean_row", { warp = x.admittance, weft = y.admittance }).admittance
    x.arm, x.depth = (x.arm + y.arm) / 2, maximum(x.depth, y.depth)
    y = x
  end
  if cloth.insulated and wave.is_oblique and not (is_alone or wave.waveguide or wave.polarization == "te") then
    log:add(owner, "at an angle, tm leaves out the capacitance of insulated crossings, and may read 20 dB high; "
      .. "the model 'cell' holds it")
  end
  if cloth.thickness then
    kernels.tally(log, owner, "the yarns are wider than the cloth is thick, and are taken as round all the same", nil,
      core.math.above(diameter, ROUNDING * cloth.thickness))
  end
  local part = { kind = x == y and not is_alone and not (cloth.insulated and wave.is_oblique) and "square" or "network",
    rotation = cloth.rotation, thickness = maximum(cloth.thickness or 0, diameter),
    pitch = maximum(first.pitch, second.pitch), depth = x == y and x.depth or maximum(x.depth, y.depth),
    normal_depth = x.normal_depth and maximum(x.normal_depth, y.normal_depth) }
  if is_alone then
    local across = { admittance = x.cross_admittance, arm = x.cross_arm }
    x, y, part.conducts_alone = cloth.warp and x or across, cloth.weft and y or across, cloth.warp and "warp" or "weft"
  end
  part.admittance_xx, part.front_xx, part.back_xx = x.admittance, x.arm, x.arm
  part.admittance_yy, part.front_yy, part.back_yy = y.admittance, y.arm, y.arm
  if is_alone or cloth.insulated then
    part.warp_inductance, part.weft_inductance = x.inductance, y.inductance
  elseif wave.is_oblique then
    part.bonded_inductance = kernels.derive("crossed_rows", { warp = x.inductance, weft = y.inductance }).inductance
  end
  return part
end

return rows
