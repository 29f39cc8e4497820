-- A fitted percolation law.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local kernels = require "emshield.models.kernels"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local units = require "emshield.support.units"

local view = {}

local CONSTANTS = { { "threshold", "φc", "%", 100 }, { "exponent", "t", "", 1 }, { "scale", "σ0", "S/m", 1 } }

---@param fit emshield.PercolationFit
---@return emshield.Figure[]
function view.figures(fit)
  local threshold, top = fit.values.threshold, fit.loading:max()
  local nearest = arrays.span(fit.loading - threshold, fit.loading:above(threshold))
  local excess = core.spaced(nearest / 3, top - threshold, 101, true)
  local law = kernels.compute("percolation", tables.merge(fit.values, { loading = threshold + excess })).conductivity
  local measured = arrays.where(fit.conductivity, fit.conductivity:above(0))
  local y = { name = "conductivity", unit = "S/m", log = true }
  return {
    { name = "conductivity", x = { name = "loading", unit = "%", log = false }, y = y,
      caption = "Conductivity against loading, and the percolation law σ = σ_{0}(φ − φ_{c})^{t}",
      { style = "points", label = "measured", x = 100 * fit.loading, y = measured },
      { style = "line", label = "fitted", x = 100 * (threshold + excess), y = law } },
    { name = "power_law", x = { name = "excess", unit = "%", label = "φ − φ_{c}", log = true }, y = y,
      caption = "Conductivity against the loading above the threshold; the slope is the exponent t",
      { style = "points", label = "measured", x = 100 * (fit.loading - threshold):maximum(nearest),
        y = arrays.where(measured, fit.loading:above(threshold)) },
      { style = "line", label = "fitted", x = 100 * excess, y = law } },
  }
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

---@return string
function view.title() return "Percolation" end

---@param fit emshield.PercolationFit
---@return emshield.Finding
function view.finding(fit)
  return { text = table.concat(tables.map(rows_of(fit), function(row)
    local spread = row.error and " ± " .. units.format(row.error) or ""
    return (("%s = %s%s %s"):format(row.name, units.format(row.value), spread, row.unit):gsub(" $", ""))
  end), ", ") }
end

---@param fit emshield.PercolationFit
---@return emshield.Table[]
function view.tables(fit)
  local constants = tabular.of_items("constants", rows_of(fit),
    { { "constant", "name" }, { "value", "value" }, { "standard error", "error" }, { "unit", "unit" } })
  constants.caption = "The constants of the percolation law"
  return { constants, tabular.of_result(fit, "conductivity") }
end

return view
