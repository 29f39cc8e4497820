-- The section that draws shields and measurements over frequency, and judges them against a target.
local arrays = require "emshield.support.arrays"
local errors = require "emshield.support.errors"
local figures = require "emshield.report.figures"
local findings = require "emshield.study.findings"
local items = require "emshield.study.items"
local keys = require "emshield.study.keys"
local labels = require "emshield.report.labels"
local phrases = require "emshield.study.phrases"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local summary = require "emshield.study.summary"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local target = require "emshield.analysis.target"
local write = require "emshield.report.write"

local kind = {}

kind.schema = schema.new {
  { name = "shields", convert = schema.unchecked, optional = true,
    help = "a list of shields; an item may be { shield, label, colour, and options or inputs of its own }" },
  keys.unchecked("measurements", "a list, drawn as points; an item may be { measurement, label, colour }", true),
  { name = "models", convert = schema.names, optional = true,
    help = "names of models; each shield gets a curve for each" },
  { name = "outputs", convert = schema.names, optional = true,
    help = "names of outputs, with a figure for each; se unless given" },
  keys.unchecked("target", target.FIELD.help .. "; on metal, a negative reflection loss", true),
  { name = "touchstone", type = "boolean", default = false, help = "whether to write each curve as .s2p too" },
}

local NO_MORE_KEYS = keys.no_others(kind.schema)
local MOST_NAMED = 3

---@param curves emshield.Curve[]
---@param noun string
---@return string?
local function counted(curves, noun)
  return curves[1] and phrases.count(#tables.distinct(tables.map(curves, "subject")), noun)
end

---@param curves emshield.Curve[]
---@return string
local function subjects_of(curves)
  local names = tables.map(tables.distinct(tables.map(curves, "subject")), phrases.name)
  if #names > MOST_NAMED then
    local predicted = tables.filter(curves, function(curve) return curve.shield end)
    local measured = tables.filter(curves, function(curve) return not curve.shield end)
    names = tables.join({ counted(predicted, "shield") }, { counted(measured, "measurement") })
  end
  local last = table.remove(names)
  return names[1] and table.concat(names, ", ") .. " and " .. last or last
end

---@param curves emshield.Curve[]
---@param name string
---@return emshield.Column? column of the first curve that has it
local function column_of(curves, name)
  return tables.map(curves, function(curve) return Result.column(curve.result, name) end)[1]
end

---@param curves emshield.Curve[]
---@param name string of an output
---@return emshield.Figure?
local function figure_of(curves, name)
  local series, legends = {}, labels.numbered(tables.map(curves, "legend"))
  for index, curve in ipairs(curves) do
    for _, one in ipairs(figures.series(curve.result, legends[index], name)) do
      table.insert(series, tables.merge(one, { colour = curve.colour }))
    end
  end
  local frequencies = series[1] and arrays.concat(tables.map(series, "x"))
  if not frequencies or frequencies:min() == frequencies:max() then return nil end
  local column, first = column_of(curves, name), curves[1]
  local wanted = name == first.judged and first.target or nil
  local caption = ("%s of %s against frequency"):format(column.label, subjects_of(curves))
  if first.conditions ~= "" then caption = ("%s (%s)"):format(caption, first.conditions) end
  if wanted then caption = caption .. ", with the target" end
  if tables.map(series, "deviation")[1] then
    caption = caption .. ". Bars and bands show a measurement's uncertainty"
  end
  return tables.merge(figures.shielding(series, wanted, caption), { y = column })
end

---The repeat of each shield that was solved in three dimensions.
---@param curves emshield.Curve[]
---@return emshield.Figure[]
local function pictures_of(curves)
  local drawn = {}
  return tables.map(curves, function(curve)
    if not curve.shield or drawn[curve.shield] then return nil end
    local name = curve.legend:find(curve.subject, 1, true) and phrases.name(curve.legend)
      or ("%s (%s)"):format(curve.subject, curve.legend)
    drawn[curve.shield] = figures.picture(curve.result, name)
    return drawn[curve.shield]
  end)
end

---The rows of the table: one for the curve, or one for each part of its shield if the output is given so.
---@param curve emshield.Curve
---@param name string of the output
---@return emshield.Summary[]
local function summaries_of(curve, name)
  local result, column = curve.result, Result.column(curve.result, name)
  if not (column and column.per_part) then return { summary.of(result, curve.label, column) } end
  return tables.map(column.values, function(values, part)
    return summary.of(result, ("part %d of %s"):format(part, curve.label), tables.merge(column, { values = values }))
  end)
end

---@param curves emshield.Curve[]
---@param own table
---@param owner string
---@return emshield.Section
local function compute(curves, own, owner)
  local names, wanted = own.outputs or { curves[1].output }, curves[1].target
  local rows, numbers, stored, warnings = {}, {}, {}, target.hints(wanted)
  for index, curve in ipairs(curves) do
    local result = errors.within(owner, curve.compute, curve.frequency)
    local verdict = wanted and target.judge(wanted, result.frequency, result[curve.judged], owner)
    curve.result, numbers[index] = result, tabular.of_result(result, curve.label)
    stored[index] = Result.new(tables.merge(result, verdict, { label = curve.label }), Result.about(result))
    for _, row in ipairs(summaries_of(curve, names[1])) do table.insert(rows, tables.merge(row, verdict)) end
    if own.touchstone and curve.shield then
      numbers[index].touchstone = errors.within(owner, write.touchstone, result)
    end
    if not Result.column(result, names[1]) then
      table.insert(warnings, ("%s has no '%s', so it is not drawn"):format(curve.label, names[1]))
    end
  end
  local output = column_of(curves, names[1]) or errors.fail("%s: no curve has the output '%s'", owner, names[1])
  local title = ("%s of %s"):format(labels.capitalised(labels.plain(output.label)), subjects_of(curves))
  if output.complex then
    output = tables.merge(output, { name = "|" .. output.name .. "|", label = "|" .. output.label .. "|" })
  end
  local finding, passes
  if wanted then
    finding, passes = findings.of_verdicts(stored, wanted)
  else
    finding = findings.of_curves(rows, output, own.models ~= nil and #own.shields == 1)
  end
  return {
    title = title,
    file_name = "curves",
    finding = finding,
    passes = passes,
    figures = tables.join(tables.map(names, function(name) return figure_of(curves, name) end), pictures_of(curves)),
    tables = tables.join({ summary.table(rows, output) }, numbers),
    results = stored,
    warnings = warnings,
    data = { curves = stored },
    frequency = own.shields and curves[1].frequency,
  }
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
  local section = tables.merge(own, { options = options, rules = NO_MORE_KEYS, catalogue = catalogue, owner = owner })
  local predicted, measured
  errors.all(function()
    predicted = own.shields and schema.list(own.shields, owner .. ".shields", function(item, place)
      return items.of_shield(item, place, section)
    end)
  end, function()
    measured = own.measurements and schema.list(own.measurements, owner .. ".measurements", function(item, place)
      return items.of_measurement(item, place, section)
    end)
  end)
  return function() return compute(tables.join(tables.flatten(predicted or {}), measured or {}), own, owner) end
end

return kind
