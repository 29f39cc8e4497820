-- Predictions and measurements side by side over frequency, and against a target.
local arrays = require "emshield.support.arrays"
local cell_picture = require "emshield.views.shared.cell_picture"
local budget = require "emshield.views.budget"
local figures = require "emshield.views.shared.figures"
local findings = require "emshield.views.shared.findings"
local labels = require "emshield.report.labels"
local legends = require "emshield.views.shared.legends"
local measurement = require "emshield.measurement.measurement"
local phrases = require "emshield.views.shared.phrases"
local Result = require "emshield.support.result"
local summary = require "emshield.views.shared.summary"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"

local view = {}

---@class emshield.ShownCurve
---@field result emshield.Result
---@field label string
---@field legend string in place of the label in figures
---@field is_labelled boolean? whether the user gave the legend, so that it is not shortened
---@field subject string the name of its shield or measurement
---@field colour integer|string|nil
---@field shield emshield.Shield? so that curves of one shield share one picture
---@field verdict emshield.RangedVerdict?

---@class emshield.CurvesSetting
---@field outputs string[] with a figure for each; the first is summed up
---@field target emshield.Target?
---@field judged string? the output that the target is about
---@field conditions string? the options that all share, in words
---@field wants_first boolean? whether only the first figure will be drawn
---@field is_one_shield boolean? whether the predictions differ in their model alone

local MOST_NAMED = 3

---@param curves emshield.ShownCurve[]
---@param noun string
---@return string?
local function counted(curves, noun)
  return curves[1] and phrases.count(#tables.distinct(tables.map(curves, "subject")), noun)
end

---@param curves emshield.ShownCurve[]
---@return string
local function subjects_of(curves)
  local names = tables.map(tables.distinct(tables.map(curves, "subject")), phrases.name)
  if #names > MOST_NAMED then
    local predicted = tables.filter(curves, function(curve) return not measurement.is(curve.result) end)
    local measured = tables.filter(curves, function(curve) return measurement.is(curve.result) end)
    names = tables.join({ counted(predicted, "shield") }, { counted(measured, "measurement") })
  end
  local last = table.remove(names)
  return names[1] and table.concat(names, ", ") .. " and " .. last or last
end

---@param curves emshield.ShownCurve[]
---@param name string
---@return emshield.Column? column of the first curve that has it
local function column_of(curves, name)
  return tables.map(curves, function(curve) return Result.column(curve.result, name) end)[1]
end

---@param curves emshield.ShownCurve[]
---@return string[]
local function legends_of(curves)
  local short = legends.short(tables.map(curves, "legend"))
  return labels.numbered(tables.map(curves, function(curve, index)
    return curve.is_labelled and curve.legend or short[index]
  end))
end

---@param curves emshield.ShownCurve[]
---@param name string of an output
---@param setting emshield.CurvesSetting
---@return emshield.Figure?
local function figure_of(curves, name, setting)
  local names = legends_of(curves)
  local figure = figures.of(tables.map(curves, function(curve, index)
    return { result = curve.result, label = names[index], changes = { colour = curve.colour } }
  end), { name })
  local frequencies = figure[1] and arrays.concat(tables.map(figure, "x"))
  if not frequencies or frequencies:min() == frequencies:max() then return nil end
  local wanted = name == setting.judged and setting.target or nil
  local caption = ("%s of %s against frequency"):format(figure.y.label, subjects_of(curves))
  if (setting.conditions or "") ~= "" then caption = ("%s (%s)"):format(caption, setting.conditions) end
  if wanted then caption = caption .. ", with the target" end
  if tables.map(figure, "deviation")[1] then
    caption = caption .. ". Bars and bands about a measurement show its uncertainty"
  end
  return figures.named(figures.with_target(figure, wanted), name, caption)
end

---The repeat of each shield that was solved in three dimensions.
---@param curves emshield.ShownCurve[]
---@return emshield.Figure[]
local function pictures_of(curves)
  local drawn = {}
  return tables.map(curves, function(curve)
    local face_of, key = getmetatable(curve.result).picture, curve.shield or curve
    if not face_of or drawn[key] then return nil end
    local name = curve.legend:find(curve.subject, 1, true) and phrases.name(curve.legend)
      or ("%s (%s)"):format(curve.subject, curve.legend)
    drawn[key] = cell_picture(face_of(), name)
    return drawn[key]
  end)
end

---The rows of the table: one for the curve, or one for each part of its shield if the output is given so.
---@param curve emshield.ShownCurve
---@param name string of the output
---@return emshield.CurveSummary[]
local function summaries_of(curve, name)
  local result, column = curve.result, Result.column(curve.result, name)
  if not (column and column.per_part) then return { summary.of(result, curve.label, column) } end
  return tables.map(column.values, function(values, part)
    return summary.of(result, ("part %d of %s"):format(part, curve.label), tables.merge(column, { values = values }))
  end)
end

---@param curves emshield.ShownCurve[]
---@param name string of the output
---@return emshield.CurveSummary[] rows
---@return emshield.Column output a complex one as its magnitude
local function rows_of(curves, name)
  local rows, output = {}, column_of(curves, name) --[[@as emshield.Column]]
  for _, curve in ipairs(curves) do
    for _, row in ipairs(summaries_of(curve, name)) do table.insert(rows, tables.merge(row, curve.verdict)) end
  end
  if not output.complex then return rows, output end
  return rows, tables.merge(output, { name = "|" .. output.name .. "|", label = "|" .. output.label .. "|" })
end

---@param curves emshield.ShownCurve[]
---@param setting emshield.CurvesSetting
---@return string
function view.title(curves, setting)
  local quantity = labels.plain(column_of(curves, setting.outputs[1]).label)
  return ("%s of %s"):format(labels.capitalised(quantity), subjects_of(curves))
end

---@param curves emshield.ShownCurve[]
---@param setting emshield.CurvesSetting
---@return emshield.Finding
function view.finding(curves, setting)
  if setting.target then
    local all = tables.map(curves, function(curve) return tables.merge(curve.verdict, { label = curve.label }) end)
    local finding = findings.of_verdicts(all, setting.target)
    return tables.merge(finding, { text = finding.text .. budget.clause(curves, setting.target) })
  end
  local rows, output = rows_of(curves, setting.outputs[1])
  return { text = findings.of_curves(rows, output, setting.is_one_shield or false) .. budget.clause(curves) }
end

---@param curves emshield.ShownCurve[]
---@param setting emshield.CurvesSetting
---@return emshield.Figure[]
function view.figures(curves, setting)
  local drawn = tables.map(setting.outputs, function(name) return figure_of(curves, name, setting) end)
  return setting.wants_first and drawn[1] and drawn or tables.join(drawn, budget.figures(curves), pictures_of(curves))
end

---@param curves emshield.ShownCurve[]
---@param setting emshield.CurvesSetting
---@return emshield.Table[] the summary, one for each curve, and then the ranges and the budgets of enclosures
function view.tables(curves, setting)
  local numbers = tables.map(curves, function(curve) return tabular.of_result(curve.result, curve.label) end)
  local rows, output = rows_of(curves, setting.outputs[1])
  return tables.join({ summary.table(rows, output) }, numbers, { summary.ranges(rows, output) },
    budget.tables(curves, setting.target))
end

return view
