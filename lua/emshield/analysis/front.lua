-- The trade-off between a design's goal and its margin.
local arrays = require "emshield.support.arrays"
local space = require "emshield.analysis.space"
local tables = require "emshield.support.tables"

local front = {}

local STEPS = 60

---@class emshield.Scan
---@field search emshield.Search
---@field points emshield.Array[]
---@field margins emshield.Array
---@field goals emshield.Array

---For each of some margins, the best goal among the scanned designs that reach it; less those that another beats.
---@param scans emshield.Scan[]
---@param refined table[] designs that are known besides
---@param sign integer 1 if more of the goal is better, else -1
---@return table[] by rising margin
function front.of(scans, refined, sign)
  local low, high = math.huge, -math.huge
  for _, scan in ipairs(scans) do
    local keenest = arrays.where(sign * scan.goals, scan.margins:above(-math.huge)):argmax()
    low, high = math.min(low, scan.margins[keenest]), math.max(high, scan.margins:max())
  end
  local found = tables.join(refined)
  for step = 0, STEPS do
    local level = math.min(high, low + (high - low) * step / STEPS)
    for _, scan in ipairs(scans) do
      if scan.margins:max() >= level then
        local index = arrays.where(sign * scan.goals, arrays.at_least(scan.margins, level)):argmax()
        found[#found + 1] = { search = scan.search, point = space.point(scan.points, index),
                              margin = scan.margins[index], goal = scan.goals[index] }
      end
    end
  end
  found = tables.sorted(found, function(a, b)
    if a.goal ~= b.goal then return sign * a.goal > sign * b.goal end
    return a.margin > b.margin
  end)
  local reached = -math.huge
  return tables.map(found, function(design)
    if design.margin <= reached then return nil end
    reached = design.margin
    return design
  end)
end

return front
