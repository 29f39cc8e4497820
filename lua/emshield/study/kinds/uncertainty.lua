-- The section that spreads a shield's tolerances into its shielding.
local arrays = require "emshield.support.arrays"
local band = require "emshield.analysis.band"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local figures = require "emshield.report.figures"
local keys = require "emshield.study.keys"
local phrases = require "emshield.study.phrases"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local Subject = require "emshield.analysis.subject"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local target = require "emshield.analysis.target"
local uncertainty = require "emshield.analysis.uncertainty"
local units = require "emshield.support.units"

local kind = {}

kind.schema = schema.new({
  tables.merge(keys.SHIELD, { optional = true }),
  { name = "fit", type = "string", optional = true,
    help = "in its place, the `save_as` of a fit, whose errors are drawn with their correlations" },
  { name = "confidence", unit = "", min = 0, max = 1, scalar = true, optional = true,
    help = "the probability of meeting the target that passes" },
}, { { "shield", "fit" } })

---@param result emshield.Uncertainty
---@return { path: string, first: number, total: number }[] indices the largest first
local function ranked_indices(result)
  local ranked = tables.map(tables.keys(result.sobol or {}), function(path)
    local first, total = result.sobol[path].first, result.sobol[path].total
    return { path = path, first = math.floor(1000 * first + 0.5) / 1000, total = math.floor(1000 * total + 0.5) / 1000 }
  end)
  return tables.sorted(ranked, function(a, b) return a.total > b.total end)
end

---@param result emshield.Uncertainty
---@param wanted emshield.Target?
---@param indices table[]
---@return string
local function finding_of(result, wanted, indices)
  local clauses = { ("%s %s, with a deviation of at most %s"):format(Result.column(result, "mean").label,
    phrases.quantity(band.mean(result.mean), "dB"), units.format(arrays.of(result.std):max(), "dB", 2)) }
  if wanted then
    local share = math.floor(1000 * result.probability) / 10 -- rounded down, so that 100 % means every sample
    table.insert(clauses, 1, ("%.1f %% of %d samples meet %s"):format(share, result.samples, phrases.target(wanted)))
  end
  if indices[2] then table.insert(clauses, indices[1].path .. " matters most") end
  return table.concat(clauses, "; ")
end

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return (fun(): emshield.Section)?
function kind.prepare(own, options, catalogue, owner)
  local fits = catalogue.fits or {}
  if own.fit and not fits[own.fit] then
    errors.fail("%s: no earlier fit has save_as = %s", owner, errors.show(own.fit))
  end
  if not (own.shield or own.fit) then errors.fail("%s: needs 'shield' or 'fit'", owner) end
  local shield, label = catalogue:shield(own.shield or own.fit, owner .. ".shield")
  if own.confidence and not options.target then errors.fail("%s: 'confidence' needs 'target'", owner) end
  options = tables.merge({ seed = catalogue.seed }, catalogue:with_frequency(options, shield))
  if fits[own.fit] == true then -- a rehearsal, as the fit is not computed yet
    Subject.new(shield, uncertainty.schema, options, owner)
    return
  end
  local compute = uncertainty.prepare(fits[own.fit] or shield, options, owner)
  return function()
    local result, wanted = compute(), target.of(options, shield)
    local indices, drawn, listed = ranked_indices(result), {}, { tabular.of_result(result, "spread") }
    if core.kind(result.frequency) == "array" then
      local quantity = Result.about(result).quantity
      local caption = ("The mean %s of %s and its percentiles, over %d draws of the %s"):format(quantity.label, label,
        result.samples, own.fit and "fitted values" or "tolerances")
      drawn[1] = tables.merge(figures.shielding(figures.series(result, label), wanted, caption), { y = quantity })
    end
    listed[1].shown = not drawn[1]
    if indices[1] then
      listed[2] = tabular.of_items("sobol", indices,
        { { "tolerance", "path" }, { "first-order index", "first" }, { "total index", "total" } })
      listed[2].caption = "Sobol indices: each tolerance's share of the variance of the worst case over the band."
    end
    return {
      title = (own.fit and "Uncertainty of " or "Tolerances of ") .. label,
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
