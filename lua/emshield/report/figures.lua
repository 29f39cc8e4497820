-- What a figure shows, from the columns of results. Drawing it is the job of script.lua.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local labels = require "emshield.report.labels"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local units = require "emshield.support.units"

local figures = {}

---@class emshield.Plotted one series of a figure
---@field style "line"|"points"|"crosses"|"bars"|"band"|"limit"|"chosen"|"cells"|"picture"
---@field label string?
---@field x emshield.Array? positions from 1 on an axis of labels, where it may be left out
---@field y emshield.Array
---@field z emshield.Array? a band's upper edge, or the values of cells or pixels, x fastest
---@field shade emshield.Array? of a square picture's pixels: from 0 to 1 for full light; negative where empty
---@field deviation emshield.Array? drawn as error bars, or as a band about a line
---@field lower_bound emshield.Array? 1 where y is only a lower bound
---@field joined boolean? whether a line links its points; unless given, only dense ones
---@field colour integer? its place in the palette; the next free one unless given
---@field again boolean? takes the colour of the series before it

---@class emshield.Figure
---@field [integer] emshield.Plotted
---@field x emshield.FigureAxis without a unit, its values are labels
---@field y emshield.FigureAxis
---@field z emshield.FigureAxis? of cells or a picture
---@field name string? by which em.plot finds it among a result's
---@field caption string?
---@field title string?
---@field short boolean? whether its plot is half as high
---@field in_order boolean? whether lines follow the order of the points, and not that of x
---@field style emshield.Style?

local DRAWN_AS_POINTS = { measurement = true, series = true, percolation = true }

---The column or the axis of that name.
---@param result emshield.Result
---@param name string
---@return emshield.Column?
function figures.quantity(result, name)
  local all = tables.join(Result.columns(result), Result.axes(result))
  return all[tables.find(tables.map(all, "name"), name)]
end

---@param values any a number, an array or a list of numbers
---@return emshield.Array
local function as_array(values)
  return core.kind(values) and arrays.of(values) or core.array(values)
end

---@param spread emshield.Result
---@param x emshield.Array
---@return emshield.Plotted[] bands between its lowest and highest percentile, the next two, and so on
local function percentile_bands(spread, x)
  local percentiles = tables.filter(Result.columns(spread), function(column) return column.percent end)
  local bands = {}
  for k = 1, #percentiles // 2 do
    local low, high = percentiles[k], percentiles[#percentiles + 1 - k]
    bands[k] = { style = "band", label = ("percentiles %g to %g"):format(low.percent, high.percent), again = true,
                 x = x, y = as_array(low.values), z = as_array(high.values) }
  end
  return bands
end

---One column of a result, with its deviation and its lower bounds. Nothing if the result lacks it.
---@param result emshield.Result
---@param label string?
---@param y_name string? its first column unless given
---@param x_name string? its first axis unless given
---@return emshield.Plotted[]
function figures.series(result, label, y_name, x_name)
  local kind, first = Result.about(result).kind, Result.columns(result)[1]
  local x, y = Result.axes(result)[1], first
  if x_name then x = figures.quantity(result, x_name) end
  if y_name then y = figures.quantity(result, y_name) end
  if not (x and y) then return {} end
  local positions = as_array(x.unit and x.values or tables.spread(#x.values, #x.values))
  local deviation, bounds = Result.column(result, y.deviation), Result.column(result, y.lower_bound)
  local series = tables.map(tabular.real_columns(y), function(column)
    return { style = DRAWN_AS_POINTS[kind] and "points" or "line", x = positions, y = as_array(column.values),
             label = column.part and table.concat(tables.join({ label }, { column.part }), ", ") or label,
             deviation = deviation and as_array(deviation.values), lower_bound = bounds and as_array(bounds.values) }
  end)
  if kind ~= "spread" or y.name ~= first.name then return series end
  series[1].label = label and label .. ", mean" or "mean"
  return tables.join(series, percentile_bands(result, positions))
end

---The picture of the repeat that a result was solved on, if it has one.
---@param result emshield.Result
---@param label string? of its shield
---@return emshield.Figure?
function figures.picture(result, label)
  local draw = Result.about(result).picture
  if not draw then return nil end
  local figure = draw()
  if label then figure.caption = ("The repeat of %s. %s"):format(label, figure.caption) end
  return figure
end

---What to call an axis that several columns share.
---@param columns emshield.Column[]
---@return emshield.Column
function figures.shared_axis(columns)
  local names = tables.distinct(tables.map(columns, labels.of))
  return { name = columns[1].name, unit = columns[1].unit, label = table.concat(names, ", ") }
end

---Several columns of one result, which have one unit, over its axis.
---@param result emshield.Result
---@param names string[] of which those that it lacks are left out
---@param changes table? for every series; the style "bars" makes labels of a numeric axis
---@return emshield.Figure
function figures.of_columns(result, names, changes)
  local columns, x = tables.map(names, function(name) return Result.column(result, name) end), Result.axes(result)[1]
  local series = tables.flatten(tables.map(columns, function(column)
    return figures.series(result, columns[2] and column.label, column.name)
  end))
  local figure = tables.map(series, function(one) return tables.merge(one, changes) end)
  figure.x, figure.y = x, figures.shared_axis(columns)
  return changes and changes.style == "bars" and figures.over_labels(figure) or figure
end

---The figure with each value of its x as a label, as bars need it.
---@param figure emshield.Figure whose series share their x
---@return emshield.Figure
function figures.over_labels(figure)
  local x, values = figure.x, figure[1].x
  if not x.unit then return figure end
  local unit, factor = units.display(values:abs():max(), x.unit)
  for _, series in ipairs(figure) do
    if #series.x ~= #values or (series.x - values):abs():max() > 0 then
      errors.fail("bars need the same values of '%s' in every series", x.name)
    end
    series.x = nil
  end
  figure.x = { name = x.name, label = labels.of(x) .. (unit == "" and "" or " (" .. unit .. ")"),
               values = tables.map(values:totable(), function(value) return units.format(value / factor) end) }
  return figure
end

---@param figure emshield.Figure which gets the limit lines
---@param wanted emshield.Target?
---@return emshield.Figure
function figures.with_target(figure, wanted)
  if type(wanted) == "number" and not figure.x.unit then
    wanted = { { from = 0, to = #figure.x.values + 1, level = wanted } }
  elseif type(wanted) == "number" then
    local all = arrays.concat(tables.map(figure, "x"))
    local from = figure.x.unit == "Hz" and arrays.span(all, all:above(0)) or all:min()
    wanted = { { from = from, to = all:max(), level = wanted } }
  end
  for index, band in ipairs(wanted or {}) do
    table.insert(figure, { style = "limit", label = index == 1 and "target" or nil,
                           x = core.array { band.from, band.to }, y = core.array { band.level, band.level } })
  end
  return figure
end

---Shielding over frequency, under its limit lines.
---@param series emshield.Plotted[]
---@param wanted emshield.Target?
---@param caption string?
---@return emshield.Figure
function figures.shielding(series, wanted, caption)
  return figures.with_target(tables.merge(series, { x = Result.FREQUENCY, y = Result.SE, caption = caption }), wanted)
end

return figures
