-- `perforated` was made for metal screens, so on a fabric it is always checked against the exact rows.
local arrays = require "emshield.support.arrays"
local cloth = require "emshield.shields.models.cloth"
local core = require "emshield.core"
local formula = require "emshield.shields.models.formula"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local stack = require "emshield.solver.stack"
local tables = require "emshield.support.tables"

local DISAGREEMENT = 3 -- dB

local screen = formula.adapter(kernels.by_name.perforated,
  tables.merge(formula.SOLID_YARNS, { depth = "thickness", wire_diameter = "diameter" }))

---Warns where the result is far from that of `cloth`, unless options have changed the formula's inputs.
---@param built emshield.Woven
---@param options table
---@param result emshield.Result
---@param context emshield.Context
local function check_against_cloth(built, options, result, context)
  local is_plain = not next(tables.without(options, "frequency", "outputs"))
  if context.log.is_muted or not (is_plain and result.se) or cloth.obstacle(built) then return end
  local muted = context:muted()
  local wave = illumination.check({ frequency = result.frequency, outputs = { "se" } }, muted)
  local excess = result.se - stack.se({ cloth.part(built, wave, muted) }, wave, muted)
  for _, side in ipairs { { word = "more", by = excess }, { word = "less", by = -excess } } do
    local text = ("it gives up to {} dB %s than 'cloth', the exact rows of these yarns"):format(side.word)
    kernels.tally(context, text, result.frequency, arrays.where(side.by, core.math.above(side.by, DISAGREEMENT)))
  end
end

return tables.merge(screen, { formula = function(built, options, context)
  local result = screen.formula(built, options, context)
  check_against_cloth(built, options, result, context)
  return result
end })
