-- em.design: the best shield that meets a target. It scans before it refines, as curves have steps and resonances.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local front = require "emshield.analysis.front"
local Log = require "emshield.support.log"
local paths = require "emshield.analysis.paths"
local Progress = require "emshield.support.progress"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local space = require "emshield.analysis.space"
local Subject = require "emshield.analysis.subject"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"
local units = require "emshield.support.units"

local design = {}

---@class emshield.Candidate
---@field values table<string, any> by path: numbers in SI, and what was chosen
---@field labels table<string, string> of what was chosen
---@field feasible boolean
---@field margin number in dB
---@field mass_per_area number?
---@field cost_per_area number?
---@field transparency number?

---@class emshield.Design: emshield.Candidate
---@field limiting_frequency number?
---@field shield emshield.Shield
---@field frequency number|emshield.Array|nil
---@field se number|emshield.Array|nil
---@field reflection_loss number|emshield.Array|nil in its place, on metal
---@field units table<string, string> of the varied inputs
---@field candidates emshield.Candidate[] the best design with each choice, the best first
---@field front emshield.Candidate[] the designs that no other beats in both goal and margin, by rising margin
---@field goal string? what the front trades against the margin
---@field model string
---@field warnings string[]

local EFFORT = {
  fast = { line = 1024, cube = 4096, zoom = 256, starts = 3, finest = 1e-13 },
  slow = { line = 32, cube = 128, zoom = 12, starts = 1, finest = 1e-5 },
}
local BATCH, MAX_ZOOMS, MAX_CANDIDATES = 1 << 20, 150, 10000
local ROUNDING = 1e-11 -- dB kept in hand, so that a design still passes when it is computed on its own
local DERIVED = { mass = "mass_per_area", cost = "cost_per_area", transparency = "transparency" }
local CURES = {
  mass = "give each yarn a 'linear_density', or each layer a 'mass_density'",
  cost = "give each yarn or layer its mass and 'price'",
  transparency = "only a printed mesh has one",
}

design.schema = schema.new({
  tables.merge(target.FIELD, { optional = false }),
  { name = "vary", type = "table", default = {}, help = 'bounds by path, as in pitch = { "1 mm", "5 mm" }' },
  { name = "choose", type = "table", default = {}, help = "lists of candidates by path, such as yarns" },
  { name = "maximize", type = "string", optional = true, help = 'a varied input, "mass", "cost" or "transparency"' },
  { name = "minimize", type = "string", optional = true,
    help = "one of the same goals; with neither key, the margin is maximised" },
}, { { "maximize", "minimize" } })

---One choice of candidates, and the search among its designs.
---@class emshield.Search
---@field subject emshield.Subject
---@field ranges emshield.Range[]
---@field levels number|emshield.Array
---@field goal string? a path, or a key of :derived
---@field sign integer 1 to maximise it, -1 to minimise it, and 0 to maximise the margin
---@field chosen table<string, any>
---@field labels table<string, string>
---@field sample table<string, any> a point that the model takes

---@param search emshield.Search
---@param values table<string, any>
---@return table<string, any>
local function inputs(search, values)
  return tables.merge(search.chosen, values, { frequency = search.subject.frequency })
end

---@param search emshield.Search
---@param values table<string, any>
---@return table<string, number|emshield.Array>
local function derived(search, values)
  return shield.derived(search.subject:at(tables.merge(search.chosen, values)), search.subject:first_frequency(),
    Log.for_search())
end

---@param search emshield.Search
---@param points emshield.Array[]
---@return emshield.Array margins −∞ where the model refuses a point
---@return emshield.Array goals
local function assess(search, points)
  local frequency = search.subject.frequency
  local count, band, parts = #points[1], frequency and #arrays.of(frequency) or 1, {}
  local step = math.max(1, BATCH // band)
  for first = 1, count, step do
    local part = tables.map(points, function(axis) return axis:slice(first, math.min(count, first + step - 1)) end)
    local result, refused = search.subject:try(inputs(search, space.values(search.ranges, part)))
    local margins = arrays.rows("min", search.subject:merit(result) - search.levels, { band, #part[1] })
    parts[#parts + 1] = core.reshape(arrays.where(margins, 1 - refused), { #part[1] })
  end
  local values = space.values(search.ranges, points)
  local goals = search.goal and (values[search.goal] or derived(search, values)[search.goal]) or 0
  return arrays.concat(parts), core.reshape(core.expand(goals, { 1, count }), { count })
end

---The goal where the target is met, or the margin if it is met nowhere.
---@param search emshield.Search
---@param margins emshield.Array
---@param goals emshield.Array
---@return emshield.Array
local function merit(search, margins, goals)
  if margins:max() < 0 or search.sign == 0 then return margins end
  return arrays.where(search.sign * goals, arrays.at_least(margins, 0))
end

---@param sign integer
---@param a { margin: number, goal: number }
---@param b { margin: number, goal: number }
---@return boolean
local function is_better(sign, a, b)
  if a.margin >= 0 and b.margin >= 0 and sign * a.goal ~= sign * b.goal then return sign * a.goal > sign * b.goal end
  return a.margin > b.margin
end

---@param search emshield.Search
---@param points emshield.Array[]
---@return { point: number[], margin: number, goal: number }
local function best_of(search, points)
  local margins, goals = assess(search, points)
  local merits = merit(search, margins, goals)
  local index = arrays.where(margins, arrays.at_least(merits, merits:max())):argmax() -- the margin breaks a tie
  return { point = space.point(points, index), margin = margins[index], goal = goals[index] }
end

---Scans ever smaller boxes about the best point. Unlike a root or a gradient, that survives a step in the curve.
---@param search emshield.Search
---@param start number[]
---@param radius number
---@param effort table
---@return table
local function zoom(search, start, radius, effort)
  local line = #start == 1
  local count = line and math.min(effort.zoom, 32) or effort.zoom
  local pattern = space.scan(#start, line and count or count * MAX_ZOOMS)
  local best = best_of(search, tables.map(start, arrays.of))
  for round = 1, MAX_ZOOMS do
    local centre, moved = best.point, 0
    local found = best_of(search, tables.map(pattern, function(offsets, k)
      offsets = line and offsets or offsets:slice((round - 1) * count + 1, round * count)
      return (centre[k] + radius * (2 * offsets - 1)):maximum(0):minimum(1)
    end))
    if is_better(search.sign, found, best) then best = found end
    for k, place in ipairs(best.point) do moved = math.max(moved, math.abs(place - centre[k]) / radius) end
    if line then
      radius = radius * (2 / count)
    elseif moved <= 0.5 then -- a box whose best lies near its edge moves on without shrinking
      radius = radius * 0.6
    end
    if radius < effort.finest then break end
  end
  return best
end

---@param search emshield.Search
---@return table best
---@return emshield.Scan
local function explore(search)
  local effort, dimensions = search.subject.is_slow and EFFORT.slow or EFFORT.fast, #search.ranges
  local count = dimensions == 1 and effort.line or effort.cube
  local points = dimensions > 0 and space.scan(dimensions, count) or { core.array { 0.5 } }
  local margins, goals = assess(search, points)
  if margins:max() == -math.huge then -- the model refuses every point, so let it say why
    search.subject:run(inputs(search, space.values(search.ranges, space.point(points, 1))))
  end
  local radius = dimensions == 1 and 1 / count or 2 / count ^ (1 / math.max(dimensions, 1))
  local starts = dimensions > 0 and space.starts(points, merit(search, margins, goals), effort.starts, 2 * radius) or {}
  local best = best_of(search, tables.map(starts[1] or { 0.5 }, arrays.of))
  for _, start in ipairs(starts) do
    local found = zoom(search, start, radius, effort)
    if is_better(search.sign, found, best) then best = found end
  end
  best.search = search
  return best, { search = search, points = points, margins = margins, goals = goals }
end

---@param found { search: emshield.Search, point: number[], margin: number }
---@return emshield.Candidate
local function describe(found)
  local values = space.values(found.search.ranges, found.point)
  local known = derived(found.search, values)
  return { values = tables.merge(found.search.chosen, values), labels = found.search.labels, margin = found.margin,
           feasible = found.margin >= 0, mass_per_area = known.mass_per_area, cost_per_area = known.cost_per_area,
           transparency = known.transparency }
end

---@param searches emshield.Search[]
---@param wanted emshield.Target
---@return emshield.Design
local function solve(searches, wanted)
  local bar <close> = Progress.open("design")
  local bests, scans, sign, owner = {}, {}, searches[1].sign, searches[1].subject.owner
  for index, search in ipairs(searches) do
    bar:stage(index - 1, 1, #searches)
    bests[index], scans[index] = explore(search)
  end
  bests = tables.sorted(bests, function(a, b) return is_better(sign, a, b) end)

  local search, result, log = bests[1].search, describe(bests[1]), searches[1].subject:log(wanted)
  local curve, judged = search.subject:evaluate(inputs(search, result.values), log), search.subject.judged
  result.shield, result.model = search.subject:outcome(result.values, curve), curve.model
  result.frequency, result[judged.name] = search.subject.frequency, curve[judged.name]
  result.limiting_frequency = target.judge(wanted, result.frequency, curve[judged.name], owner).limiting_frequency
  result.candidates, result.goal, result.units = tables.map(bests, describe), search.goal, {}
  result.front = search.goal and tables.map(front.of(scans, bests, sign == 1 and 1 or -1), describe) or {}
  if not result.feasible then
    local shortfall = units.format(-result.margin, "dB", 3)
    log:add(owner, "no design meets the target; the best reachable falls short by " .. shortfall)
  end
  for k, range in ipairs(search.ranges) do
    if space.is_idle(search.subject, range, inputs(search, result.values), curve[judged.name]) then
      log:add(owner, ("'%s' has no effect in model '%s'"):format(range.path, curve.model))
    end
    space.note_bound(range, bests[1].point[k], log, owner)
    result.units[range.path] = range.unit
  end
  return Result.close(Result.new(result, { kind = "design", columns = { judged }, target = wanted }), log)
end

---@param subject emshield.Subject
---@param settings table
---@param base emshield.Search without a choice
---@return emshield.Search[]
local function each_choice(subject, settings, base)
  local lists = schema.each(settings.choose, subject.owner .. ".choose", function(given, _, path)
    if settings.vary[path] or path == "frequency" then
      errors.fail("%s: '%s' cannot be chosen here", subject.owner, path)
    end
    local values, labels = paths.categories(paths.varied(subject, path), given, subject.owner)
    return { values = values, labels = labels }
  end)
  local names, searches = tables.keys(lists), {}
  for numbers in tables.combinations(tables.map(names, function(path) return #lists[path].values end)) do
    if #searches == MAX_CANDIDATES then
      errors.fail("%s: 'choose' has over %d combinations", subject.owner, MAX_CANDIDATES)
    end
    local search = tables.merge(base, { chosen = {}, labels = {} })
    for k, path in ipairs(names) do
      search.chosen[path], search.labels[path] = lists[path].values[numbers[k]], lists[path].labels[numbers[k]]
    end
    local fixed = tables.merge(search.chosen, { frequency = subject:first_frequency() })
    local _, sample = space.probe(subject, base.ranges, fixed)
    search.sample = tables.without(sample, "frequency")
    searches[#searches + 1] = search
  end
  return searches
end

---@param searches emshield.Search[]
---@param key string
---@return boolean
local function all_know(searches, key)
  for _, search in ipairs(searches) do
    if not derived(search, search.sample)[key] then return false end
  end
  return true
end

---@param given any
---@param options any
---@param owner string?
---@return fun(): emshield.Design
function design.prepare(given, options, owner)
  owner = owner or "design"
  local subject, settings = Subject.new(given, design.schema, options, owner)
  if not (next(settings.vary) or next(settings.choose)) then errors.fail("%s: needs 'vary' or 'choose'", owner) end
  subject.frequency = target.with_edges(settings.target, subject.frequency, owner)
  local searches = each_choice(subject, settings, {
    subject = subject, ranges = space.ranges(subject, settings.vary, owner .. ".vary"),
    levels = target.levels(settings.target, subject.frequency, owner) + ROUNDING,
    sign = settings.maximize and 1 or settings.minimize and -1 or 0,
  })
  local asked = settings.maximize or settings.minimize
  local goal = settings.vary[asked] and asked or DERIVED[asked]
  if asked and not goal then
    errors.fail("%s: cannot optimise '%s'%s", owner, asked,
      errors.suggest(asked, tables.join(tables.keys(settings.vary), tables.keys(DERIVED))))
  elseif asked and not settings.vary[asked] and not all_know(searches, goal) then
    errors.fail("%s: the %s is not known; %s", owner, asked, CURES[asked])
  end
  for _, fallback in ipairs { DERIVED.cost, DERIVED.mass } do
    if not goal and all_know(searches, fallback) then goal = fallback end
  end
  for _, search in ipairs(searches) do search.goal = goal end
  return function() return solve(searches, settings.target) end
end

return design
