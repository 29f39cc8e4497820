-- A figure as a gnuplot script and its data.
local escape = require "emshield.report.escape"
local scales = require "emshield.report.scales"
local tables = require "emshield.support.tables"

local script = {}

-- Okabe and Ito's colours, and samples of viridis: both can be told apart with colour blindness.
local COLOURS = { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555" }
local HEAT = "0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', 4 '#fde725'"
local DASHES, MARKS, OPEN_TRIANGLE = { "solid", "(12,5)", "(3,4)", "(12,4,3,4)" }, { 7, 5, 13, 11, 15 }, 8
local WIDTH, LONGEST_LABEL, LEGEND_CHARACTERS = 680, 64, 76
local STRETCHES, MOST_CELLS = { points = 300, bounds = 300, other = 1000 }, { x = 64, y = 48 }
local DEPTH = { band = 1, bars = 1, cells = 1, limit = 2, line = 3, points = 4, bounds = 4, chosen = 5 }

local PREAMBLE = [[
# Redraw NAME.svg with: gnuplot NAME.gp
# For another format: gnuplot -e "format='pdf'" NAME.gp
set encoding utf8
if (!exists('format')) { format = 'svg' }
width = %d; height = %d
if (format eq 'svg') { set terminal svg size width, height dynamic noenhanced font 'sans-serif,14' background 'white' }
if (format eq 'pdf') { set terminal pdfcairo size width / 110., height / 110. noenhanced font 'sans,12' }
if (format eq 'png') { set terminal pngcairo size 3 * width, 3 * height noenhanced font 'sans,10' \
                       fontscale 3 linewidth 3 pointscale 3 }
if (!exists('piped')) { set output 'NAME.'.format }
set tics out nomirror
set border 3]]

---@param value number
---@return boolean
local function is_finite(value) return math.abs(value) < 1e300 end

---@alias emshield.Axes { x: emshield.Scale, y: emshield.Scale, z: emshield.Scale? }

---@param figure emshield.Figure
---@return emshield.Axes
---@return number[][][] rows of its one series, in the axes' units
local function heat_rows(figure)
  local series, axes, rows = figure[1], {}, {}
  for _, letter in ipairs { "x", "y", "z" } do
    axes[letter] = scales.new(figure[letter], tables.filter(series[letter]:totable(), is_finite), letter ~= "z")
  end
  for _, y in ipairs(scales.cells(series.y, axes.y, MOST_CELLS.y)) do
    for _, x in ipairs(scales.cells(series.x, axes.x, MOST_CELLS.x)) do
      local z = series.z[(y.index - 1) * #series.x + x.index] / axes.z.factor
      if is_finite(z) then rows[#rows + 1] = { x.at, y.at, x.from, x.to, y.from, y.to, z } end
    end
  end
  return axes, { rows }
end

---@param figure emshield.Figure
---@return emshield.Axes
---@return number[][][] rows of each series, in the axes' units
local function curve_rows(figure)
  local xs, ys = {}, {}
  local all = tables.map(figure, function(series)
    return tables.map(scales.rows(series.y, STRETCHES[series.style] or STRETCHES.other), function(row)
      local x, y, z = series.x and series.x[row] or row, series.y[row], series.z and series.z[row]
      if not (is_finite(x) and is_finite(y)) or (x <= 0 and figure.x.unit == "Hz") then return nil end
      xs[#xs + 1], ys[#ys + 1] = x, y
      ys[#ys + 1] = z
      return { x, y, z }
    end)
  end)
  local may_be_log = not figure.range and (figure.y.unit ~= "" or figure.y.may_be_log)
  local axes = { x = scales.new(figure.x, xs, true), y = scales.new(figure.y, ys, may_be_log) }
  all = tables.map(all, function(rows) return tables.sorted(rows, function(a, b) return a[1] < b[1] end) end)
  for _, row in ipairs(tables.flatten(all)) do
    for k, value in ipairs(row) do row[k] = value / (k == 1 and axes.x or axes.y).factor end
  end
  return axes, all
end

---@param letter "x"|"y"
---@param scale emshield.Scale
---@param tight boolean whether the range ends at the data
---@return string[]
local function axis_commands(letter, scale, tight)
  local commands = {
    ("set %slabel %s"):format(letter, escape.gnuplot(scale.title)),
    ("set %srange [%.9g:%.9g]"):format(letter, scales.range(scale, tight)),
  }
  if not scale.log then return commands end
  local ticks = tables.map(scale.ticks, function(tick)
    return ("%s %.9g %d"):format(escape.gnuplot(tick.label), tick.at, tick.label == "" and 1 or 0)
  end)
  return tables.join(commands,
    { "set logscale " .. letter, ("set %stics (%s)"):format(letter, table.concat(ticks, ", ")) })
end

---@class emshield.Pen
---@field colour string
---@field dash string
---@field mark integer

---Lines differ in dash as well as colour, for print. Over lines, the first measurement is black.
---@param figure emshield.Figure
---@return emshield.Pen[]
local function pens_of(figure)
  local has_lines = tables.find(tables.map(figure, "style"), "line")
  local used, pen = { line = 0, points = 0, colours = 0 }, {}
  return tables.map(figure, function(series)
    local count = not series.again and used[series.style]
    if not count then return pen end
    local is_black = series.style == "points" and has_lines and count == 0
    pen = { colour = is_black and "black" or COLOURS[used.colours % #COLOURS + 1],
            dash = DASHES[count % #DASHES + 1], mark = MARKS[count % #MARKS + 1] }
    used[series.style], used.colours = count + 1, used.colours + (is_black and 0 or 1)
    return pen
  end)
end

---@param style string
---@param count integer of its points
---@param pen emshield.Pen
---@return string
local function style_clause(style, count, pen)
  if style == "cells" then return "using 1:2:3:4:5:6:7 with boxxyerror fillstyle solid 1 linecolor palette" end
  if style == "limit" then return "with lines linewidth 2.5 dashtype (5,3) linecolor 'black'" end
  if style == "chosen" then return "with points pointtype 6 pointsize 1.5 linewidth 1.5 linecolor 'black'" end
  local colour = ("linecolor '%s'"):format(pen.colour)
  if style == "band" then return "using 1:2:3 with filledcurves fillstyle transparent solid 0.2 noborder " .. colour end
  if style == "line" and count > 1 then return ("with lines linewidth 2 dashtype %s %s"):format(pen.dash, colour) end
  local mark, size = style == "bounds" and OPEN_TRIANGLE or pen.mark, count > 100 and 0.25 or 0.55
  return ("with points pointtype %d pointsize %g linewidth 1.3 %s"):format(mark, size, colour)
end

---@param label string
---@return string
local function shortened(label)
  label = escape.one_line(label)
  return utf8.len(label) > LONGEST_LABEL and label:sub(1, utf8.offset(label, LONGEST_LABEL) - 1) .. "…" or label
end

---@param figure emshield.Figure
---@param all_rows number[][][]
---@return { style: string, label: string?, rows: number[][], pen: emshield.Pen }[] layers from the bottom up
local function layers_of(figure, all_rows)
  local pens = pens_of(figure)
  local layers = tables.map(figure, function(series, index)
    local label = series.label and shortened(series.label)
    return all_rows[index][1] and { style = series.style, label = label, rows = all_rows[index], pen = pens[index] }
  end)
  return tables.sorted(layers, function(a, b) return DEPTH[a.style] < DEPTH[b.style] end)
end

---@param labels string[]
---@return integer
local function legend_rows(labels)
  local longest = 0
  for _, label in ipairs(labels) do longest = math.max(longest, utf8.len(label)) end
  return math.ceil(#labels / math.max(1, math.min(3, LEGEND_CHARACTERS // (longest + 10))))
end

---@param figure emshield.Figure
---@param axes emshield.Axes
---@param rows integer of the legend, which stands under the plot
---@return string[]
local function frame_commands(figure, axes, rows)
  local z = axes.z
  local commands = z and {
    "set palette defined (" .. HEAT .. ")",
    "set cblabel " .. escape.gnuplot(z.title),
    ("set cbrange [%.9g:%.9g]"):format(scales.range(z, true)),
    "set rmargin at screen 0.82",
  } or {
    "set grid xtics ytics linetype 1 linecolor '#e4e4e4'",
    ("set rmargin 5; set bmargin %.1f"):format(4.2 + 1.05 * rows),
    "set key at screen 0.53, screen 0.01 center bottom Left reverse samplen 3 vertical maxrows " .. math.max(rows, 1),
  }
  if figure.short and not axes.y.log then
    table.insert(commands, ("set ytics %g"):format(scales.coarse_step(axes.y)))
  end
  if figure.title then table.insert(commands, "set title " .. escape.gnuplot(shortened(figure.title))) end
  return commands
end

---@param figure emshield.Figure
---@param name string of its files: letters, digits and hyphens
---@return string script
---@return string data
function script.of(figure, name)
  local axes, all_rows = (figure.z and heat_rows or curve_rows)(figure)
  local shown = axes.z or axes.y
  if figure.range then shown.low, shown.high = figure.range[1] / shown.factor, figure.range[2] / shown.factor end
  local layers, clauses, blocks = layers_of(figure, all_rows), {}, {}
  for index, layer in ipairs(layers) do
    local lines = tables.map(layer.rows, function(row) return ("%.9g"):rep(#row, " "):format(table.unpack(row)) end)
    blocks[index] = ("# %s\n%s\n"):format(layer.label or layer.style, table.concat(lines, "\n"))
    clauses[index] = ("'%s.dat' index %d %s %s"):format(name, index - 1, style_clause(layer.style, #lines, layer.pen),
      layer.label and "title " .. escape.gnuplot(layer.label) or "notitle")
  end
  local rows = legend_rows(tables.map(layers, "label"))
  local height = (figure.short and 240 or 380) + 22 * rows + (figure.title and 30 or 0)
  local commands = tables.join(
    { (PREAMBLE:format(WIDTH, height):gsub("NAME", name)) },
    axis_commands("x", axes.x, not tables.find(tables.map(figure, "style"), "points")),
    axis_commands("y", axes.y, figure.z ~= nil),
    frame_commands(figure, axes, rows),
    { "plot " .. (clauses[1] and table.concat(clauses, ", \\\n     ") or "NaN notitle"), "" })
  return table.concat(commands, "\n"), table.concat(blocks, "\n\n")
end

return script
