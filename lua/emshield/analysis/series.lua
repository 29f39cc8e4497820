-- em.series: samples that differ in one thing, each reduced to what papers quote of a band.
local arrays = require "emshield.support.arrays"
local band = require "emshield.analysis.band"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local formula = require "emshield.shields.formula"
local Log = require "emshield.support.log"
local node = require "emshield.support.node"
local read = require "emshield.measurement.read"
local Result = require "emshield.support.result"
local samples = require "emshield.analysis.samples"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local sizes = require "emshield.analysis.sizes"
local summaries = require "emshield.analysis.summaries"
local tables = require "emshield.support.tables"

local series = {}

---Each column has a value for each sample, and is nil unless all samples have one.
---@class emshield.SampleSeries: emshield.Result
---@field by string
---@field at emshield.Array|string[]
---@field band emshield.Band
---@field samples (emshield.Sample|emshield.Summary)[]
---@field prediction { at: emshield.Array, se: emshield.Array, model: string }?

local MODEL_POINTS, PREDICTED_POINTS = 201, 25
local LIGHTEST = 20 -- kg/m³: a bare number under this was probably meant as g/cm³
local UNLIKE = 0.02 -- of the band, by which the samples' mean frequencies may differ

local COLUMNS = {
  { name = "se", unit = "dB", label = "mean SE", deviation = "se_std", lower_bound = "lower_bound" },
  { name = "se_std", unit = "dB", label = "standard deviation" },
  { name = "se_worst", unit = "dB", label = "least SE", lower_bound = "worst_is_bound" },
  { name = "lower_bound", unit = "" },
  { name = "worst_is_bound", unit = "" },
  { name = "specimens", unit = "" },
  { name = "se_reflection", unit = "dB", label = "SE_{R}" },
  { name = "se_absorption", unit = "dB", label = "SE_{A}", lower_bound = "lower_bound" },
  { name = "reflectance", unit = "", label = "R" },
  { name = "absorptance", unit = "", label = "A" },
  { name = "transmittance", unit = "", label = "T" },
  { name = "retention", unit = "", lower_bound = "lower_bound" },
  { name = "thickness", unit = "m" },
  { name = "density", unit = "kg/m^3" },
  { name = "sse", unit = "dB cm^3/g", label = "SSE", lower_bound = "lower_bound" },
  { name = "sse_per_thickness", unit = "dB cm^2/g", label = "SSE/t", lower_bound = "lower_bound" },
  { name = "eps_r", unit = "", label = "ε_{r}", complex = true },
  { name = "mu_r", unit = "", label = "μ_{r}", complex = true },
  { name = "conductivity", unit = "S/m" },
}

series.schema = schema.new(tables.join({
  { name = "by", type = "string", default = "sample", help = "the name of what the samples differ in" },
  band.FIELD,
  { name = "samples", type = "table", optional = true, help = "a list of { at, and a measurement or a shield }" },
  { name = "file", optional = true, convert = schema.unchecked,
    help = "in place of samples: files to read, with the options of em.read" },
  { name = "unit", type = "string", optional = true,
    help = 'the unit of bare numbers in `at` and in names, such as "wt%"' },
}, sizes.FIELDS, {
  { name = "shield", optional = true, convert = schema.unchecked, help = "a shield whose prediction is drawn too" },
  { name = "path", type = "string", optional = true, help = "that shield's input for the variable; `by` unless given" },
  { name = "retrieve", type = "table", optional = true, help = "options of em.retrieve, for each sample's material" },
}), { { "samples", "file" }, { "density", "mass_per_area" } })

---@param own table
---@param options table what the series' schema does not know
---@param source emshield.SampleSource
---@param log emshield.Log
---@param owner string
---@return emshield.Sample[]
---@return table wave_options for the shields' :se
local function gather(own, options, source, log, owner)
  if not (own.samples or own.file) then errors.fail("%s: needs 'samples', or a 'file' to read them from", owner) end
  local reading, wave_options = tables.partition(options, function(key)
    return own.file and read.schema.by_name[key]
  end)
  reading.file = own.file
  if own.file and own.shield then -- the model is lit as the files were
    for _, name in ipairs { "waveguide", "angle", "polarization" } do wave_options[name] = options[name] end
  end
  local list = own.file and samples.from_files(reading, source, log, owner)
    or samples.from_list(own.samples, source, owner)
  if not (own.shield or tables.map(list, "shield")[1]) then
    local names = own.file and tables.join(series.schema.names, read.schema.names) or series.schema.names
    schema.check(schema.only(names), wave_options, owner)
  end
  return list, wave_options
end

---The band that was given, or else all that the measurements share.
---@param own table
---@param measured emshield.Measurement[]
---@param frequency emshield.Array?
---@param log emshield.Log
---@param owner string
---@return emshield.Band
local function band_of(own, measured, frequency, log, owner)
  if own.band and own.band.hint and not measured[1] then
    log:add(owner, ("the band is %s; %s"):format(band.describe(own.band), own.band.hint))
  end
  if own.band then return own.band end
  local grids = tables.join(tables.map(measured, "frequency"), { frequency })
  if not grids[1] then errors.fail("%s: shields need a 'band', or a 'frequency'", owner) end
  local lows = core.array(tables.map(grids, function(grid) return grid:min() end))
  local highs = core.array(tables.map(grids, function(grid) return grid:max() end))
  local shared = { lows:max(), highs:min() }
  if shared[1] > shared[2] then errors.fail("%s: the samples have no frequencies in common", owner) end
  if highs:max() - lows:min() > 1.01 * (shared[2] - shared[1]) then
    log:add(owner, "the samples cover different frequencies, so the band is what they share, " .. band.describe(shared))
  end
  return shared
end

---Shields are computed where the first measurement was taken, so that their means weigh the band alike.
---@param edges emshield.Band
---@param grid { name: string, frequency: emshield.Array }?
---@param owner string
---@return emshield.Array
local function model_frequencies(edges, grid, owner)
  local frequency = grid and grid.frequency:slice(band.points(edges, grid, owner))
    or core.spaced(edges[1], edges[2], edges[1] < edges[2] and MODEL_POINTS or 1, false)
  return #frequency > 1 and frequency[1] == 0 and frequency:slice(2) or frequency
end

---The band mean of a shield against the variable: at the samples, and between them where the input allows it.
---@param subject emshield.Shield
---@param path string
---@param list emshield.Sample[]
---@param options table for :se
---@param owner string
---@return fun(log: emshield.Log): table
local function prepare_prediction(subject, path, list, options, owner)
  if type(list[1].at) ~= "number" then errors.fail("%s: a prediction needs samples at numbers, not labels", owner) end
  local places, is_input = tables.map(list, "at"), node.owns(subject, path)
  ---@param at number
  ---@param changes table?
  ---@param log emshield.Log
  ---@return emshield.Result
  local function predict(at, changes, log)
    local setting = { [path] = at }
    return summaries.evaluate(is_input and node.with(subject, setting) or subject,
      tables.merge(options, changes, not is_input and setting or nil), log, owner)
  end
  local place = ("%s: the shield's input '%s' (name another with 'path')"):format(owner, path)
  errors.within(place, predict, places[#places], { frequency = options.frequency:slice(1, 1) }, Log.new())
  local span = core.array(places)
  if not (is_input and node.find(subject, path).whole) then
    places = tables.join(places, core.spaced(span:min(), span:max(), PREDICTED_POINTS, false):totable())
  end
  table.sort(places)
  return function(log)
    local at, model = core.array(tables.distinct(places)), nil
    local se = tables.map(at:totable(), function(value)
      local result = errors.within(place, predict, value, nil, log)
      model = model or result.model
      return band.mean(result.se)
    end)
    return { at = at, se = core.array(se), model = model }
  end
end

---@param list table[] the samples, with their summaries
---@param edges emshield.Band
---@param log emshield.Log
---@param owner string
local function note_doubts(list, edges, log, owner)
  local centres = core.array(tables.map(list, function(sample) return sample.curve.frequency:mean() end))
  if centres:max() - centres:min() > UNLIKE * (edges[2] - edges[1]) + 1e-6 * edges[2] then
    log:add(owner, "the samples' points are spread differently over the band, so their means weigh it differently")
  end
  if list[1].lower_bound == 1 and list[2] then
    log:add(owner, "the first sample is only a lower bound, so there is no retention against it")
  end
  local has_spread = tables.map(list, "se_std")[1]
  for index, sample in ipairs(list) do
    local last = list[index - 1]
    if last and last.shield and sample.shield and arrays.same(last.curve.se, sample.curve.se) then
      log:add(sample.label, ("its shield gives the same curve as that of %s; 'at' changes a shield only if 'by' names "
        .. "one of its inputs, and 'at' has that input's unit"):format(last.label))
    end
    if sample.lower_bound == 1 then log:add(sample.label, "it reaches the noise floor; its mean is a lower bound") end
    if has_spread and sample.measurement and not sample.se_std then
      log:add(sample.label, "it has one specimen, so its se_std of 0 only says that the spread is unknown")
    end
  end
end

---@param list table[] the samples, with their summaries
---@param fields table
---@param axis emshield.Column
---@return emshield.SampleSeries
local function result_of(list, fields, axis)
  local first = list[1]
  for _, sample in ipairs(list) do
    if first.lower_bound == 0 and first.se > 0 and first.se < math.huge then sample.retention = sample.se / first.se end
  end
  for _, column in ipairs(COLUMNS) do
    local values = tables.map(list, column.name)
    if column.name == "se_std" and values[1] then
      values = tables.map(list, function(sample) return sample.se_std or 0 end)
    end
    fields[column.name] = #values == #list and core.array(values) or nil
  end
  fields.at, fields.samples = axis.unit and core.array(tables.map(list, "at")) or tables.map(list, "at"), list
  return Result.new(fields, { kind = "series", columns = COLUMNS, axes = { axis } })
end

---@param given any
---@param owner string?
---@param source emshield.SampleSource?
---@return fun(): emshield.SampleSeries
function series.prepare(given, owner, source)
  owner, source = owner or "series", source or {}
  local own, options = schema.split(series.schema, given, owner)
  local log = Log.new()
  local list, wave_options = gather(own, options, source, log, owner)
  local axis = samples.place(list, own.by, own.unit, own.file ~= nil, owner)
  local measured = tables.map(list, "measurement")
  local frequency = wave_options.frequency
  if frequency ~= nil then frequency = arrays.of(schema.value(shield.FREQUENCY, frequency, owner)) end
  if frequency and arrays.least_step(frequency) < 0 then errors.fail("%s: 'frequency' must rise", owner) end
  local edges = band_of(own, measured, frequency, log, owner)
  wave_options.frequency = model_frequencies(edges,
    frequency and { name = "frequency", frequency = frequency } or measured[1], owner)
  local stated = sizes.add(list, own, axis, edges[2], log, owner)
  for _, one in ipairs(tables.join({ given }, own.samples or {})) do
    local typed = tables.is_list(one.density) and one.density[1] or one.density
    if type(typed) == "number" and typed < LIGHTEST then
      log:add(owner, 'a density without a unit is in kg/m³; if it is meant in g/cm³, write it as in "1.2 g/cm^3"')
    end
  end
  local computations = tables.map(list, function(sample)
    return summaries.prepare(sample, edges, wave_options, own.retrieve, owner)
  end)
  local predict
  if own.shield then
    local subject, path = (source.shield or formula.any_shield)(own.shield, owner .. ".shield"), own.path or own.by
    subject = sizes.for_prediction(subject, path, stated, edges[2], log)
    predict = prepare_prediction(subject, path, list, wave_options, owner)
  end

  return function()
    local rows = tables.map(list, function(sample, index) return tables.merge(sample, computations[index](log)) end)
    note_doubts(rows, edges, log, owner)
    local fields = { by = own.by, band = { edges[1], edges[2] }, prediction = predict and predict(log) }
    local result = Result.close(result_of(rows, fields, axis), log)
    result.warnings = tables.distinct(tables.join(result.warnings, tables.flatten(tables.map(rows, "warnings"))))
    return result
  end
end

return series
