-- The best design for one set of discrete choices: the shield's part in the search of csrc/analysis/search.h.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local limits = require "emshield.analysis.limits"
local Log = require "emshield.support.log"
local pareto = require "emshield.analysis.pareto"
local shield = require "emshield.shields.shield"
local space = require "emshield.analysis.space"
local tables = require "emshield.support.tables"
local yield = require "emshield.analysis.yield"

local optimum = {}

---One set of choices, with all that its search needs.
---@class emshield.Variant: emshield.Choice
---@field subject emshield.Subject
---@field ranges emshield.Bounded[]
---@field levels number|emshield.Array
---@field limits emshield.Limit[]
---@field yield emshield.Yield?
---@field goal string? a path, or a key of :derived
---@field sign integer 1 to maximise it, −1 to minimise it, and 0 to maximise the margin
---@field sample table<string, any> a point that the model takes
---@field seed integer

---A design that was tried. core.is_better ranks two of them.
---@class emshield.Trial
---@field variant emshield.Variant
---@field point number[] in the unit cube
---@field room number the least share of a limit that is left
---@field margin number in dB; with tolerances, that which the wanted share keeps
---@field goal number with the sign that makes more better
---@field probability number? that the target is met under the tolerances

---@class emshield.Optimum: emshield.Trial
---@field front emshield.Front?
---@field strongest emshield.Trial that with the greatest margin, whatever the limits
---@field is_level boolean whether all that were tried had one margin

-- The plans of a search, by what a point costs (space.effort). A brief one only sorts many orders of a stack.
local LINE = {
  brief = { opening = 65, climbs = 2, budget = 100, tolerance = 1e-4 },
  fast = { opening = 1025, climbs = 8, budget = 3000, tolerance = 1e-14 },
  slow = { opening = 33, climbs = 2, budget = 150, tolerance = 1e-7 },
  costly = { opening = 5, climbs = 1, budget = 40, tolerance = 1e-5 },
}
local CUBE = {
  brief = { opening = 128, climbs = 4, population = 16, budget = 500, tolerance = 1e-4, step = 1e-6 },
  fast = { opening = 768, climbs = 32, population = 128, budget = 40000, tolerance = 1e-9, step = 1e-7 },
  slow = { opening = 128, climbs = 3, population = 24, budget = 1200, tolerance = 1e-7, step = 1e-5 },
  costly = { opening = 16, climbs = 1, population = 12, budget = 400, tolerance = 1e-5, step = 1e-4 },
}
local FEW_INPUTS = { opening = 4096, climbs = 16, crossing = 1024 } -- up to three can be covered closely
local MANY_INPUTS = { hopping = 96 }
local SCATTERED = { opening = 256, climbs = 8, population = 32, budget = 2000, tolerance = 1e-5 } -- under tolerances
local SCATTERED_LINE = {
  fast = { opening = 65, climbs = 3, tolerance = 1e-7 },
  slow = { opening = 17, climbs = 1, tolerance = 1e-4 },
}
local NEARBY = { opening = 4, climbs = 1, population = 4 } -- from an earlier answer
local NEARBY_ROUNDS = 60

local BATCH = 1 << 20
local SETTLED = { fast = 2e-3, slow = 2e-2, costly = 2e-2 } -- dB between the few draws' margin and that of all
local MAX_CHECKS = 5

---@param variant emshield.Variant
---@param point (number|emshield.Array)[]
---@return table<string, any> values by path, of all that is chosen or varied
function optimum.values(variant, point)
  return tables.merge(variant.chosen, space.values(variant.ranges, point))
end

---@param variant emshield.Variant
---@param values table<string, any>
---@return table<string, number|emshield.Array>
function optimum.derived(variant, values)
  return shield.derived(variant.subject:at(values), variant.subject:first_frequency(), Log.for_search())
end

---@param value number|emshield.Array
---@param count integer
---@return emshield.Array
local function for_each(value, count)
  return core.reshape(core.expand(value, { 1, count }), { count })
end

---@param variant emshield.Variant
---@param values table<string, any>
---@param count integer of the designs
---@param known table<string, any>? what :derived gives of them
---@return emshield.Array goals with the sign that makes more better
local function goals_of(variant, values, count, known)
  local goals = values[variant.goal] or (known or optimum.derived(variant, values))[variant.goal]
  return for_each(variant.sign == 1 and goals or -goals, count)
end

---What the search is told of some points.
---@param variant emshield.Variant
---@param points emshield.Array[]
---@param offset number that is added to the margins of the few draws
---@return emshield.Array margins with each point's own along the first axis
---@return emshield.Array? goals
---@return emshield.Array ... the room under each limit
local function assess(variant, points, offset)
  local values, count = optimum.values(variant, points), points[1] and #points[1] or 1
  local margins = variant.yield and yield.estimate(variant, values, count) + offset
    or variant.subject:margins(values, variant.levels, { count })
  local known = variant.limits[1] and optimum.derived(variant, values) or nil
  local rooms = tables.map(variant.limits, function(limit) return for_each(limits.room(limit, known), count) end)
  return margins, variant.sign ~= 0 and goals_of(variant, values, count, known) or nil, table.unpack(rooms)
end

---@param variant emshield.Variant
---@param effort string
---@param guess number[]? a point near the answer
---@return emshield.SearchPlan
local function plan_of(variant, effort, guess)
  local dimensions = #variant.ranges
  local plan = tables.merge(CUBE[effort], { dimensions = dimensions, seed = variant.seed })
  if dimensions == 1 then return tables.merge(plan, LINE[effort], variant.yield and SCATTERED_LINE[effort]) end
  if effort == "fast" and variant.yield then
    plan = tables.merge(plan, SCATTERED)
  elseif effort == "fast" then
    plan = tables.merge(plan, dimensions <= 3 and FEW_INPUTS or MANY_INPUTS)
  end
  if not guess then return plan end
  return tables.merge(plan, NEARBY, { guess = guess, budget = NEARBY_ROUNDS * (dimensions + 1) })
end

---All the points that a search tries, or the only one where nothing varies.
---@param variant emshield.Variant
---@param plan emshield.SearchPlan
---@param offset number
---@return integer best
---@return emshield.Array[] points
---@return emshield.Array rooms
---@return emshield.Array margins
---@return emshield.Array goals
local function explore(variant, plan, offset)
  if not variant.ranges[1] then
    local scores = { assess(variant, {}, offset) }
    local margin, room = scores[1]:min(), math.huge
    for k = 1, #variant.limits do room = math.min(room, scores[2 + k][1]) end
    return 1, {}, arrays.of(margin > -math.huge and room or margin), arrays.of(margin), scores[2] or arrays.of(0)
  end
  local search <close> = core.search(plan)
  local most = math.max(1, BATCH // variant.subject:band_size() // (variant.yield and yield.FEW or 1))
  for points in function() return search:ask(most) end do search:tell(assess(variant, points, offset)) end
  return search:best(0)[1], search:tried()
end

---@param variant emshield.Variant
---@param effort string
---@param offset number
---@param guess number[]?
---@return emshield.Optimum
local function search_once(variant, effort, offset, guess)
  local best, points, rooms, margins, goals = explore(variant, plan_of(variant, effort, guess), offset)
  if margins[best] == -math.huge and effort == "costly" then return search_once(variant, "slow", offset) end
  ---@param index integer
  ---@return emshield.Trial
  local function trial(index)
    return { variant = variant, point = space.point(points, index), room = rooms[index], margin = margins[index],
             goal = goals[index] }
  end
  local found = trial(best) --[[@as emshield.Optimum]]
  found.strongest, found.is_level = trial(margins:argmax()), margins:max() <= margins:min() + space.IDLE
  if variant.goal and effort ~= "brief" then
    if variant.sign == 0 then goals = goals_of(variant, optimum.values(variant, points), #margins) end
    found.front = pareto.of(variant, points, arrays.where(margins, arrays.at_least(rooms, 0)), goals)
  end
  return found
end

---Searches on the few draws, checks the answer on all, and searches again with the difference allowed for.
---@param variant emshield.Variant
---@param effort string
---@param context emshield.Context
---@return emshield.Optimum
local function search_with_tolerances(variant, effort, context)
  local settled = SETTLED[effort]
  local offset = -settled
  local first = search_once(variant, effort, offset)
  local found, best = first, first
  for _ = 1, MAX_CHECKS do
    local estimated = found.margin + settled
    found.margin, found.probability = yield.check(variant, optimum.values(variant, found.point), context)
    local missed = found.margin - estimated
    if math.min(found.margin, estimated) == -math.huge or found.margin == math.huge then break end
    if found == first and first.front then first.front.margins = first.front.margins + (missed + settled) end
    if core.is_better(found, best) then best = found end
    local is_free_of_target = variant.sign == 0 or not variant.ranges[1] or math.max(found.margin, estimated) < 0
    if is_free_of_target or math.abs(missed) <= settled then break end
    offset = offset + missed
    found = search_once(variant, effort, offset, found.point)
    if found.margin < 0 and variant.ranges[2] then found = search_once(variant, effort, offset) end
  end
  return tables.merge(best, { front = first.front, strongest = first.strongest, is_level = first.is_level })
end

---@param variant emshield.Variant
---@param context emshield.Context
---@return emshield.Optimum
function optimum.find(variant, context)
  local fixed = tables.merge(variant.chosen, { frequency = variant.subject:first_frequency() })
  local effort = space.effort(variant.subject, variant.ranges, fixed)
  if not variant.yield then return search_once(variant, effort, 0) end
  return search_with_tolerances(variant, effort, context:muted())
end

---A rough answer, by which to tell which variants deserve a whole search.
---@param variant emshield.Variant
---@return emshield.Trial
function optimum.sketch(variant)
  return search_once(variant, "brief", 0)
end

return optimum
