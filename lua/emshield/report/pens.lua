-- The colours, dashes and markers of a figure's series. They differ in shape as well as colour, for print.
local errors = require "emshield.support.errors"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local pens = {}

---@class emshield.Pen
---@field colour string
---@field dash string
---@field marker integer gnuplot's point type
---@field width number? of a line, in points
---@field size number? of a marker
---@field opacity number? of a band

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

local NAMED = { black = "#000000", grey = "#808080", gray = "#808080", red = "#d62728", orange = "#ff7f0e",
                yellow = "#e6c200", green = "#2ca02c", blue = "#1f4fd6", purple = "#800080", brown = "#8c564b" }
local NUMBER = { name = "colour", unit = "", min = 1, max = #COLOURS, whole = true, scalar = true }

---@param given any
---@param owner string
---@return integer|string colour a place in the palette, or "#rrggbb"
function pens.checked_colour(given, owner)
  if type(given) ~= "string" or given:find("^%s*%d%s*$") then return schema.value(NUMBER, given, owner) end
  return NAMED[given:lower()] or given:match("^#%x%x%x%x%x%x$")
    or errors.fail('%s: a colour is a number from 1 to %d, a code such as "#1b9e77", or a name; got %s%s', owner,
      #COLOURS, errors.show(given), errors.suggest(given, tables.keys(NAMED)))
end

---@type emshield.Field
pens.COLOUR = { name = "colour", convert = pens.checked_colour, optional = true }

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

---@param colour integer|string a place in the list, or "#rrggbb"
---@param list string[]
---@param is_grey boolean?
---@return string
local function resolved(colour, list, is_grey)
  if type(colour) == "number" then return in_turn(list, colour - 1) end
  if not is_grey then return colour end
  local red, green, blue = colour:match("#(..)(..)(..)")
  local level = 0.3 * tonumber(red, 16) + 0.59 * tonumber(green, 16) + 0.11 * tonumber(blue, 16) -- ITU-R BT.601
  return "#" .. ("%02x"):format(math.floor(level + 0.5)):rep(3)
end

---Over lines, the first points with a colour of their own are black, unless the user chose the colours.
---@param figure emshield.Figure
---@return emshield.Pen[] pens one for each series
function pens.of(figure)
  local style, palette = figure.style or {}, tables.merge(pens.palette(figure))
  if style.colours then
    for _, use in ipairs { "lines", "bars" } do
      palette[use] = tables.map(style.colours, function(colour) return resolved(colour, palette[use], style.grey) end)
    end
  end
  local blackens = tables.find(tables.map(figure, "style"), "line") and not style.colours
  local used, colour = { line = 0, points = 0, bars = 0 }, palette.lines[1]
  local taken = math.max(0, table.unpack(tables.filter(tables.distinct(tables.map(figure, "colour")), tonumber)))
  return tables.map(figure, function(series)
    local count = used[series.style]
    if count then used[series.style] = count + 1 end
    if series.style == "bars" then
      colour = resolved(series.colour or count + 1, palette.bars, style.grey)
    elseif series.colour then
      colour = resolved(series.colour, palette.lines, style.grey)
    elseif series.style == "points" and blackens and count == 0 and not (series.again or figure[2].again) then
      colour = "black"
    elseif count and not series.again then
      colour, taken = in_turn(palette.lines, taken), taken + 1
    end
    local turn = series.mark and series.mark - 1 or count or 0
    return { colour = colour, dash = in_turn(DASHES, turn), marker = in_turn(MARKERS, turn) }
  end)
end

return pens
