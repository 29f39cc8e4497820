-- The section that finds a slab's material from its S-parameters.
local keys = require "emshield.study.keys"
local laminates = require "emshield.shields.laminates"
local node = require "emshield.support.node"
local retrieval = require "emshield.report.retrieval"
local retrieve = require "emshield.analysis.retrieve"
local schema = require "emshield.support.schema"
local tabular = require "emshield.report.tabular"

local kind = {}

kind.schema = schema.new { keys.MEASUREMENT, keys.SAVE_AS }

---@return emshield.Shield
function kind.stand_in()
  return node.new(laminates.Layer, { thickness = 1e-3, eps_r = 2, conductivity = 1 })
end

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  local measured = catalogue:measurement(own.measurement, owner .. ".measurement")
  local compute = retrieve.prepare(measured, options, owner)
  return function()
    local found = compute()
    local listed = { tabular.of_result(found, "material") }
    local summary = tabular.of_items("summary", retrieval.summary(found), {
      { "quantity", "label" }, { "band mean", "mean" }, { "least", "least" }, { "greatest", "greatest" },
    })
    summary.caption = "The material of " .. found.name .. ", over the points that the data determine"
    if summary.rows > 0 then table.insert(listed, 1, summary) end
    return {
      title = "Material of " .. found.name,
      finding = retrieval.finding(found),
      figures = retrieval.figures(found),
      tables = listed,
      results = { found },
      data = found,
      shield = found.layer,
    }
  end
end

return kind
