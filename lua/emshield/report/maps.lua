-- Figures whose colour is a third axis: heat maps and shaded pictures.
local core = require "emshield.core"
local layers = require "emshield.report.layers"
local pens = require "emshield.report.pens"
local scales = require "emshield.report.scales"
local tables = require "emshield.support.tables"

local maps = {}

local MOST_CELLS = { x = 96, y = 64 }
local FINE = 30 -- even steps each way, from which a map is an image: a box takes 280 bytes of an SVG
local WHITE = { 255, 255, 255 }
local DARKEST_SHADE = 0.45

---The cells along one side of a heat map, in rising order: evenly picked if there are too many.
---@param values emshield.Array
---@param is_log boolean
---@param most integer
---@return { index: integer, at: number, from: number, to: number }[]
local function cells_along(values, is_log, most)
  local cells = tables.map(tables.spread(#values, most), function(index)
    local at = values[index]
    return layers.is_finite(at) and (at > 0 or not is_log) and { index = index, at = at } or nil
  end)
  cells = tables.sorted(cells, function(a, b) return a.at < b.at end)
  for k, cell in ipairs(cells) do
    local above = (cells[k + 1] or cell).at
    cell.from = k > 1 and cells[k - 1].to or cell.at
    cell.to = is_log and math.sqrt(cell.at * above) or (cell.at + above) / 2
  end
  return cells
end

---@param series emshield.Plotted
---@param axes emshield.Scales
---@return table[] points
local function cells_of(series, axes)
  local points = {}
  for _, y in ipairs(cells_along(series.y, axes.y.log, MOST_CELLS.y)) do
    for _, x in ipairs(cells_along(series.x, axes.x.log, MOST_CELLS.x)) do
      local z = series.z[(y.index - 1) * #series.x + x.index]
      if layers.is_finite(z) then
        table.insert(points, { x = x.at, y = y.at, left = x.from, right = x.to, low = y.from, high = y.to, z = z })
      end
    end
  end
  return points
end

---@param values emshield.Array
---@param scale emshield.Scale
---@return boolean
local function is_even(values, scale)
  local count = #values
  if scale.log or count < FINE or values[count] <= values[1] then return false end
  local strays = values - core.spaced(values[1], values[count], count, false)
  return strays:abs():max() < 0.01 * (values[count] - values[1]) / count
end

---Even steps, each with the nearest of the values.
---@param series emshield.Plotted whose x and y are even
---@return table[] points
local function image_of(series)
  local points, x, y = {}, series.x, series.y
  local columns, rows = tables.spread(#x, MOST_CELLS.x), tables.spread(#y, MOST_CELLS.y)
  local xs, ys = core.spaced(x[1], x[#x], #columns, false), core.spaced(y[1], y[#y], #rows, false)
  for j, row in ipairs(rows) do
    for i, column in ipairs(columns) do
      table.insert(points, { x = xs[i], y = ys[j], z = series.z[(row - 1) * #x + column] })
    end
  end
  return points
end

---@param stops integer[][] red, green and blue
---@param share number from 0 to 1
---@return number[]
local function colour_at(stops, share)
  local place = 1 + (#stops - 1) * math.max(0, math.min(share, 1))
  local below = math.min(math.floor(place), #stops - 1)
  return tables.map(stops[below], function(level, k) return level + (place - below) * (stops[below + 1][k] - level) end)
end

---@param series emshield.Plotted
---@param scale emshield.Scale
---@param palette emshield.Palette
---@return table[] points
local function pixels_of(series, scale, palette)
  local points = {}
  for index, z in ipairs(series.z:totable()) do
    local shade, colour, light = series.shade[index], WHITE, 1
    if shade >= 0 then
      local share = layers.is_finite(z) and scales.position(scale, math.max(z / scale.factor, scale.low))
      colour = share and colour_at(palette.map, share) or palette.off_scale
      light = DARKEST_SHADE + (1 - DARKEST_SHADE) * shade
    end
    points[index] = { x = series.x[(index - 1) % #series.x + 1], y = series.y[(index - 1) // #series.x + 1],
                      red = light * colour[1] // 1, green = light * colour[2] // 1, blue = light * colour[3] // 1 }
  end
  return points
end

---@param figure emshield.Figure of one series
---@return emshield.Scales
---@return emshield.Layer[]
---@return emshield.LegendEntry[]
function maps.of(figure)
  local series, axes, palette = figure[1], {}, pens.palette(figure)
  for _, letter in ipairs { "x", "y", "z" } do
    axes[letter] = scales.new(figure[letter], tables.filter(series[letter]:totable(), layers.is_finite),
      { may_be_log = series.style == "cells" and letter ~= "z", tight = true })
  end
  if series.style == "cells" and not axes.z.log and is_even(series.x, axes.x) and is_even(series.y, axes.y) then
    return axes, { { shape = "image", points = image_of(series) } }, {}
  end
  local points = series.style == "cells" and cells_of(series, axes) or pixels_of(series, axes.z, palette)
  return axes, { points[1] and { shape = series.style, points = points } }, {}
end

return maps
