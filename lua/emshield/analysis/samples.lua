-- The samples of a series: each a measurement or a shield at some value of the variable.
local errors = require "emshield.support.errors"
local formula = require "emshield.shields.formula"
local measurement = require "emshield.measurement.measurement"
local node = require "emshield.support.node"
local observed = require "emshield.analysis.observed"
local schema = require "emshield.support.schema"
local sizes = require "emshield.analysis.sizes"
local tables = require "emshield.support.tables"

local samples = {}

---@class emshield.Sample
---@field at number|string in SI, or a label
---@field level string that value, in words
---@field group_at number|string|nil its value of the first of two factors
---@field group string? that value, in words
---@field label string for legends
---@field measurement emshield.Measurement?
---@field shield emshield.Shield?
---@field inputs table that it changes in that shield
---@field options table for that shield's :se
---@field thickness number?
---@field density number?
---@field mass_per_area number?

---Where a study keeps its files and what it has named.
---@class emshield.SampleSource
---@field folder string?
---@field measurement (fun(given: any, owner: string): emshield.Measurement)?
---@field shield (fun(given: any, owner: string): emshield.Shield)?

---@param at any
---@param owner string
---@param name string? of the field; "at" unless given
---@return number|string
function samples.checked_value(at, owner, name)
  return type(at) == "string" and at
    or schema.value({ name = name or "at", unit = "", scalar = true }, at, owner)
end

local SAMPLE = schema.new(tables.join({
  { name = "at", optional = true, convert = schema.unchecked },
  { name = "label", type = "string", optional = true },
  { name = "measurement", optional = true, convert = schema.unchecked },
  { name = "shield", optional = true, convert = schema.unchecked },
}, tables.map(sizes.FIELDS, function(field) return tables.merge(field, { scalar = true }) end)),
  { { "measurement", "shield" }, { "density", "mass_per_area" } })

---A sample's other keys are inputs of its shield where that has them, and else options of :se.
---@param sample emshield.Sample
---@param shield emshield.Shield
---@param other_keys table
---@param owner string
local function set_inputs(sample, shield, other_keys, owner)
  if other_keys.frequency then errors.fail("%s: all samples share the series' frequencies", owner) end
  if not node.state(shield) then errors.fail("%s: expected a shield, got %s", owner, errors.show(shield)) end
  sample.shield = shield
  sample.inputs, sample.options = tables.partition(other_keys, function(key)
    return key ~= "model" and node.owns(shield, key)
  end)
end

---@param given any
---@param factors string[]
---@param source emshield.SampleSource
---@param owner string
---@return emshield.Sample
function samples.checked(given, factors, source, owner)
  if measurement.is(given) then given = { measurement = given } end
  local sample, options = schema.split(SAMPLE, given, owner)
  if sample.shield then
    set_inputs(sample, (source.shield or formula.any_shield)(sample.shield, owner .. ".shield"), options, owner)
  else
    schema.check(schema.only(SAMPLE.names), options, owner)
    if not sample.measurement then errors.fail("%s: needs a 'measurement' or a 'shield'", owner) end
    if source.measurement then sample.measurement = source.measurement(sample.measurement, owner .. ".measurement") end
    observed.need_measurement(sample.measurement, owner)
  end
  if factors[2] then
    if not (tables.is_list(sample.at) and #sample.at == 2) then
      errors.fail("%s: 'at' needs a value for each factor, as in { %s, %s }", owner, factors[1], factors[2])
    end
    sample.group_at, sample.at = samples.checked_value(sample.at[1], owner), sample.at[2]
  end
  sample.at = sample.at or sample.label or (sample.measurement or sample.shield).name
    or errors.fail("%s: 'at' is missing (the sample's value of the variable, or a label)", owner)
  sample.at = samples.checked_value(sample.at, owner)
  return sample
end

return samples
