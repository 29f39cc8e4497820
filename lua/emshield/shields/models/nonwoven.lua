-- `nonwoven`: long fibres at random in a plane, as a uniform sheet or layer.
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local open_range = require "emshield.shields.models.open_range"
local part = require "emshield.solver.part"

local nonwoven = { options = illumination.schema.by_name }

nonwoven.descriptor = {
  name = "nonwoven",
  summary = "long fibres at random in a plane, as a uniform sheet or layer",
  source = "the mean of a fibre's conductance over the directions in the plane",
  validity = "a ceiling, since contacts and short fibres conduct less; the gaps between the fibres are left out",
}

---@param built emshield.Veil
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Part
function nonwoven.part(built, wave, context)
  local veil = { thickness = built.fields.thickness,
                 sheet_resistance = kernels.compute("veil", built.fibres, context).sheet_resistance }
  local uniform = veil.thickness
    and part.layer(veil.thickness, kernels.compute("layer_conductivity", veil).conductivity)
    or part.sheet(1 / veil.sheet_resistance)
  open_range.add(uniform, veil, "a measurement of the veil", wave, context)
  return uniform
end

return nonwoven
