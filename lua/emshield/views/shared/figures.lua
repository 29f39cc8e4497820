-- What a figure shows, from the columns of results. Drawing it is the job of report/.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local labels = require "emshield.report.labels"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local units = require "emshield.support.units"

local figures = {}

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

---The column that is drawn unless another is named.
---@param result emshield.Result
---@return emshield.Column
function figures.main_column(result)
  return Result.column(result, "se") or Result.column(result, "reflection_loss") or Result.columns(result)[1]
end

---@param ... string?
---@return string? label of those that are given
local function joined(...)
  local words = tables.values { ... }
  return words[1] and table.concat(words, ", ")
end

---One column of a result, with its deviation, its range and its lower bounds.
---@param result emshield.Result
---@param label string?
---@param x emshield.Column
---@param y emshield.Column
---@return emshield.Plotted[]
local function series_of(result, label, x, y)
  local kind = getmetatable(result).kind
  local positions = as_array(x.unit and x.values or tables.spread(#x.values, #x.values))
  local shared = { style = DRAWN_AS_POINTS[kind] and "points" or "line", x = positions }
  for _, role in ipairs { "deviation", "lower_bound", "low", "high" } do
    local column = Result.column(result, y[role])
    shared[role] = column and as_array(column.values)
  end
  local series = tables.map(tabular.real_columns(y), function(column)
    return tables.merge(shared, { y = as_array(column.values), label = joined(label, column.part) })
  end)
  if kind ~= "spread" or y.name ~= "mean" then return series end
  series[1].label = joined(label, "mean")
  return tables.join(series, percentile_bands(result, positions))
end

---@class emshield.Drawn a result in a figure
---@field result emshield.Result
---@field label string?
---@field changes table? to each of its series, such as a `colour`

---The one way from results to a figure. A result that lacks a column gives no series for it.
---@param drawn emshield.Drawn[]
---@param y_names string[]? columns of one unit; each result's main one unless given
---@param x_name string? each result's first axis unless given
---@return emshield.Figure
function figures.of(drawn, y_names, x_name)
  local figure, ys = {}, {}
  for _, one in ipairs(drawn) do
    local result, main = one.result, figures.main_column(one.result)
    local x = x_name and figures.quantity(result, x_name) or Result.axes(result)[1]
    local columns = x and tables.map(y_names or { main.name }, function(name) return figures.quantity(result, name) end)
    for _, y in ipairs(columns or {}) do
      for _, series in ipairs(series_of(result, joined(one.label, columns[2] and y.label), x, y)) do
        table.insert(figure, tables.merge(series, one.changes))
      end
      table.insert(ys, y.name == main.name and getmetatable(result).quantity or y)
      figure.x, figure.in_order = figure.x or x, figure.in_order or Result.column(result, x.name) ~= nil
    end
  end
  local names = tables.distinct(tables.map(ys, labels.of))
  figure.y = ys[1] and { name = ys[1].name, unit = ys[1].unit, label = table.concat(names, ", ") }
  return figure
end

---The figure with each value of its x as a label, as bars need it.
---@param figure emshield.Figure whose series share their x
---@return emshield.Figure
function figures.over_labels(figure)
  local x, values = figure.x, figure[1].x --[[@as emshield.Array]]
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

---@param figure emshield.Figure which is changed
---@param name string
---@param caption string
---@return emshield.Figure
function figures.named(figure, name, caption)
  local is_shaded = tables.filter(figure, function(one) return one.low and one.high:above(one.low):max() > 0 end)[1]
  local shading = is_shaded and ". Shading is the range that a prediction can be trusted to" or ""
  figure.name, figure.caption = name, caption .. shading
  return figure
end

return figures
