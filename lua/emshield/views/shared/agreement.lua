-- Predictions against measured points, as comparisons and fits show them.
local figures = require "emshield.views.shared.figures"
local legends = require "emshield.views.shared.legends"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"

local agreement = {}

---@param curves emshield.Result[] each with `se` and `residuals`
---@param labels string[]
---@return emshield.Figure
local function residuals_figure(curves, labels)
  local y = Result.column(curves[1], "residuals") --[[@as emshield.FigureAxis]]
  local figure = tables.map(curves, function(curve, index)
    return { style = "line", label = labels[index], x = curve.frequency,
             y = y.complex and curve.residuals:abs() or curve.residuals }
  end)
  y.label, y.marks_zero = y.complex and "|residual|" or "residual", true
  return tables.merge(figure, { x = Result.FREQUENCY, y = y, short = true, name = "residuals",
                                caption = "The residuals: prediction minus measurement" })
end

---@param curves emshield.Result[] each with `se` and `residuals`
---@param labels string[]
---@param measurements emshield.Measurement[]
---@param caption string
---@return emshield.Figure[]
function agreement.figures(curves, labels, measurements, caption)
  if #curves[1].frequency == 1 and #measurements == 1 then return {} end
  local names, drawn = legends.short(tables.map(measurements, "name")), {}
  local is_paired = measurements[2] ~= nil -- each with its own prediction, in one colour
  for index, curve in ipairs(curves) do
    if measurements[index] then table.insert(drawn, { result = measurements[index], label = names[index] }) end
    table.insert(drawn, { result = curve, label = labels[index], changes = { again = is_paired } })
  end
  return { figures.named(figures.of(drawn, { "se" }), "agreement", caption), residuals_figure(curves, labels) }
end

---@param curves emshield.Result[]
---@param labels string[]
---@return emshield.Table[] for files
function agreement.tables(curves, labels)
  return tables.map(curves, function(curve, index) return tabular.of_result(curve, labels[index]) end)
end

return agreement
