-- The trade-off between a design's goal and its margin.
local space = require "emshield.analysis.space"
local tables = require "emshield.tables"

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
    local valid = scan.margins:above(-math.huge):log()
    low, high = math.min(low, scan.margins[(sign * scan.goals + valid):argmax()]), math.max(high, scan.margins:max())
  end
  local found = tables.join(refined)
  for step = 0, STEPS do
    local level = math.min(high, low + (high - low) * step / STEPS)
    for _, scan in ipairs(scans) do
      local merit = sign * scan.goals + (1 - (level - scan.margins):above(0)):log()
      local index = merit:argmax()
      found[#found + 1] = merit:max() > -math.huge and { search = scan.search, point = space.point(scan.points, index),
        margin = scan.margins[index], goal = scan.goals[index] } or nil
    end
  end
  for index, design in ipairs(found) do found[index] = tables.merge(design, { index = index }) end
  table.sort(found, function(a, b)
    if a.goal ~= b.goal then return sign * a.goal > sign * b.goal end
    return a.margin > b.margin or (a.margin == b.margin and a.index < b.index)
  end)
  local reached = -math.huge
  return tables.map(found, function(design)
    if design.margin <= reached then return nil end
    reached = design.margin
    return design
  end)
end

return front
