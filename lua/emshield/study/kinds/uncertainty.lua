-- The section that spreads a shield's tolerances into its shielding.
local arrays = require "emshield.support.arrays"
local band = require "emshield.analysis.band"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local figures = require "emshield.report.figures"
local keys = require "emshield.study.keys"
local phrases = require "emshield.study.phrases"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local uncertainty = require "emshield.analysis.uncertainty"
local units = require "emshield.support.units"

local kind = {}

kind.schema = schema.new {
  keys.SHIELD,
  { name = "confidence", unit = "", min = 0, max = 1, scalar = true, optional = true,
    help = "the probability of meeting the target that passes" },
}

---@param result emshield.Uncertainty
---@return { path: string, first: number, total: number }[] indices the largest first
local function ranked_indices(result)
  local ranked = tables.map(tables.keys(result.sobol or {}), function(path)
    local own = result.sobol[path]
    return { path = path, first = (1000 * own.first + 0.5) // 1 / 1000, total = (1000 * own.total + 0.5) // 1 / 1000 }
  end)
  return tables.sorted(ranked, function(a, b) return a.total > b.total end)
end

---@param result emshield.Uncertainty
---@param wanted emshield.Target?
---@param indices table[]
---@return string
local function finding_of(result, wanted, indices)
  local clauses = { ("mean SE %s, with a deviation of at most %s"):format(
    phrases.quantity(band.mean(arrays.of(result.mean)), "dB"), units.format(arrays.of(result.std):max(), "dB", 2)) }
  if wanted then
    local share = 1000 * result.probability // 1 / 10 -- rounded down, so that 100 % means every sample
    table.insert(clauses, 1, ("%.1f %% of %d samples meet %s"):format(share, result.samples, phrases.target(wanted)))
  end
  if indices[2] then table.insert(clauses, indices[1].path .. " matters most") end
  return table.concat(clauses, "; ")
end

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  local shield, label = catalogue:shield(own.shield, owner .. ".shield")
  if own.confidence and not options.target then errors.fail("%s: 'confidence' needs 'target'", owner) end
  options = tables.merge({ seed = catalogue.seed }, catalogue:with_frequency(options, shield))
  local compute = uncertainty.prepare(shield, options, owner)
  return function()
    local result, wanted = compute(), keys.target_in(options)
    local indices, drawn, listed = ranked_indices(result), {}, { tabular.of_result(result, "spread") }
    if core.kind(result.frequency) == "array" then
      local caption = ("The mean SE of %s and its percentiles, over %d draws of the tolerances"):format(label,
        result.samples)
      drawn[1] = figures.shielding(figures.series(result, label), wanted, caption)
    end
    listed[1].shown = not drawn[1]
    if indices[1] then
      listed[2] = tabular.of_items("sobol", indices,
        { { "tolerance", "path" }, { "first-order index", "first" }, { "total index", "total" } })
      listed[2].caption = "Sobol indices: each tolerance's share of the variance of the worst case over the band."
    end
    return {
      title = "Tolerances of " .. label,
      finding = finding_of(result, wanted, indices),
      passes = own.confidence and result.probability >= own.confidence,
      figures = drawn,
      tables = listed,
      results = { result },
      data = result,
      frequency = result.frequency,
    }
  end
end

return kind
