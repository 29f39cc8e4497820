-- `perforated` was made for metal screens, so on a fabric it is always checked against the exact rows.
local cloth = require "emshield.shields.models.cloth"
local formula = require "emshield.shields.models.formula"
local kernels = require "emshield.models.kernels"
local tables = require "emshield.support.tables"

local perforated = formula.adapter(kernels.by_name.perforated,
  tables.merge(formula.SOLID_YARNS, { depth = "thickness", wire_diameter = "diameter" }))
local evaluate = perforated.evaluate

---@param built emshield.Construction
---@param options table
---@param log emshield.Log
---@param owner string
---@return emshield.Result
function perforated.evaluate(built, options, log, owner)
  local result = evaluate(built, options, log, owner)
  cloth.check(built, options, result, log, owner)
  return result
end

return perforated
