-- em.uncertainty: Monte Carlo over tolerances and the errors of a fit, with Sobol indices.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local paths = require "emshield.analysis.paths"
local Progress = require "emshield.support.progress"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local Subject = require "emshield.analysis.subject"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"
local tolerances = require "emshield.analysis.tolerances"

local uncertainty = {}

---@class emshield.Uncertainty: emshield.Result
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

uncertainty.schema = schema.new {
  { name = "vary", type = "table", default = {},
    help = "tolerances by path: em.normal, em.lognormal or em.uniform; only a fit needs none" },
  tolerances.SAMPLES,
  tolerances.SEED,
  { name = "percentiles", unit = "", min = 0, max = 100, default = core.array { 5, 50, 95 },
    help = "percentiles of the shielding to report" },
  target.FIELD,
  { name = "sobol", type = "boolean", default = true, help = "whether to find which tolerance matters" },
}

---@class emshield.MonteCarlo
---@field subject emshield.Subject
---@field model string? that the last batch used
---@field samples integer
---@field levels number|emshield.Array
---@field tolerances emshield.Distribution[]
---@field fitted emshield.Fitted?

---@param trial emshield.MonteCarlo
---@param seed integer
---@param context emshield.Context
---@return table<string, table<string, emshield.Array>> draws by tolerance, and then by path
local function draw(trial, seed, context)
  local draws = {}
  for _, one in ipairs(trial.tolerances) do
    draws[one.name] = tolerances.draw(one, trial.samples, seed, context)
  end
  return draws
end

---Computes all samples, some frequencies at a time.
---@param trial emshield.MonteCarlo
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
    local result = subject:run(values, log)
    trial.model = result.model
    if visit then visit(core.expand(result[subject.judged.name], sizes)) end
    local merit = arrays.of(subject:merit(result))
    if arrays.is(levels) then merit = merit - arrays.along(levels:slice(first, last), 2) end
    core.fold("min", merit, sizes, margins, { 1, 0 })
  end
  return margins - (type(levels) == "number" and levels or 0)
end

---@param trial emshield.MonteCarlo
---@param a table draws
---@param b table other draws
---@param at_a emshield.Array
---@param bar emshield.Progress
---@return table<string, { first: number, total: number }>
local function sobol_indices(trial, a, b, at_a, bar)
  local names, indices = tables.keys(a), {}
  bar:stage(1, 1, #names + 2)
  local at_b = least_margins(trial, b)
  for k, path in ipairs(names) do
    bar:stage(k + 1, 1, #names + 2)
    local first, total = core.sobol_indices(at_a, at_b, least_margins(trial, tables.merge(a, { [path] = b[path] })))
    indices[path] = { first = first, total = total }
  end
  return indices
end

---@param trial emshield.MonteCarlo
---@param context emshield.Context
local function note_fit(trial, context)
  local fitted, subject = trial.fitted, trial.subject
  if trial.model ~= fitted.model then
    context:warn("the values were fitted with model '%s', and these options take '%s'", fitted.model, trial.model)
  end
  local measured, asked = fitted.options.frequency, arrays.of(subject.frequency)
  if asked:min() < 0.99 * measured:min() or asked:max() > 1.01 * measured:max() then
    context:warn("outside the fitted frequencies the band holds only as far as the model does")
  end
end

---@param trial emshield.MonteCarlo
---@param settings table
---@return emshield.Uncertainty
local function simulate(trial, settings)
  local subject, context, batches = trial.subject, trial.subject:context(settings.target), {}
  local bar <close> = Progress.open(subject.owner)
  bar:stage(0, 1, settings.sobol and #trial.tolerances + 2 or 1)
  local draws, percents = draw(trial, 2 * settings.seed, context), arrays.of(settings.percentiles)
  local margins = least_margins(trial, draws, context.log, function(se)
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
    result.probability_error = tolerances.share_error(result.probability, settings.samples)
  end
  if settings.sobol then
    result.sobol = sobol_indices(trial, draws, draw(trial, 2 * settings.seed + 1, context), margins, bar)
    for _, name in ipairs(tables.map(trial.tolerances, "name")) do
      if result.sobol[name].total < 1e-20 then
        context:warn("the tolerance of '%s' has no effect in model '%s'", name, trial.model)
      end
    end
  end
  local columns = { { name = "mean", unit = "dB", label = "mean " .. subject.judged.label },
                    { name = "std", unit = "dB", label = "standard deviation" } }
  for _, percent in ipairs(tables.keys(result.percentiles)) do
    local name = ("percentile %g"):format(percent)
    table.insert(columns, { name = name, unit = "dB", percent = percent, values = result.percentiles[percent] })
  end
  if trial.fitted then note_fit(trial, context) end
  Result.close(Result.new(result, { kind = "spread", columns = columns, quantity = subject.judged }), context.log)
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
  if options ~= nil then schema.need_table(options, owner) end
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
  local varied = tables.values(schema.each(settings.vary, owner .. ".vary", function(tolerance, place, path)
    return tolerances.check(subject, tolerance, place, tostring(path))
  end))
  if not (varied[1] or fitted) or #varied > MAX_INPUTS then
    errors.fail("%s: 'vary' needs from 1 to %d tolerances: em.normal, em.lognormal or em.uniform, by path",
      owner, MAX_INPUTS)
  end
  subject.frequency = target.with_edges(settings.target or 0, subject.frequency, owner)
  local centre = { frequency = subject:first_frequency() }
  for _, tolerance in ipairs(varied) do centre[tolerance.name] = tolerance.centre end
  if fitted then
    if not fitted.covariance then
      errors.fail("%s: the fit has as many free inputs as points, so their errors are unknown; give the measurement "
        .. "a 'std', and fit with weighted = true", owner)
    end
    centre = tables.merge(centre, fitted.values)
    table.insert(varied, { name = "fit", fitted = fitted })
  end
  subject:probe(centre)
  local trial = { subject = subject, samples = settings.samples, fitted = fitted, tolerances = varied,
                  levels = target.levels(settings.target or 0, subject.frequency, owner) }
  return function() return simulate(trial, settings) end
end

return uncertainty
