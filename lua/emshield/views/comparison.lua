-- A shield's models, ranked against a measurement.
local agreement = require "emshield.views.shared.agreement"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"

local view = {}

---@class emshield.ComparisonSetting: emshield.Setting
---@field usual emshield.Agreement? that of the shield's own model

---@param ranked emshield.Comparison
---@param usual emshield.Agreement? that of the shield's own model
---@return emshield.Table[]
local function tables_of(ranked, usual)
  local ranking = tabular.of_items("ranking", ranked, {
    { "model", "model" },
    { "bias", "bias", "dB" },
    { "rms", "rms", "dB", label = "RMS" },
    { "worst", "worst", "dB" },
    { "worst frequency", "worst_frequency", "Hz" },
    { ("within ±%g dB"):format(ranked.tolerance), function(row) return row.within and "yes" or "no" end },
    { "the shield's own", function(row) return row == usual and ranked[2] and "yes" end },
  })
  ranking.caption = "Each model's prediction minus the measurement, the closest first"
  if not ranked.skipped[1] then return { ranking } end
  local skipped = tabular.of_items("skipped", ranked.skipped, { { "model", "model" }, { "why", "reason" } })
  skipped.caption = "The models that were left out"
  return { ranking, skipped }
end

---@param ranked emshield.Comparison
---@param usual emshield.Agreement? that of the shield's own model
---@return string
local function finding_of(ranked, usual)
  local best, tolerance, clauses = ranked[1], ("±%g dB"):format(ranked.tolerance), {}
  local first = usual or not ranked[2] and best
  if first then
    local name = ranked[2] and first.model .. ", the shield's own model," or first.model
    local verdict = first.within and "stays within" or "strays beyond"
    clauses[1] = ("%s is off by %.1f dB RMS, and %s %s"):format(name, first.rms, verdict, tolerance)
  end
  if not ranked[2] then return clauses[1] end
  local closest = ("%s is closest, %.1f dB RMS"):format(best.model, best.rms)
  table.insert(clauses, best == usual and "no other is closer" or closest)
  local within = tables.map(tables.filter(ranked, function(row) return row.within end), "model")
  local names = within[1] and table.concat(within, ", ") or "none"
  table.insert(clauses, ("within %s throughout: %s"):format(tolerance, names))
  return table.concat(clauses, "; ")
end

---@param ranked emshield.Comparison
---@param setting emshield.ComparisonSetting
---@return string
function view.title(ranked, setting)
  return ("%s against %s"):format(setting.label, getmetatable(ranked).measurements[1].name)
end

---@param ranked emshield.Comparison
---@param setting emshield.ComparisonSetting
---@return emshield.Finding
function view.finding(ranked, setting) return { text = finding_of(ranked, setting.usual) } end

---@param ranked emshield.Comparison
---@param setting emshield.ComparisonSetting
---@return emshield.Figure[]
function view.figures(ranked, setting)
  local measurements = getmetatable(ranked).measurements
  return agreement.figures(ranked, tables.map(ranked, "model"), measurements,
    ("Each model's SE for %s, against %s"):format(setting.label, measurements[1].name))
end

---@param ranked emshield.Comparison
---@param setting emshield.ComparisonSetting
---@return emshield.Table[]
function view.tables(ranked, setting)
  return tables.join(tables_of(ranked, setting.usual), agreement.tables(ranked, tables.map(ranked, "model")))
end

return view
