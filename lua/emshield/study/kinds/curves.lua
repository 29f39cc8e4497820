-- The section that draws shields and measurements over frequency, and judges them against a target.
local errors = require "emshield.support.errors"
local items = require "emshield.study.items"
local keys = require "emshield.study.keys"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"
local touchstone = require "emshield.report.touchstone"
local verdicts = require "emshield.views.shared.verdicts"
local views = require "emshield.views"

local kind = {}

kind.schema = schema.new {
  { name = "shields", convert = schema.unchecked, optional = true,
    help = "a list of shields; an item may be { shield, label, colour, and options or inputs of its own }" },
  keys.unchecked("measurements", "a list of measurements; an item may be { measurement, label, colour }", true),
  { name = "models", convert = schema.names, optional = true,
    help = "names of models; each shield gets a curve for each" },
  { name = "outputs", convert = schema.names, optional = true,
    help = "names of outputs, with a figure for each; se unless given" },
  keys.unchecked("target", target.FIELD.help .. "; on metal, a negative reflection loss", true),
  { name = "touchstone", type = "boolean", default = false, help = "whether to write each curve as .s2p too" },
}

local NO_MORE_KEYS = keys.no_others(kind.schema)

---@param curves emshield.Curve[]
---@param own table
---@param owner string
---@return emshield.Section
local function compute(curves, own, owner)
  local first = curves[1]
  local names, stored, warnings, has_output = own.outputs or { first.output }, {}, target.hints(first.target), false
  for index, curve in ipairs(curves) do
    local result = errors.within(owner, curve.compute, curve.frequency)
    curve.result, curve.verdict = result, first.target and verdicts.of(first.target, result, curve.judged, owner)
    stored[index] = Result.new(tables.merge(result, curve.verdict, { label = curve.label }), Result.about(result))
    if Result.column(result, names[1]) then
      has_output = true
    else
      table.insert(warnings, ("%s has no '%s', so it is not drawn"):format(curve.label, names[1]))
    end
  end
  if not has_output then errors.fail("%s: no curve has the output '%s'", owner, names[1]) end
  local section = views.section(setmetatable(curves, { kind = "curves" }), {
    outputs = names, target = first.target, judged = first.judged, conditions = first.conditions,
    is_one_shield = own.models ~= nil and #own.shields == 1,
  })
  for index, curve in ipairs(curves) do
    if own.touchstone and curve.shield then
      section.tables[1 + index].touchstone = errors.within(owner, touchstone.content, curve.result)
    end
  end
  return tables.merge(section, { file_name = "curves", results = stored, warnings = warnings,
                                 data = { curves = stored }, frequency = own.shields and first.frequency })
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
