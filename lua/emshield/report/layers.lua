-- From a figure's series to what is drawn: lines, markers, error bars, bands and bars, thinned where they are long.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local pens = require "emshield.report.pens"
local tables = require "emshield.support.tables"

local layers = {}

---@class emshield.Point in SI
---@field x number
---@field y number not finite at a gap
---@field low number? with high, the ends of an error bar or the edges of a band
---@field high number?
---@field is_bound boolean?

---@class emshield.Layer
---@field shape "band"|"bars"|"line"|"errors"|"markers"|"cells"|"picture"
---@field pen emshield.Pen
---@field points emshield.Point[]
---@field label string? of its series
---@field bar_width number?

---@class emshield.LegendEntry
---@field label string
---@field layers emshield.Layer[] whose marks stand before the label

local MOST_STRETCHES, DENSE = 1000, 40
local MARKERS_ON_A_LINE, MOST_BOUNDS = 8, 20
local GROUP_WIDTH, THIN_LINE = 0.8, 0.7
local UNDER_PREDICTIONS = "#a0a0a0" -- a noisy black line would hide them

---@param value number?
---@return boolean
function layers.is_finite(value) return value ~= nil and math.abs(value) < 1e300 end

---The rows to draw of a long curve: the lowest and the highest of each stretch, so that no dip or peak is lost.
---@param y emshield.Array
---@param first integer
---@param last integer
---@return integer[]
local function thinned(y, first, last)
  local rows, count = {}, last - first + 1
  local stretches = math.min(count, MOST_STRETCHES)
  for stretch = 0, stretches - 1 do
    local before = first - 1 + stretch * count // stretches
    local part = y:slice(before + 1, first - 1 + (stretch + 1) * count // stretches)
    table.insert(rows, before + math.min(part:argmin(), part:argmax()))
    table.insert(rows, before + math.max(part:argmin(), part:argmax()))
    if #part == 2 then rows[#rows - 1], rows[#rows] = before + 1, before + 2 end
  end
  return tables.distinct(rows)
end

---The rows within a range, and their neighbours, to which a line runs on.
---@param x emshield.Array
---@param range number[]?
---@return integer first
---@return integer last
local function visible(x, range)
  local inside = range and arrays.at_least(x, range[1]) - x:above(range[2])
  if not inside or inside:max() == 0 then return 1, #x end
  local last = arrays.where(core.spaced(1, #x + 1, #x + 1, false):slice(1, #x), inside):argmax()
  return math.max(1, inside:argmax() - 1), math.min(#x, last + 1)
end

---@param series emshield.Plotted
---@param figure emshield.Figure
---@return emshield.Point[]
local function points_of(series, figure)
  local x, deviation = series.x or core.array(tables.spread(#series.y, #series.y)), series.deviation
  local points = tables.map(thinned(series.y, visible(x, figure.x.range)), function(row)
    local point = { x = x[row], y = series.y[row], is_bound = series.lower_bound and series.lower_bound[row] > 0 }
    if not layers.is_finite(point.x) or (point.x <= 0 and figure.x.unit == "Hz") then return nil end
    if series.style == "band" then
      point.low, point.high = point.y, series.z[row]
    elseif deviation then
      local spread = deviation[math.min(row, #deviation)]
      point.low, point.high = point.y - spread, point.y + spread
    end
    return point
  end)
  return figure.in_order and points or tables.sorted(points, function(a, b) return a.x < b.x end)
end

---@param point emshield.Point
---@return boolean
local function is_value(point) return layers.is_finite(point.y) and not point.is_bound end

---@param point emshield.Point
---@return boolean
local function has_spread(point)
  return layers.is_finite(point.low) and layers.is_finite(point.high) and point.high > point.low
end

---A few points at even distances along the axis.
---@param points emshield.Point[]
---@param most integer
---@param shift number from 0 to 1, so that the markers of different series do not cover each other
---@param position fun(x: number): number along the axis
---@return emshield.Point[]
local function sparse(points, most, shift, position)
  if #points <= most then return points end
  local first, last = position(points[1].x), position(points[#points].x)
  local chosen, due = {}, shift
  for _, point in ipairs(points) do
    local reached = most * (position(point.x) - first) / (last - first)
    if reached >= due then chosen[#chosen + 1], due = point, math.floor(reached - shift) + 1 + shift end
  end
  return chosen[2] and chosen or tables.map(tables.spread(#points, most), function(row) return points[row] end)
end

---@param shape string
---@param pen emshield.Pen
---@param points emshield.Point[]
---@return emshield.Layer
local function layer(shape, pen, points) return { shape = shape, pen = pen, points = points } end

---Each style's layers. `place` holds the series' `index` and the `count` among those of its style.
---@type table<string, fun(points: emshield.Point[], pen: emshield.Pen, series: table, place: table): emshield.Layer[]>
local STYLES = {
  band = function(points, pen) return { layer("band", pen, tables.filter(points, function(point)
    return layers.is_finite(point.low) and layers.is_finite(point.high)
  end)) } end,
  limit = function(points) return { layer("line", pens.LIMIT, points) } end,
  chosen = function(points) return { layer("markers", pens.CHOSEN, points) } end,
  crosses = function(points, pen)
    return { layer("markers", tables.merge(pen, pens.CROSS), tables.filter(points, is_value)) }
  end,
  line = function(points, pen)
    local spread = tables.filter(points, has_spread)
    if #points == 1 then return { layer("errors", pen, spread), layer("markers", pen, points) } end
    return { layer("band", pen, spread), layer("line", pen, points) }
  end,
  points = function(points, pen, series, place)
    local spread, values = tables.filter(points, has_spread), tables.filter(points, is_value)
    local colour = pen.colour == "black" and UNDER_PREDICTIONS or pen.colour
    local line = layer("line", { colour = colour, dash = "solid", width = THIN_LINE }, points)
    if #points > DENSE and series.joined ~= false then
      local few = sparse(values, MARKERS_ON_A_LINE, (place.index - 0.5) / place.count, place.position)
      return { layer("band", pen, spread), line, layer("markers", pen, few) }
    end
    return { layer("errors", pen, spread), layer("markers", pen, values), series.joined and line or nil }
  end,
  bars = function(points, pen, _, place)
    local width = GROUP_WIDTH / place.count
    for _, point in ipairs(points) do point.x = point.x + width * (place.index - (place.count + 1) / 2) end
    local bars = layer("bars", pen, tables.filter(points, function(point) return layers.is_finite(point.y) end))
    return { tables.merge(bars, { bar_width = width }),
             layer("errors", { colour = "black" }, tables.filter(points, has_spread)) }
  end,
}

---@param figure emshield.Figure
---@return emshield.Point[][] points of each series
function layers.points(figure)
  return tables.map(figure, function(series) return points_of(series, figure) end)
end

---@param figure emshield.Figure
---@param all_points emshield.Point[][]
---@param position fun(x: number): number along the horizontal axis
---@return emshield.Layer[]
---@return emshield.LegendEntry[]
function layers.of(figure, all_points, position)
  local all, entries, bounds_entry = {}, {}, nil
  for index, pen in ipairs(pens.of(figure)) do
    local series, points = figure[index], all_points[index]
    local alike = tables.filter(figure, function(other) return other.style == series.style end)
    local place = { index = tables.find(alike, series), count = #alike, position = position }
    local drawn = tables.filter(STYLES[series.style](points, pen, series, place), function(one)
      one.label = series.label
      return one.points[1]
    end)
    local bounds = tables.filter(points, function(point) return point.is_bound and layers.is_finite(point.y) end)
    if bounds[1] then
      local colour = series.style == "bars" and "black" or pen.colour
      bounds = layer("markers", tables.merge(pens.LOWER_BOUND, { colour = colour }),
        #points > DENSE and sparse(bounds, MOST_BOUNDS, 0, position) or bounds)
      table.insert(all, bounds)
      bounds_entry = { label = "lower bound", layers = { layer("markers",
        tables.merge(pens.LOWER_BOUND, { colour = "black" }), {}) } }
      if not drawn[1] and series.label then table.insert(entries, { label = series.label, layers = { bounds } }) end
    end
    if drawn[1] and series.label then table.insert(entries, { label = series.label, layers = drawn }) end
    all = tables.join(all, drawn)
  end
  return all, tables.join(entries, { bounds_entry })
end

return layers
