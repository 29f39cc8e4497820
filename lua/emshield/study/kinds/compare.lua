-- The section that ranks a shield's models against a measurement.
local agreement = require "emshield.study.agreement"
local compare = require "emshield.analysis.compare"
local errors = require "emshield.support.errors"
local figures = require "emshield.report.figures"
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
    { "rms", "rms", "dB" },
    { "worst", "worst", "dB" },
    { "worst frequency", "worst_frequency", "Hz" },
    { ("within ±%g dB"):format(ranked.tolerance), function(row) return row.within and "yes" or "no" end },
  })
  if not ranked.skipped[1] then return { ranking } end
  local skipped = tabular.of_items("skipped", ranked.skipped, { { "model", "model" }, { "why", "reason" } })
  skipped.caption = "The models that were left out"
  return { ranking, skipped }
end

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  local shield, label, measured
  errors.all(function() shield, label = catalogue:shield(own.shield, owner .. ".shield") end,
    function() measured = catalogue:measurement(own.measurement, owner .. ".measurement") end)
  local compute = compare.prepare(shield, measured, options, owner)
  return function()
    local ranked = compute()
    local names, within = tables.map(ranked, "model"), tables.map(ranked, function(row) return row.within or nil end)
    local drawn, numbers = agreement.of(ranked, names, { measured },
      ("Each model's SE for %s, against %s"):format(label, measured.name))
    return {
      title = ("%s against %s"):format(label, measured.name),
      finding = ("%s is closest, %.1f dB RMS; %d of %d models stay within ±%g dB"):format(
        names[1], ranked[1].rms, #within, #ranked, ranked.tolerance),
      figures = tables.join(drawn, tables.map(ranked, function(row) return figures.picture(row, label) end)),
      tables = tables.join(tables_of(ranked), numbers),
      results = tables.join({ measured, ranked }, ranked),
      data = { ranking = tables.join(ranked), skipped = ranked.skipped, tolerance = ranked.tolerance,
               measurement = measured },
    }
  end
end

return kind
