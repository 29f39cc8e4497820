-- em.series: samples that differ in one thing or in two, each reduced to what papers quote of a band.
local arrays = require "emshield.support.arrays"
local band = require "emshield.analysis.band"
local Context = require "emshield.support.context"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local factors = require "emshield.analysis.factors"
local formula = require "emshield.shields.formula"
local grades = require "emshield.analysis.grades"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"
local node = require "emshield.support.node"
local prediction = require "emshield.analysis.series_prediction"
local read = require "emshield.measurement.read"
local Result = require "emshield.support.result"
local sample_files = require "emshield.analysis.sample_files"
local samples = require "emshield.analysis.samples"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local sizes = require "emshield.analysis.sizes"
local summaries = require "emshield.analysis.summaries"
local tables = require "emshield.support.tables"

local series = {}

---Each column has a value for each sample, and is nil unless all samples have one.
---@class emshield.SampleSeries: emshield.Result
---@field by string the variable: the only factor, or the second
---@field group_by string? the first of two factors
---@field group string[]? each sample's value of that, in words
---@field baseline string the value of the variable that retention starts from, in words
---@field grade string[]?
---@field grades emshield.Grade[]? the table that `grade` is from
---@field graded_by string?
---@field at emshield.Array|string[]
---@field band emshield.Band
---@field samples (emshield.Sample|emshield.Summary)[]
---@field prediction { at: emshield.Array, se: emshield.Array, model: string }?

local MODEL_POINTS = 201
local LIGHTEST = 20 -- kg/m³: a bare number under this was probably meant as g/cm³
local UNLIKE = 0.02 -- of the band, by which the samples' mean frequencies may differ

local COLUMNS = {
  { name = "se", unit = "dB", label = "mean SE", deviation = "se_std", lower_bound = "lower_bound" },
  { name = "se_std", unit = "dB", label = "standard deviation" },
  { name = "se_worst", unit = "dB", label = "least SE", lower_bound = "worst_is_bound" },
  { name = "lower_bound", unit = "" },
  { name = "worst_is_bound", unit = "" },
  { name = "specimens", unit = "" },
  { name = "se_reflection", unit = "dB", label = "SE_{R}", deviation = "se_reflection_std" },
  { name = "se_absorption", unit = "dB", label = "SE_{A}", deviation = "se_absorption_std",
    lower_bound = "lower_bound" },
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
  { name = "se_reflection_std", unit = "dB", label = "standard deviation of SE_{R}" },
  { name = "se_absorption_std", unit = "dB", label = "standard deviation of SE_{A}" },
  { name = "grade" },
}

---@param given any
---@param owner string
---@return string[]
local function one_or_two(given, owner)
  local list = type(given) == "string" and { given } or given
  if tables.is_list(list) and #list <= 2 and type(list[1]) == "string" and type(list[#list]) == "string" then
    return list
  end
  return errors.fail("%s: expected a text, or a list of two; got %s", owner, errors.show(given))
end

series.schema = schema.new(tables.join({
  { name = "by", optional = true, convert = one_or_two,
    help = 'the name of what the samples differ in, or two, as in { "fabric", "washes" }; "sample" unless given' },
  band.FIELD,
  { name = "samples", type = "table", optional = true,
    help = "a list of samples, each with its value `at` and a `measurement` or a `shield`" },
  { name = "file", optional = true, convert = schema.unchecked,
    help = "the files to read the samples from, with the options of em.read" },
  { name = "unit", optional = true, convert = one_or_two,
    help = 'the unit of bare numbers in `at` and in names, such as "wt%"; or one for each factor' },
  { name = "baseline", optional = true,
    convert = function(given, owner) return samples.checked_value(given, owner, "baseline") end,
    help = "the value or the label that retention starts from; the first sample's unless given" },
}, sizes.FIELDS, grades.FIELDS, {
  { name = "shield", optional = true, convert = schema.unchecked,
    help = "a shield whose prediction is drawn beside the samples" },
  { name = "path", type = "string", optional = true,
    help = "the input of `shield` that the variable sets; the variable's name unless given" },
  { name = "retrieve", type = "table", optional = true,
    help = "options of em.retrieve, to find each sample's material; `before` and `after` may be lists" },
}), { { "samples", "file" }, { "density", "mass_per_area" } })

---@param own table
---@param options table what the series' schema does not know
---@param source emshield.SampleSource
---@param context emshield.Context
---@return emshield.Sample[]
---@return table wave_options for the shields' :se
local function gather(own, options, source, context)
  if not (own.samples or own.file) then context:fail("needs 'samples', or a 'file' to read them from") end
  local reading, wave_options = tables.partition(options, function(key)
    return own.file and read.schema.by_name[key]
  end)
  reading.file = own.file
  if own.file and own.shield then -- the model is lit as the files were
    for _, name in ipairs { "waveguide", "angle", "polarization" } do wave_options[name] = options[name] end
  end
  local items = own.samples or sample_files.read(reading, own.by, source.folder, context)
  local list = schema.list(items, context.owner .. ".samples", function(item, place)
    return samples.checked(item, own.by, source, place)
  end)
  if not (own.shield or tables.map(list, "shield")[1]) then
    local names = own.file and tables.join(series.schema.names, read.schema.names) or series.schema.names
    schema.check(schema.only(names), wave_options, context.owner)
  end
  return list, wave_options
end

---The band that was given, or else all that the measurements share.
---@param own table
---@param measured emshield.Measurement[]
---@param frequency emshield.Array?
---@param context emshield.Context
---@return emshield.Band
local function band_of(own, measured, frequency, context)
  if own.band and own.band.hint and not measured[1] then
    context:warn("the band is %s; %s", band.describe(own.band), own.band.hint)
  end
  if own.band then return own.band end
  local grids = tables.join(tables.map(measured, "frequency"), { frequency })
  if not grids[1] then context:fail("shields need a 'band', or a 'frequency'") end
  local lows = core.array(tables.map(grids, function(grid) return grid:min() end))
  local highs = core.array(tables.map(grids, function(grid) return grid:max() end))
  local shared = { lows:max(), highs:min() }
  if shared[1] > shared[2] then context:fail("the samples have no frequencies in common") end
  if highs:max() - lows:min() > 1.01 * (shared[2] - shared[1]) then
    context:warn("the samples cover different frequencies, so the band is what they share, %s", band.describe(shared))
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

---@param list table[] the samples, with their summaries
---@param edges emshield.Band
---@param context emshield.Context
local function note_doubts(list, edges, context)
  local centres = core.array(tables.map(list, function(sample) return sample.curve.frequency:mean() end))
  if centres:max() - centres:min() > UNLIKE * (edges[2] - edges[1]) + 1e-6 * edges[2] then
    context:warn("the samples' points are spread differently over the band, so their means weigh it differently")
  end
  local has_spread = tables.map(list, "se_std")[1]
  for index, sample in ipairs(list) do
    local last, own = list[index - 1], context:as(sample.label)
    if last and last.shield and sample.shield and arrays.same(last.curve.se, sample.curve.se) then
      own:warn("its shield gives the same curve as that of %s; 'at' changes a shield only if 'by' names one of its "
        .. "inputs, and 'at' has that input's unit", last.label)
    end
    if sample.lower_bound == 1 then own:warn("it reaches the noise floor; its mean is a lower bound") end
    if has_spread and sample.measurement and not sample.se_std then
      own:warn("it has one specimen, so its se_std of 0 only says that the spread is unknown")
    end
  end
end

---Each group starts from its own sample at the baseline's value.
---@param list table[] the samples, with their summaries
---@param baseline table one of them
---@param context emshield.Context
local function add_retention(list, baseline, context)
  for _, sample in ipairs(list) do
    local start = baseline
    if sample.group then
      start = tables.filter(list, function(other) return other.group == sample.group and other.at == baseline.at end)[1]
    end
    if not start then
      context:warn("%s has no sample at %s, so it has no retention", sample.group, baseline.level)
    elseif start.lower_bound == 1 and list[2] then
      context:warn("the baseline, %s, is only a lower bound, so there is no retention against it", start.label)
    elseif start.lower_bound == 0 and start.se > 0 and start.se < math.huge then
      sample.retention = kernels.compute("retention", { se = sample.se, baseline = start.se }).retention
    end
  end
end

---@param list table[] the samples, with their retention against the first
---@param context emshield.Context
local function note_chance_baseline(list, context)
  local gains = tables.filter(list, function(sample) return (sample.retention or 0) > 1 end)
  if gains[1] and factors.starts_by_chance(list) then
    context:warn("retention is against %s only because it comes first, and %s retains over 100 %%; name the 'baseline'",
      list[1].level, gains[1].label)
  end
end

---@param list table[] the samples, with their summaries
---@param fields table
---@param variable emshield.Factor
---@param grouping emshield.Factor?
---@return emshield.SampleSeries
local function result_of(list, fields, variable, grouping)
  for _, column in ipairs(COLUMNS) do
    local values = tables.map(list, column.name)
    if column.name:find("_std$") and values[1] and fields[column.name:match("(.*)_std")] then
      values = tables.map(list, function(sample) return sample[column.name] or 0 end)
    end
    if #values == #list then fields[column.name] = column.unit and core.array(values) or values end
  end
  local places, columns = tables.map(list, "at"), COLUMNS
  fields.by, fields.at, fields.samples = variable.name, variable.unit and core.array(places) or places, list
  if grouping then
    fields.group_by, fields.group = grouping.name, tables.map(list, "group")
    columns = tables.join({ factors.column(grouping, tables.map(list, "group_at"), fields.group) }, COLUMNS)
  end
  local axis = factors.column(variable, places, tables.map(list, "level"))
  return Result.new(fields, { kind = "series", columns = columns, axes = { axis } })
end

---Samples from files are put in order, which a list of sizes must then follow.
---@param list emshield.Sample[]
---@param own table
---@param context emshield.Context
---@return emshield.Sample[]
local function in_order(list, own, context)
  if not own.file then return list end
  local sorted = factors.sorted(list)
  local is_moved = false
  for index, sample in ipairs(sorted) do is_moved = is_moved or sample ~= list[index] end
  for _, field in ipairs(sizes.FIELDS) do
    if is_moved and type(list[1].at) == "string" and arrays.is(own[field.name]) then
      context:warn("the list in '%s' is taken in the order %s", field.name,
        table.concat(tables.map(sorted, "label"), ", "))
    end
  end
  return sorted
end

---@param given table the series' options, as typed
---@param context emshield.Context
local function check_densities(given, context)
  for _, one in ipairs(tables.join({ given }, given.samples or {})) do
    local typed = tables.is_list(one.density) and one.density[1] or one.density
    if type(typed) == "number" and typed < LIGHTEST then
      context:warn('a density without a unit is in kg/m³; if it is meant in g/cm³, write it as in "1.2 g/cm^3"')
    end
  end
end

---In a holder of one length, the empty lengths differ as the samples' thicknesses do.
---@param options table? of em.retrieve
---@param index integer of a sample
---@param count integer of all samples
---@param context emshield.Context
---@return table? options for that sample
local function retrieval_for(options, index, count, context)
  if not options then return nil end
  local own = tables.merge(options)
  for _, name in ipairs { "before", "after" } do
    local lengths = options[name]
    if arrays.is(lengths) or tables.is_list(lengths) then
      if #lengths ~= count then context:fail("'retrieve.%s' has %d values for %d samples", name, #lengths, count) end
      own[name] = lengths[index]
    end
  end
  return own
end

---@param given any
---@param owner string?
---@param source emshield.SampleSource?
---@return fun(): emshield.SampleSeries
function series.prepare(given, owner, source)
  owner, source = owner or "series", source or {}
  local context = Context.new(Log.new(), owner)
  local own, options = schema.split(series.schema, given, owner)
  own.by = own.by or { "sample" }
  if own.by[1] == own.by[2] then context:fail("the two factors in 'by' need different names") end
  if (own.by[2] and own.by[1] == "se") or (own.grades and tables.find(own.by, "grade")) then
    context:fail("a factor in 'by' has the name of one of the results; give it another")
  end
  if own.unit and #own.unit > #own.by then context:fail("'unit' has two items for one factor") end
  if own.graded_by and not own.grades then context:fail("'graded_by' needs a table of 'grades'") end
  local list, wave_options = gather(own, options, source, context)
  local variable, grouping = factors.place(list, own.by, own.unit or {}, context)
  list = in_order(list, own, context)
  local baseline = tables.find(list, factors.baseline(list, variable, own.baseline, context))
  local measured = tables.map(list, "measurement")
  local frequency = wave_options.frequency
  if frequency ~= nil then frequency = arrays.of(schema.value(shield.FREQUENCY, frequency, owner)) end
  if frequency and arrays.least_step(frequency) < 0 then context:fail("'frequency' must rise") end
  local edges = band_of(own, measured, frequency, context)
  wave_options.frequency = model_frequencies(edges,
    frequency and { name = "frequency", frequency = frequency } or measured[1], owner)
  local stated = sizes.add(list, own, { at = variable, group_at = grouping }, edges[2], context)
  check_densities(given, context)
  local computations = tables.map(list, function(sample, index)
    if sample.shield then
      local wave = summaries.wave_for(sample.shield, tables.merge(wave_options, sample.options), measured, context)
      sample.options = tables.merge(sample.options, wave)
    end
    return summaries.prepare(sample, edges, wave_options, retrieval_for(own.retrieve, index, #list, context), context)
  end)
  local predict
  if own.shield then
    local subject = (source.shield or formula.any_shield)(own.shield, owner .. ".shield")
    local path = own.path or variable.name
    subject = sizes.for_prediction(subject, path, stated, edges[2], context:as("the prediction"))
    if grouping and grouping.name ~= path and node.owns(subject, grouping.name) then
      context:as("the prediction"):warn("it is one line for all groups, with its shield's own %s", grouping.name)
    end
    predict = prediction.prepare(subject, path, list, wave_options, context)
  end

  return function()
    local rows = tables.map(list, function(sample, index) return tables.merge(sample, computations[index]()) end)
    note_doubts(rows, edges, context)
    add_retention(rows, rows[baseline], context)
    if own.file and not own.baseline then note_chance_baseline(rows, context) end
    local fields = { band = { edges[1], edges[2] }, baseline = rows[baseline].level, grades = own.grades,
                     graded_by = own.grades and (own.graded_by or "se_worst"), prediction = predict and predict() }
    if own.grades then grades.assign(rows, own.grades, fields.graded_by, context) end
    local result = Result.close(result_of(rows, fields, variable, grouping), context.log)
    result.warnings = tables.distinct(tables.join(result.warnings, tables.flatten(tables.map(rows, "warnings"))))
    return result
  end
end

return series
