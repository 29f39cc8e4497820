-- Gnuplot commands that put text and marks at exact places, so that every format has the same layout.
local lettering = require "emshield.report.lettering"

---Places are in points, from the top left corner.
---@class emshield.Canvas
---@field width number
---@field height number
---@field em number the font's size
---@field corner emshield.Corner? what a legend inside the plot covers
---@field [integer] string its commands
local Canvas = {}
Canvas.__index = Canvas

---@param width number
---@param height number
---@param em number
---@return emshield.Canvas
function Canvas.new(width, height, em)
  return setmetatable({ width = width, height = height, em = em }, Canvas)
end

---@param format string
---@param ... any
function Canvas:add(format, ...) table.insert(self, format:format(...)) end

---@param x number
---@param y number
---@return string
function Canvas:place(x, y)
  return ("screen %.4f, %.4f"):format(x / self.width, 1 - y / self.height)
end

---@param lines string[]
---@param x number
---@param y number of the first line's middle
---@param align "left"|"center"|"right"
function Canvas:text(lines, x, y, align)
  for index, line in ipairs(lines) do
    self:add("set label %s at %s %s front", lettering.quoted(line),
      self:place(x, y + (index - 1) * lettering.LINE * self.em), align)
  end
end

---Text that reads upwards.
---@param lines string[]
---@param x number of the first line's middle
---@param y number
---@param align "center"|"right"
function Canvas:upright_text(lines, x, y, align)
  for index, line in ipairs(lines) do
    self:add("set label %s at %s %s rotate by 90 front", lettering.quoted(line),
      self:place(x + (index - 1) * lettering.LINE * self.em, y), align)
  end
end

return Canvas
