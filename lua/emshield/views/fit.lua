-- A fit: its values, and its curves against the measurements.
local agreement = require "emshield.views.shared.agreement"
local legends = require "emshield.views.shared.legends"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local units = require "emshield.support.units"

local view = {}

---@class emshield.FitSetting: emshield.Setting
---@field has_one_model boolean? whether the shield has no choice of models, so that the legend names the shield

---@param result emshield.Fit
---@return emshield.Table
---@return string finding
local function fitted_values(result)
  local paths = tables.keys(result.values)
  local rows = tables.map(paths, function(path)
    local unit, factor = units.display(result.values[path], result.units[path])
    local spread = result.errors[path] < math.huge and tonumber(units.format(result.errors[path] / factor, "", 2))
    return { path = path, value = result.values[path] / factor, error = spread, unit = unit ~= "" and unit,
             deviation = result.deviations and tonumber(units.format(result.deviations[path] / factor, "", 2)) }
  end)
  local correlations = tables.map(paths, function(other)
    return paths[2] and { "correlation with " .. other, function(row)
      return math.floor(1e4 * result.correlations[row.path][other] + 0.5) / 1e4
    end }
  end)
  local clauses = tables.map(rows, function(row)
    return ("%s = %s%s%s"):format(row.path, units.format(row.value),
      row.error and " ± " .. units.format(row.error) or "",
      (row.unit and " " .. row.unit or "") .. (row.error and "" or " (not determined)"))
  end)
  return tabular.of_items("values", rows, tables.join({
    { "input", "path" },
    { "value", "value" },
    { "standard error", function(row) return row.error or "not determined" end },
    { "deviation of the specimens", "deviation" },
    { "unit", "unit" },
  }, correlations)), table.concat(clauses, ", ")
end

---@param figure emshield.Figure of the residuals of S21
---@param curves emshield.FittedCurve[]
local function add_reflections(figure, curves)
  for index, curve in ipairs(curves) do
    local suffix = curves[2] and ", " .. curve.name or ""
    figure[index].label = "S_{21}" .. suffix
    table.insert(figure, { style = "line", label = "S_{11}" .. suffix, x = curve.frequency,
                           y = curve.s11_residuals:abs() })
  end
  figure.y = tables.merge(figure.y, { label = "|error|" })
end

---@param result emshield.Fit
---@param setting emshield.FitSetting
---@return string[]
local function labels_of(result, setting)
  if not result.curves[2] then return { (setting.has_one_model and setting.label or result.model) .. ", fitted" } end
  return tables.map(result.curves, function(curve) return "fit to " .. curve.name end)
end

---@param _ emshield.Fit
---@param setting emshield.FitSetting
---@return string
function view.title(_, setting) return "Fit of " .. setting.label end

---@param result emshield.Fit
---@return emshield.Finding
function view.finding(result)
  local _, values = fitted_values(result)
  local unit = Result.column(result.curves[1], "residuals").unit
  return { text = ("%s; RMS residual %s"):format(values, units.format(result.rms, unit, 2)) }
end

---@param result emshield.Fit
---@param setting emshield.FitSetting
---@return emshield.Figure[]
function view.figures(result, setting)
  local first = result.curves[1]
  local caption = ("The SE of %s as measured, and as fitted with the model %s%s"):format(setting.label, result.model,
    first.std and "; the band about the fit is one standard error" or "")
  local drawn = agreement.figures(result.curves, legends.short(labels_of(result, setting)),
    getmetatable(result).measurements, caption)
  if drawn[2] and first.s11_residuals then add_reflections(drawn[2], result.curves) end
  return drawn
end

---@param result emshield.Fit
---@param setting emshield.FitSetting
---@return emshield.Table[]
function view.tables(result, setting)
  local values = fitted_values(result)
  values.caption = "The fitted values, with their standard errors"
  return tables.join({ values }, agreement.tables(result.curves, labels_of(result, setting)))
end

return view
