-- A figure's page: the plot's frame, with the titles, ticks, colour scale and legend laid out around it.
local Canvas = require "emshield.report.canvas"
local errors = require "emshield.support.errors"
local legend = require "emshield.report.legend"
local lettering = require "emshield.report.lettering"
local scales = require "emshield.report.scales"
local tables = require "emshield.support.tables"
local ticks = require "emshield.report.ticks"

local frame = {}

local POINTS_PER_METRE = 72 / 0.0254
local DEFAULT_WIDTH = 0.14
local ASPECT = { usual = 0.56, short = 0.28 } -- the plot's height over the page's width

-- In font sizes, like every length below but the canvas's.
local LINE, EDGE, TICK_ROOM, COLOUR_BAR = lettering.LINE, 0.4, 1.1, 1
local INSET, BESIDE = 0.7, 0.38 -- a legend's distance from the frame, and the share of the page for one on the right
local LEAST_PLOT, LONGEST_UPRIGHT_LABEL = 4, 10

---@class emshield.Side what stands beside one axis
---@field ticks emshield.Tick[]
---@field title string[] its lines
---@field depth number from the axis to the title
---@field size number from the axis to the title's far edge
---@field labels string[][]? of a horizontal one: the lines of each, if the axis holds labels
---@field upright boolean? whether those read upwards

---@param scale emshield.Scale
---@param length number
---@return emshield.Side
local function vertical_side(scale, length)
  local side = { ticks = ticks.of(scale, length, "vertical"), title = lettering.wrap(scale.title, length + 2) }
  side.depth = TICK_ROOM + lettering.widest(tables.map(side.ticks, "label")) + 0.3
  side.size = side.depth + #side.title * LINE
  return side
end

---Labels lie flat if each of their words fits under its place, and else read upwards.
---@param side emshield.Side
---@param names string[]
---@param slot number the distance between two
local function lay_out_labels(side, names, slot)
  local words = {}
  for word in table.concat(names, " "):gmatch("[^ ]+") do table.insert(words, word) end
  side.upright, side.depth = lettering.widest(words) > slot - 0.3, 0
  for index = 1, #names, math.ceil(LINE / slot) do
    local lines = lettering.wrap(names[index], side.upright and LONGEST_UPRIGHT_LABEL or slot - 0.3)
    if side.upright and #lines * LINE > slot then lines = { table.concat(lettering.wrap(names[index], math.huge)) } end
    side.labels[index] = lines
    side.depth = math.max(side.depth, 0.9 + (side.upright and lettering.widest(lines) or #lines * LINE))
    table.insert(side.ticks, { at = index, label = " " })
  end
end

---@param scale emshield.Scale
---@param length number
---@return emshield.Side
local function horizontal_side(scale, length)
  local side = { ticks = {}, labels = {}, title = lettering.wrap(scale.title, length), depth = 2.2 }
  if scale.labels then
    lay_out_labels(side, scale.labels, length / (scale.high - scale.low))
  else
    side.ticks = ticks.of(scale, length, "horizontal")
  end
  side.size = side.depth + #side.title * LINE
  return side
end

---@class emshield.Layout
---@field left number like top, width and height: of the plot
---@field top number
---@field width number
---@field height number
---@field x emshield.Side
---@field y emshield.Side
---@field z emshield.Side?

---@param axes emshield.Scales
---@param page_width number
---@param height number of the plot
---@return emshield.Layout
local function sides(axes, page_width, height)
  local layout = { height = height, y = vertical_side(axes.y, height) }
  layout.z = axes.z and vertical_side(axes.z, height)
  local right = layout.z and 2 * COLOUR_BAR + layout.z.size or 0.3
  layout.left = EDGE + layout.y.size
  for _ = 1, 2 do -- again, if the last tick's label overhangs the frame
    layout.width = math.max(page_width - layout.left - right - EDGE, 1)
    layout.x = horizontal_side(axes.x, layout.width)
    for _, tick in ipairs(layout.x.ticks) do
      right = math.max(right, lettering.width(tick.label) / 2 - layout.width * (1 - scales.position(axes.x, tick.at)))
    end
  end
  return layout
end

---The largest square plot that the page holds, in its middle.
---@param axes emshield.Scales
---@param page_width number
---@param oblong emshield.Layout
---@return emshield.Layout
local function squared(axes, page_width, oblong)
  local side = math.min(oblong.width, oblong.height)
  local layout = sides(axes, page_width, side)
  layout.left, layout.width, layout.x = layout.left + (layout.width - side) / 2, side, horizontal_side(axes.x, side)
  return layout
end

---@param canvas emshield.Canvas
---@param name "x"|"y"|"cb"
---@param scale emshield.Scale
---@param side emshield.Side
local function draw_axis(canvas, name, scale, side)
  canvas:add("set %srange [%.12g:%.12g]", name, scale.low, scale.high)
  if scale.log then canvas:add("set logscale %s", name) end
  local listed = tables.map(side.ticks, function(tick)
    return ("%s %.12g %d"):format(lettering.quoted(tick.label), tick.at, tick.label == "" and 1 or 0)
  end)
  canvas:add(listed[1] and "set %stics (%s)" or "unset %stics", name, table.concat(listed, ", "))
end

---@param canvas emshield.Canvas
---@param axes emshield.Scales
---@param layout emshield.Layout
local function draw_sides(canvas, axes, layout)
  local em, width, height = canvas.em, canvas.width, canvas.height
  local left, top = layout.left * em, layout.top * em
  local right, bottom = left + layout.width * em, top + layout.height * em
  canvas:add("set lmargin at screen %.4f; set rmargin at screen %.4f", left / width, right / width)
  canvas:add("set tmargin at screen %.4f; set bmargin at screen %.4f", 1 - top / height, 1 - bottom / height)
  draw_axis(canvas, "x", axes.x, layout.x)
  canvas:text(layout.x.title, (left + right) / 2, bottom + (layout.x.depth + LINE / 2) * em, "center")
  for _, index in ipairs(tables.keys(layout.x.labels)) do
    local lines, x = layout.x.labels[index], left + (right - left) * scales.position(axes.x, index)
    if layout.x.upright then
      canvas:upright_text(lines, x - (#lines - 1) * LINE / 2 * em, bottom + 0.7 * em, "right")
    else
      canvas:text(lines, x, bottom + 1.2 * em, "center")
    end
  end
  local middle = (top + bottom) / 2
  draw_axis(canvas, "y", axes.y, layout.y)
  canvas:upright_text(layout.y.title, left - (layout.y.size - LINE / 2) * em, middle, "center")
  if not axes.z then return end
  draw_axis(canvas, "cb", axes.z, layout.z)
  canvas:add("set colorbox vertical user origin %s size %.4f, %.4f", canvas:place(right + COLOUR_BAR * em, bottom),
    COLOUR_BAR * em / width, (bottom - top) / height)
  canvas:upright_text(layout.z.title, right + (2 * COLOUR_BAR + layout.z.depth + LINE / 2) * em, middle, "center")
end

---The legend in a corner of the plot, on a veil that keeps it legible over curves.
---@param key emshield.Legend
---@param canvas emshield.Canvas
---@param layout emshield.Layout
---@param corner string
local function draw_inside(key, canvas, layout, corner)
  local em, pad = canvas.em, 0.25
  local left = layout.left + (corner:find("left") and INSET or layout.width - key.width - INSET)
  local top = layout.top + (corner:find("top") and INSET or layout.height - key.height - INSET)
  canvas:add("set object rectangle from %s to %s front fillcolor 'white' fillstyle transparent solid 0.8 noborder",
    canvas:place((left - pad) * em, (top + key.height + pad) * em),
    canvas:place((left + key.width + pad) * em, (top - pad) * em))
  legend.draw(key, canvas, left * em, top * em)
  local clear = 3 * pad -- which leaves room for a marker
  canvas.corner = { is_top = corner:find("top") ~= nil, depth = (INSET + key.height + clear) / layout.height,
                    left = (left - clear - layout.left) / layout.width,
                    right = (left + key.width + clear - layout.left) / layout.width }
end

---Dotted lines across the plot, named on its right. A name that would touch the one under it moves up.
---@param levels { label: string, level: number }[]
---@param canvas emshield.Canvas
---@param scale emshield.Scale
---@param layout emshield.Layout
local function draw_levels(levels, canvas, scale, layout)
  local em, right, free = canvas.em, layout.left + layout.width, math.huge
  for _, one in ipairs(tables.sorted(levels, function(a, b) return a.level < b.level end)) do
    local at = one.level / scale.factor
    if at >= scale.low and at <= scale.high then
      local y = layout.top + layout.height * (1 - scales.position(scale, at))
      canvas:add("set arrow from %s to %s nohead back linewidth 0.6 dashtype (2,3) linecolor '#555555'",
        canvas:place(layout.left * em, y * em), canvas:place(right * em, y * em))
      free = math.min(y, free - LINE)
      canvas:text({ one.label }, (right + EDGE) * em, free * em, "left")
    end
  end
end

---@param figure emshield.Figure
---@param axes emshield.Scales
---@param entries emshield.LegendEntry[]
---@param place string of the legend
---@return emshield.Canvas? canvas nil if the legend does not fit there
local function draw(figure, axes, entries, place)
  local style = figure.style or {}
  local em = style.font_size or (style.width and 8 or 10)
  local page_width = math.floor((style.width or DEFAULT_WIDTH) * POINTS_PER_METRE + 0.5) / em
  local title = lettering.wrap(figure.title or "", page_width - 2 * EDGE)
  local room = { below = page_width - 2 * EDGE, right = BESIDE * page_width }
  local key = legend.new(entries, room[place] or 0.7 * page_width, place ~= "below")
  local top = EDGE + #title * LINE + LINE / 2
  local foot = (key[1] and place == "below" and key.height + 0.4 or 0) + EDGE
  local plot_page = page_width - (place == "right" and key.width + INSET or 0)
    - (figure.levels and lettering.widest(tables.map(figure.levels, "label")) or 0)

  local layout = sides(axes, plot_page, math.max(page_width * ASPECT[figure.short and "short" or "usual"], 7))
  if style.height then
    local height = style.height * POINTS_PER_METRE / em - top - layout.x.size - foot
    layout = height >= LEAST_PLOT and sides(axes, plot_page, height)
  end
  if place ~= "below" then
    local least_width = place == "right" and LEAST_PLOT or key.width + 2 * INSET
    if not layout or layout.width < least_width or layout.height < key.height + 2 * INSET then return nil end
  end
  if not layout or layout.width < LEAST_PLOT then
    errors.fail("the figure has no room for its plot; make it larger, or its font_size smaller")
  end
  if figure[1] and figure[1].style == "picture" then layout = squared(axes, page_width, layout) end
  layout.top = top
  local below = top + layout.height + layout.x.size
  local page_height = style.height and style.height * POINTS_PER_METRE or (below + foot) * em

  local canvas = Canvas.new(math.floor(page_width * em + 0.5), math.floor(page_height + 0.5), em)
  canvas:text(title, canvas.width / 2, (EDGE + LINE / 2) * em, "center")
  draw_sides(canvas, axes, layout)
  draw_levels(figure.levels or {}, canvas, axes.y, layout)
  if place == "below" then
    local centred = layout.left + (layout.width - key.width) / 2
    legend.draw(key, canvas, math.max(EDGE, math.min(centred, page_width - EDGE - key.width)) * em, (below + 0.4) * em)
  elseif place == "right" then
    legend.draw(key, canvas, (page_width - EDGE - key.width) * em, top * em)
  else
    draw_inside(key, canvas, layout, place)
  end
  return canvas
end

---@param figure emshield.Figure
---@param axes emshield.Scales
---@param entries emshield.LegendEntry[]
---@return emshield.Canvas
function frame.draw(figure, axes, entries)
  local place = figure.style and figure.style.legend or "below"
  if place == "none" or not entries[1] then return draw(figure, axes, {}, "below") end
  return draw(figure, axes, entries, place) or draw(figure, axes, entries, "below")
end

return frame
