-- The section that ranks a shield's models against a measurement.
local compare = require "emshield.analysis.compare"
local errors = require "emshield.support.errors"
local keys = require "emshield.study.keys"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local views = require "emshield.views"

local kind = {}

kind.schema = schema.new { keys.SHIELD, keys.MEASUREMENT }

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
    local usual = ranked[tables.find(tables.map(ranked, "model"), compare.own_model(shield, measured, options))]
    return tables.merge(views.section(ranked, { label = label, usual = usual }), {
      results = tables.join({ usual }, { measured, ranked }, ranked),
      data = { ranking = tables.join(ranked), skipped = ranked.skipped, tolerance = ranked.tolerance,
               measurement = measured },
    })
  end
end

return kind
