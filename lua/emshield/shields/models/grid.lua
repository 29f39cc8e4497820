-- `grid` is the default on an enclosure whose yarns are known.
local cloth = require "emshield.shields.models.cloth"
local cover = require "emshield.solver.cover"
local formula = require "emshield.shields.models.formula"
local kernels = require "emshield.models.kernels"
local tables = require "emshield.support.tables"

local kaden = formula.adapter(kernels.by_name.grid, formula.SOLID_YARNS)

---@param built emshield.Woven
---@param options table
---@param context emshield.Context
---@return emshield.Result
local function evaluate(built, options, context)
  for _, direction in ipairs(built.distinct) do
    if direction.coating ~= math.huge then
      context:warn("a coated yarn is taken as a solid one of the same resistance")
    end
  end
  local result = kaden.formula(built, options, context)
  if built.fields.enclosure and not options.wall_distance then
    cover.note_resonance(built.fields.enclosure, result.frequency, context)
  end
  return result
end

return {
  named = tables.merge(kaden, { formula = evaluate }),
  default = tables.merge(kaden, {
    suits = function(built, options) return built.fields.enclosure ~= nil and not kaden.obstacle(built, options) end,
    formula = function(built, options, context)
      local result = evaluate(built, options, context)
      cloth.check(built, options, result, context)
      return result
    end,
  }),
}
