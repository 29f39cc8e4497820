-- A fitted percolation law in figures.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local kernels = require "emshield.models.kernels"
local tables = require "emshield.support.tables"

local report = {}

---@param fit emshield.PercolationFit
---@return emshield.Figure[]
function report.figures(fit)
  local threshold, top = fit.values.threshold, fit.loading:max()
  local nearest = arrays.span(fit.loading - threshold, fit.loading:above(threshold))
  local excess = core.spaced(nearest / 3, top - threshold, 101, true)
  local law = kernels.derive("percolation", tables.merge(fit.values, { loading = threshold + excess })).conductivity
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

return report
