-- One measurement, with its spread and its power balance.
local figures = require "emshield.views.shared.figures"
local findings = require "emshield.views.shared.findings"
local legends = require "emshield.views.shared.legends"
local phrases = require "emshield.views.shared.phrases"
local Result = require "emshield.support.result"
local summary = require "emshield.views.shared.summary"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"

local view = {}

local SPLITS = {
  { "se", "se_reflection", "se_absorption", name = "parts", y = Result.SE,
    caption = "The SE of %s, and its parts by reflection (SE_{R}) and by absorption (SE_{A})" },
  { "reflectance", "absorptance", "transmittance", name = "power", y = { name = "share of the power", unit = "" },
    caption = "The shares of the incident power that %s reflects, absorbs and transmits" },
}

---@param measured emshield.Measurement
---@return emshield.CurveSummary
local function summary_of(measured) return summary.of(measured, measured.name, Result.column(measured, "se")) end

---@param all emshield.CurveSummary[] of the specimens if there are several, and last of the measurement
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

---@param measured emshield.Measurement
---@return string
function view.title(measured) return measured.name end

---@param measured emshield.Measurement
---@param setting { verdict: emshield.Verdict? }
---@return emshield.Finding
function view.finding(measured, setting)
  local margin = setting.verdict and "; " .. phrases.margin(setting.verdict) or ""
  return { text = findings.of_curve(summary_of(measured), Result.SE) .. margin, verdict = setting.verdict }
end

---@param measured emshield.Measurement
---@param setting emshield.Setting
---@return emshield.Figure[]
function view.figures(measured, setting)
  local caption = "The measured SE of " .. measured.name
  if measured.specimens then
    caption = ("%s: the mean of %d specimens, ± one standard deviation"):format(caption, #measured.specimens)
  elseif measured.std then
    caption = caption .. ", with its stated uncertainty"
  end
  local first = figures.of { { result = measured, label = legends.short({ measured.name })[1] } }
  local drawn = { figures.named(figures.with_target(first, setting.target), "se", caption) }
  if not measured.reflectance then return drawn end
  return tables.join(drawn, tables.map(SPLITS, function(split)
    return tables.merge(figures.of({ { result = measured } }, split),
      { name = split.name, y = split.y, caption = split.caption:format(measured.name) })
  end))
end

---@param measured emshield.Measurement
---@return emshield.Table[]
function view.tables(measured)
  local all = tables.map(tables.join(measured.specimens or {}, { measured }), summary_of)
  return { table_of(all), tabular.of_result(measured, "curve") }
end

return view
