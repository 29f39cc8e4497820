-- `woven` is the default for a measured cloth at normal incidence, as the one model that was checked on such cloth.
local arrays = require "emshield.support.arrays"
local cloth = require "emshield.shields.models.cloth"
local formula = require "emshield.shields.models.formula"
local illumination = require "emshield.shields.illumination"
local kernels = require "emshield.models.kernels"

local ADVICE = ". 'woven' was measured on spun yarns up to 18,000 S/m and 1.5 GHz; beyond those, give model = \"cloth\""

local woven = formula.adapter(kernels.by_name.woven)

---@param built emshield.Construction
---@param options table
---@return boolean
function woven.suits(built, options)
  local is_measured = built.fabric.conductivity or built.fabric.sheet_resistance
  return is_measured and not illumination.is_described(options) and not woven.obstacle(built, options)
end

---A point without openings takes `cloth`, which is a uniform layer there. The others are checked against it.
---@param built emshield.Construction
---@param options table
---@param log emshield.Log
---@param owner string
---@return emshield.Result
function woven.by_default(built, options, log, owner)
  local result, closed = formula.evaluate(woven.descriptor, {}, built, options, log, owner)
  if arrays.any(closed) then
    log:add(owner, "where the yarns touch or overlap, the cloth is taken as a uniform layer; "
      .. "any real opening shields less")
    result.se = result.se and kernels.select(closed, cloth.se(built, result.frequency, log, owner), result.se)
    result.se_aperture = result.se_aperture and kernels.select(closed, math.huge, result.se_aperture)
  end
  cloth.check(built, options, result, log, owner, ADVICE)
  return result
end

return woven
