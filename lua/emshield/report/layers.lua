-- From a figure's series to its scales and what is drawn: lines, markers, error bars, bands and bars.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local pens = require "emshield.report.pens"
local scales = require "emshield.report.scales"
local tables = require "emshield.support.tables"

local layers = {}

---@class emshield.Point in SI
---@field x number
---@field y number not finite at a gap
---@field low number? with high, the ends of an error bar or the edges of a band
---@field high number?
---@field is_bound boolean?
---@field range number[]? the ends of the range that y can be trusted to, which may be infinite

---@class emshield.Layer
---@field shape "band"|"edge"|"bars"|"line"|"errors"|"markers"|"cells"|"image"|"picture"
---@field pen emshield.Pen
---@field points emshield.Point[]
---@field label string? of its series
---@field bar_width number?

---@class emshield.LegendEntry
---@field label string
---@field layers emshield.Layer[] whose marks stand before the label

local MOST_STRETCHES, DENSE = 1000, 40
local MARKERS_ON_A_LINE, MOST_BOUNDS = 8, 20
local RANGE_OPACITY, EDGE_LINE = 0.22, 0.45
local GROUP_WIDTH, THIN_LINE = 0.8, 0.7
local UNDER_PREDICTIONS = "#a0a0a0" -- a noisy black line would hide them
local RANGE_ENTRY = { label = "range", layers = { { shape = "band", pen = { colour = "#555555" }, points = {} } } }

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
    local lowest, highest = part:argmin(), part:argmax()
    if #part == 2 then lowest, highest = 1, 2 end -- both, even if they are equal
    table.insert(rows, before + math.min(lowest, highest))
    table.insert(rows, before + math.max(lowest, highest))
  end
  return tables.distinct(rows)
end

---The rows within a range, and their neighbours, to which a line runs on.
---@param x emshield.Array
---@param range number[]?
---@return integer first
---@return integer last
local function visible(x, range)
  local inside = range and core.flagged(arrays.at_least(x, range[1]) - x:above(range[2]))
  if not inside then return 1, #x end
  return math.max(1, math.tointeger(inside[1]) - 1), math.min(#x, math.tointeger(inside[#inside]) + 1)
end

---@param series emshield.Plotted
---@param figure emshield.Figure
---@return emshield.Point[]
local function points_of(series, figure)
  local x = series.x or core.array(tables.spread(#series.y, #series.y))
  local deviation, bounds = series.deviation, series.lower_bound -- either may be one value for all
  local points = tables.map(thinned(series.y, visible(x, figure.x.range)), function(row)
    local point = { x = x[row], y = series.y[row], is_bound = bounds and bounds[math.min(row, #bounds)] > 0 }
    if not layers.is_finite(point.x) or (point.x <= 0 and figure.x.unit == "Hz") then return nil end
    if series.low and series.high then
      point.range = { series.low[math.min(row, #series.low)], series.high[math.min(row, #series.high)] }
    end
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
local function has_edges(point) return layers.is_finite(point.low) and layers.is_finite(point.high) end

---@param point emshield.Point
---@return boolean
local function has_spread(point) return has_edges(point) and point.high > point.low end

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
  band = function(points, pen) return { layer("band", pen, tables.filter(points, has_edges)) } end,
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

---The levels next above and below some values, so that it shows which grade each has and how far off the next is.
---@param levels { level: number }[]
---@param values number[]
---@return number[]
local function enclosing(levels, values)
  if not (levels[1] and values[1]) then return {} end
  local all, above, below = core.array(values), nil, nil
  for _, level in ipairs(tables.map(levels, "level")) do
    if level > all:max() then above = math.min(level, above or level) end
    if level <= all:min() then below = math.max(level, below or level) end
  end
  return tables.join({ above }, { below })
end

---@param figure emshield.Figure
---@param points emshield.Point[] of all its series
---@return emshield.Scales
local function scales_for(figure, points)
  local xs, ys, range = {}, {}, figure.x.range
  for _, point in ipairs(points) do
    if layers.is_finite(point.y) and (not range or point.x >= range[1] and point.x <= range[2]) then
      table.insert(xs, point.x)
      for _, y in ipairs(tables.join({ point.y, point.low, point.high }, point.range or {})) do
        ys[#ys + 1] = layers.is_finite(y) and y or nil
      end
    end
  end
  ys = tables.join(ys, enclosing(figure.levels or {}, ys))
  local styles, may_be_log = tables.map(figure, "style"), figure.y.unit ~= "" or figure.y.may_be_log
  return {
    x = scales.new(figure.x, xs, { may_be_log = true, tight = not tables.find(styles, "points") }),
    y = scales.new(figure.y, ys, { may_be_log = may_be_log, from_zero = tables.find(styles, "bars") }),
  }
end

---@param points emshield.Point[]
---@param colour string
---@return emshield.Layer
local function bound_markers(points, colour)
  return layer("markers", tables.merge(pens.LOWER_BOUND, { colour = colour }), points)
end

---The range of a series: shaded about a line, and else as whiskers. Shades overlap, and in grey they look alike, so
---where there are several each is paler and has thin edges with its line's dashes.
---@param points emshield.Point[]
---@param pen emshield.Pen
---@param style string of the series
---@param scale emshield.Scale the vertical one, at whose ends an open range stops
---@param count integer of the series that have a range
---@return emshield.Layer[]
local function range_layers(points, pen, style, scale, count)
  local bottom, top = scale.low * scale.factor, scale.high * scale.factor
  local ranged = tables.filter(tables.map(points, function(point)
    return point.range and { x = point.x, y = point.y, low = math.max(math.min(point.range[1], top), bottom),
                             high = math.min(math.max(point.range[2], bottom), top) }
  end), has_edges)
  if not tables.filter(ranged, has_spread)[1] then return {} end
  if style ~= "line" or not ranged[2] then return { layer("errors", pen, ranged) } end
  local drawn = { layer("band", tables.merge(pen, { opacity = RANGE_OPACITY / math.sqrt(count) }), ranged) }
  if count == 1 then return drawn end
  for _, side in ipairs { "low", "high" } do
    local edge = tables.map(ranged, function(point) return { x = point.x, y = point[side] } end)
    table.insert(drawn, layer("edge", tables.merge(pen, { width = EDGE_LINE }), edge))
  end
  return drawn
end

---The entries that say what the colours and the marks of a figure's series stand for.
---@param figure emshield.Figure
---@param all_pens emshield.Pen[] of its series
---@return emshield.LegendEntry[]
local function key_entries(figure, all_pens)
  local colours, marks = {}, {}
  for index, series in ipairs(figure) do
    if series.mark then
      local pen, shape = all_pens[index], series.style == "line" and "line" or "markers"
      colours[series.colour] = { label = figure.key.colours[series.colour], layers = { layer("bars", pen, {}) } }
      marks[series.mark] = { label = figure.key.marks[series.mark],
                             layers = { layer(shape, tables.merge(pen, { colour = "black" }), {}) } }
    end
  end
  return tables.join(tables.values(colours), tables.values(marks))
end

---@param figure emshield.Figure without a colour scale
---@return emshield.Scales
---@return emshield.Layer[]
---@return emshield.LegendEntry[]
function layers.of(figure)
  local all_points = tables.map(figure, function(series) return points_of(series, figure) end)
  local all_pens = pens.of(figure)
  local axes, all, entries = scales_for(figure, tables.flatten(all_points)), {}, key_entries(figure, all_pens)
  local bounds_entry, range_entry
  ---@param x number
  ---@return number
  local function position(x) return axes.x.log and x > 0 and math.log(x) or x end
  for index, pen in ipairs(all_pens) do
    local series, points = figure[index], all_points[index]
    local alike = tables.filter(figure, function(other) return other.style == series.style end)
    local place = { index = tables.find(alike, series), count = #alike, position = position }
    local drawn = STYLES[series.style](points, pen, series, place)
    local range = range_layers(points, pen, series.style, axes.y, #tables.map(figure, "low"))
    if range[1] and range[1].shape == "band" then range_entry = RANGE_ENTRY end
    drawn = tables.filter(tables.join(range, drawn), function(one) return one.points[1] end)
    for _, one in ipairs(drawn) do one.label = series.label end
    local bounds = tables.filter(points, function(point) return point.is_bound and layers.is_finite(point.y) end)
    local markers = bounds[1] and bound_markers(#points > DENSE and sparse(bounds, MOST_BOUNDS, 0, position) or bounds,
      series.style == "bars" and "black" or pen.colour)
    if markers then bounds_entry = { label = "lower bound", layers = { bound_markers({}, "black") } } end
    local sample = drawn[1] and drawn or { markers }
    if sample[1] and series.label then table.insert(entries, { label = series.label, layers = sample }) end
    all = tables.join(all, { markers }, drawn)
  end
  return axes, all, tables.join(entries, { range_entry }, { bounds_entry })
end

return layers
