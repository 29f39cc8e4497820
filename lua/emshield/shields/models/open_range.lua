-- The range of a cloth that is taken as uniform: from an open cloth of round yarns to a closed layer.
local cloth_model = require "emshield.shields.models.cloth"
local kernels = require "emshield.models.kernels"
local part = require "emshield.solver.part"
local rows = require "emshield.solver.rows"

local open_range = {}

local USUAL_THICKNESS = 0.3e-3 -- m, where the description has none

---@class emshield.Uniform
---@field sheet_resistance emshield.Numeric
---@field thickness emshield.Numeric?
---@field mu_r emshield.Numeric?
---@field pitch emshield.Numeric? of its threads, where that is known
---@field diameter emshield.Numeric? of its threads, where that is known

---@param cloth emshield.Uniform
---@return { pitch: emshield.Numeric, radius: emshield.Numeric }
local function open_sizes(cloth)
  return kernels.compute("open_cloth",
    { thickness = cloth.thickness or USUAL_THICKNESS, pitch = cloth.pitch, diameter = cloth.diameter })
end

---@param cloth emshield.Uniform
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Part
local function open_cloth(cloth, wave, context)
  local row = open_sizes(cloth) --[[@as emshield.Row]]
  local thread = kernels.compute("thread_resistance", { sheet_resistance = cloth.sheet_resistance, pitch = row.pitch })
  row.conductivity = kernels.compute("yarn_conductivity",
    { radius = row.radius, resistance = thread.resistance }).conductivity
  row.mu_r = cloth.mu_r
  return (rows.part({ warp = row, weft = row, thickness = cloth.thickness }, wave, context:muted()))
end

---Gives a part its `low`, `high` and `doubts`, or a warning in their place if no range is wanted.
---@param uniform emshield.Part a layer or a sheet
---@param cloth emshield.Uniform
---@param fact string what would narrow the range
---@param wave emshield.Wave
---@param context emshield.Context
function open_range.add(uniform, cloth, fact, wave, context)
  if not wave.wants_range then
    if context.log.is_muted then return end
    kernels.compute("unknown_openings", { frequency = wave.frequency, sheet_resistance = cloth.sheet_resistance,
      pitch = open_sizes(cloth).pitch, thickness = cloth.thickness }, context)
    return
  end
  uniform.low = open_cloth(cloth, wave, context)
  local closed = { frequency = wave.frequency, sheet_resistance = cloth.sheet_resistance, mu_r = cloth.mu_r,
                   thickness = cloth.thickness or USUAL_THICKNESS }
  if uniform.kind ~= "layer" then
    uniform.high = part.layer(closed.thickness, kernels.compute("layer_conductivity", closed).conductivity)
  end
  closed.open = uniform.low.admittance_xx
  closed.thickness = uniform.thickness -- of what se is computed for, which a sheet lacks
  uniform.doubts = { { fact = fact, worth = kernels.compute("openings_worth", closed, context).change } }
end

---Gives a simpler model's part the range of `cloth`.
---@param simpler emshield.Part
---@param built emshield.Woven whose yarns are known
---@param wave emshield.Wave
---@param context emshield.Context
function open_range.take_from_cloth(simpler, built, wave, context)
  if not wave.wants_range then return end
  local exact = cloth_model.part(built, wave, context:muted())
  simpler.low, simpler.high, simpler.doubts = exact.low, exact.high, exact.doubts
end

---Gives a fabric's uniform part its range, and warns if the model leaves out openings that are known.
---@param uniform emshield.Part
---@param built emshield.Woven
---@param wave emshield.Wave
---@param context emshield.Context
function open_range.of_fabric(uniform, built, wave, context)
  local first = built.distinct[1]
  local pitch, diameter = first:find("pitch"), first:find("diameter")
  if pitch and diameter then
    kernels.compute("ignored_openings", { frequency = wave.frequency, sheet_resistance = first.sheet_resistance,
      pitch = pitch, radius = first.radius }, context)
  end
  if cloth_model.suits(built) then return open_range.take_from_cloth(uniform, built, wave, context) end
  local fact = pitch and "the yarn's count or size" or (diameter or first.is_flat) and "the thread density"
    or "the thread density, with the yarn's count or size"
  open_range.add(uniform, { sheet_resistance = first.sheet_resistance, thickness = built.fields.thickness,
    mu_r = built.fields.mu_r, pitch = pitch, diameter = diameter }, fact, wave, context)
end

return open_range
