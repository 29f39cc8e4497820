-- The section that finds the best shield for a target.
local design = require "emshield.analysis.design"
local keys = require "emshield.study.keys"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local views = require "emshield.views"

local kind = {}

kind.schema = schema.new { keys.SHIELD, keys.SAVE_AS }

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  local shield, label = catalogue:shield(own.shield, owner .. ".shield")
  local compute = design.prepare(shield, catalogue:with_frequency(options, shield), owner)
  return function()
    local result = compute()
    return tables.merge(views.section(result, { label = label }),
      { frequency = result.frequency, shield = result.shield })
  end
end

return kind
