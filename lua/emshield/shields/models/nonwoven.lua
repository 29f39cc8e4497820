-- `nonwoven`: long fibres at random in a plane, as a uniform sheet or layer.
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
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
  local veil = { frequency = wave.frequency, thickness = built.fields.thickness,
                 sheet_resistance = kernels.compute("veil", built.fibres, context).sheet_resistance }
  if not context.log.is_muted then kernels.compute("uniform_layer", veil, context, {}) end
  if not veil.thickness then return part.sheet(1 / veil.sheet_resistance) end
  return part.layer(veil.thickness, kernels.compute("layer_conductivity", veil).conductivity)
end

return nonwoven
