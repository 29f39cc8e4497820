-- The trade-off between a design's goal and its margin.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local space = require "emshield.analysis.space"
local tables = require "emshield.support.tables"

local pareto = {}

local STEPS = 60 -- of the margin, at which the front is given
local NEAR_MISS = 1e-3 -- dB; the last steps of a search fall this little short, and are the answer in all but name

---Of the designs that one search tried, those that no other beats in both margin and goal.
---@class emshield.Front
---@field variant emshield.Variant
---@field points emshield.Array[]
---@field margins emshield.Array rising
---@field goals emshield.Array falling, with the sign that makes more better

---@param variant emshield.Variant
---@param points emshield.Array[]
---@param margins emshield.Array −∞ for a design that does not count
---@param goals emshield.Array
---@return emshield.Front? front nil if none counts
function pareto.of(variant, points, margins, goals)
  local kept = core.pareto(margins, goals)
  return kept and { variant = variant, margins = core.take(margins, kept), goals = core.take(goals, kept),
                    points = tables.map(points, function(axis) return core.take(axis, kept) end) }
end

---For each of some margins, the best goal among the designs that reach it; less those that another beats.
---@param fronts emshield.Front[]
---@param known emshield.Trial[] designs that count besides
---@return emshield.Trial[] by rising margin
function pareto.merge(fronts, known)
  local low, high, found = math.huge, -math.huge, tables.join(known)
  for _, front in ipairs(fronts) do low, high = math.min(low, front.margins[1]), math.max(high, front.margins:max()) end
  for _, front in ipairs(fronts) do
    for step = 0, STEPS do
      local reaches = arrays.at_least(front.margins, step == STEPS and high or low + (high - low) * step / STEPS)
      if not arrays.any(reaches) then break end
      local index = reaches:argmax()
      if front.margins[index] > -NEAR_MISS and front.margins[index] < 0 and front.margins:max() >= 0 then
        index = arrays.at_least(front.margins, 0):argmax()
      end
      found[#found + 1] = { variant = front.variant, point = space.point(front.points, index), room = 0,
                            margin = front.margins[index], goal = front.goals[index] }
    end
  end
  local kept = found[1] and core.pareto(tables.map(found, "margin"), tables.map(found, "goal"))
  return tables.map(kept and kept:totable() or {}, function(index) return found[index] end)
end

return pareto
