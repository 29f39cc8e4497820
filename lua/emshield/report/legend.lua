-- The legend of a plot, in as many columns as fit. Gnuplot's own is clipped in a narrow figure.
local lettering = require "emshield.report.lettering"
local shapes = require "emshield.report.shapes"
local tables = require "emshield.support.tables"

local legend = {}

local SAMPLE, INDENT, GAP = 2.4, 2.9, 1 -- in font sizes: a sample's length, where its label starts, and between columns
local MOST_ENTRIES, MOST_COLUMNS = 40, 5

---In font sizes.
---@class emshield.Legend
---@field [integer] { lines: string[], layers: emshield.Layer[], x: number, y: number }
---@field width number
---@field height number

---@param items table[]
---@param columns integer
---@return emshield.Legend
local function arranged(items, columns)
  local placed, rows = { width = -GAP, height = 0 }, math.ceil(#items / columns)
  local x, y = 0, 0
  for index, item in ipairs(items) do
    if (index - 1) % rows == 0 then x, y = placed.width + GAP, 0 end
    placed[index] = tables.merge(item, { x = x, y = y })
    y = y + #item.lines * lettering.LINE
    placed.width, placed.height = math.max(placed.width, x + INDENT + item.width), math.max(placed.height, y)
  end
  return placed
end

---@param entries emshield.LegendEntry[]
---@param room number its greatest width, in font sizes
---@param is_upright boolean? whether it has a single column
---@return emshield.Legend
function legend.new(entries, room, is_upright)
  if #entries > MOST_ENTRIES then
    entries = tables.join({ table.unpack(entries, 1, MOST_ENTRIES - 1) },
      { { label = ("and %d more"):format(#entries - MOST_ENTRIES + 1), layers = {} } })
  end
  local items = tables.map(entries, function(entry)
    local lines = lettering.wrap(entry.label, room - INDENT)
    return { lines = lines[1] and lines or { "" }, width = lettering.widest(lines), layers = entry.layers }
  end)
  for columns = is_upright and 1 or MOST_COLUMNS, 2, -1 do
    local placed = arranged(items, columns)
    if placed.width <= room then return placed end
  end
  return arranged(items, 1)
end

---@param self emshield.Legend
---@param canvas emshield.Canvas
---@param left number in points, like top
---@param top number
function legend.draw(self, canvas, left, top)
  local em = canvas.em
  for _, item in ipairs(self) do
    local x, y = left + item.x * em, top + (item.y + lettering.LINE / 2) * em
    for _, layer in ipairs(item.layers) do
      local sample = shapes.by_name[layer.shape].sample
      if sample then sample(canvas, layer.pen, x, x + SAMPLE * em, y) end
    end
    canvas:text(item.lines, x + INDENT * em, y, "left")
  end
end

return legend
