-- The section that ranks a shield's models against a measurement.
local agreement = require "emshield.study.agreement"
local compare = require "emshield.analysis.compare"
local errors = require "emshield.support.errors"
local keys = require "emshield.study.keys"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"

local kind = {}

kind.schema = schema.new { keys.SHIELD, keys.MEASUREMENT }

---@param ranked emshield.Comparison
---@return emshield.Table[]
local function tables_of(ranked)
  local ranking = tabular.of_items("ranking", ranked, {
    { "model", "model" },
    { "bias", "bias", "dB" },
    { "rms", "rms", "dB", label = "RMS" },
    { "worst", "worst", "dB" },
    { "worst frequency", "worst_frequency", "Hz" },
    { ("within ±%g dB"):format(ranked.tolerance), function(row) return row.within and "yes" or "no" end },
  })
  ranking.caption = "Each model's prediction minus the measurement, the closest first"
  if not ranked.skipped[1] then return { ranking } end
  local skipped = tabular.of_items("skipped", ranked.skipped, { { "model", "model" }, { "why", "reason" } })
  skipped.caption = "The models that were left out"
  return { ranking, skipped }
end

---@param ranked emshield.Comparison
---@return string
local function finding_of(ranked)
  local best, within = ranked[1], tables.filter(ranked, function(row) return row.within end)
  if not ranked[2] then
    return ("%s is off by %.1f dB RMS, and %s ±%g dB"):format(best.model, best.rms,
      best.within and "stays within" or "strays beyond", ranked.tolerance)
  end
  return ("%s is closest, %.1f dB RMS; %d of %d models stay within ±%g dB"):format(best.model, best.rms, #within,
    #ranked, ranked.tolerance)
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
    local drawn, numbers = agreement.of(ranked, tables.map(ranked, "model"), { measured },
      ("Each model's SE for %s, against %s"):format(label, measured.name))
    return {
      title = ("%s against %s"):format(label, measured.name),
      finding = finding_of(ranked),
      figures = drawn,
      tables = tables.join(tables_of(ranked), numbers),
      results = tables.join({ measured, ranked }, ranked),
      data = { ranking = tables.join(ranked), skipped = ranked.skipped, tolerance = ranked.tolerance,
               measurement = measured },
    }
  end
end

return kind
