-- `grid` is the default below the resonances of an enclosure whose yarns are known and round.
local arrays = require "emshield.support.arrays"
local cavity = require "emshield.solver.cavity"
local cloth = require "emshield.shields.models.cloth"
local Context = require "emshield.support.context"
local core = require "emshield.core"
local cover = require "emshield.solver.cover"
local formula = require "emshield.shields.models.formula"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"
local sheet = require "emshield.shields.models.sheet"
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

---The formula up to the first resonance. Its doubts about higher frequencies are dropped, as it is not used there.
---@param built emshield.Woven
---@param frequency number|emshield.Array
---@param context emshield.Context
---@return number|emshield.Array
local function magnetic_se(built, frequency, context)
  local resonance = built.fields.enclosure.resonance
  local options = { frequency = core.math.minimum(frequency, resonance) }
  local own = context.log.is_muted and context or Context.new(Log.new(), context.owner)
  local result = evaluate(built, options, own)
  if own == context then return result.se end
  for _, finding in ipairs(own.log) do
    if (finding.low or 0) < arrays.of(resonance):max() then context.log:add(finding.owner, finding) end
  end
  return result.se
end

---It eases into the power balance of the cloth, unless options make it the formula of some other cloth or form.
---@param built emshield.Woven
---@param options table
---@param context emshield.Context
---@return emshield.Result
local function over_the_band(built, options, context)
  if next(illumination.model_inputs(options)) then return evaluate(built, options, context) end
  local size = built.fields.enclosure.size
  local lighting = cavity.lighting(size, options, context)
  local below = magnetic_se(built, lighting.frequency, context)
  local wall = cloth.suits(built) and cloth or sheet
  if lighting.resonates then context.log:cite(wall.descriptor) end
  local part = wall.part(built, lighting.wave, lighting.resonates and context or context:muted())
  return cover.solve(size, part, lighting, context, below)
end

return {
  named = tables.merge(kaden, { formula = evaluate }),
  default = tables.merge(kaden, {
    suits = function(built, options)
      return built.fields.enclosure ~= nil and not (built.is_flat or kaden.obstacle(built, options))
    end,
    formula = over_the_band,
  }),
}
