-- The sum of squares that a fit minimises, and the descents to its minima from the best places of a global search.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local holder = require "emshield.analysis.holder"
local kernels = require "emshield.models.kernels"
local observed = require "emshield.analysis.observed"
local Progress = require "emshield.support.progress"
local space = require "emshield.analysis.space"
local tables = require "emshield.support.tables"

local squares = {}

-- The search sees a sample of each curve, and only the last descent sees all of it.
local SAMPLE = { fast = 256, slow = 24 }
-- Its plans, by what a point costs (space.effort). It need only find the valleys, as the descents go to their floors.
local LINE = {
  fast = { opening = 2049, climbs = 8, budget = 2100, tolerance = 1e-4 },
  slow = { opening = 129, climbs = 3, budget = 140, tolerance = 1e-3 },
  costly = { opening = 5, climbs = 1, budget = 8, tolerance = 1e-2 },
}
local CUBE = {
  fast = { opening = 2048, starts = 8, population = 96, budget = 4096 },
  slow = { opening = 128, starts = 3, population = 16, budget = 256 },
  costly = { opening = 32, starts = 2, population = 8, budget = 64 },
}
local EVOLUTION = { climbs = 0, tolerance = 1e-4, step = 0, seed = 1 }
local REFUSED = 1e6 -- the residual at a point that the model refuses
local RESOLUTION = 1e-4 -- of the data's size: no measurement is better, however well synthetic data fit

---One measurement of a fit.
---@class emshield.FitSet
---@field points emshield.Observed
---@field specimens emshield.Observed[]?
---@field conditions table<string, any> by path
---@field holder emshield.Holder
---@field s21_weight number? against S11, where both are fitted

---@class emshield.FitProblem
---@field subject emshield.Subject
---@field ranges emshield.Bounded[]
---@field lengths string[] those free inputs that are the holder's, and not the shield's
---@field to string[] the outputs that are fitted
---@field is_weighted boolean?
---@field sets emshield.FitSet[]
---@field effort string? what a point costs, once the fit has begun

---@class emshield.Minimum
---@field point number[] in the unit cube
---@field squares number
---@field converged boolean
---@field covariance number[] (JᵀJ)⁻¹, row by row
---@field axes number[] each row is a semi-axis of that matrix's ellipsoid

---What the subject takes of some values, for one measurement.
---@param problem emshield.FitProblem
---@param set emshield.FitSet
---@param values table<string, any>
---@return table<string, any>
function squares.inputs(problem, set, values)
  return tables.merge(set.conditions, tables.without(values, table.unpack(problem.lengths)),
    { frequency = set.points.frequency })
end

---@param problem emshield.FitProblem
---@param set emshield.FitSet
---@param values table<string, any>
---@return table<string, emshield.Array> residuals by output, without weights; complex for an S-parameter
---@return emshield.Array refused 1 for each trial point that the model refuses
function squares.residuals(problem, set, values)
  local points, line, residuals = set.points, tables.merge(set.holder), {}
  local result, refused = problem.subject:try(squares.inputs(problem, set, values), problem.to)
  for _, name in ipairs(problem.lengths) do line[name] = values[name] end
  for _, name in ipairs(problem.to) do
    residuals[name] = name == "se" and observed.residuals(points, result.se)
      or result[name] * holder.delay(line, name, points.frequency) - points[name]
  end
  if residuals.s21 and points.lower_bound then residuals.s21 = residuals.s21 * (1 - points.lower_bound) end
  return residuals, refused
end

---@param set emshield.FitSet
---@param name string an output
---@return number|emshield.Array
function squares.weight(set, name)
  return name == "se" and set.points.weights or name == "s21" and set.s21_weight or 1
end

---The residuals of all measurements and outputs in turn, with the real parts before the imaginary ones.
---@param problem emshield.FitProblem
---@param values table<string, number>
---@param is_weighted boolean
---@return emshield.Array
function squares.all_residuals(problem, values, is_weighted)
  local pieces = {}
  for _, set in ipairs(problem.sets) do
    local by_output, refused = squares.residuals(problem, set, values)
    for _, name in ipairs(problem.to) do
      local residuals = is_weighted and by_output[name] * squares.weight(set, name) or by_output[name]
      for _, piece in ipairs(name == "se" and { residuals } or { residuals.re, residuals.im }) do
        table.insert(pieces, arrays.any(refused) and core.expand(REFUSED, { #piece }) or piece)
      end
    end
  end
  return arrays.concat(pieces)
end

---@param problem emshield.FitProblem
---@return integer count of the real residuals
function squares.count(problem)
  local count = 0
  for _, set in ipairs(problem.sets) do count = count + #set.points.frequency end
  return problem.to[1] == "se" and count or 2 * count * #problem.to
end

---The least scatter that the data are credited with.
---@param problem emshield.FitProblem
---@return number
function squares.resolution(problem)
  local size = 0
  for _, set in ipairs(problem.sets) do
    for _, name in ipairs(problem.to) do
      size = math.max(size, (set.points[name] * squares.weight(set, name)):abs():max())
    end
  end
  return RESOLUTION * size
end

---The deviation of one weighted residual. Stated errors are enlarged where the fit is poor, but never reduced.
---@param problem emshield.FitProblem
---@param minimum emshield.Minimum
---@return number? scatter nil where it is unknown
function squares.scatter(problem, minimum)
  local freedom = squares.count(problem) - #problem.ranges
  local scatter = freedom > 0
    and kernels.compute("residual_scatter", { squares = minimum.squares, freedom = freedom }).scatter or nil
  return problem.is_weighted and math.max(scatter or 1, 1) or scatter
end

---@param problem emshield.FitProblem
---@param start number[]
---@return emshield.Minimum
function squares.descend(problem, start)
  local point, sum, converged, covariance, axes = core.least_squares(function(trial)
    return squares.all_residuals(problem, space.values(problem.ranges, trial), true)
  end, start, squares.count(problem))
  return { point = point, squares = sum, converged = converged, covariance = covariance, axes = axes }
end

---The problem with only some points of each curve.
---@param problem emshield.FitProblem
---@return emshield.FitProblem
function squares.sampled(problem)
  return tables.merge(problem, { sets = tables.map(problem.sets, function(set)
    local indices = tables.spread(#set.points.frequency, problem.subject.is_slow and SAMPLE.slow or SAMPLE.fast)
    return tables.merge(set, { points = observed.select(set.points, indices) })
  end) })
end

---@param problem emshield.FitProblem
---@param points emshield.Array[]
---@return emshield.Array merits minus the sums of squares, along the second axis; −∞ where the model refuses a point
local function merits_of(problem, points)
  local values, merits = space.values(problem.ranges, points), 0
  for _, set in ipairs(problem.sets) do
    local by_output, refused = squares.residuals(problem, set, values)
    for _, name in ipairs(problem.to) do
      local terms = (by_output[name]:abs() * squares.weight(set, name)) ^ 2
      merits = merits + arrays.where(-arrays.rows("sum", terms, { #set.points.frequency, #points[1] }), 1 - refused)
    end
  end
  return merits --[[@as emshield.Array]]
end

---@param problem emshield.FitProblem
---@return "fast"|"slow"|"costly"
function squares.effort(problem)
  local first = problem.sets[1]
  local ranges = tables.filter(problem.ranges, function(range) return not tables.find(problem.lengths, range.path) end)
  local fixed = tables.merge(first.conditions, { frequency = first.points.frequency[1] })
  return space.effort(problem.subject, ranges, fixed)
end

---@param problem emshield.FitProblem
---@return emshield.SearchPlan|{ starts: integer }
local function plan_of(problem)
  local effort, dimensions = problem.effort, #problem.ranges
  return tables.merge(EVOLUTION, CUBE[effort], dimensions == 1 and LINE[effort] or nil, { dimensions = dimensions })
end

---@param problem emshield.FitProblem
---@return emshield.Minimum[] minima the best first
function squares.search(problem)
  local plan = plan_of(problem)
  local bar <close> = Progress.open("fit")
  bar:stage(0, 1, 2)
  local search <close> = core.search(plan)
  for points in function() return search:ask(plan.opening) end do search:tell(merits_of(problem, points)) end
  local starts, points, _, merits = tables.distinct(search:best(plan.starts)), search:tried()
  if merits:max() == -math.huge then
    local first = space.values(problem.ranges, space.point(points, 1))
    problem.subject:run(squares.inputs(problem, problem.sets[1], first)) -- for the model's own reason, if it has one
    errors.fail("%s: the residuals are out of range everywhere within the bounds", problem.subject.owner)
  end
  local minima = tables.map(starts, function(start, index)
    bar:stage(#starts + index - 1, 1, 2 * #starts)
    return squares.descend(problem, space.point(points, start))
  end)
  return tables.sorted(minima, function(a, b) return a.squares < b.squares end)
end

return squares
