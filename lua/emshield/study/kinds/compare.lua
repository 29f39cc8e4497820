-- The section that ranks a shield's models against a measurement.
local agreement = require "emshield.study.agreement"
local compare = require "emshield.analysis.compare"
local errors = require "emshield.support.errors"
local keys = require "emshield.study.keys"
local schema = require "emshield.support.schema"
local Subject = require "emshield.analysis.subject"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"

local kind = {}

kind.schema = schema.new { keys.SHIELD, keys.MEASUREMENT }

---The model that the shield names, or else the one that :se picks for it.
---@param shield emshield.Shield
---@param measured emshield.Measurement
---@param options table
---@return string?
local function own_model(shield, measured, options)
  local subject = Subject.new(shield, compare.schema, options, "compare")
  local ok, result = errors.try(subject.probe, subject, { frequency = measured.frequency[#measured.frequency] })
  return ok and result.model or nil
end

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

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  local shield, label, measured
  errors.all(
    function() shield, label = catalogue:shield(own.shield, owner .. ".shield") end,
    function() measured = catalogue:measurement(own.measurement, owner .. ".measurement") end)
  local compute = compare.prepare(shield, measured, options, owner)
  return function()
    local ranked = compute()
    local usual = ranked[tables.find(tables.map(ranked, "model"), own_model(shield, measured, options))]
    local drawn, numbers = agreement.of(ranked, tables.map(ranked, "model"), { measured },
      ("Each model's SE for %s, against %s"):format(label, measured.name))
    return {
      title = ("%s against %s"):format(label, measured.name),
      finding = finding_of(ranked, usual),
      figures = drawn,
      tables = tables.join(tables_of(ranked, usual), numbers),
      results = tables.join({ usual }, { measured, ranked }, ranked),
      data = { ranking = tables.join(ranked), skipped = ranked.skipped, tolerance = ranked.tolerance,
               measurement = measured },
    }
  end
end

return kind
