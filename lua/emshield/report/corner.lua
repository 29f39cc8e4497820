-- Room for a legend in a corner of a plot, so that it hides no data.
local layers = require "emshield.report.layers"
local scales = require "emshield.report.scales"

local corner = {}

local MOST_STRETCH = 2 -- so the data keep half of the plot's height

---What a legend covers, in shares of the plot's width and height.
---@class emshield.Corner
---@field left number
---@field right number
---@field depth number from the top or the bottom
---@field is_top boolean

---How far a layer reaches towards the legend's edge of the plot, within the legend's width.
---@param layer emshield.Layer
---@param axes emshield.Scales
---@param box emshield.Corner
---@return number share of the plot's height
local function reach_of(layer, axes, box)
  local reach, last, half = 0, nil, (layer.bar_width or 0) / 2
  ---@param x number
  ---@return number
  local function across(x) return scales.position(axes.x, x / axes.x.factor) end
  ---@param y number
  ---@return number
  local function towards(y)
    local share = scales.position(axes.y, math.max(y / axes.y.factor, axes.y.low))
    return box.is_top and share or 1 - share
  end
  for _, point in ipairs(layer.points) do
    local here = layers.is_finite(point.y) and { x = across(point.x), y = towards(point.y) } or nil
    if here and across(point.x + half) >= box.left and across(point.x - half) <= box.right then
      reach = math.max(reach, here.y)
      if layer.shape == "errors" then reach = math.max(reach, towards(point.low), towards(point.high)) end
      if layer.shape == "bars" and not box.is_top then return math.huge end
    end
    if here and last and layer.shape == "line" then -- which may pass under the legend between two points
      for _, edge in ipairs { box.left, box.right } do
        local share = (edge - last.x) / (here.x - last.x)
        if share > 0 and share < 1 then reach = math.max(reach, last.y + share * (here.y - last.y)) end
      end
    end
    last = here
  end
  return reach
end

---@param drawn emshield.Layer[]
---@param axes emshield.Scales
---@param box emshield.Corner
---@return boolean fits
---@return number[]? range in SI that the vertical axis needs for that, if not its own
function corner.room(drawn, axes, box)
  local stretch, scale = 1, axes.y
  for _, layer in ipairs(drawn) do stretch = math.max(stretch, reach_of(layer, axes, box) / (1 - box.depth)) end
  if stretch == 1 or stretch > MOST_STRETCH then return stretch == 1 end
  local kept, moved = scale.low * scale.factor, scale.high * scale.factor
  if not box.is_top then kept, moved = moved, kept end
  moved = scale.log and kept * (moved / kept) ^ stretch or kept + (moved - kept) * stretch
  return true, { math.min(kept, moved), math.max(kept, moved) }
end

return corner
