-- The section for a shield on metal, over a range of thicknesses.
local absorber = require "emshield.analysis.absorber"
local keys = require "emshield.study.keys"
local report = require "emshield.report.absorber"
local schema = require "emshield.support.schema"
local tabular = require "emshield.report.tabular"

local kind = {}

kind.schema = schema.new { keys.SHIELD, keys.SAVE_AS }

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  local shield, label = catalogue:shield(own.shield, owner .. ".shield")
  local compute = absorber.prepare(shield, catalogue:with_frequency(options, shield), owner)
  return function()
    local result = compute()
    return {
      title = label .. " as an absorber",
      finding = report.finding(result),
      figures = report.figures(result),
      tables = { report.summary(result), tabular.of_result(result, "bandwidth"), tabular.of_result(result.map, "map") },
      results = { result },
      data = result,
      frequency = result.frequency,
      shield = result.shield,
    }
  end
end

return kind
