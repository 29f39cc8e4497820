-- The section that fits the percolation law to conductivities.
local errors = require "emshield.support.errors"
local keys = require "emshield.study.keys"
local materials = require "emshield.shields.materials"
local node = require "emshield.support.node"
local percolation = require "emshield.analysis.percolation"
local report = require "emshield.report.percolation"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local units = require "emshield.support.units"

local kind = {}

kind.schema = schema.new {
  keys.unchecked("shield", "a layer, or its name, that is to get the fitted law as its conductivity", true),
  keys.SAVE_AS,
}

local ANY_LAW = { loading = 0.5, threshold = 0, exponent = 2, scale = 1 }
local CONSTANTS = { { "threshold", "φc", "%", 100 }, { "exponent", "t", "", 1 }, { "scale", "σ0", "S/m", 1 } }

---@param section table
---@param catalogue emshield.Catalogue
---@param owner string
---@return emshield.Shield
function kind.stand_in(section, catalogue, owner)
  local shield = catalogue:shield(section.shield, owner .. ".shield")
  return errors.within(owner, shield.with, shield, { conductivity = node.new(materials.Percolation, ANY_LAW) })
end

---@param fit emshield.PercolationFit
---@return table[]
local function rows_of(fit)
  return tables.map(CONSTANTS, function(constant)
    local name, symbol, unit, factor = table.unpack(constant)
    local spread = fit.errors[name] < math.huge and tonumber(units.format(fit.errors[name] * factor, "", 2))
    return { name = name .. " " .. symbol, value = fit.values[name] * factor, error = spread, unit = unit }
  end)
end

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  if (own.shield == nil) ~= (own.save_as == nil) then errors.fail("%s: 'shield' and 'save_as' go together", owner) end
  local shield = own.shield and kind.stand_in(own, catalogue, owner)
  local compute = percolation.prepare(options, owner)
  return function()
    local fit = compute()
    local rows = rows_of(fit)
    local constants = tabular.of_items("constants", rows,
      { { "constant", "name" }, { "value", "value" }, { "standard error", "error" }, { "unit", "unit" } })
    constants.caption = "The constants of the percolation law"
    return {
      title = "Percolation",
      finding = table.concat(tables.map(rows, function(row)
        local spread = row.error and " ± " .. units.format(row.error) or ""
        return (("%s = %s%s %s"):format(row.name, units.format(row.value), spread, row.unit):gsub(" $", ""))
      end), ", "),
      figures = report.figures(fit),
      tables = { constants, tabular.of_result(fit, "conductivity") },
      results = { fit },
      data = fit,
      shield = shield and shield:with { conductivity = fit.material },
    }
  end
end

return kind
