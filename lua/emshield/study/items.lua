-- The items of a `curves` section, each as the curves that it asks for: checked, and ready to be computed.
local errors = require "emshield.support.errors"
local inputs = require "emshield.views.shared.inputs"
local keys = require "emshield.study.keys"
local labels = require "emshield.report.labels"
local Log = require "emshield.support.log"
local pens = require "emshield.report.pens"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local Subject = require "emshield.analysis.subject"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"
local touchstone = require "emshield.report.touchstone"
local units = require "emshield.support.units"

local items = {}

local LABEL = { name = "label", type = "string", optional = true }
local SHIELD_ITEM = schema.new { keys.SHIELD, LABEL, pens.COLOUR }
local MEASURED_ITEM = schema.new { keys.MEASUREMENT, LABEL, pens.COLOUR }

---@class emshield.Curve: emshield.ShownCurve
---@field conditions string the options of its section, in words
---@field frequency number|emshield.Array|nil
---@field output string the one that is drawn unless others are named
---@field judged string the output that its target is about
---@field target emshield.Target?
---@field shield emshield.Shield? with the item's changes; nil for a measurement
---@field compute fun(frequency: any): emshield.Result

---@class emshield.CurvesSection its checked keys, and these
---@field options table the rest, for :se
---@field rules emshield.Schema that refuse any other key
---@field catalogue emshield.Catalogue
---@field owner string

---@param item any a shield or a measurement, or a table that holds one under `key`
---@param key string
---@return table
local function spelled_out(item, key)
  return tables.is_plain(item) and item[key] and item or { [key] = item }
end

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

---@param section emshield.CurvesSection
---@param judged emshield.Column
---@return emshield.Target?
local function target_for(section, judged)
  local field = judged == Result.SE and target.FIELD or target.REFLECTION
  return section.target and schema.value(field, section.target, section.owner)
end

---It is tried at one frequency, so that a mistake shows before the work starts.
---@param subject emshield.Subject
---@param changes table by path
---@param section emshield.CurvesSection
---@return emshield.Curve
local function predicted_curve(subject, changes, section)
  local curve = { frequency = subject.frequency, output = subject:main_output(), judged = subject.judged.name }
  function curve.compute(frequency)
    local changed, conditions = subject:at(tables.merge(changes, { frequency = frequency }))
    local log = Log.new()
    return Result.close(shield.evaluate(changed, tables.merge(conditions, { outputs = section.outputs }), log), log)
  end
  local first = subject:first_frequency()
  subject:probe(tables.merge(changes, { frequency = first }), { curve.output })
  curve.shield = subject:at(changes)
  local sample = errors.within(subject.owner, curve.compute, first)
  if section.touchstone then errors.within(subject.owner, touchstone.content, sample) end
  if section.target and not sample[curve.judged] then
    errors.fail("%s: 'target' needs the output %s", subject.owner, curve.judged)
  end
  return curve
end

---@param item any of the list of shields
---@param place string
---@param section emshield.CurvesSection
---@return emshield.Curve[]
function items.of_shield(item, place, section)
  local options, catalogue, owner = section.options, section.catalogue, section.owner
  local named, changes = schema.split(SHIELD_ITEM, spelled_out(item, "shield"), place)
  local base, name = catalogue:shield(named.shield, place)
  local wave = tables.merge(options, { frequency = changes.frequency, backing = changes.backing })
  local subject = Subject.new(base, section.rules, catalogue:with_frequency(wave, base), owner)
  subject.owner, changes.frequency = place, nil
  local label, legend = names_of(name, changes, subject)
  local _, conditions = names_of(nil, tables.without(options, "frequency"), subject)
  local shared = { label = named.label or label, legend = named.label or legend, subject = name,
                   is_labelled = named.label ~= nil, colour = named.colour, conditions = conditions,
                   target = target_for(section, subject.judged) }
  if shared.target then subject.frequency = target.with_edges(shared.target, subject.frequency, owner) end
  if not section.models then return { tables.merge(predicted_curve(subject, changes, section), shared) } end
  if changes.model or options.model then errors.fail("%s: give 'model' or 'models', not both", place) end
  return tables.map(section.models, function(model)
    local names = { label = shared.label .. ", " .. model, legend = shared.legend .. ", " .. model }
    return tables.merge(predicted_curve(subject, tables.merge(changes, { model = model }), section), shared, names)
  end)
end

---@param item any of the list of measurements
---@param place string
---@param section emshield.CurvesSection
---@return emshield.Curve
function items.of_measurement(item, place, section)
  local named = schema.check(MEASURED_ITEM, spelled_out(item, "measurement"), place)
  local found, wanted = section.catalogue:measurement(named.measurement, place), target_for(section, Result.SE)
  local label = named.label or found.name
  if wanted then target.levels(wanted, found.frequency, place) end -- which checks that it covers the bands
  return { label = label, legend = label, subject = label, colour = named.colour, conditions = "", target = wanted,
           is_labelled = named.label ~= nil, frequency = found.frequency, output = "se", judged = "se",
           compute = function() return found end }
end

return items
