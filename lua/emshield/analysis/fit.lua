-- em.fit: least squares that need no first guess, with the errors of the values and of the curves.
local arrays = require "emshield.support.arrays"
local band = require "emshield.analysis.band"
local Context = require "emshield.support.context"
local core = require "emshield.core"
local covariance = require "emshield.analysis.covariance"
local doubts = require "emshield.analysis.doubts"
local errors = require "emshield.support.errors"
local holder = require "emshield.analysis.holder"
local kernels = require "emshield.models.kernels"
local legible = require "emshield.support.legible"
local Log = require "emshield.support.log"
local measured_wave = require "emshield.analysis.measured_wave"
local observed = require "emshield.analysis.observed"
local paths = require "emshield.analysis.paths"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local space = require "emshield.analysis.space"
local squares = require "emshield.analysis.squares"
local Subject = require "emshield.analysis.subject"
local tables = require "emshield.support.tables"

local fit = {}

---@class emshield.FittedCurve: emshield.Result
---@field name string the measurement's
---@field std emshield.Array? of the predicted se, from the errors of the values
---@field residuals emshield.Array in dB, or complex for a fit to an S-parameter
---@field s11_residuals emshield.Array? where both are fitted, and `residuals` are those of S21
---@field phase_error number? of a fit by magnitude to data with phases: the RMS, in radians
---@field shield emshield.Shield with the fitted values, and this measurement's own inputs

---@class emshield.Fit
---@field values table<string, number> by path
---@field errors table<string, number> standard errors; math.huge where the data do not determine one
---@field deviations table<string, number>? of the values, over the specimens fitted one by one
---@field correlations table<string, table<string, number>>
---@field units table<string, string>
---@field residuals emshield.Array of all measurements in turn; of an S-parameter, the real and then imaginary parts
---@field rms number of those
---@field curves emshield.FittedCurve[]
---@field shield emshield.Shield with the fitted values
---@field model string
---@field warnings string[]

---What em.uncertainty needs of a fit or one of its curves, whose metatable holds it as `fitted`.
---@class emshield.Fitted
---@field shield emshield.Shield
---@field options table for its :se, with the frequency and without the free inputs
---@field model string
---@field covariance emshield.Covariance? nil where the errors are unknown
---@field values table<string, number> of the free inputs, but for the holder's
---@field warnings string[]

local INSEPARABLE, STRAINED = 0.995, 2
local DRAWS = { fast = 1000, slow = 64 } -- for the band about a curve
local LENGTHS = { holder.BEFORE, holder.AFTER }
local SE = tables.merge(Result.SE, { deviation = "std" })
local STD = { name = "std", unit = "dB", label = "standard error" }
local RESIDUALS = {
  se = observed.COLUMNS[2],
  s21 = { name = "residuals", unit = "", label = "error of S_{21}", complex = true },
  s11 = { name = "residuals", unit = "", label = "error of S_{11}", complex = true },
}

---@param given any
---@param owner string
---@return string[]
local function checked_outputs(given, owner)
  if not tables.is_list(given) then
    return { schema.value({ name = "to", choices = { "se", "s21", "s11" } }, given, (owner:gsub("%.to$", ""))) }
  elseif #given == 1 then
    return checked_outputs(given[1], owner)
  elseif #given ~= 2 or not (tables.find(given, "s21") and tables.find(given, "s11")) then
    errors.fail('%s: only { "s11", "s21" } can be fitted together', owner)
  end
  return { "s21", "s11" }
end

fit.schema = schema.new {
  { name = "free", type = "table",
    help = "the inputs to fit, with their bounds, as in conductivity = { 1e2, 1e6 }" },
  { name = "to", convert = checked_outputs, default = { "se" },
    help = 'what to fit: "se" in dB, or with their phases "s21", "s11" or { "s11", "s21" }' },
  band.FIELD,
  { name = "weighted", type = "boolean", default = false,
    help = "whether to weight each point by its specimens' spread, or its stated `std`" },
  tables.merge(tables.without(holder.BEFORE, "default"), { optional = true }),
  tables.merge(tables.without(holder.AFTER, "default"), { optional = true }),
}

---Adds the standard errors and correlations, from the Jacobian at the minimum.
---@param result emshield.Fit
---@param problem emshield.FitProblem
---@param best emshield.Minimum
---@param log emshield.Log
---@return boolean determined
local function add_statistics(result, problem, best, log)
  local ranges, owner, determined = problem.ranges, problem.subject.owner, true
  local n, scatter = #ranges, squares.scatter(problem, best)
  if not scatter then log:add(owner, "there are as many free inputs as points, so their errors are unknown") end
  ---@param i integer
  ---@return number
  local function variance(i) return best.covariance[(i - 1) * n + i] end
  for i, range in ipairs(ranges) do
    local tied = false
    result.correlations[range.path], result.units[range.path] = {}, range.unit
    for j, other in ipairs(ranges) do
      local correlation = kernels.compute("correlation",
        { covariance = best.covariance[(i - 1) * n + j], first = variance(i), second = variance(j) }).correlation
      result.correlations[range.path][other.path] = correlation
      tied = tied or (i ~= j and math.abs(correlation) > INSEPARABLE)
      if i < j and math.abs(correlation) > INSEPARABLE then
        log:add(owner, ("the data cannot separate '%s' from '%s' (correlation %.4f); fix one of them"):format(
          range.path, other.path, correlation))
      end
    end
    local loose = kernels.compute("standard_error", { variance = variance(i),
      scatter = math.max(scatter or 0, squares.resolution(problem), 1e-30) }).error > 1 -- wider than its bounds
    if loose and not tied then log:add(owner, ("the data do not determine '%s'"):format(range.path)) end
    local is_known = scatter and not loose
    result.errors[range.path] = is_known and kernels.compute("standard_error",
      { variance = variance(i), scatter = scatter, slope = space.slope(range, best.point[i]) }).error or math.huge
    space.note_bound(range, best.point[i], Context.new(log, owner))
    determined = determined and not (loose or tied)
  end
  return determined
end

---The deviation of a curve over draws of the fitted values, from a sample of its points.
---@param problem emshield.FitProblem
---@param set emshield.FitSet
---@param spread emshield.Covariance
---@return emshield.Array? std nil if the model refuses a draw
local function curve_deviation(problem, set, spread)
  local frequency = squares.sampled(tables.merge(problem, { sets = { set } })).sets[1].points.frequency
  local drawn = problem.effort == "costly" and covariance.axis_ends(spread)
    or covariance.draw(spread, DRAWS[problem.effort], 1)
  local inputs, count = squares.inputs(problem, set, drawn), #drawn[problem.ranges[1].path]
  local result, refused = problem.subject:try(tables.merge(inputs, { frequency = arrays.along(frequency, 2) }))
  local se = core.expand(result.se, { count, #frequency })
  if arrays.any(refused) or se:abs():max() == math.huge then return nil end
  local std = core.describe(se)[2]
  return #std == #set.points.frequency and std or (core.interpolate(frequency, std, set.points.frequency))
end

---@param problem emshield.FitProblem
---@param set emshield.FitSet
---@param values table<string, number>
---@param spread emshield.Covariance?
---@param log emshield.Log
---@return emshield.FittedCurve
local function curve_of(problem, set, values, spread, log)
  local subject, inputs = problem.subject, squares.inputs(problem, set, values)
  local predicted, residuals = subject:evaluate(inputs, log), squares.residuals(problem, set, values)
  local curve = { name = set.points.name, frequency = set.points.frequency, se = predicted.se, model = predicted.model,
                  residuals = residuals[problem.to[1]], s11_residuals = problem.to[2] and residuals.s11,
                  std = spread and curve_deviation(problem, set, spread), shield = subject:outcome(inputs, predicted) }
  if problem.to[1] == "se" then
    curve.phase_error = doubts.check_phases(problem, set, values, log)
  else
    doubts.check_line(problem, set, residuals, log)
  end
  doubts.check_reflection(problem, set, values, log)
  for _, name in ipairs(problem.to) do doubts.note_trend(residuals[name] * squares.weight(set, name), problem, log) end
  local free = tables.without(values, table.unpack(problem.lengths))
  local shield, options = subject:at(inputs)
  return Result.new(curve, {
    columns = { SE, RESIDUALS[problem.to[1]], tables.merge(RESIDUALS.s11, { name = "s11_residuals" }), STD },
    sources = log.sources,
    fitted = { shield = shield, options = tables.without(options, table.unpack(tables.keys(free))), values = free,
               model = predicted.model, covariance = spread },
  })
end

---The fitted shield, with those inputs of the measurements in which they all agree.
---@param problem emshield.FitProblem
---@param result emshield.Fit
---@return emshield.Shield
local function shared_shield(problem, result)
  local first = problem.sets[1]
  local inputs = squares.inputs(problem, first, result.values)
  for path, value in pairs(first.conditions) do
    for _, set in ipairs(problem.sets) do
      if not arrays.same(set.conditions[path], value) then inputs[path] = nil end
    end
  end
  return problem.subject:outcome(inputs, result.curves[1])
end

---@param result emshield.Fit
---@return string
local function describe_joint(result)
  return ("a fit to %d measurements (for its columns, take one of a fit's curves)"):format(#result.curves)
end

---@param problem emshield.FitProblem
---@param log emshield.Log
---@return emshield.Fit
local function solve(problem, log)
  problem.effort = squares.effort(problem)
  local sample = squares.sampled(problem)
  local minima = squares.search(sample)
  local best = squares.descend(problem, minima[1].point)
  local values, scatter = space.values(problem.ranges, best.point), squares.scatter(problem, best)
  local result = { values = values, errors = {}, correlations = {}, units = {},
                   residuals = squares.all_residuals(problem, values, false) }
  result.rms = observed.rms(result.residuals)
  if not best.converged then log:add(problem.subject.owner, "the search had not settled when it stopped") end
  if add_statistics(result, problem, best, log) then doubts.note_rival(sample, minima, log) end
  result.deviations = doubts.specimen_deviations(result, problem, best, log)
  local spread = scatter and covariance.of(problem, best, scatter)
  if spread and spread.strain > STRAINED then
    log:add(problem.subject.owner, "the model is far from linear within the errors, so they and the band are rough")
  end
  result.curves = tables.map(problem.sets, function(set) return curve_of(problem, set, values, spread, log) end)
  local with_units = legible.quantities(function(path) return result.units[path] end)
  setmetatable(result.values, with_units)
  setmetatable(result.errors, with_units)
  local first = result.curves[1]
  result.model, result.shield, result.warnings = first.model, shared_shield(problem, result), log:lines()
  local passed_on = log:lines { [problem.subject.owner] = "fit" }
  for _, curve in ipairs(result.curves) do Result.about(curve).fitted.warnings = passed_on end
  local about = Result.about(first)
  local whole = { kind = "fit", fitted = about.fitted, measurements = tables.map(problem.sets, "measurement") }
  if result.curves[2] then return setmetatable(result, tables.merge(whole, { __tostring = describe_joint })) end
  -- A fit to one measurement is drawn and written as its curve.
  return Result.new(result, tables.merge(about, whole, { columns = Result.columns(first), axes = Result.axes(first) }))
end

---The holder's lengths may be free too. A phase is linear in them, so they are searched in equal steps.
---@param subject emshield.Subject
---@param settings table
---@return emshield.Bounded[]
---@return string[] lengths
local function free_inputs(subject, settings)
  local lengths = {}
  for _, field in ipairs(LENGTHS) do
    if settings.free[field.name] and paths.is_option(subject, field.name) and not subject.fields[field.name] then
      if settings[field.name] then errors.fail("%s: '%s' is both given and varied", subject.owner, field.name) end
      if settings.to[1] == "se" then
        errors.fail("%s: magnitudes do not depend on '%s', so fit to = \"s21\"", subject.owner, field.name)
      end
      subject.fields[field.name] = tables.without(field, "scalar")
      table.insert(lengths, field.name)
    end
  end
  local ranges = space.ranges(subject, settings.free, subject.owner .. ".free")
  if not ranges[1] then errors.fail("%s: 'free' is empty", subject.owner) end
  for _, range in ipairs(ranges) do
    if tables.find(lengths, range.path) then range.scale = "linear" end
  end
  return ranges, lengths
end

---@param problem emshield.FitProblem
---@param set emshield.FitSet
---@param measured emshield.Measurement
local function check_complex(problem, set, measured)
  local owner, points = problem.subject.owner, set.points
  if not points.s21 then
    errors.fail("%s: %s has no phase, so fit it to \"se\"%s", owner, errors.show(points.name),
      measured.specimens and ", or give its `specimens` as a list" or "")
  elseif tables.find(problem.to, "s11") and not holder.at_faces({}, points).s11 then
    errors.fail("%s: %s has no complex S11, so fit it to \"s21\"", owner, errors.show(points.name))
  end
  -- An analyser's error in S11 is absolute, and that in S21 is relative.
  set.s21_weight = problem.to[2] and 1 / observed.rms(points.s21)
end

---The set's shield at one point, with further options.
---@param problem emshield.FitProblem
---@param set emshield.FitSet
---@param options table?
---@return emshield.Result
local function probe_set(problem, set, options)
  local ranges = tables.filter(problem.ranges, function(range) return not tables.find(problem.lengths, range.path) end)
  local fixed = tables.merge(set.conditions, options, { frequency = set.points.frequency[1] })
  return (space.probe(problem.subject, ranges, fixed, problem.to))
end

---@param entry any a measurement, or { measurement = ..., [path] = value }
---@param problem emshield.FitProblem
---@param settings table
---@param log emshield.Log
---@return emshield.FitSet
local function checked_set(entry, problem, settings, log)
  local subject, owner = problem.subject, problem.subject.owner
  local given = tables.is_plain(entry) and entry or { measurement = entry }
  local measured = given.measurement
  local edges = given.band and schema.value(band.FIELD, given.band, owner) or settings.band
  local set = { points = observed.of(measured, subject, log, edges), measurement = measured, holder = {},
                conditions = tables.without(given, "measurement", "band", "before", "after") }
  for _, path in ipairs(tables.keys(given)) do
    if settings.free[path] or path == "frequency" then errors.fail("%s: a measurement cannot fix '%s'", owner, path) end
    if set.conditions[path] ~= nil then paths.find(subject, path) end
  end
  local wave = measured_wave.stated(subject.shield, subject.options, set.conditions)
  local recorded = measured_wave.of(measured, tables.merge(wave, settings.free))
  set.conditions = tables.merge(set.conditions, measured_wave.taken(recorded, function(options)
    return probe_set(problem, set, options)
  end, Context.new(log, owner)))
  wave = tables.merge(wave, recorded)
  set.holder.waveguide = wave.waveguide and schema.value(holder.WAVEGUIDE, wave.waveguide, owner)
  local is_near_field = (wave.source or "plane") ~= "plane"
  set.holder.is_no_line = is_near_field or wave.angle or settings.free.angle or settings.free.waveguide
  for _, field in ipairs(LENGTHS) do
    set.holder[field.name] = given[field.name] and schema.value(field, given[field.name], owner) or settings[field.name]
  end
  if (set.holder.before or set.holder.after or problem.lengths[1]) and set.holder.is_no_line then
    errors.fail("%s: 'before' and 'after' are lengths of a coaxial line or a fixed waveguide, so they take no "
      .. "'angle' or 'source'", owner)
  end
  holder.need_wave(set.holder, set.points.frequency, owner)
  if problem.to[1] ~= "se" then check_complex(problem, set, measured) end
  if settings.weighted then set.points.weights = observed.weights(set.points, measured.specimens, owner) end
  set.specimens = measured.specimens and tables.map(measured.specimens, function(specimen)
    return observed.within(specimen, edges, Log.new(), owner)
  end)
  return set
end

---Tries each measurement at one point. All that name no model must default to the same one.
---@param problem emshield.FitProblem
local function probe(problem)
  local subject, default = problem.subject, nil
  for _, set in ipairs(problem.sets) do
    local model = probe_set(problem, set).model
    if not (set.conditions.model or subject.options.model) then
      default = default or model
      if model ~= default then
        errors.fail("%s: the measurements would default to the models '%s' and '%s'; give 'model'",
          subject.owner, default, model)
      end
    end
  end
end

---@param given any
---@param measured any a measurement, or a list of them or of { measurement = ..., [path] = value }
---@param options any
---@param owner string?
---@return fun(): emshield.Fit
function fit.prepare(given, measured, options, owner)
  owner = owner or "fit"
  local subject, settings = Subject.new(given, fit.schema, options, owner)
  if settings.weighted and settings.to[1] ~= "se" then
    errors.fail("%s: the specimens' spread is in dB, so 'weighted' needs to = \"se\"", owner)
  end
  local problem, log = { subject = subject, to = settings.to, is_weighted = settings.weighted }, Log.new()
  problem.ranges, problem.lengths = free_inputs(subject, settings)
  problem.sets = tables.map(tables.is_list(measured) and measured or { measured or false }, function(entry)
    return checked_set(entry, problem, settings, log)
  end)
  probe(problem)
  if squares.count(problem) < #problem.ranges then
    errors.fail("%s: %d free inputs need at least as many points, and there are %d",
      owner, #problem.ranges, squares.count(problem))
  end
  return function() return solve(problem, log) end
end

return fit
