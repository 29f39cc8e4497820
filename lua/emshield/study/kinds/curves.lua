-- The section that draws shields and measurements over frequency, and judges them against a target.
local arrays = require "emshield.support.arrays"
local errors = require "emshield.support.errors"
local figures = require "emshield.report.figures"
local inputs = require "emshield.report.inputs"
local keys = require "emshield.study.keys"
local labels = require "emshield.report.labels"
local Log = require "emshield.support.log"
local phrases = require "emshield.study.phrases"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local Subject = require "emshield.analysis.subject"
local summary = require "emshield.study.summary"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local target = require "emshield.analysis.target"
local units = require "emshield.support.units"
local write = require "emshield.report.write"

local kind = {}

kind.schema = schema.new {
  keys.unchecked("shields", "a list of shields; an item may be { shield, label, and options or inputs of its own }",
    true),
  keys.unchecked("measurements", "a list of measurements, drawn as points", true),
  { name = "models", convert = schema.names, optional = true,
    help = "names of models; each shield gets a curve for each" },
  { name = "outputs", convert = schema.names, optional = true,
    help = "names of outputs, with a figure for each; se unless given" },
  keys.unchecked("target", target.FIELD.help .. "; on metal, a negative reflection loss", true),
  { name = "touchstone", type = "boolean", default = false, help = "whether to write each curve as .s2p too" },
}

local ITEM = schema.new { keys.SHIELD, { name = "label", type = "string", optional = true } }
local NO_MORE_KEYS = schema.only(kind.schema.names)

---@class emshield.Curve
---@field label string
---@field legend string? in place of the label in figures
---@field conditions string? the options of its section, in words
---@field subject string the name of its shield or measurement
---@field frequency number|emshield.Array|nil
---@field output string the one that is drawn unless others are named
---@field judged string the output that its target is about
---@field target emshield.Target?
---@field shield emshield.Shield? with the item's changes
---@field compute fun(frequency: any): emshield.Result|emshield.Measurement

---@param name string? the shield's
---@param changes table by path
---@param subject emshield.Subject
---@return string label as it was typed: "net, yarn.diameter = 400 um"
---@return string legend as a paper prints it: "net, yarn diameter = 400 µm"
local function names_of(name, changes, subject)
  local typed, printed = { name }, { name }
  for _, path in ipairs(tables.keys(changes)) do
    local value, unit = changes[path], subject:check_path(path).unit
    local number = unit and type(value) == "string" and units.parse(value, unit)
    table.insert(typed, path == "model" and tostring(value) or ("%s = %s"):format(path, inputs.typed(value)))
    table.insert(printed, path == "model" and tostring(value)
      or ("%s = %s"):format(labels.of_path(tostring(path)), inputs.typed(number or value, unit)))
  end
  return table.concat(typed, ", "), table.concat(printed, ", ")
end

---@param own table
---@param judged emshield.Column
---@param owner string
---@return emshield.Target?
local function target_for(own, judged, owner)
  return own.target and schema.value(judged == Result.SE and target.FIELD or target.REFLECTION, own.target, owner)
end

---@param subject emshield.Subject
---@param changes table by path
---@param own table
---@return emshield.Curve
local function predicted_curve(subject, changes, own)
  local curve = { frequency = subject.frequency, output = subject:main_output(), judged = subject.judged.name }
  function curve.compute(frequency)
    local changed, conditions = subject:at(tables.merge(changes, { frequency = frequency }))
    local log = Log.new()
    return Result.close(shield.evaluate(changed, tables.merge(conditions, { outputs = own.outputs }), log), log)
  end
  for _, path in ipairs(tables.keys(changes)) do subject:check_path(path) end
  local first = subject:first_frequency()
  subject:probe(tables.merge(changes, { frequency = first }), { curve.output })
  curve.shield = subject:at(changes)
  local sample = errors.within(subject.owner, curve.compute, first)
  if own.touchstone then errors.within(subject.owner, write.touchstone, sample) end
  if own.target and not sample[curve.judged] then
    errors.fail("%s: 'target' needs the output %s", subject.owner, curve.judged)
  end
  return curve
end

---@param item any of the list of shields
---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string the section
---@param place string the item
---@return emshield.Curve[]
local function curves_of(item, own, options, catalogue, owner, place)
  local named, changes = schema.split(ITEM, tables.is_plain(item) and item.shield and item or { shield = item }, place)
  local base, name = catalogue:shield(named.shield, place)
  local wave = tables.merge(options, { frequency = changes.frequency, backing = changes.backing })
  local subject = Subject.new(base, NO_MORE_KEYS, catalogue:with_frequency(wave, base), owner)
  subject.owner, changes.frequency = place, nil
  local label, legend = names_of(name, changes, subject)
  local shared = { label = named.label or label, legend = named.label or legend, subject = name,
                   conditions = select(2, names_of(nil, tables.without(options, "frequency"), subject)),
                   target = target_for(own, subject.judged, owner) }
  if shared.target then subject.frequency = target.with_edges(shared.target, subject.frequency, owner) end
  if not own.models then return { tables.merge(predicted_curve(subject, changes, own), shared) } end
  if changes.model or options.model then errors.fail("%s: give 'model' or 'models', not both", place) end
  return tables.map(own.models, function(model)
    return tables.merge(predicted_curve(subject, tables.merge(changes, { model = model }), own), shared,
      { label = shared.label .. ", " .. model, legend = shared.legend .. ", " .. model })
  end)
end

---@param curves emshield.Curve[]
---@param noun string
---@return string?
local function counted(curves, noun)
  local count = #tables.distinct(tables.map(curves, "subject"))
  return count > 0 and ("%d %s%s"):format(count, noun, count > 1 and "s" or "") or nil
end

---@param curves emshield.Curve[]
---@return string
local function subjects_of(curves)
  local names = tables.map(tables.distinct(tables.map(curves, "subject")), phrases.name)
  if #names > 3 then
    local predicted = tables.filter(curves, function(curve) return curve.shield end)
    local measured = tables.filter(curves, function(curve) return not curve.shield end)
    names = tables.join({ counted(predicted, "shield") }, { counted(measured, "measurement") })
  end
  return names[2] and ("%s and %s"):format(table.concat(names, ", ", 1, #names - 1), names[#names]) or names[1]
end

---@param all emshield.Summary[]
---@param name string
---@return emshield.Column?
local function column_of(all, name)
  return tables.map(all, function(drawn) return Result.column(drawn.result, name) end)[1]
end

---@param all emshield.Summary[]
---@param name string
---@param wanted emshield.Target?
---@param curves emshield.Curve[]
---@return emshield.Figure?
local function figure_of(all, name, wanted, curves)
  local series = tables.flatten(tables.map(all, function(drawn)
    return figures.series(drawn.result, drawn.legend or drawn.label, name)
  end))
  local frequencies = series[1] and arrays.concat(tables.map(series, "x"))
  if not frequencies or frequencies:min() == frequencies:max() then return nil end
  local column = column_of(all, name)
  local caption = ("%s of %s against frequency"):format(column.label, subjects_of(curves))
    .. (curves[1].conditions or ""):gsub(".+", " (%0)")
  if wanted then caption = caption .. ", with the target" end
  if tables.map(series, "deviation")[1] then
    caption = caption .. ". Bars and bands show a measurement's uncertainty"
  end
  return tables.merge(figures.shielding(series, wanted, caption), { y = column })
end

---The repeat of each shield that was solved in three dimensions.
---@param curves emshield.Curve[]
---@param all emshield.Summary[]
---@return emshield.Figure[]
local function pictures_of(curves, all)
  local seen = {}
  return tables.map(curves, function(curve, index)
    if not curve.shield or seen[curve.shield] then return nil end
    local name = curve.legend:find(curve.subject, 1, true) and phrases.name(curve.legend)
      or ("%s (%s)"):format(curve.subject, curve.legend)
    seen[curve.shield] = figures.picture(all[index].result, name)
    return seen[curve.shield]
  end)
end

---@param all emshield.Summary[]
---@param wanted emshield.Target
---@return string finding
---@return boolean passes
local function judgement(all, wanted)
  local least, passing = all[1], 0
  for _, drawn in ipairs(all) do
    if drawn.margin < least.margin then least = drawn end
    if drawn.passes then passing = passing + 1 end
  end
  local goal, margin, name = phrases.target(wanted), phrases.margin(least), phrases.name(least.label)
  local finding = all[2] and ("%d of %d meet %s; the worst is %s, %s"):format(passing, #all, goal, name, margin)
    or ("%s %s %s, %s"):format(name, least.passes and "meets" or "misses", goal, margin)
  return finding, least.passes
end

---@param all emshield.Summary[]
---@param name string
---@return string[] warnings
local function left_out(all, name)
  return tables.map(all, function(drawn)
    return not Result.column(drawn.result, name) and ("%s has no '%s', so it is not drawn"):format(drawn.label, name)
      or nil
  end)
end

---@param curves emshield.Curve[]
---@param own table
---@param owner string
---@return table
local function compute(curves, own, owner)
  local names, wanted = own.outputs or { curves[1].output }, curves[1].target
  local all, numbers, stored = {}, {}, {}
  for index, curve in ipairs(curves) do
    local result = errors.within(owner, curve.compute, curve.frequency)
    local verdict = wanted and target.judge(wanted, result.frequency, result[curve.judged], owner)
    all[index] = tables.merge(summary.of(result, curve.label, names[1]), verdict, { legend = curve.legend })
    stored[index] = Result.new(tables.merge(result, verdict, { label = curve.label }), Result.about(result))
    numbers[index] = tabular.of_result(result, curve.label)
    numbers[index].touchstone = own.touchstone and result.model and errors.within(owner, write.touchstone, result)
  end
  local output = column_of(all, names[1]) or errors.fail("%s: no curve has the output '%s'", owner, names[1])
  local real, real_output = summary.as_real(all, output)
  local section = {
    title = ("%s of %s"):format(labels.capitalised(labels.plain(output.label)), subjects_of(curves)),
    file_name = "curves",
    finding = summary.finding(real, real_output, own.models ~= nil and #own.shields == 1),
    figures = tables.join(tables.map(names, function(name)
      return figure_of(all, name, name == curves[1].judged and wanted or nil, curves)
    end), pictures_of(curves, all)),
    tables = tables.join({ summary.table(real, real_output) }, numbers),
    results = stored,
    warnings = tables.join(target.hints(wanted), left_out(all, names[1])),
    data = { curves = stored },
    frequency = own.shields and curves[1].frequency,
  }
  if wanted then section.finding, section.passes = judgement(all, wanted) end
  return section
end

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  if not own.shields then
    if options.shield then
      errors.fail("%s: takes a list, as in shields = { \"name\" }, in place of 'shield'", owner)
    end
    if not own.measurements then errors.fail("%s: needs 'shields' or 'measurements'", owner) end
    if own.models or own.touchstone then errors.fail("%s: 'models' and 'touchstone' need 'shields'", owner) end
    schema.check(NO_MORE_KEYS, options, owner)
  end
  local predicted, measured
  errors.all(function()
    predicted = own.shields and schema.list(own.shields, owner .. ".shields", function(item, place)
      return curves_of(item, own, options, catalogue, owner, place)
    end)
  end, function()
    measured = own.measurements and schema.list(own.measurements, owner .. ".measurements", function(item, place)
      local found, wanted = catalogue:measurement(item, place), target_for(own, Result.SE, owner)
      if wanted then target.levels(wanted, found.frequency, place) end
      return { label = found.name, subject = found.name, frequency = found.frequency, output = "se",
               judged = "se", target = wanted, compute = function() return found end }
    end)
  end)
  return function() return compute(tables.join(tables.flatten(predicted or {}), measured or {}), own, owner) end
end

return kind
