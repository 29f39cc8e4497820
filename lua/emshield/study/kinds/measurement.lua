-- The section that shows one measurement, with its spread and its power balance.
local figures = require "emshield.report.figures"
local findings = require "emshield.study.findings"
local keys = require "emshield.study.keys"
local phrases = require "emshield.study.phrases"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local summary = require "emshield.study.summary"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local target = require "emshield.analysis.target"

local kind = {}

kind.schema = schema.new { keys.MEASUREMENT, target.FIELD }

local SPLITS = {
  { "se", "se_reflection", "se_absorption", y = Result.SE,
    caption = "The SE of %s, and its parts by reflection (SE_{R}) and by absorption (SE_{A})" },
  { "reflectance", "absorptance", "transmittance", y = { name = "share of the power", unit = "" },
    caption = "The shares of the incident power that %s reflects, absorbs and transmits" },
}

---@param measured emshield.Measurement
---@param wanted emshield.Target?
---@return emshield.Figure[]
local function figures_of(measured, wanted)
  local caption = "The measured SE of " .. measured.name
  if measured.specimens then
    caption = ("%s: the mean of %d specimens, ± one standard deviation"):format(caption, #measured.specimens)
  elseif measured.std then
    caption = caption .. ", with its stated uncertainty"
  end
  local first = figures.shielding(figures.series(measured, measured.name), wanted, caption)
  if not measured.reflectance then return { first } end
  return tables.join({ first }, tables.map(SPLITS, function(split)
    return tables.merge(figures.of_columns(measured, split),
      { y = split.y, caption = split.caption:format(measured.name) })
  end))
end

---@param all emshield.Summary[] of the specimens if there are several, and last of the measurement
---@return emshield.Table
local function table_of(all)
  local listed = tabular.of_items("summary", all, tables.join(
    { { "specimen", "label" }, { "points", function(one) return #one.values end } },
    summary.columns(Result.SE),
    { { "largest std", function(one) return one.result.std and one.result.std:max() end, "dB" },
      { "lower bounds", function(one) return one.bounds and one.bounds:sum() end } }))
  local subject = all[2] and "each specimen, and last of their mean," or all[1].label
  listed.caption = ("The SE of %s over its band"):format(subject)
  return listed
end

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  schema.check(keys.no_others(kind.schema), options, owner)
  local measured = catalogue:measurement(own.measurement, owner .. ".measurement")
  local verdict = own.target and target.judge(own.target, measured.frequency, measured.se, owner)
  return function()
    local all = tables.map(tables.join(measured.specimens or {}, { measured }), function(one)
      return summary.of(one, one.name, Result.column(one, "se"))
    end)
    local finding = findings.of_curve(all[#all], Result.SE)
    return {
      title = measured.name,
      finding = verdict and finding .. "; " .. phrases.margin(verdict) or finding,
      passes = verdict and verdict.passes,
      figures = figures_of(measured, own.target),
      tables = { table_of(all), tabular.of_result(measured, "curve") },
      results = { measured },
      warnings = target.hints(own.target),
      data = Result.new(tables.merge(measured, verdict), Result.about(measured)),
    }
  end
end

return kind
