-- `printed_mesh`: a square grid of flat lines.
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"

local MARGIN = 0.6 -- dB: twice the most by which it differs from the exact solutions

local printed_mesh = { options = illumination.schema.by_name }

printed_mesh.descriptor = {
  name = "printed_mesh",
  summary = "a square grid of flat lines, at any angle",
  source = "emshield's own join of the exact limits for narrow lines and for small openings",
  validity = "within 0.3 dB of exact solutions for thin films up to a width of 0.8 pitches, under a sixth of a "
    .. "wavelength in pitch; an estimate for lines that are both wide and thick",
}

---@param built emshield.Printed
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Part
function printed_mesh.part(built, wave, context)
  local given = built.fields
  local transparency = kernels.compute("flat_grid", given, context).transparency
  local lines = kernels.compute("flat_lines", { frequency = wave.frequency, pitch = given.pitch,
    line_width = given.line_width, thickness = given.thickness or 0, film_resistance = built.film_resistance,
    mu_r = given.metal and given.metal.mu_r }, context)
  local shared = kernels.compute("crossed_rows", { warp = lines.inductance, weft = lines.inductance })
  return { kind = "square", thickness = given.thickness, pitch = given.pitch, admittance_xx = lines.admittance,
           front_xx = lines.arm, bonded_inductance = shared.inductance, transparency = transparency, margin = MARGIN }
end

return printed_mesh
