-- `perforated` was made for metal screens, so on a fabric it is always checked against the exact rows.
local cloth = require "emshield.shields.models.cloth"
local formula = require "emshield.shields.models.formula"
local kernels = require "emshield.models.kernels"
local tables = require "emshield.support.tables"

local screen = formula.adapter(kernels.by_name.perforated,
  tables.merge(formula.SOLID_YARNS, { depth = "thickness", wire_diameter = "diameter" }))

return tables.merge(screen, { formula = function(built, options, context)
  local result = screen.formula(built, options, context)
  cloth.check(built, options, result, context)
  return result
end })
