-- A figure as a gnuplot script and its data.
local corner = require "emshield.report.corner"
local errors = require "emshield.support.errors"
local escape = require "emshield.report.escape"
local frame = require "emshield.report.frame"
local layers = require "emshield.report.layers"
local maps = require "emshield.report.maps"
local pens = require "emshield.report.pens"
local shapes = require "emshield.report.shapes"
local tables = require "emshield.support.tables"

local script = {}

---@class emshield.Plotted one series of a figure
---@field style "line"|"points"|"crosses"|"bars"|"band"|"limit"|"chosen"|"cells"|"picture"
---@field label string?
---@field x emshield.Array? positions from 1 on an axis of labels, where it may be left out
---@field y emshield.Array
---@field z emshield.Array? a band's upper edge, or the values of cells or pixels, x fastest
---@field shade emshield.Array? of a square picture's pixels: from 0 to 1 for full light; negative where empty
---@field deviation emshield.Array? drawn as error bars, or as a band about a line
---@field low emshield.Array? with high, the range that y can be trusted to, which is shaded
---@field high emshield.Array?
---@field lower_bound emshield.Array? 1 where y is only a lower bound
---@field joined boolean? whether a line links its points; unless given, only dense ones
---@field colour integer|string|nil its place in the palette, or "#rrggbb"; the next free one unless given
---@field mark integer? which dashes and marker it has; the next free ones unless given
---@field again boolean? takes the colour of the series before it

---@class emshield.Figure
---@field [integer] emshield.Plotted
---@field x emshield.FigureAxis without a unit, its values are labels
---@field y emshield.FigureAxis
---@field z emshield.FigureAxis? of cells or a picture
---@field name string? by which em.plot finds it among a result's
---@field caption string?
---@field title string?
---@field key { colours: string[], marks: string[] }? for the legend, what each `colour` and each `mark` stands for
---@field levels { label: string, level: number }[]? dotted lines across the plot, each named on the right
---@field short boolean? whether its plot is half as high
---@field in_order boolean? whether lines follow the order of the points, and not that of x
---@field style emshield.Style?

local AXIS_OF = { x = "x", left = "x", right = "x", y = "y", low = "y", high = "y", z = "z" }

-- The factors make a point of the script a point of the page in each format. A PNG is 2400 pixels wide.
local PREAMBLE = [[
# Redraw NAME.svg with: gnuplot NAME.gp
# For another format: gnuplot -e "format='pdf'" NAME.gp
set encoding utf8
if (!exists('format')) { format = 'svg' }
width = %d; height = %d; font = '%s'; size = %g # in points
px = 2400. / width
if (format eq 'svg') { set terminal svg size width / 0.75, height / 0.75 enhanced \
                       font sprintf('%%s,%%g', font, size / 0.75) linewidth 1.333 background 'white' }
if (format eq 'pdf') { set terminal pdfcairo size (width + 0.1) / 72, (height + 0.1) / 72 enhanced \
                       font sprintf('%%s,%%g', font, size) fontscale 0.75 linewidth 2 dashlength 2 }
if (format eq 'png') { set terminal pngcairo size 2400, px * height enhanced \
                       font sprintf('%%s,%%g', font, size) fontscale 0.75 * px linewidth px dashlength 2 pointscale px }
if (!exists('piped')) { set output 'NAME.'.format }
unset key
set border linewidth 0.6
set tics out nomirror scale 0.6, 0.3
set xtics offset 0, 0.3; set ytics offset 0.4, 0; set cbtics offset -0.4, 0
set errorbars 0.7
set pointintervalbox 0.01 # a white disc on each error bar: 0 means the default, and less than this breaks an SVG
set clip two]]

---@param layer emshield.Layer
---@param axes emshield.Scales
---@return string
local function data_of(layer, axes)
  local fields = shapes.by_name[layer.shape].fields
  local lines = tables.map(layer.points, function(point)
    return table.concat(tables.map(fields, function(field)
      local factor = AXIS_OF[field] and axes[AXIS_OF[field]].factor or 1
      return layers.is_finite(point[field]) and ("%.10g"):format(point[field] / factor) or "NaN"
    end), " ")
  end)
  return ("# %s\n# %s\n%s\n"):format(escape.one_line(layer.label or layer.shape), table.concat(fields, " "),
    table.concat(lines, "\n"))
end

---A legend in a corner gets room by a longer vertical axis, or else goes below. A range that was given is kept.
---@param figure emshield.Figure
---@param owner string
---@return emshield.Canvas
---@return emshield.Scales
---@return emshield.Layer[]
local function laid_out(figure, owner)
  local axes, drawn, entries = (figure.z and maps or layers).of(figure)
  local canvas = errors.within(owner, frame.draw, figure, axes, entries)
  if not canvas.corner or figure.y.range or axes.y.labels then return canvas, axes, drawn end
  local fits, range = corner.room(drawn, axes, canvas.corner)
  if fits and not range then return canvas, axes, drawn end
  return laid_out(tables.merge(figure, fits and { y = tables.merge(figure.y, { range = range, log = axes.y.log }) }
    or { style = tables.merge(figure.style, { legend = "below" }) }), owner)
end

---@param figure emshield.Figure
---@param name string of its files: letters, digits and hyphens
---@param owner string who is named in an error
---@return string script
---@return string data
function script.of(figure, name, owner)
  local canvas, axes, drawn = laid_out(figure, owner)
  if figure.z then
    local palette = pens.palette(figure)
    local stops = figure[1].style == "cells" and axes.z.low == -axes.z.high and palette.signed_map or palette.map
    canvas:add("set palette defined (%s)", table.concat(tables.map(stops, function(colour, index)
      return ("%d '#%02x%02x%02x'"):format(index, table.unpack(colour))
    end), ", "))
  end
  if figure.y.marks_zero then canvas:add("set xzeroaxis linetype -1 linewidth 0.4 linecolor '#808080'") end
  drawn = tables.sorted(drawn, function(a, b) return shapes.by_name[a.shape].depth > shapes.by_name[b.shape].depth end)
  local clauses = tables.map(drawn, function(layer, index)
    return ("'%s.dat' index %d %s"):format(name, index - 1, shapes.by_name[layer.shape].clause(layer))
  end)
  canvas:add("plot %s\n", clauses[1] and table.concat(clauses, ", \\\n     ") or "NaN")
  local font = figure.style and figure.style.font or "sans-serif"
  local preamble = PREAMBLE:gsub("NAME", name):format(canvas.width, canvas.height, font, canvas.em)
  return preamble .. "\n" .. table.concat(canvas, "\n"),
    table.concat(tables.map(drawn, function(layer) return data_of(layer, axes) end), "\n\n")
end

return script
