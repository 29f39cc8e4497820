-- `woven` is the default for a measured cloth at normal incidence, as the one model that was checked on such cloth.
local arrays = require "emshield.support.arrays"
local cloth = require "emshield.shields.models.cloth"
local formula = require "emshield.shields.models.formula"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local tables = require "emshield.support.tables"

local ADVICE = ". 'woven' was measured on spun yarns up to 18,000 S/m and 1.5 GHz; beyond those, give model = \"cloth\""

local named = formula.adapter(kernels.by_name.woven)

---@param built emshield.Woven
---@param options table
---@return boolean
local function suits(built, options)
  local is_measured = built.fields.conductivity or built.fields.sheet_resistance
  if built.is_square and not built.is_insulated then options = tables.without(options, "fixture") end -- a plane wave
  return is_measured and not illumination.is_described(options) and not named.obstacle(built, options)
end

---A point without openings takes `cloth`, which is a uniform layer there. The others are checked against it.
---@param built emshield.Woven
---@param options table
---@param context emshield.Context
---@return emshield.Result
local function evaluate(built, options, context)
  local result, closed = formula.evaluate(named.descriptor, {}, built, options, context)
  if arrays.any(closed) then
    context:warn("where the yarns touch or overlap, the cloth is taken as a uniform layer; "
      .. "any real opening shields less")
    result.se = result.se and kernels.select(closed, cloth.se(built, result.frequency, context), result.se)
    result.se_aperture = result.se_aperture and kernels.select(closed, math.huge, result.se_aperture)
  end
  cloth.check(built, options, result, context, ADVICE)
  return result
end

return { named = named, default = tables.merge(named, { suits = suits, formula = evaluate }) }
