-- `layer`: the cloth as a uniform slab of its mean conductivity.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local formula = require "emshield.shields.models.formula"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local open_range = require "emshield.shields.models.open_range"
local part = require "emshield.solver.part"

local layer = { options = illumination.schema.by_name, heeds = { flat = true } }

layer.descriptor = {
  name = "layer",
  summary = "a uniform slab, under any wave",
  source = kernels.by_name.stack.source,
  paper = kernels.by_name.stack.paper,
  validity = "exact for a foil, a film or a foam; on cloth it leaves out the openings, "
    .. "and may promise far too much, as se_low shows",
}

---@param built emshield.Woven
---@return string?
function layer.obstacle(built) return built:lacks { "thickness", "conductivity" } end

---@param built emshield.Woven
---@return boolean
function layer.suits(built) return (built.fields.thickness or built.fields.conductivity) ~= nil end

---@param built emshield.Woven
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Part
function layer.part(built, wave, context)
  local first, last = built.distinct[1], built.distinct[#built.distinct]
  formula.note_square(built, not arrays.same(first.conductivity, last.conductivity), context)
  local uniform = part.layer(first.thickness, core.math.minimum(first.conductivity, last.conductivity), nil, first.mu_r)
  open_range.of_fabric(uniform, built, wave, context)
  return uniform
end

return layer
