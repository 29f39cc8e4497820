-- A fit's checks of itself: against its other minima, its residuals, its specimens, and what it did not fit.
local core = require "emshield.core"
local holder = require "emshield.analysis.holder"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"
local observed = require "emshield.analysis.observed"
local shield = require "emshield.shields.shield"
local space = require "emshield.analysis.space"
local squares = require "emshield.analysis.squares"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local doubts = {}

local TREND = 0.5
local CLOSE = holder.MISFIT / 10 -- a fit that leaves nothing to explain

---Warns of a minimum elsewhere that the data cannot tell from the best.
---@param problem emshield.FitProblem the sampled one
---@param minima emshield.Minimum[]
---@param log emshield.Log
function doubts.note_rival(problem, minima, log)
  local best = minima[1]
  local scatter = math.max(squares.scatter(problem, best) or 0, squares.resolution(problem))
  for _, rival in ipairs(minima) do
    if rival.squares - best.squares >= 4 * scatter ^ 2 then return end
    for k, range in ipairs(problem.ranges) do
      local spread = kernels.compute("standard_error",
        { variance = best.covariance[(k - 1) * #problem.ranges + k], scatter = scatter }).error
      if math.abs(rival.point[k] - best.point[k]) > 0.01 + 3 * spread then
        return log:add(problem.subject.owner, ("'%s' = %s fits about as well; narrow its bounds"):format(range.path,
          units.format(space.value(range, rival.point[k]), range.unit)))
      end
    end
  end
end

---Warns where neighbouring residuals are alike: Durbin and Watson's ratio is 2 for noise, and near 0 for a trend.
---@param residuals emshield.Array with their weights
---@param problem emshield.FitProblem
---@param log emshield.Log
function doubts.note_trend(residuals, problem, log)
  if #residuals < 10 or observed.rms(residuals) <= squares.resolution(problem) then return end
  if core.durbin_watson(residuals) < TREND then
    log:add(problem.subject.owner,
      "the residuals follow a trend, so the model misses something, and the standard errors are too small")
  end
end

---A specimen that differs does so at every frequency, which the residuals of the mean curve cannot show.
---@param result emshield.Fit
---@param problem emshield.FitProblem
---@param best emshield.Minimum
---@param log emshield.Log
---@return table<string, number>? deviations of the values, over the specimens fitted one by one
function doubts.specimen_deviations(result, problem, best, log)
  local set, deviations = problem.sets[1], {}
  if problem.sets[2] or not set.specimens then return nil end
  local alone = tables.map(set.specimens, function(points)
    local weights = set.points.weights and core.interpolate(set.points.frequency, set.points.weights, points.frequency)
    local specimen = tables.merge(set, { points = tables.merge(points, { weights = weights }) })
    local own = tables.merge(problem, { sets = { specimen } })
    return squares.count(own) >= #best.point and space.values(own.ranges, squares.descend(own, best.point).point) or nil
  end)
  if #alone < #set.specimens then return nil end
  for _, range in ipairs(problem.ranges) do
    local deviation = core.array(tables.map(alone, range.path)):std()
    deviations[range.path] = deviation
    if deviation / math.sqrt(#alone) > 2 * result.errors[range.path] + 1e-6 * math.abs(result.values[range.path]) then
      log:add(problem.subject.owner, ("fitted one by one, the %d specimens deviate by %s in '%s', which its standard "
        .. "error and the fit's band leave out"):format(#alone, units.format(deviation, range.unit, 2), range.path))
    end
  end
  return deviations
end

---All that the model gives for a measurement. A published formula gives no S-parameters.
---@param problem emshield.FitProblem
---@param set emshield.FitSet
---@param values table<string, number>
---@return emshield.Result
local function predict(problem, set, values)
  local fitted, options = problem.subject:at(squares.inputs(problem, set, values))
  return shield.evaluate(fitted, options, Log.new():muted())
end

---@class emshield.PhaseCheck
---@field lead emshield.Array the measured S21 over the predicted one, at the specimen's faces
---@field length number of the further empty line that explains its phases best
---@field left number the RMS phase which that line leaves

---@param problem emshield.FitProblem
---@param set emshield.FitSet
---@param values table<string, number>
---@return emshield.PhaseCheck? check nil unless both the data and the model have phases
local function phase_check(problem, set, values)
  if set.holder.is_no_line or not holder.has_phases(set.points) then return nil end
  local points = set.points
  if points.lower_bound then
    local above_noise = core.flagged(1 - points.lower_bound)
    if not above_noise then return nil end
    points = observed.select(points, above_noise)
  end
  local s21 = predict(problem, tables.merge(set, { points = points }), values).s21
  if not s21 or s21:abs():min() < 1e-100 then return nil end
  local lead = holder.at_faces(set.holder, points).s21 / s21
  local length, left = core.fit_line(points.frequency, set.holder.waveguide or math.huge, lead:arg())
  return { lead = lead, length = length, left = left }
end

---Holds a fit by magnitude against the phases of S21.
---@param problem emshield.FitProblem
---@param set emshield.FitSet
---@param values table<string, number>
---@param log emshield.Log
---@return number? phase_error the RMS, in radians
function doubts.check_phases(problem, set, values, log)
  local check = phase_check(problem, set, values)
  if not check then return nil end
  local missed = observed.rms(check.lead:arg())
  local noise = kernels.compute("ratio_misfit", { level = observed.rms(check.lead:db()) }).misfit
  local limit = math.max(holder.MISFIT, 2 * noise) -- noise moves the level and the phase alike
  if missed <= limit then return missed end
  local cause = "its values are in doubt; fit to = \"s21\""
  if set.holder.before or set.holder.after then
    cause = "its values, or else 'before' and 'after', are in doubt; fit to = \"s21\""
  elseif check.left <= limit then
    cause = ("its values hold only if the holder has %s of empty line; give 'before' and 'after'"):format(
      units.format(check.length, "m", 3))
  end
  local degrees = units.format(math.deg(missed), "", 2)
  log:add(set.points.name, ("the fit by magnitude misses the phase of S21 by %s°, so %s"):format(degrees, cause))
  return missed
end

---The size of S11 does not depend on the holder's lengths, so it checks any fit that left it out.
---@param problem emshield.FitProblem
---@param set emshield.FitSet
---@param values table<string, number>
---@param log emshield.Log
function doubts.check_reflection(problem, set, values, log)
  local measured = set.points.reflectance
  if not measured or measured:max() < 1e-12 or tables.find(problem.to, "s11") then return end
  local predicted = predict(problem, set, values).reflectance
  local missed = predicted and observed.rms(predicted:sqrt() - measured:sqrt())
  if missed and missed > holder.MISFIT then
    log:add(set.points.name, ("the fit misses |S11|, which it did not use, by %s, so its values are in doubt"):format(
      units.format(missed, "", 2)))
  end
end

---Empty line that a fit to S-parameters was not told of looks like a slower specimen. Magnitudes do not see it.
---@param problem emshield.FitProblem
---@param set emshield.FitSet
---@param residuals table<string, emshield.Array> by S-parameter
---@param log emshield.Log
function doubts.check_line(problem, set, residuals, log)
  local missed = residuals.s21 and observed.rms(residuals.s21) / observed.rms(set.points.s21) or 0
  local alone = squares.sampled(tables.merge(problem, { to = { "se" }, sets = { set } }))
  if missed > CLOSE and not problem.lengths[1] and squares.count(alone) > #alone.ranges then
    local other = space.values(alone.ranges, squares.search(alone)[1].point)
    local check = phase_check(alone, set, other)
    local left = check
      and kernels.compute("ratio_misfit", { level = observed.rms(check.lead:db()), phase = check.left }).misfit
    if check and left < missed / 2 and observed.rms(check.lead:arg()) > 2 * left then
      return log:add(set.points.name, ("its values are in doubt: S21 fits far better with %s %s empty line in "
        .. "the holder; give 'before' and 'after'"):format(units.format(math.abs(check.length), "m", 3),
        check.length > 0 and "more" or "less"))
    end
  end
  missed = math.max(missed, residuals.s11 and observed.rms(residuals.s11) or 0)
  if missed > holder.MISFIT then
    log:add(set.points.name, ("the fit misses the S-parameters by %s %%; check the holder's empty lengths, 'before' "
      .. "and 'after'"):format(units.format(100 * missed, "", 2)))
  end
end

return doubts
