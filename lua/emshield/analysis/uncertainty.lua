-- em.uncertainty: Monte Carlo over tolerances and the errors of a fit, with Sobol indices.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local covariance = require "emshield.analysis.covariance"
local errors = require "emshield.support.errors"
local paths = require "emshield.analysis.paths"
local Progress = require "emshield.support.progress"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local Subject = require "emshield.analysis.subject"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"
local units = require "emshield.support.units"

local uncertainty = {}

---@class emshield.Tolerance
---@field type "normal"|"lognormal"|"uniform"

---@class emshield.Uncertainty
---@field frequency number|emshield.Array|nil
---@field mean number|emshield.Array of se in dB, or on metal of the reflection loss
---@field std number|emshield.Array
---@field percentiles table<number, number|emshield.Array> by percent
---@field probability number? that the target is met at every frequency
---@field probability_error number? its standard error
---@field sobol table<string, { first: number, total: number }>? by path, of the least margin or se over the band
---@field samples integer
---@field seed integer
---@field model string
---@field warnings string[]

local BATCH, MAX_INPUTS = 1 << 21, 64
local SMALLEST = 0x1p-1022

uncertainty.schema = schema.new {
  { name = "vary", type = "table", default = {},
    help = "tolerances by path: em.normal, em.lognormal or em.uniform; only a fit needs none" },
  { name = "samples", unit = "", min = 2, max = 1e7, whole = true, scalar = true, default = 10000,
    help = "how many shields to draw at random" },
  { name = "seed", unit = "", min = 0, max = 2 ^ 31, whole = true, scalar = true, default = 1,
    help = "of the random draws" },
  { name = "percentiles", unit = "", min = 0, max = 100, default = core.array { 5, 50, 95 },
    help = "percentiles of the shielding to report" },
  target.FIELD,
  { name = "sobol", type = "boolean", default = true, help = "whether to find which tolerance matters" },
}

local FAMILY = { name = "type", choices = { "normal", "lognormal", "uniform" } }

---@param subject emshield.Subject
---@param given any
---@param owner string
---@param path string
---@return table
local function checked_tolerance(subject, given, owner, path)
  local field, present = paths.quantity(subject, path)
  local family = tables.is_plain(given) and schema.value(FAMILY, given.type, owner)
    or errors.fail('%s: expected a tolerance, such as em.normal(nil, "5 %%"); got %s', owner, errors.show(given))
  if family == "normal" and given.std == nil then
    errors.fail('%s: em.normal takes a mean and a deviation; for the shield\'s own mean, write em.normal(nil, "5 %%")',
      owner)
  end
  local low = field.above and field.above + math.max(SMALLEST, 1e-15 * math.abs(field.above)) or field.min
    or -schema.LARGEST
  local tolerance = { name = path, family = family, low = low, high = math.min(field.max or schema.LARGEST,
    schema.LARGEST) }
  ---@param name string
  ---@param changes table?
  ---@return emshield.Field
  local function like_input(name, changes)
    return tables.merge({ name = name, unit = field.unit, scalar = true, min = field.min, above = field.above,
      max = tolerance.high }, changes)
  end
  local nominal = { default = type(present) == "number" and present or nil, help = "the shield was not given one" }
  if family == "uniform" then
    local ends = schema.check(schema.new { FAMILY, like_input("min"), like_input("max") }, given, owner)
    if ends.min > ends.max then errors.fail("%s: 'min' is above 'max'", owner) end
    tolerance.low, tolerance.high, tolerance.centre, tolerance.spread = ends.min, ends.max, ends.min / 2 + ends.max
      / 2, 0
    return tolerance
  end
  local relative = family == "lognormal" or (type(given.std) == "string" and given.std:find("%%%s*$"))
  local centre = like_input(family == "normal" and "mean" or "median",
    tables.merge(nominal, family == "lognormal" and { above = 0 } or {}))
  local spread = { name = family == "normal" and "std" or "spread", unit = relative and "" or field.unit, min = 0,
    scalar = true }
  local values = schema.check(schema.new { FAMILY, centre, spread }, given, owner)
  tolerance.centre = values[centre.name]
  tolerance.spread = values[spread.name] * (family == "normal" and relative and math.abs(tolerance.centre) or 1)
  return tolerance
end

---@param tolerance table
---@param samples integer
---@param seed integer
---@param log emshield.Log
---@param owner string
---@return table<string, emshield.Array>
local function draw_input(tolerance, samples, seed, log, owner)
  local values, kept = core.draw(tolerance.family, tolerance.centre, tolerance.spread, tolerance.low, tolerance.high,
    samples, seed)
  if tolerance.spread > 0 and kept < 0.999 then
    log:add(owner, ("%s %% of the distribution of '%s' is outside its physical range, and is cut off"):format(
      units.format(100 * (1 - kept), "", 2), tolerance.name))
  end
  return { [tolerance.name] = values }
end

---@param tolerance { fitted: emshield.Fitted }
---@param samples integer
---@param seed integer
---@return table<string, emshield.Array>
local function draw_fit(tolerance, samples, seed)
  local all, values = covariance.draw(tolerance.fitted.covariance, samples, seed), {}
  for path in pairs(tolerance.fitted.values) do values[path] = all[path] end
  return values
end

---Each input has its own stream, so its draws depend on neither the threads nor the other tolerances.
---@param tolerances table[]
---@param settings table
---@param set integer 0, or 1 for the second set that Sobol indices need
---@param log emshield.Log
---@param owner string
---@return table<string, table<string, emshield.Array>> draws by tolerance, and then by path
local function draw(tolerances, settings, set, log, owner)
  local draws = {}
  for _, tolerance in ipairs(tolerances) do
    local stream = 2 * settings.seed + set
    for _, byte in ipairs { tolerance.name:byte(1, 200) } do stream = (stream * 16777619 + byte) % 4294967291 end
    draws[tolerance.name] = (tolerance.fitted and draw_fit or draw_input)(tolerance, settings.samples, stream + 1, log,
      owner)
  end
  return draws
end

---@class emshield.Trial
---@field subject emshield.Subject
---@field model string? that the last batch used
---@field samples integer
---@field levels number|emshield.Array
---@field sense integer −1 where less is better, and else 1
---@field fitted emshield.Fitted?

---Computes all samples, some frequencies at a time.
---@param trial emshield.Trial
---@param draws table<string, table<string, emshield.Array>>
---@param log emshield.Log?
---@param visit fun(se: emshield.Array)? gets each batch, with the samples along its first axis
---@return emshield.Array margins the least of each sample
local function least_margins(trial, draws, log, visit)
  local subject, samples, levels = trial.subject, trial.samples, trial.levels
  local frequency = subject.frequency and arrays.of(subject.frequency)
  local count, step = frequency and #frequency or 1, math.max(1, BATCH // samples)
  local margins, drawn = core.totals("min", { samples }), {}
  for _, by_path in pairs(draws) do drawn = tables.merge(drawn, by_path) end
  local bar <close> = Progress.open(subject.owner)
  for first = 1, count, step do
    local last = math.min(count, first + step - 1)
    local sizes = { samples, last - first + 1 }
    bar:stage(first - 1, sizes[2], count)
    local values = tables.merge(drawn, { frequency = frequency and arrays.along(frequency:slice(first, last), 2) })
    local result = errors.within(subject.owner, subject.evaluate, subject, values, log)
    local se = core.expand(result[subject.judged.name], sizes)
    trial.model = result.model
    if visit then visit(se) end
    if trial.sense < 0 then se = -se end
    core.fold("min", type(levels) == "number" and se or se - arrays.along(levels:slice(first, last), 2), sizes, margins,
      { 1, 0 })
  end
  return margins - (type(levels) == "number" and levels or 0)
end

---Saltelli's estimator of the first-order index and Jansen's of the total one.
---@param trial emshield.Trial
---@param a table draws
---@param b table other draws
---@param at_a emshield.Array
---@param bar emshield.Progress
---@return table<string, { first: number, total: number }>
local function sobol_indices(trial, a, b, at_a, bar)
  local names, indices = tables.keys(a), {}
  bar:stage(1, 1, #names + 2)
  local at_b = least_margins(trial, b)
  local both = arrays.concat { at_a, at_b }
  local mean, variance = both:mean(), both:max() > both:min() and both:std() ^ 2 or math.huge
  for k, path in ipairs(names) do
    bar:stage(k + 1, 1, #names + 2)
    local change = least_margins(trial, tables.merge(a, { [path] = b[path] })) - at_a
    indices[path] = { first = ((at_b - mean) * change):mean() / variance,
      total = (change * change):mean() / 2 / variance }
  end
  return indices
end

---@param trial emshield.Trial
---@param log emshield.Log
local function note_fit(trial, log)
  local fitted, subject = trial.fitted, trial.subject
  if trial.model ~= fitted.model then
    log:add(subject.owner, ("the values were fitted with model '%s', and these options take '%s'"):format(fitted.model,
      trial.model))
  end
  local measured, asked = fitted.options.frequency, arrays.of(subject.frequency)
  if asked:min() < 0.99 * measured:min() or asked:max() > 1.01 * measured:max() then
    log:add(subject.owner, "outside the fitted frequencies the band holds only as far as the model does")
  end
end

---@param trial emshield.Trial
---@param tolerances table[]
---@param settings table
---@return emshield.Uncertainty
local function simulate(trial, tolerances, settings)
  local subject, log, batches = trial.subject, trial.subject:log(settings.target), {}
  local bar <close> = Progress.open(subject.owner)
  bar:stage(0, 1, settings.sobol and #tolerances + 2 or 1)
  local draws, percents = draw(tolerances, settings, 0, log, subject.owner), arrays.of(settings.percentiles)
  local margins = least_margins(trial, draws, log, function(se)
    batches[#batches + 1] = errors.within(subject.owner, core.describe, se, percents / 100)
  end)
  ---@param k integer
  ---@return number|emshield.Array
  local function statistic(k)
    local values = arrays.concat(tables.map(batches, function(batch) return batch[k] end))
    return core.kind(subject.frequency) == "array" and values or values[1]
  end
  local result = { frequency = subject.frequency, mean = statistic(1), std = statistic(2), percentiles = {},
                   samples = settings.samples, seed = settings.seed, model = trial.model }
  for k, percent in ipairs(percents:totable()) do result.percentiles[percent] = statistic(k + 2) end
  if settings.target then
    result.probability = arrays.at_least(margins, 0):mean()
    result.probability_error = math.sqrt(result.probability * (1 - result.probability) / settings.samples)
  end
  if settings.sobol then
    result.sobol = sobol_indices(trial, draws, draw(tolerances, settings, 1, log, subject.owner), margins, bar)
    for _, tolerance in ipairs(tolerances) do
      if result.sobol[tolerance.name].total < 1e-20 then
        log:add(subject.owner, ("the tolerance of '%s' has no effect in model '%s'"):format(tolerance.name,
          trial.model))
      end
    end
  end
  local columns = { { name = "mean", unit = "dB", label = "mean " .. subject.judged.label },
                    { name = "std", unit = "dB", label = "standard deviation" } }
  for _, percent in ipairs(tables.keys(result.percentiles)) do
    table.insert(columns, { name = ("percentile %g"):format(percent), unit = "dB", percent = percent,
      values = result.percentiles[percent] })
  end
  if trial.fitted then note_fit(trial, log) end
  Result.close(Result.new(result, { kind = "spread", columns = columns, quantity = subject.judged }), log)
  if trial.fitted then result.warnings = tables.distinct(tables.join(trial.fitted.warnings, result.warnings)) end
  return result
end

---The fit's shield and options, with the caller's options in their place; `false` takes one away.
---@param fitted emshield.Fitted
---@param options any
---@param owner string
---@return emshield.Subject
---@return table settings
local function subject_of_fit(fitted, options, owner)
  if options ~= nil and not tables.is_plain(options) then schema.check(uncertainty.schema, options, owner) end
  local merged = tables.merge(fitted.options, options)
  for name in pairs(fitted.options) do merged[name] = merged[name] or nil end
  local subject, settings = Subject.new(fitted.shield, uncertainty.schema, merged, owner)
  for _, path in ipairs(tables.keys(fitted.values)) do
    paths.varied(subject, path)
    if settings.vary[path] then errors.fail("%s: '%s' was fitted, so its error comes from the fit", owner, path) end
  end
  settings.sobol = settings.sobol and next(settings.vary) ~= nil
  return subject, settings
end

---@param given any a shield, a fit or one of its curves
---@param options any
---@param owner string?
---@return fun(): emshield.Uncertainty
function uncertainty.prepare(given, options, owner)
  owner = owner or "uncertainty"
  local about = getmetatable(given)
  local fitted = type(about) == "table" and about.fitted or nil
  local subject, settings
  if fitted then
    subject, settings = subject_of_fit(fitted, options, owner)
  else
    subject, settings = Subject.new(given, uncertainty.schema, options, owner)
  end
  local by_path = schema.each(settings.vary, owner .. ".vary", function(tolerance, place, path)
    return checked_tolerance(subject, tolerance, place, tostring(path))
  end)
  local tolerances = tables.map(tables.keys(by_path), function(path) return by_path[path] end)
  if not (tolerances[1] or fitted) or #tolerances > MAX_INPUTS then
    errors.fail("%s: 'vary' needs from 1 to %d tolerances: em.normal, em.lognormal or em.uniform, by path", owner,
      MAX_INPUTS)
  end
  subject.frequency = target.with_edges(settings.target or 0, subject.frequency, owner)
  local centre = { frequency = subject:first_frequency() }
  for _, tolerance in ipairs(tolerances) do centre[tolerance.name] = tolerance.centre end
  if fitted then
    if not fitted.covariance then
      errors.fail("%s: the fit has as many free inputs as points, so their errors are unknown; give the measurement "
        .. "a 'std', and fit with weighted = true", owner)
    end
    centre = tables.merge(centre, fitted.values)
    table.insert(tolerances, { name = "fit", fitted = fitted })
  end
  subject:probe(centre)
  local trial = { subject = subject, samples = settings.samples, fitted = fitted,
                  sense = subject.judged == Result.SE and 1 or -1,
                  levels = target.levels(settings.target or 0, subject.frequency, owner) }
  return function() return simulate(trial, tolerances, settings) end
end

return uncertainty
