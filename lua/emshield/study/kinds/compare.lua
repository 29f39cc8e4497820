-- The section that ranks a shield's models against a measurement.
local compare = require "emshield.analysis.compare"
local errors = require "emshield.support.errors"
local parts = require "emshield.study.parts"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local kind = {}

kind.schema = schema.new { parts.SHIELD, parts.MEASUREMENT }

---@param ranked emshield.Comparison
---@return emshield.Table[]
local function tables_of(ranked)
  local ranking = parts.table("ranking", ranked, {
    { "model", "model" },
    { "bias", "bias", "dB" },
    { "rms", "rms", "dB" },
    { "worst", "worst", "dB" },
    { "at", "worst_frequency", "Hz" },
    { ("within ±%g dB"):format(ranked.tolerance), function(row) return row.within and "yes" or "no" end },
  })
  if not ranked.skipped[1] then return { ranking } end
  return { ranking, parts.table("skipped", ranked.skipped, { { "model left out", "model" }, { "why", "reason" } }) }
end

---@param own table
---@param rest table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): table
function kind.prepare(own, rest, catalogue, owner)
  local shield, label, measured
  errors.all(function() shield, label = catalogue:shield(own.shield, owner .. ".shield") end,
    function() measured = catalogue:measurement(own.measurement, owner .. ".measurement") end)
  local compute = compare.prepare(shield, measured, rest, owner)
  return function()
    local ranked = compute()
    local names, within = tables.map(ranked, "model"), tables.map(ranked, function(row) return row.within or nil end)
    local drawn, numbers = parts.agreement(ranked, names, { measured })
    return {
      title = ("%s against %s"):format(label, measured.name),
      finding = ("%s is closest, %.1f dB RMS; %d of %d models stay within ±%g dB"):format(
        names[1], ranked[1].rms, #within, #ranked, ranked.tolerance),
      figures = drawn,
      tables = tables.join(tables_of(ranked), numbers),
      models = names,
      warnings = parts.warnings(tables.join({ measured, ranked }, ranked)),
      data = { ranking = tables.join(ranked), skipped = ranked.skipped, tolerance = ranked.tolerance,
               measurement = measured },
    }
  end
end

return kind
