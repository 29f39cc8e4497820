-- How figures look: their size, lettering and colours, and the range, label and scale of each axis.
local errors = require "emshield.support.errors"
local pens = require "emshield.report.pens"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local style = {}

---@class emshield.Style
---@field width number? in metres, like the height
---@field height number?
---@field font string?
---@field font_size number? in points
---@field grey boolean?
---@field colours (integer|string)[]? in place of the palette
---@field legend string? its place

local COLUMN_WIDTHS = { ["one column"] = 0.085, ["two columns"] = 0.175 }
local AXES = { x = "horizontal axis", y = "vertical axis", z = "colour scale of a map" }

---@param given any
---@param owner string
---@return number metres
local function checked_size(given, owner)
  if type(given) == "number" and given > 1 then
    errors.fail('%s: a bare number is in metres; write "%s mm"', owner, errors.show(given))
  end
  return schema.value({ name = "size", unit = "m", min = 0.03, max = 0.5, scalar = true }, given, owner)
end

---@param given any
---@param owner string
---@return number metres
local function checked_width(given, owner)
  local is_in_words = type(given) == "string" and (given:find("col") or not given:find("%d"))
  if not is_in_words then return checked_size(given, owner) end
  return COLUMN_WIDTHS[given] or errors.fail(
    '%s: expected "one column", "two columns" or a length such as "85 mm"; got %s', owner, errors.show(given))
end

---@param given any
---@param owner string
---@return number points
local function checked_font_size(given, owner)
  local points = type(given) == "string" and tonumber(given:match("^(.-)%s*pt$")) or given
  return schema.value({ name = "points", unit = "", min = 4, max = 36, scalar = true }, points, owner)
end

---@param given any
---@param owner string
---@return string
local function checked_font(given, owner)
  if type(given) == "string" and given:find("^[A-Za-z][A-Za-z0-9 -]*$") then return given end
  return errors.fail('%s: expected the name of a font, such as "Arial"; got %s', owner, errors.show(given))
end

---Its ends are converted later, when the axis and so its unit are known.
---@param given any
---@param owner string
---@return any[]
local function checked_pair(given, owner)
  if tables.is_list(given) and #given == 2 then return given end
  return errors.fail('%s: expected { lowest, highest }, such as { 0, 60 } or { "1 GHz", "3 GHz" }', owner)
end

local FIELDS = {
  { name = "width", convert = checked_width,
    help = 'the width: "one column" (85 mm), "two columns" (175 mm) or a length; 140 mm unless given' },
  { name = "height", convert = checked_size, help = "the height with the legend; unless given, what the figure needs" },
  { name = "font", convert = checked_font, help = "the name of an installed font; sans-serif unless given" },
  { name = "font_size", convert = checked_font_size, help = "text size in points; 8 if a width is given, and else 10" },
  { name = "grey", type = "boolean", help = "whether to draw without colour" },
  { name = "colours", convert = schema.list_of(pens.checked_colour),
    help = 'the colours of the curves in turn: numbers from 1 to 7, codes such as "#1b9e77", or names such as "red"' },
  { name = "legend", choices = { "below", "right", "top left", "top right", "bottom left", "bottom right", "none" },
    help = "the legend's place, which is below the plot unless another is given and fits" },
}
for _, letter in ipairs(tables.keys(AXES)) do
  FIELDS = tables.join(FIELDS, {
    { name = letter .. "_range", convert = checked_pair,
      help = "the ends of the " .. AXES[letter] .. ", as { lowest, highest }" },
    { name = letter .. "_label", type = "string", help = "the title of the " .. AXES[letter] },
    { name = letter .. "_scale", choices = { "linear", "log" }, help = "the spacing of the " .. AXES[letter] },
  })
end
for _, field in ipairs(FIELDS) do field.optional = true end

style.schema = schema.new(FIELDS)

---@type emshield.Field
style.FIELD = { name = "style", default = {}, help = "the [settings](figures.md) of the figures",
                convert = function(given, owner) return schema.check(style.schema, given, owner) end }

---The axes that a whole study's settings mean.
style.STUDY_AXES = { x = Result.FREQUENCY, y = Result.SE, z = Result.SE }

---What the settings change in one axis.
---@param settings table
---@param letter "x"|"y"|"z"
---@param axis emshield.Column?
---@param owner string
---@return table changes
local function changes_to(settings, letter, axis, owner)
  local range, title, scale = settings[letter .. "_range"], settings[letter .. "_label"], settings[letter .. "_scale"]
  if not axis and (range or title or scale) then
    errors.fail("%s: there is no figure with a %s axis to set", owner, letter)
  elseif (range or scale) and not axis.unit then
    errors.fail("%s: the %s axis holds labels, so it takes no range or scale", owner, letter)
  end
  local changes = { title = title, log = scale and scale == "log" }
  if not range then return changes end
  changes.range = schema.value({ name = letter .. "_range", unit = axis.unit }, range, owner)
  if changes.range[2] - changes.range[1] <= 1e-9 * changes.range:abs():max() then
    errors.fail("%s: '%s_range' must rise from its first end to its second", owner, letter)
  elseif changes.log and changes.range[1] <= 0 then
    errors.fail("%s: '%s_range' must be above 0 on a logarithmic scale", owner, letter)
  end
  return changes
end

---An axis's settings go to every figure that shows the same quantity there as `meant` does.
---@param figures emshield.Figure[] which are changed
---@param settings table checked by style.schema
---@param meant { x: emshield.Column?, y: emshield.Column?, z: emshield.Column? }
---@param owner string
function style.apply(figures, settings, meant, owner)
  for _, letter in ipairs(tables.keys(AXES)) do
    local axis = meant[letter]
    local changes = changes_to(settings, letter, axis, owner)
    for _, figure in ipairs(figures) do
      local shown = figure[letter]
      if axis and shown and shown.name == axis.name and shown.unit == axis.unit then
        figure[letter] = tables.merge(shown, changes)
      end
    end
  end
  for _, figure in ipairs(figures) do figure.style = tables.merge(figure.style, settings) end
end

return style
