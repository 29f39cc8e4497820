-- Predictions against measured points, as the sections `compare` and `fit` show them.
local figures = require "emshield.report.figures"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"

local agreement = {}

---@param curves emshield.Result[] each with `se` and `residuals`
---@param labels string[]
---@return emshield.Figure
local function residuals_figure(curves, labels)
  local y = Result.column(curves[1], "residuals")
  local figure = tables.map(curves, function(curve, index)
    return { style = "line", label = labels[index], x = curve.frequency,
             y = y.complex and curve.residuals:abs() or curve.residuals }
  end)
  y.label, y.marks_zero = y.complex and "|residual|" or "residual", true
  return tables.merge(figure, { x = Result.FREQUENCY, y = y, short = true,
                                caption = "The residuals: prediction minus measurement" })
end

---@param curves emshield.Result[] each with `se` and `residuals`
---@param labels string[]
---@param measurements emshield.Measurement[]
---@param caption string
---@return emshield.Figure[]
---@return emshield.Table[]
function agreement.of(curves, labels, measurements, caption)
  local numbers = tables.map(curves, function(curve, index) return tabular.of_result(curve, labels[index]) end)
  if #curves[1].frequency == 1 and #measurements == 1 then return {}, numbers end
  local predicted = tables.map(curves, function(curve, index) return figures.series(curve, labels[index]) end)
  local measured = tables.map(measurements, function(one) return figures.series(one, one.name) end)
  local series = tables.join(measured[1], tables.flatten(predicted))
  if measurements[2] then -- each with its own prediction, in one colour
    series = tables.flatten(tables.map(measured, function(points, index)
      return tables.join(points, { tables.merge(predicted[index][1], { again = true }) })
    end))
  end
  return { figures.shielding(series, nil, caption), residuals_figure(curves, labels) }, numbers
end

return agreement
