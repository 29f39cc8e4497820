-- How gnuplot draws each shape of layer: in the plot, and as a sample in the legend.
local shapes = {}

---@class emshield.Shape
---@field depth number deeper ones lie underneath
---@field fields string[] of a point, as the columns of its data
---@field clause fun(layer: emshield.Layer): string for the plot command
---@field sample fun(canvas: emshield.Canvas, pen: emshield.Pen, left: number, right: number, y: number)?

---@param pen emshield.Pen
---@return string
local function band_fill(pen) return ("fillstyle transparent solid %g noborder"):format(pen.opacity or 0.2) end

---@return string
local function bar_fill() return "fillstyle solid 1 border linecolor 'black'" end

---@param pen emshield.Pen
---@return string
local function stroke(pen)
  return ("linewidth %g dashtype %s linecolor '%s'"):format(pen.width or 1.2, pen.dash, pen.colour)
end

---@param pen emshield.Pen
---@return string
local function marker(pen)
  return ("pointtype %d pointsize %g linewidth 0.7 linecolor '%s'"):format(pen.marker, pen.size or 0.65, pen.colour)
end

---@param fill fun(pen: emshield.Pen): string
---@return function
local function swatch(fill)
  return function(canvas, pen, left, right, y)
    canvas:add("set object rectangle from %s to %s noclip front linewidth 0.5 fillcolor '%s' %s",
      canvas:place(left, y + 0.4 * canvas.em), canvas:place(right, y - 0.4 * canvas.em), pen.colour, fill(pen))
  end
end

---@type table<string, emshield.Shape>
shapes.by_name = {
  cells = {
    depth = 5, fields = { "x", "y", "left", "right", "low", "high", "z" },
    clause = function()
      return "using 1:2:3:4:5:6:7 with boxxyerror fillstyle solid 1 linewidth 0.4 linecolor palette"
    end,
  },
  image = { depth = 5, fields = { "x", "y", "z" }, clause = function() return "using 1:2:3 with image" end },
  picture = {
    depth = 5, fields = { "x", "y", "red", "green", "blue" },
    -- Gnuplot draws the colour scale only if something is coloured by it.
    clause = function() return "using 1:2:3:4:5 with rgbimage, NaN linecolor palette fraction 0" end,
  },
  band = {
    depth = 4, fields = { "x", "low", "high" }, sample = swatch(band_fill),
    clause = function(layer)
      return ("using 1:2:3 with filledcurves %s linecolor '%s'"):format(band_fill(layer.pen), layer.pen.colour)
    end,
  },
  edge = {
    depth = 3.5, fields = { "x", "y" },
    clause = function(layer) return "using 1:2 with lines " .. stroke(layer.pen) end,
  },
  bars = {
    depth = 4, fields = { "x", "y" }, sample = swatch(bar_fill),
    clause = function(layer)
      return ("using 1:2:(%.4f) with boxes %s linewidth 0.5 fillcolor '%s'"):format(layer.bar_width, bar_fill(),
        layer.pen.colour)
    end,
  },
  line = {
    depth = 3, fields = { "x", "y" },
    clause = function(layer) return "using 1:2 with lines " .. stroke(layer.pen) end,
    sample = function(canvas, pen, left, right, y)
      canvas:add("set arrow from %s to %s nohead front %s", canvas:place(left, y), canvas:place(right, y), stroke(pen))
    end,
  },
  errors = {
    depth = 2, fields = { "x", "y", "low", "high" },
    clause = function(layer)
      return ("using 1:2:3:4 with yerrorbars pointtype -1 linewidth 0.7 linecolor '%s'"):format(layer.pen.colour)
    end,
  },
  markers = {
    depth = 1, fields = { "x", "y" },
    clause = function(layer) return "using 1:2 with points " .. marker(layer.pen) end,
    sample = function(canvas, pen, left, right, y)
      canvas:add("set label '' at %s front point %s", canvas:place((left + right) / 2, y), marker(pen))
    end,
  },
}

return shapes
