-- em.design: the best shield that meets a target, within its limits and under its tolerances.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local fields = require "emshield.support.fields"
local limits = require "emshield.analysis.limits"
local optimum = require "emshield.analysis.optimum"
local pareto = require "emshield.analysis.pareto"
local Progress = require "emshield.support.progress"
local range = require "emshield.solver.range"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local space = require "emshield.analysis.space"
local Subject = require "emshield.analysis.subject"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"
local tolerances = require "emshield.analysis.tolerances"
local units = require "emshield.support.units"
local variants = require "emshield.analysis.variants"
local yield = require "emshield.analysis.yield"

local design = {}

---@class emshield.Candidate
---@field values table<string, any> by path: numbers in SI, and what was chosen
---@field labels table<string, string> of what was chosen, and of the `order`
---@field order integer[]? the parts' numbers as they were given, from the lit side
---@field feasible boolean whether it meets the target and keeps the limits
---@field margin number in dB; with tolerances, that which the share `confidence` keeps
---@field probability number? that the target is met under the tolerances
---@field thickness number?
---@field mass_per_area number?
---@field cost_per_area number?
---@field transparency number?

---@class emshield.Design: emshield.Candidate, emshield.Result
---@field limiting_frequency number?
---@field nominal_margin number? with tolerances, the margin without any scatter
---@field confidence number? the share that was asked for, with tolerances
---@field binding string[]? with limits, the names of those that hold the design back
---@field shield emshield.Shield
---@field frequency number|emshield.Array|nil
---@field se number|emshield.Array|nil
---@field se_low number|emshield.Array|nil where the model gives a range
---@field se_high number|emshield.Array|nil
---@field narrowed_by string? the fact that would narrow that range most
---@field meet "se"|"se_low"|nil as it was asked
---@field reflection_loss number|emshield.Array|nil in place of se, on metal
---@field units table<string, string> of the varied inputs
---@field candidates emshield.Candidate[] the best design with each choice, the best first
---@field front emshield.Candidate[] the designs that no other beats in both goal and margin, by rising margin
---@field goal string? what the front trades against the margin
---@field model string
---@field warnings string[]

local ROUNDING = 1e-11 -- dB kept in hand, so that a design still passes when it is computed on its own
local FINALISTS = 24 -- of the orders of a stack, how many get a whole search
local TIGHT = 1e-4 -- the share of a limit that is left where it binds
local WITH_RANGE = { range.SE, range.LOW, range.HIGH }

design.schema = schema.new({
  tables.merge(target.FIELD, { optional = false }),
  { name = "vary", type = "table", default = {},
    help = 'the inputs to design, with their bounds, as in pitch = { "1 mm", "5 mm" }' },
  { name = "choose", type = "table", default = {}, help = "lists of candidates by path, such as yarns" },
  { name = "order", convert = schema.unchecked, optional = true,
    help = "true to find the best order of a stack's parts, or a list of those that may change places" },
  { name = "maximize", type = "string", optional = true,
    help = 'the goal to make greatest: a varied input, "thickness", "mass", "cost" or "transparency"' },
  { name = "minimize", type = "string", optional = true,
    help = "the goal to make least, in place of `maximize`; with neither, the margin is made greatest" },
  limits.FIELD,
  { name = "meet", choices = { "se", "se_low" }, optional = true,
    help = "the output that must reach the target, which is se unless given" },
  { name = "tolerances", type = "table", default = {},
    help = 'how inputs scatter in manufacture, by path, as in pitch = em.normal(nil, "3 %")' },
  { name = "confidence", unit = "", min = 0.5, max = 1, scalar = true, default = 0.95,
    help = "the share of the shields that must meet the target under the `tolerances`" },
  fields.optional(tolerances.SAMPLES,
    "how many random shields check the `confidence`; 10,000 unless given, and fewer with a slow model"),
  tables.merge(tolerances.SEED, { help = "the seed of the search and of the random draws" }),
}, { { "maximize", "minimize" } })

---@param trial emshield.Trial
---@return emshield.Candidate
local function describe(trial)
  local variant = trial.variant
  local values = optimum.values(variant, trial.point)
  local known = optimum.derived(variant, values)
  return { values = values, labels = variant.labels, order = variant.order, margin = trial.margin,
           feasible = trial.margin >= 0 and trial.room >= 0, probability = trial.probability,
           thickness = known.thickness, mass_per_area = known.mass_per_area, cost_per_area = known.cost_per_area,
           transparency = known.transparency }
end

---The limits that the best design meets or passes. If it misses the target, also those that bar a stronger design.
---@param bests emshield.Optimum[] the best first
---@return emshield.Limit[]
local function binding_limits(bests)
  local best = bests[1]
  local strongest = tables.sorted(tables.map(bests, "strongest"), function(a, b) return a.margin > b.margin end)[1]
  local own, stronger = describe(best), describe(strongest)
  local tight = tables.filter(best.variant.limits, function(limit) return limits.room(limit, own) < TIGHT end)
  if tight[1] or best.margin >= 0 then return tight end
  return tables.filter(best.variant.limits, function(limit) return limits.room(limit, stronger) < 0 end)
end

---Of an enclosure with leaks, the way by which most gets in where the margin is least.
---@param result emshield.Design
---@param subject emshield.Subject
---@return string clause empty for any other shield
local function main_way(result, subject)
  local inputs = tables.merge(result.values, { frequency = result.limiting_frequency })
  local has_shares, budget = errors.try(subject.run, subject, inputs, nil, { "shares" })
  if not (has_shares and budget.ways and budget.ways[2]) then return "" end
  local index = core.array(budget.shares):argmax()
  return ("; %.0f %% of what gets in at %s comes through %s"):format(100 * budget.shares[index],
    units.format(result.limiting_frequency, "Hz"),
    index == 1 and "the wall" or ("the leak '%s'"):format(budget.ways[index]))
end

---@param result emshield.Design
---@param best emshield.Trial
---@param binding emshield.Limit[]
---@param context emshield.Context
local function note_failure(result, best, binding, context)
  if best.room < 0 then
    local broken = tables.filter(binding, function(limit) return limits.room(limit, result) < 0 end)
    local reached = tables.map(broken, function(limit) return units.format(result[limit.key], limit.unit) end)
    return context:warn("no design keeps %s%s; the nearest has %s", limits.describe(broken),
      broken[2] and " together" or "", table.concat(reached, " and "))
  end
  local share = result.confidence and (" in %s %% of shields"):format(units.format(100 * result.confidence, "")) or ""
  local cause = binding[1] and (", held back by %s"):format(limits.describe(binding)) or ""
  context:warn("no design meets the target%s; the best reachable falls short by %s%s%s", share,
    units.format(-result.margin, "dB", 3), cause, main_way(result, best.variant.subject))
end

---Of many orders, those that a rough search finds best.
---@param list emshield.Variant[]
---@param bar emshield.Progress
---@return emshield.Variant[]
local function finalists(list, bar)
  if #list <= FINALISTS or not list[1].order then return list end
  local sketches = tables.map(list, function(variant, index)
    bar:stage(index - 1, 1, 2 * #list)
    return optimum.sketch(variant)
  end)
  return tables.map({ table.unpack(tables.sorted(sketches, core.is_better), 1, FINALISTS) }, "variant")
end

---@param bests emshield.Optimum[]
---@return emshield.Candidate[]
local function front_of(bests)
  local counted = tables.filter(bests, function(best) return best.room >= 0 and best.variant.sign ~= 0 end)
  return tables.map(pareto.merge(tables.map(bests, "front"), counted), describe)
end

---@param list emshield.Variant[]
---@param context emshield.Context
---@return emshield.Optimum[] bests of each variant, the best first
local function search_all(list, context)
  local bar <close> = Progress.open("design")
  local searched = finalists(list, bar)
  local done = #searched < #list and #searched or 0
  return tables.sorted(tables.map(searched, function(variant, index)
    bar:stage(done + index - 1, 1, done + #searched)
    return optimum.find(variant, context)
  end), core.is_better)
end

---The curve of a design, with its range where its model gives one.
---@param subject emshield.Subject
---@param inputs table<string, any>
---@param context emshield.Context
---@return table curve
---@return emshield.Column[]
local function curve_of(subject, inputs, context)
  local has_range, curve = errors.try(subject.run, subject, inputs, context.log, tables.map(WITH_RANGE, "name"))
  if has_range then return curve, WITH_RANGE end
  return subject:run(inputs, context.log), { subject.judged }
end

---Warns of the inputs that have no effect, or that end on a bound.
---@param best emshield.Optimum
---@param inputs table<string, any>
---@param curve emshield.Result
---@param context emshield.Context
local function note_inputs(best, inputs, curve, context)
  local subject, ranges = best.variant.subject, best.variant.ranges
  local may_be_idle = ranges[2] or (ranges[1] and best.is_level)
  local idle = may_be_idle and space.idle(subject, ranges, best.point, inputs, curve[subject.judged.name]) or {}
  for k, varied in ipairs(ranges) do
    if tables.find(idle, varied) then
      context:warn("'%s' has no effect in model '%s'", varied.path, curve.model)
    end
    space.note_bound(varied, best.point[k], context)
  end
end

---@param list emshield.Variant[]
---@param settings table
---@return emshield.Design
local function solve(list, settings)
  local context = list[1].subject:context(settings.target)
  local bests = search_all(list, context)
  local best, variant, result = bests[1], bests[1].variant, describe(bests[1]) --[[@as emshield.Design]]
  local subject, judged = variant.subject, variant.subject.judged
  local inputs = tables.merge(result.values, { frequency = subject.frequency })
  local curve, columns = curve_of(subject, inputs, context)
  for _, column in ipairs(columns) do result[column.name] = curve[column.name] end
  result.shield, result.model, result.frequency = subject:outcome(result.values, curve), curve.model, subject.frequency
  local verdict = target.judge(settings.target, result.frequency, curve[judged.name], context.owner)
  result.limiting_frequency, result.goal, result.units = verdict.limiting_frequency, variant.goal, {}
  result.meet, result.narrowed_by = settings.meet, curve.narrowed_by
  result.candidates, result.front = tables.map(bests, describe), front_of(bests)
  if variant.yield then
    result.nominal_margin, result.confidence = verdict.margin, settings.confidence
    yield.note_doubts(variant, result.values, best.margin, context)
  end
  local binding = variant.limits[1] and binding_limits(bests)
  result.binding = binding and tables.map(binding, "name")
  if not result.feasible then note_failure(result, best, binding or {}, context) end
  note_inputs(best, inputs, curve, context)
  local too_dense = shield.too_dense(result.shield, subject:first_frequency())
  if too_dense then context:warn(too_dense) end
  for _, varied in ipairs(variant.ranges) do result.units[varied.path] = varied.unit end
  Result.close(Result.new(result, { kind = "design", columns = columns, target = settings.target }), context.log)
  return result
end

---What the front trades against the margin: what was asked for, or else the cost or the mass.
---@param list emshield.Variant[]
---@param settings table
---@param owner string
---@return string? goal a path, or a key of :derived
local function checked_goal(list, settings, owner)
  local asked, known = settings.maximize or settings.minimize, optimum.derived(list[1], list[1].sample)
  for _, variant in ipairs(list) do
    local own = optimum.derived(variant, variant.sample)
    for key in pairs(known) do known[key] = own[key] end
  end
  for _, limit in ipairs(settings.limits) do limits.need(limit.name, known, owner) end
  if not asked then return known.cost_per_area and "cost_per_area" or known.mass_per_area and "mass_per_area" end
  if settings.vary[asked] then return asked end
  if not limits.MEASURES[asked] then
    errors.fail("%s: cannot optimise '%s'%s", owner, asked,
      errors.suggest(asked, tables.join(tables.keys(settings.vary), tables.keys(limits.MEASURES))))
  end
  limits.need(asked, known, owner)
  return limits.MEASURES[asked].key
end

---@param subject emshield.Subject
---@param settings table
---@return emshield.Variant[]
local function each_variant(subject, settings)
  local ranges = space.ranges(subject, settings.vary, subject.owner .. ".vary")
  local shared = { ranges = ranges[2] and space.rooted(ranges) or ranges, limits = settings.limits,
                   levels = target.levels(settings.target, subject.frequency, subject.owner) + ROUNDING,
                   sign = settings.maximize and 1 or settings.minimize and -1 or 0, seed = settings.seed + 1 }
  return tables.map(variants.list(subject, settings), function(choice)
    local variant = tables.merge(shared, choice, { subject = subject:in_order(choice.order) })
    local fixed = tables.merge(choice.chosen, { frequency = subject:first_frequency() })
    variant.sample = tables.without(select(2, space.probe(variant.subject, variant.ranges, fixed)), "frequency")
    variant.yield = yield.plan(variant.subject, settings, variant.sample)
    return variant
  end)
end

---@param given any
---@param options any
---@param owner string?
---@return fun(): emshield.Design
function design.prepare(given, options, owner)
  owner = owner or "design"
  local subject, settings = Subject.new(given, design.schema, options, owner)
  if not (next(settings.vary) or next(settings.choose) or settings.order) then
    errors.fail("%s: needs 'vary', 'choose' or 'order'", owner)
  end
  for _, name in ipairs { "confidence", "samples" } do
    if options[name] and not next(settings.tolerances) then errors.fail("%s: '%s' needs 'tolerances'", owner, name) end
  end
  if settings.meet then subject:judge_by(settings.meet) end
  subject.frequency = target.with_edges(settings.target, subject.frequency, owner)
  local list = each_variant(subject, settings)
  local goal = checked_goal(list, settings, owner)
  for _, variant in ipairs(list) do variant.goal = goal end
  return function() return solve(list, settings) end
end

return design
