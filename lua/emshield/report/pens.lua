-- The colours, dashes and markers of a figure's series. They differ in shape as well as colour, for print.
local tables = require "emshield.support.tables"

local pens = {}

---@class emshield.Pen
---@field colour string
---@field dash string
---@field marker integer gnuplot's point type
---@field width number? of a line, in points
---@field size number? of a marker

-- Okabe and Ito's colours, and samples of viridis: both can be told apart with colour blindness.
local COLOURS = { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555" }

---@class emshield.Palette
---@field lines string[]
---@field bars string[]
---@field map integer[][] red, green and blue, at even steps along a colour scale
---@field signed_map integer[][]? in its place where the scale is even about zero
---@field off_scale integer[] of what a picture shows without a value

---@type table<string, emshield.Palette>
local PALETTES = {
  colour = { lines = COLOURS, bars = COLOURS, off_scale = { 235, 228, 215 },
             map = { { 68, 1, 84 }, { 59, 82, 139 }, { 33, 145, 140 }, { 94, 201, 98 }, { 253, 231, 37 } },
             signed_map = { { 0, 60, 110 }, { 86, 160, 210 }, { 247, 247, 247 }, { 235, 150, 80 }, { 140, 50, 0 } } },
  grey = { lines = { "#000000", "#484848", "#6c6c6c" }, off_scale = { 250, 250, 250 },
           bars = { "#808080", "#c8c8c8", "#ffffff", "#505050", "#a4a4a4", "#e4e4e4" },
           map = { { 16, 16, 16 }, { 224, 224, 224 } } },
}
local DASHES = { "solid", "(9,4)", "(2,3)", "(9,3,2,3)", "(18,4)", "(7,3,2,3,2,3)", "(4,7)", "(16,3,6,3)" }
local MARKERS = { 7, 5, 13, 11, 6, 4, 12, 10, 15, 14 } -- none is the upright triangle, which marks a lower bound

---@type emshield.Field
pens.COLOUR = { name = "colour", unit = "", min = 1, max = #COLOURS, whole = true, scalar = true, optional = true }

pens.LOWER_BOUND = { marker = 8, size = 0.9 }
pens.CROSS = { marker = 2 }
pens.CHOSEN = { colour = "black", marker = 6, size = 1.6 }
pens.LIMIT = { colour = "black", dash = "(3,2)", width = 1.8 }

---@param figure emshield.Figure
---@return emshield.Palette
function pens.palette(figure)
  return PALETTES[figure.style and figure.style.grey and "grey" or "colour"]
end

---@param list any[]
---@param count integer
---@return any
local function in_turn(list, count) return list[count % #list + 1] end

---Over lines, the first points with a colour of their own are black.
---@param figure emshield.Figure
---@return emshield.Pen[] pens one for each series
function pens.of(figure)
  local palette, has_lines = pens.palette(figure), tables.find(tables.map(figure, "style"), "line")
  local used, colour = { line = 0, points = 0, bars = 0 }, palette.lines[1]
  local colours = math.max(0, table.unpack(tables.distinct(tables.map(figure, "colour")))) -- that are taken
  return tables.map(figure, function(series)
    local count = used[series.style]
    if count then used[series.style] = count + 1 end
    if series.style == "bars" then
      colour = in_turn(palette.bars, series.colour and series.colour - 1 or count)
    elseif series.colour then
      colour = in_turn(palette.lines, series.colour - 1)
    elseif series.style == "points" and has_lines and count == 0 and not (series.again or figure[2].again) then
      colour = "black"
    elseif count and not series.again then
      colour, colours = in_turn(palette.lines, colours), colours + 1
    end
    return { colour = colour, dash = in_turn(DASHES, count or 0), marker = in_turn(MARKERS, count or 0) }
  end)
end

return pens
