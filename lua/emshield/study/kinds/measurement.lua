-- The section that shows one measurement, with its spread and its power balance.
local figures = require "emshield.report.figures"
local parts = require "emshield.study.parts"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"

local kind = {}

kind.schema = schema.new { parts.MEASUREMENT, target.FIELD }

local TERMS = {
  { "se", "se_reflection", "se_absorption", y = figures.SE, caption = "Its shielding by reflection and by absorption" },
  { "reflectance", "absorptance", "transmittance", y = { name = "share of the power", unit = "" },
    caption = "Where the power goes" },
}

---@param measured emshield.Measurement
---@param wanted emshield.Target?
---@return emshield.Figure[]
local function figures_of(measured, wanted)
  local caption = measured.specimens and ("The mean of %d specimens"):format(#measured.specimens)
  local first = figures.shielding(figures.series(measured, measured.name), wanted, caption)
  return tables.join({ first }, tables.map(measured.reflectance and TERMS or {}, function(terms)
    return tables.merge(terms, { x = figures.FREQUENCY }, tables.map(terms, function(name)
      return { style = "line", label = name:gsub("^se_", "by "):gsub("^se$", "total"), x = measured.frequency,
        y = measured[name] }
    end))
  end))
end

---@param measured emshield.Measurement
---@return emshield.Table
local function summary_of(measured)
  return parts.table("summary", tables.join(measured.specimens or {}, { measured }), {
    { "specimen", "name" },
    { "points", function(one) return #one.frequency end },
    { "least se", function(one) return one.se:min() end, "dB" },
    { "greatest", function(one) return one.se:max() end, "dB" },
    { "largest std", function(one) return one.std and one.std:max() end, "dB" },
    { "lower bounds", function(one) return one.lower_bound and one.lower_bound:sum() end },
  })
end

---@param own table
---@param rest table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): table
function kind.prepare(own, rest, catalogue, owner)
  schema.check(schema.only(kind.schema.names), rest, owner)
  local measured = catalogue:measurement(own.measurement, owner .. ".measurement")
  local verdict = own.target and target.judge(own.target, measured.frequency, measured.se, owner)
  return function()
    local finding = ("%s from %s"):format(parts.span(measured.se, "dB"), parts.span(measured.frequency, "Hz"))
    return {
      title = measured.name,
      finding = verdict and finding .. ", " .. parts.margin(verdict) or finding,
      passes = verdict and verdict.passes,
      figures = figures_of(measured, own.target),
      tables = { summary_of(measured), parts.numbers("curve", measured) },
      warnings = measured.warnings,
      data = tables.merge(measured, verdict),
    }
  end
end

return kind
