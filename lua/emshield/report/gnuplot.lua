-- A figure as a gnuplot script and its data, and running that.
local errors = require "emshield.errors"
local escape = require "emshield.report.escape"
local files = require "emshield.files"
local scales = require "emshield.report.scales"
local tables = require "emshield.tables"

local gnuplot = {}

gnuplot.FORMATS = { "svg", "pdf", "png" }
gnuplot.MISSING = "gnuplot is missing, so there are no figures; install it (Debian and Ubuntu: apt install gnuplot-nox)"

-- Okabe and Ito's colours, and samples of viridis: both can be told apart with colour blindness.
local COLOURS = { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555" }
local HEAT = "0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', 4 '#fde725'"
local DASHES, MARKS = { "solid", "(12,5)", "(3,4)", "(12,4,3,4)" }, { 7, 5, 13, 11, 15 }
local WIDTH, LONGEST_LABEL, LEGEND_CHARACTERS = 680, 64, 76
local STRETCHES, MOST_CELLS = { points = 300, bounds = 300, other = 1000 }, { 64, 48 }
local ORDER = { band = 1, cells = 1, limit = 2, line = 3, points = 4, bounds = 4 } -- later ones lie on top

---@param value number
---@return boolean
local function is_finite(value) return math.abs(value) < 1e300 end

---@param series emshield.Series
---@param figure emshield.Figure
---@return number[][] rows of x, y and perhaps z, in SI
local function drawn_rows(series, figure)
  return tables.map(scales.rows(series.y, STRETCHES[series.style] or STRETCHES.other), function(row)
    local x, y = series.x[row], series.y[row]
    local shown = is_finite(x) and is_finite(y) and (x > 0 or figure.x.unit ~= "Hz")
    return shown and { x, y, series.z and series.z[row] } or nil
  end)
end

---@param figure emshield.Figure
---@return { x: emshield.Scale, y: emshield.Scale, z: emshield.Scale }
---@return string[] data the lines of the one series
local function heat_data(figure)
  local series, lines = figure[1], {}
  ---@param values emshield.Array
  ---@return number[]
  local function finite(values)
    return tables.map(values:totable(), function(value) return is_finite(value) and value or nil end)
  end
  local axes = { x = scales.new(figure.x, finite(series.x), true), y = scales.new(figure.y, finite(series.y), true),
                 z = scales.new(figure.z, finite(series.z), false) }
  for _, y in ipairs(scales.cells(series.y, axes.y, MOST_CELLS[2])) do
    for _, x in ipairs(scales.cells(series.x, axes.x, MOST_CELLS[1])) do
      local z = series.z[(y.index - 1) * #series.x + x.index]
      lines[#lines + 1] = is_finite(z)
        and ("%.9g %.9g %.9g %.9g %.9g %.9g %.9g"):format(x.at, y.at, x.from, x.to, y.from, y.to, z / axes.z.factor)
        or nil
    end
  end
  return axes, { lines }
end

---@param figure emshield.Figure
---@return { x: emshield.Scale, y: emshield.Scale }
---@return string[][] data the lines of each series
local function curve_data(figure)
  local all, xs, ys = tables.map(figure, function(series) return drawn_rows(series, figure) end), {}, {}
  for _, rows in ipairs(all) do
    for _, row in ipairs(rows) do
      xs[#xs + 1], ys[#ys + 1] = row[1], row[2]
      ys[#ys + 1] = row[3]
    end
  end
  local axes = { x = scales.new(figure.x, xs, true),
    y = scales.new(figure.y, ys, not figure.range and (figure.y.unit ~= "" or figure.y.may_be_log)) }
  return axes, tables.map(all, function(rows)
    return tables.map(rows, function(row)
      return ("%.9g %.9g"):format(row[1] / axes.x.factor, row[2] / axes.y.factor)
        .. (row[3] and (" %.9g"):format(row[3] / axes.y.factor) or "")
    end)
  end)
end

---@param letter "x"|"y"
---@param scale emshield.Scale
---@param tight boolean whether the range ends at the data
---@return string[]
local function axis_commands(letter, scale, tight)
  local commands = { ("set %slabel %s"):format(letter, escape.gnuplot(scale.title)),
    scale.log and "set logscale " .. letter or nil }
  local span = scale.high - scale.low
  local pad = span <= 1e-6 * math.abs(scale.high) and math.max(0.05 * math.abs(scale.high), scale.high == 0 and 1 or 0)
    or tight and 0 or 0.05 * span
  local ratio = tight and 1 or (scale.high / scale.low) ^ 0.04
  table.insert(commands, ("set %srange [%.9g:%.9g]"):format(letter, scale.log and scale.low / ratio or scale.low - pad,
    scale.log and scale.high * ratio or scale.high + pad))
  if scale.ticks then
    table.insert(commands, ("set %stics (%s)"):format(letter, table.concat(tables.map(scale.ticks, function(tick)
      return ("%s %.9g %d"):format(escape.gnuplot(tick.label), tick.at, tick.label == "" and 1 or 0)
    end), ", ")))
  end
  return commands
end

---@param series emshield.Series
---@param count integer of its points
---@param pen { colour: string, dash: string, mark: integer }
---@return string
local function style_of(series, count, pen)
  local style, size = series.style, count > 100 and 0.25 or 0.55
  if style == "cells" then return "using 1:2:3:4:5:6:7 with boxxyerror fillstyle solid 1 linecolor palette" end
  if style == "band" then
    return ("using 1:2:3 with filledcurves fillstyle transparent solid 0.2 noborder linecolor '%s'"):format(pen.colour)
  end
  if style == "limit" then return "with lines linewidth 2.5 dashtype (5,3) linecolor 'black'" end
  if style == "line" and count > 1 then
    return ("with lines linewidth 2 dashtype %s linecolor '%s'"):format(pen.dash, pen.colour)
  end
  return ("with points pointtype %d pointsize %g linewidth 1.3 linecolor '%s'"):format(style == "bounds" and 8
    or pen.mark, size, pen.colour)
end

---@param label string
---@return string
local function shortened(label)
  label = escape.one_line(label)
  return utf8.len(label) > LONGEST_LABEL and label:sub(1, utf8.offset(label, LONGEST_LABEL) - 1) .. "…" or label
end

---@param figure emshield.Figure
---@param data string[][]
---@param name string
---@return string[] clauses of the plot command
---@return string blocks the data file
---@return string[] labels
local function plot_clauses(figure, data, name)
  local clauses, blocks, labels, pen, used = {}, {}, {}, nil, { line = 0, points = 0, all = 0 }
  local has_lines = tables.find(tables.map(figure, "style"), "line")
  for index, series in ipairs(figure) do
    if not series.again and used[series.style] then
      local own, place = used[series.style], has_lines and used.line + math.max(used.points - 1, 0) or used.all
      pen = { colour = series.style == "points" and has_lines and own == 0 and "black" or COLOURS[place % #COLOURS + 1],
              dash = DASHES[own % #DASHES + 1], mark = MARKS[own % #MARKS + 1] }
      used[series.style], used.all = own + 1, used.all + 1
    end
    if data[index][1] then
      labels[#labels + 1] = series.label and shortened(series.label)
      clauses[#clauses + 1] = { order = ORDER[series.style] * 1e6 + index,
        text = ("'%s.dat' index %d %s %s"):format(name, #blocks,
        style_of(series, #data[index], pen), series.label and "title " .. escape.gnuplot(labels[#labels])
          or "notitle") }
      blocks[#blocks + 1] = ("# %s\n%s\n"):format(escape.one_line(series.label or series.style),
        table.concat(data[index], "\n"))
    end
  end
  table.sort(clauses, function(a, b) return a.order < b.order end)
  return tables.map(clauses, "text"), table.concat(blocks, "\n\n"), labels
end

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
set border 3
set rmargin 5]]

---@param figure emshield.Figure
---@param name string of its files: letters, digits and hyphens
---@return string script
---@return string data
function gnuplot.source(figure, name)
  local axes, data = (figure.z and heat_data or curve_data)(figure)
  local shown = axes.z or axes.y
  if figure.range then shown.low, shown.high = figure.range[1] / shown.factor, figure.range[2] / shown.factor end
  local clauses, blocks, labels = plot_clauses(figure, data, name)
  local longest, has_points = 0, tables.find(tables.map(figure, "style"), "points")
  for _, label in ipairs(labels) do longest = math.max(longest, utf8.len(label)) end
  local columns = math.max(1, math.min(3, LEGEND_CHARACTERS // (longest + 10)))
  local legend_rows = -(-#labels // columns)
  local height = (figure.short and 240 or 380) + 22 * legend_rows + (figure.title and 30 or 0)
  local commands = tables.join({ (PREAMBLE:format(WIDTH, height):gsub("NAME", name)) },
    axis_commands("x", axes.x, not has_points), axis_commands("y", axes.y, figure.z ~= nil),
    { figure.short and ("set ytics %g"):format(scales.coarse_step(axes.y)) or nil },
    { figure.title and "set title " .. escape.gnuplot(shortened(figure.title)) },
    figure.z and { "set palette defined (" .. HEAT .. ")", "set cblabel " .. escape.gnuplot(axes.z.title),
      "set rmargin at screen 0.82",
                   ("set cbrange [%.9g:%.9g]"):format(shown.low,
                     shown.high > shown.low and shown.high or shown.low + 1) }
    or { "set grid xtics ytics linetype 1 linecolor '#e4e4e4'", ("set bmargin %.1f"):format(3.8 + 1.05 * legend_rows),
         "set key at screen 0.53, screen 0.01 center bottom Left reverse samplen 3 vertical maxrows "
           .. math.max(legend_rows, 1) },
    { "plot " .. (clauses[1] and table.concat(clauses, ", \\\n     ") or "NaN notitle"), "" })
  return table.concat(commands, "\n"), blocks
end

---@return boolean
function gnuplot.is_installed()
  return os.execute("command -v gnuplot >/dev/null 2>&1") == true
end

---The figure comes through a pipe, as gnuplot does not report a write that fails.
---@param folder string that holds the script and its data
---@param name string
---@param format string
---@return string content
function gnuplot.draw(folder, name, format)
  local command = ("cd %s && gnuplot -d -e \"format='%s'; piped=1\" %s.gp </dev/null"):format(
    escape.shell(files.from(folder, "./.")), format, name)
  local pipe = io.popen(command .. " 2>/dev/null") or errors.fail("cannot start gnuplot")
  local content = pipe:read("a")
  if pipe:close() and content and content ~= "" then return content end
  local messages <close> = io.popen(command .. " 2>&1 >/dev/null")
  return errors.fail("gnuplot could not draw %s.%s: %s", name, format,
    messages:read("a"):match("([^\n]*%S)%s*$") or "it gave no reason")
end

return gnuplot
