-- em.compare: every model that applies, ranked against a measurement.
local Context = require "emshield.support.context"
local errors = require "emshield.support.errors"
local Log = require "emshield.support.log"
local measured_wave = require "emshield.analysis.measured_wave"
local observed = require "emshield.analysis.observed"
local paths = require "emshield.analysis.paths"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local Subject = require "emshield.analysis.subject"
local tables = require "emshield.support.tables"

local compare = {}

local TIE = 1e-9 -- dB

---@class emshield.Agreement
---@field model string
---@field bias number the mean of prediction minus measurement, in dB
---@field rms number
---@field worst number the largest error in size
---@field worst_frequency number
---@field within boolean whether `worst` is inside the tolerance
---@field frequency emshield.Array
---@field se emshield.Array
---@field residuals emshield.Array
---@field warnings string[]

---@class emshield.Comparison
---@field [integer] emshield.Agreement by rising RMS error
---@field skipped { model: string, reason: string }[]
---@field tolerance number
---@field warnings string[]

compare.schema = schema.new {
  { name = "models", type = "table", optional = true,
    help = "names of the models to compare; all that apply unless given" },
  { name = "tolerance", unit = "dB", above = 0, scalar = true, default = 5,
    help = "the largest error that counts as agreement" },
}

---@param subject emshield.Subject
---@param points emshield.Observed
---@param values table the model and the wave
---@param tolerance number
---@return emshield.Agreement
local function agreement(subject, points, values, tolerance)
  local log = Log.new()
  local result = subject:evaluate(tables.merge(values, { frequency = points.frequency }), log)
  local residuals = observed.residuals(points, result.se)
  local sizes = residuals:abs()
  return Result.close(Result.new({
    model = result.model, bias = residuals:mean(), rms = observed.rms(residuals),
    worst = sizes:max(), worst_frequency = points.frequency[sizes:argmax()], within = sizes:max() <= tolerance,
    frequency = points.frequency, se = result.se, residuals = residuals,
  }, { columns = observed.COLUMNS }), log)
end

---@param subject emshield.Subject
---@param measured emshield.Measurement
---@param frequency number at which the model is tried
---@param model string?
---@param log emshield.Log
---@return table values the model, and as much of the measurement's wave as it takes
local function as_measured(subject, measured, frequency, model, log)
  local values = { frequency = frequency, model = model }
  local wave = measured_wave.of(measured, measured_wave.stated(subject.shield, subject.options))
  return tables.merge(values, measured_wave.taken(wave, function(options)
    return subject:probe(tables.merge(values, options))
  end, Context.new(log, subject.owner)))
end

---The model that the shield names, or else the one that :se picks for it under the measurement's wave.
---@param given emshield.Shield
---@param measured emshield.Measurement
---@param options table
---@return string?
function compare.own_model(given, measured, options)
  local subject = Subject.new(given, compare.schema, options, "compare")
  local values = as_measured(subject, measured, measured.frequency:max(), nil, Log.new())
  local ok, result = errors.try(subject.probe, subject, values)
  return ok and result.model or nil
end

---@param given any
---@param measured any
---@param options any
---@param owner string?
---@return fun(): emshield.Comparison
function compare.prepare(given, measured, options, owner)
  owner = owner or "compare"
  local subject, settings = Subject.new(given, compare.schema, options, owner)
  local log, skipped, names = Log.new(), {}, {}
  local points = observed.of(measured, subject, log)
  local first = { frequency = points.frequency[1] }
  if settings.models then
    names = paths.categories(paths.varied(subject, "model"), settings.models, subject.owner)
    for _, name in ipairs(names) do subject:probe(tables.merge(first, { model = name })) end
  elseif subject.shield.models and not subject.options.model then
    for _, model in ipairs(subject.shield:models(tables.merge(subject.options, first))) do
      local ok, why = false, model.reason
      if model.applies then
        ok, why = errors.try(subject.evaluate, subject, tables.merge(first, { model = model.name }))
      end
      if ok then names[#names + 1] = model.name else skipped[#skipped + 1] = { model = model.name, reason = why } end
    end
  end
  if not names[1] then
    subject:probe(first)
    names = { false } -- the one model that it has
  end
  local values = tables.map(names, function(name)
    return as_measured(subject, measured, first.frequency, name or nil, log)
  end)

  return function()
    local ranked = { skipped = tables.join(skipped), tolerance = settings.tolerance, warnings = log:lines() }
    for index, name in ipairs(names) do
      local ok, result = errors.try(agreement, subject, points, values[index], settings.tolerance)
      if not ok and (settings.models or #names == 1) then errors.fail("%s: %s", owner, result) end
      if ok then table.insert(ranked, result) else table.insert(ranked.skipped, { model = name, reason = result }) end
    end
    if not ranked[1] then errors.fail("%s: no model applies; %s", owner, ranked.skipped[#ranked.skipped].reason) end
    -- Models that differ by rounding alone keep their order.
    local in_order = tables.sorted(ranked, function(a, b) return a.rms // TIE < b.rms // TIE end)
    return setmetatable(tables.merge(ranked, in_order), { kind = "comparison", measurements = { measured } })
  end
end

return compare
