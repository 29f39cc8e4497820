-- How tolerances, or a fit's errors, spread into the shielding.
local arrays = require "emshield.support.arrays"
local band = require "emshield.analysis.band"
local core = require "emshield.core"
local figures = require "emshield.views.shared.figures"
local legends = require "emshield.views.shared.legends"
local phrases = require "emshield.views.shared.phrases"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local units = require "emshield.support.units"

local view = {}

---@class emshield.SpreadSetting: emshield.Setting
---@field is_of_fit boolean?
---@field confidence number? the probability of meeting the target that passes

---@param result emshield.Uncertainty
---@return { path: string, first: number, total: number }[] indices the largest first
local function ranked_indices(result)
  local ranked = tables.map(tables.keys(result.sobol or {}), function(path)
    local first, total = result.sobol[path].first, result.sobol[path].total
    return { path = path, first = math.floor(1000 * first + 0.5) / 1000, total = math.floor(1000 * total + 0.5) / 1000 }
  end)
  return tables.sorted(ranked, function(a, b) return a.total > b.total end)
end

---@param _ emshield.Uncertainty
---@param setting emshield.SpreadSetting
---@return string
function view.title(_, setting)
  return (setting.is_of_fit and "Uncertainty of " or "Tolerances of ") .. setting.label
end

---@param result emshield.Uncertainty
---@param setting emshield.SpreadSetting
---@return emshield.Finding
function view.finding(result, setting)
  local clauses = { ("%s %s, with a deviation of at most %s"):format(Result.column(result, "mean").label,
    phrases.quantity(band.mean(result.mean), "dB"), units.format(arrays.of(result.std):max(), "dB", 2)) }
  if setting.target then
    local share = math.floor(1000 * result.probability) / 10 -- rounded down, so that 100 % means every sample
    table.insert(clauses, 1, ("%.1f %% of %d samples meet %s"):format(share, result.samples,
      phrases.target(setting.target)))
  end
  local indices = ranked_indices(result)
  if indices[2] then table.insert(clauses, indices[1].path .. " matters most") end
  return { text = table.concat(clauses, "; "),
           verdict = { passes = setting.confidence and result.probability >= setting.confidence } }
end

---@param result emshield.Uncertainty
---@param setting emshield.SpreadSetting
---@return emshield.Figure[]
function view.figures(result, setting)
  if core.kind(result.frequency) ~= "array" then return {} end
  local figure = figures.of { { result = result, label = legends.short({ setting.label })[1] } }
  local caption = ("The mean %s of %s and its percentiles, over %d draws of the %s"):format(figure.y.label,
    setting.label, result.samples, setting.is_of_fit and "fitted values" or "tolerances")
  return { figures.named(figures.with_target(figure, setting.target), "spread", caption) }
end

---@param result emshield.Uncertainty
---@return emshield.Table[]
function view.tables(result)
  local spread, indices = tabular.of_result(result, "spread"), ranked_indices(result)
  spread.shown = core.kind(result.frequency) ~= "array"
  if not indices[1] then return { spread } end
  local sobol = tabular.of_items("sobol", indices,
    { { "tolerance", "path" }, { "first-order index", "first" }, { "total index", "total" } })
  sobol.caption = "Sobol indices: each tolerance's share of the variance of the worst case over the band."
  return { spread, sobol }
end

return view
