-- em.fit: least squares from the best points of a scan, so that no first guess is needed.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local Log = require "emshield.support.log"
local observed = require "emshield.analysis.observed"
local paths = require "emshield.analysis.paths"
local Progress = require "emshield.support.progress"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local space = require "emshield.analysis.space"
local Subject = require "emshield.analysis.subject"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local fit = {}

---@class emshield.FittedCurve
---@field name string the measurement's
---@field frequency emshield.Array
---@field se emshield.Array predicted
---@field residuals emshield.Array in dB, or complex for a fit to s21

---@class emshield.Fit
---@field values table<string, number> by path
---@field errors table<string, number> standard errors; math.huge where the data do not determine one
---@field correlations table<string, table<string, number>>
---@field units table<string, string>
---@field residuals emshield.Array of all measurements in turn; for s21, each one's real and then imaginary parts
---@field rms number of those
---@field curves emshield.FittedCurve[]
---@field shield emshield.Shield with the fitted values
---@field model string
---@field warnings string[]

-- The search sees a sample of each curve, and only the last descent sees all of it.
local EFFORT = { fast = { scan = 2048, starts = 8, sample = 256 }, slow = { scan = 128, starts = 3, sample = 24 } }
local REFUSED = 1e6 -- the residual at a point that the model refuses
local INSEPARABLE, TREND = 0.995, 0.5
local RESOLUTION = 1e-4 -- of the data's size: no measurement is better, however well synthetic data fit
local S21_COLUMNS = { Result.SE, { name = "residuals", unit = "", label = "error of S_{21}", complex = true } }

fit.schema = schema.new {
  { name = "free", type = "table", help = "bounds by path, as in conductivity = { 1e2, 1e6 }" },
  { name = "to", choices = { "se", "s21" }, default = "se",
    help = "fit the shielding in dB, or the complex transmission" },
}

---@class emshield.FitProblem
---@field subject emshield.Subject
---@field ranges emshield.Range[]
---@field to "se"|"s21"
---@field sets { points: emshield.Observed, conditions: table<string, any> }[]

---@param problem emshield.FitProblem
---@param set table
---@param values table<string, any>
---@return emshield.Array residuals complex for s21
---@return emshield.Array refused 1 for each trial point that the model refuses
local function residuals_of(problem, set, values)
  local inputs = tables.merge(set.conditions, values, { frequency = set.points.frequency })
  local result, refused = problem.subject:try(inputs, { problem.to })
  if problem.to == "se" then return observed.residuals(set.points, result.se), refused end
  return (result.s21 - set.points.s21) * (1 - (set.points.lower_bound or 0)), refused
end

---@param problem emshield.FitProblem
---@param point number[]
---@return emshield.Array
local function all_residuals(problem, point)
  local values, pieces = space.values(problem.ranges, tables.map(point, arrays.of)), {}
  for _, set in ipairs(problem.sets) do
    local residuals, refused = residuals_of(problem, set, values)
    for _, piece in ipairs(problem.to == "se" and { residuals } or { residuals.re, residuals.im }) do
      table.insert(pieces, arrays.any(refused) and core.expand(REFUSED, { #piece }) or piece)
    end
  end
  return arrays.concat(pieces)
end

---@param problem emshield.FitProblem
---@return integer
local function count_of(problem)
  local count = 0
  for _, set in ipairs(problem.sets) do count = count + #set.points.frequency * (problem.to == "se" and 1 or 2) end
  return count
end

---@param problem emshield.FitProblem
---@param start number[]
---@return { point: number[], squares: number, converged: boolean, covariance: number[] }
local function descend(problem, start)
  local count = count_of(problem)
  local point, squares, converged, covariance = core.least_squares(function(trial)
    return all_residuals(problem, trial)
  end, start, count)
  return { point = point, squares = squares, converged = converged, covariance = covariance }
end

---@param problem emshield.FitProblem
---@param most integer points of each curve
---@return emshield.FitProblem
local function sampled(problem, most)
  return tables.merge(problem, { sets = tables.map(problem.sets, function(set)
    local indices = tables.spread(#set.points.frequency, most)
    return { points = observed.select(set.points, indices), conditions = set.conditions }
  end) })
end

---@param problem emshield.FitProblem
---@param effort table
---@return table[] minima the best first
local function search(problem, effort)
  local bar <close> = Progress.open("fit")
  bar:stage(0, 1, effort.starts + 1)
  local points = space.scan(#problem.ranges, effort.scan)
  local merit = 0
  for _, set in ipairs(problem.sets) do
    local residuals, refused = residuals_of(problem, set, space.values(problem.ranges, points))
    local squares = arrays.rows("sum", residuals:abs() ^ 2, { #set.points.frequency, #points[1] })
    merit = merit + core.reshape(arrays.where(-squares, 1 - refused), { #points[1] })
  end
  if merit:max() == -math.huge then
    local subject, set = problem.subject, problem.sets[1]
    errors.within(subject.owner, subject.evaluate, subject, -- for the model's own reason, if it has one
      tables.merge(set.conditions, space.values(problem.ranges, space.point(points, 1)),
        { frequency = set.points.frequency }))
    errors.fail("%s: the residuals are out of range everywhere within the bounds", subject.owner)
  end
  local starts = space.starts(points, merit, effort.starts, 2 / effort.scan ^ (1 / #points))
  local minima = tables.map(starts, function(start, index)
    bar:stage(index, 1, effort.starts + 1)
    return descend(problem, start)
  end)
  return tables.sorted(minima, function(a, b) return a.squares < b.squares end)
end

---The least scatter that the data are credited with.
---@param problem emshield.FitProblem
---@return number
local function resolution(problem)
  local size = 0
  for _, set in ipairs(problem.sets) do size = math.max(size, set.points[problem.to]:abs():max()) end
  return RESOLUTION * size
end

---Adds the standard errors and correlations, from the Jacobian at the minimum.
---@param result emshield.Fit
---@param problem emshield.FitProblem
---@param best table
---@param log emshield.Log
---@return boolean determined
local function add_statistics(result, problem, best, log)
  local ranges, owner, determined = problem.ranges, problem.subject.owner, true
  local n, freedom = #ranges, count_of(problem) - #ranges
  local scatter = freedom > 0 and math.sqrt(best.squares / freedom)
  if not scatter then log:add(owner, "there are as many free inputs as points, so their errors are unknown") end
  ---@param i integer
  ---@return number
  local function spread(i) return math.sqrt(best.covariance[(i - 1) * n + i]) end
  for i, range in ipairs(ranges) do
    local tied = false
    result.correlations[range.path], result.units[range.path] = {}, range.unit
    for j, other in ipairs(ranges) do
      local correlation = math.max(-1, math.min(1, best.covariance[(i - 1) * n + j] / spread(i) / spread(j)))
      result.correlations[range.path][other.path] = correlation
      tied = tied or (i ~= j and math.abs(correlation) > INSEPARABLE)
      if i < j and math.abs(correlation) > INSEPARABLE then
        log:add(owner, ("the data cannot separate '%s' from '%s' (correlation %.4f); fix one of them"):format(
          range.path, other.path, correlation))
      end
    end
    local loose = spread(i) * math.max(scatter or 0, resolution(problem), 1e-30) > 1 -- wider than its bounds
    if loose and not tied then log:add(owner, ("the data do not determine '%s'"):format(range.path)) end
    result.errors[range.path] = scatter and not loose and scatter * spread(i) * space.slope(range, best.point[i])
      or math.huge
    local on_bound = space.bound_warning(range, best.point[i])
    if on_bound then log:add(owner, on_bound) end
    determined = determined and not (loose or tied)
  end
  return determined
end

---Warns of a minimum elsewhere that the data cannot tell from the best.
---@param problem emshield.FitProblem the sampled one
---@param minima table[]
---@param log emshield.Log
local function note_rival(problem, minima, log)
  local best = minima[1]
  local variance = math.max(best.squares / math.max(count_of(problem) - #problem.ranges, 1), resolution(problem) ^ 2)
  for _, rival in ipairs(minima) do
    if rival.squares - best.squares >= 4 * variance then return end
    for k, range in ipairs(problem.ranges) do
      local spread = math.sqrt(best.covariance[(k - 1) * #problem.ranges + k] * variance)
      if math.abs(rival.point[k] - best.point[k]) > 0.01 + 3 * spread then
        return log:add(problem.subject.owner, ("'%s' = %s fits about as well; narrow its bounds"):format(range.path,
          units.format(space.value(range, rival.point[k]), range.unit)))
      end
    end
  end
end

---Warns where neighbouring residuals are alike: Durbin and Watson's ratio is 2 for noise, and near 0 for a trend.
---@param curve emshield.FittedCurve
---@param least number the scatter below which a trend means nothing
---@param owner string
---@param log emshield.Log
local function note_trend(curve, least, owner, log)
  local residuals, count = curve.residuals, #curve.residuals
  local squares = (residuals:abs() ^ 2):sum()
  if count < 10 or squares <= count * least ^ 2 then return end
  if ((residuals:slice(2) - residuals:slice(1, count - 1)):abs() ^ 2):sum() < TREND * squares then
    log:add(owner, "the residuals follow a trend, so the model misses something, and the standard errors are too small")
  end
end

---@param problem emshield.FitProblem
---@param log emshield.Log
---@return emshield.Fit
local function solve(problem, log)
  local subject = problem.subject
  local effort = subject.is_slow and EFFORT.slow or EFFORT.fast
  local sample = sampled(problem, effort.sample)
  local minima = search(sample, effort)
  local best = descend(problem, minima[1].point)
  local values = space.values(problem.ranges, best.point)
  local result = { values = values, errors = {}, correlations = {}, units = {},
                   residuals = all_residuals(problem, best.point) }
  result.rms = math.sqrt(best.squares / #result.residuals)
  if not best.converged then log:add(subject.owner, "the search had not settled when it stopped") end
  if add_statistics(result, problem, best, log) then note_rival(sample, minima, log) end
  result.curves = tables.map(problem.sets, function(set)
    local predicted = subject:evaluate(tables.merge(set.conditions, values, { frequency = set.points.frequency }), log)
    result.model = result.model or predicted.model
    result.shield = result.shield or subject:outcome(values, predicted)
    return Result.new({ name = set.points.name, frequency = set.points.frequency, se = predicted.se,
      residuals = (residuals_of(problem, set, values)) },
      { columns = problem.to == "se" and observed.COLUMNS or S21_COLUMNS, sources = log.sources })
  end)
  for _, curve in ipairs(result.curves) do note_trend(curve, resolution(problem), subject.owner, log) end
  result.warnings = log:lines()
  return result
end

---@param given any
---@param measured any a measurement, or a list of them or of { measurement = ..., [path] = value }
---@param options any
---@param owner string?
---@return fun(): emshield.Fit
function fit.prepare(given, measured, options, owner)
  owner = owner or "fit"
  local subject, settings = Subject.new(given, fit.schema, options, owner)
  local problem = { subject = subject, ranges = space.ranges(subject, settings.free, owner .. ".free"),
    to = settings.to }
  local log, default = Log.new(), nil
  if not problem.ranges[1] then errors.fail("%s: 'free' is empty", owner) end
  problem.sets = tables.map(tables.is_list(measured) and measured or { measured or false }, function(entry)
    local conditions = tables.is_plain(entry) and tables.merge(entry) or { measurement = entry }
    local points = observed.of(conditions.measurement, subject, log)
    conditions.measurement = nil
    for _, path in ipairs(tables.keys(conditions)) do
      if settings.free[path] or path == "frequency" then
        errors.fail("%s: a measurement cannot fix '%s'", owner, path)
      end
      paths.find(subject, path)
    end
    if settings.to == "s21" and not points.s21 then
      errors.fail("%s: %s has no phase, so fit it to \"se\"", owner, errors.show(points.name))
    end
    local model = space.probe(subject, problem.ranges, tables.merge(conditions, { frequency = points.frequency[1] }),
      { settings.to }).model
    local is_named = conditions.model or subject.options.model
    default = default or (not is_named and model)
    if not is_named and model ~= default then
      errors.fail("%s: the measurements would default to the models '%s' and '%s'; give 'model'", owner, default, model)
    end
    return { points = points, conditions = conditions }
  end)
  if count_of(problem) < #problem.ranges then
    errors.fail("%s: %d free inputs need at least as many points, and there are %d", owner, #problem.ranges,
      count_of(problem))
  end
  return function() return solve(problem, log) end
end

return fit
