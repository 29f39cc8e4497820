-- The sections that show what they are given: curves of shields and measurements, and a table.
local arrays = require "emshield.arrays"
local core = require "emshield.core"
local csv = require "emshield.report.csv"
local errors = require "emshield.errors"
local figures = require "emshield.report.figures"
local Log = require "emshield.log"
local measurement = require "emshield.measurement.measurement"
local models = require "emshield.models"
local parts = require "emshield.study.parts"
local schema = require "emshield.schema"
local shield = require "emshield.shields.shield"
local Subject = require "emshield.analysis.subject"
local tables = require "emshield.tables"
local target = require "emshield.analysis.target"
local units = require "emshield.units"
local write = require "emshield.report.write"

local CURVES = schema.new {
  parts.key("shields", "a list; an item may be { shield, label, and options or inputs of its own }", true),
  parts.key("measurements", "a list, drawn as points", true),
  { name = "models", convert = schema.names, optional = true, help = "a curve for each, of every shield" },
  { name = "outputs", convert = schema.names, optional = true, help = "a figure for each; se unless given" },
  target.FIELD,
  { name = "touchstone", type = "boolean", default = false, help = "whether to write each curve as .s2p too" },
}
local LABEL = schema.new { parts.SHIELD, { name = "label", type = "string", optional = true } }

---@class emshield.Curve
---@field label string
---@field compute fun(frequency: any): emshield.Result|emshield.Measurement
---@field frequency number|emshield.Array|nil
---@field output string
---@field cited string?

---@param item any
---@param own table
---@param rest table
---@param catalogue emshield.Catalogue
---@param owner string
---@return emshield.Curve[]
local function curves_of(item, own, rest, catalogue, owner)
  local named, changes = schema.split(LABEL, tables.is_plain(item) and item.shield and item or { shield = item }, owner)
  local base, label = catalogue:shield(named.shield, owner)
  local options = catalogue:with_frequency(tables.merge(rest, { frequency = changes.frequency }), base)
  local subject = Subject.new(base, tables.merge(schema.new {}, { names = CURVES.names }), options,
    owner:match("^sections%.%d+"))
  subject.owner, changes.frequency = owner, nil
  if own.target then subject.frequency = errors.within(owner, target.with_edges, own.target, subject.frequency) end
  if own.models and (changes.model or rest.model) then errors.fail("%s: give 'model' or 'models', not both", owner) end
  local distinct = tables.map(tables.keys(changes), function(path)
    return path == "model" and tostring(changes[path])
      or ("%s = %s"):format(path, errors.show(changes[path]):gsub('"', ""))
  end)
  return tables.map(own.models or { false }, function(model)
    local curve = { frequency = subject.frequency, output = subject:main_output(), cited = base.hole and "hole",
                    label = table.concat(tables.join({ named.label or label }, named.label and {} or distinct,
                      { model or nil }), ", ") }
    function curve.compute(frequency)
      local log, changed, wave = Log.new(),
        subject:at(tables.merge(changes, { frequency = frequency, model = model or nil }))
      local result = shield.evaluate(changed, tables.merge(wave, { outputs = own.outputs }), log)
      return tables.merge(result, { warnings = log:lines() })
    end
    local first = subject.frequency and arrays.of(subject.frequency)[1]
    subject:probe({ tables.merge(changes, { frequency = first, model = model or nil }) }, { curve.output })
    local sample = errors.within(owner, curve.compute, first)
    if own.touchstone then errors.within(owner, write.touchstone, sample) end
    if own.target and not sample.se then errors.fail("%s: 'target' needs the output se", owner) end
    return curve
  end)
end

---@param results table[] each with `label` and `result`
---@param name string
---@param wanted emshield.Target?
---@return emshield.Figure?
local function figure_of(results, name, wanted)
  local series = {}
  for _, entry in ipairs(results) do
    local result = entry.result
    if name == "se" and result.frequency then
      series = tables.join(series, figures.series(result, entry.label))
    elseif result.frequency then
      for _, column in ipairs(csv.columns(result)) do
        local suffix = column.name:match("^" .. name .. "( .*)$")
        series[#series + 1] = (column.name == name or suffix)
          and { style = measurement.is(result) and "points" or "line",
          label = entry.label .. (suffix and "," .. suffix or ""), x = arrays.of(result.frequency),
            y = core.array(column.values) } or nil
      end
    end
  end
  local all = series[1] and arrays.concat(tables.map(series, "x"))
  if not all or all:min() == all:max() then return nil end
  return tables.merge(figures.shielding(series, name == "se" and wanted or nil), { y = models.output(name) })
end

---@param results table[]
---@param output emshield.Output
---@param wanted emshield.Target?
---@return string
local function finding_of(results, output, wanted)
  if wanted then
    local least, passing = results[1], 0
    for _, entry in ipairs(results) do
      least, passing = entry.margin < least.margin and entry or least, passing + (entry.passes and 1 or 0)
    end
    if #results > 1 then
      return ("%d of %d meet %s; %s has the least %s"):format(passing, #results, parts.target(wanted), least.label,
        parts.margin(least))
    end
    return ("%s %s %s, %s"):format(least.label, least.passes and "meets" or "misses", parts.target(wanted),
      parts.margin(least))
  end
  local spans = tables.map(results, function(entry)
    return entry.values and ("%s: %s"):format(entry.label, parts.span(entry.values, output.unit))
  end)
  if #spans <= 3 then return spans[1] and table.concat(spans, "; ") or output.name end
  return ("%d curves span %s"):format(#spans, parts.span(arrays.concat(tables.map(results, "values")), output.unit))
end

---@param curves emshield.Curve[]
---@param own table
---@param owner string
---@return table
local function compute_curves(curves, own, owner)
  local names = own.outputs or { curves[1].output }
  local output, section = models.output(names[1]),
    { title = "Curves", tables = {}, models = {}, data = { curves = {} } }
  local results = tables.map(curves, function(curve, index)
    local result = errors.within(owner, curve.compute, curve.frequency)
    local verdict = own.target and target.judge(own.target, result.frequency, result.se, owner)
    local is_real = core.kind(result[output.name]) == "array" or core.kind(result[output.name]) == "number"
    section.tables[index] = tables.merge(csv.columns(result), { name = curve.label,
      touchstone = own.touchstone and not measurement.is(result) and errors.within(owner, write.touchstone, result)
        or nil })
    section.models = tables.join(section.models, { result.model }, { curve.cited })
    section.data.curves[index] = tables.merge(result, verdict, { label = curve.label })
    section.data.frequency = section.data.frequency or (not measurement.is(result) and result.frequency or nil)
    if verdict then section.passes = section.passes ~= false and verdict.passes end
    return tables.merge(verdict,
      { label = curve.label, result = result, values = is_real and arrays.of(result[output.name]) or nil })
  end)
  table.insert(section.tables, 1,
    parts.table("summary", { { "curve" }, { "model" }, { "least " .. output.name, output.unit },
    { "greatest", output.unit }, { "margin", "dB" }, { "at", "Hz" }, { "target" } }, tables.map(results, function(entry)
      return { entry.label, entry.result.model or "measurement", entry.values and entry.values:min(),
        entry.values and entry.values:max(),
               entry.margin, entry.limiting_frequency, own.target and (entry.passes and "pass" or "fail") }
    end)))
  section.figures = tables.map(names, function(name) return figure_of(results, name, own.target) end)
  section.finding, section.warnings = finding_of(results, output, own.target),
    parts.warnings(tables.map(results, "result"))
  return section
end

---@param own table
---@param rest table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): table
local function prepare_curves(own, rest, catalogue, owner)
  if not own.shields then
    if not own.measurements then
      errors.fail("%s: needs 'shields' or 'measurements'%s", owner,
        rest.shield and ", a list, in place of 'shield'" or "")
    end
    schema.refuse(rest, CURVES.names, owner)
    if own.models or own.touchstone then errors.fail("%s: 'models' and 'touchstone' need 'shields'", owner) end
  end
  local predicted, measured = {}, {}
  errors.all(function()
    predicted = own.shields
      and schema.list_of(function(item, place) return curves_of(item, own, rest, catalogue, place) end)(own.shields,
      owner .. ".shields") or {}
  end, function()
    measured = own.measurements and schema.list_of(function(item, place)
      local found = catalogue:measurement(item, place)
      return { label = found.name, frequency = found.frequency, output = "se", compute = function() return found end }
    end)(own.measurements, owner .. ".measurements") or {}
  end)
  local curves = tables.join(tables.join(table.unpack(predicted)), measured)
  for _, curve in ipairs(own.target and curves or {}) do target.levels(own.target, curve.frequency, owner) end
  return function() return compute_curves(curves, own, owner) end
end

---@param head any a name, or { name, unit }
---@param owner string
---@return string[]
local function checked_head(head, owner)
  head = schema.names(type(head) == "string" and { head } or head, owner)
  if #head > 2 or not units.is_si(head[2] or "") then
    errors.fail('%s: expected a name, or a name and an SI unit such as "m"', owner)
  end
  return head
end

---@param cell any
---@param owner string
---@return string|number
local function checked_cell(cell, owner)
  return (type(cell) == "string" or (type(cell) == "number" and cell == cell)) and cell
    or errors.fail("%s: expected a number or text, got %s", owner, errors.show(cell))
end

return {
  curves = { schema = CURVES, prepare = prepare_curves },
  table = {
    schema = schema.new {
      { name = "columns", convert = schema.list_of(checked_head), help = "names, or { name, SI unit }" },
      { name = "rows", convert = schema.list_of(schema.list_of(checked_cell)),
        help = "lists of numbers in SI, and text" },
      { name = "finding", type = "string", optional = true, help = "for the summary" },
      { name = "models", convert = schema.names, default = {}, help = "to cite" },
    },
    prepare = function(own, rest, _, owner)
      schema.refuse(rest, { "columns", "rows", "finding", "models" }, owner)
      for index, row in ipairs(own.rows) do
        if #row ~= #own.columns then
          errors.fail("%s.rows.%d: has %d cells for %d columns", owner, index, #row, #own.columns)
        end
      end
      return function()
        return { title = "Table", finding = own.finding or ("%d rows"):format(#own.rows), models = own.models,
                 tables = { parts.table("table", own.columns, own.rows) },
                 data = { columns = own.columns, rows = own.rows } }
      end
    end,
  },
}
