-- em.fit_percolation: σ = σ0·(φ − φc)^t through measured conductivities, fitted to log σ.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"
local materials = require "emshield.shields.materials"
local node = require "emshield.support.node"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local space = require "emshield.analysis.space"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local percolation = {}

---@class emshield.PercolationFit: emshield.Result
---@field values { threshold: number, exponent: number, scale: number }
---@field errors { threshold: number, exponent: number, scale: number } standard errors; math.huge where unknown
---@field rms number of log10 σ, above the threshold
---@field material emshield.Node the law, at the highest loading
---@field loading emshield.Array rising
---@field conductivity emshield.Array as measured
---@field fitted emshield.Array

local UNKNOWNS, MAX_POINTS = 3, 500
local JUMP = 100 -- a sample that conducts this many times less than the next may well be an insulator
local PENALTY = 0.1 -- in (ln σ)²: what leaving out any other must gain
local EXPONENT = { path = "exponent", unit = "", low = 0.1, high = 30, scale = "log" }

local SOURCE = {
  name = "percolation", source = "Stauffer and Aharony, Introduction to Percolation Theory, 2nd edition (1994)",
  validity = "loadings a little above the threshold, and a conductivity that does not depend on frequency",
}

percolation.schema = schema.new {
  { name = "loading", unit = "", min = 0, help = 'the share of filler in each sample, such as 0.03 or "3 %"' },
  { name = "conductivity", unit = "S/m", min = 0, help = "the conductivity of each sample" },
}

---The best law through the samples from `first` on, with its threshold between that loading and the one before.
---@param data { loading: emshield.Array, conductivity: emshield.Array }
---@param first integer
---@return table
local function fit_from(data, first)
  local loading, logarithms = data.loading:slice(first), data.conductivity:slice(first):log()
  local interval = loading[1] - (first > 1 and data.loading[first - 1] or 0)
  local ranges = {
    { path = "gap", unit = "", low = 1e-6 * interval, high = interval, scale = "log" },
    EXPONENT,
    { path = "log_scale", unit = "", low = logarithms:max() - 20, high = logarithms:max() + 200, scale = "linear" },
  }
  ---@param point number[]
  ---@return table
  local function law_at(point)
    local values = space.values(ranges, point)
    return { threshold = math.max(loading[1] - values.gap, 0), exponent = values.exponent,
             scale = math.exp(values.log_scale) }
  end
  ---@param point number[]
  ---@return emshield.Array
  local function residuals(point)
    local law = kernels.derive("percolation", tables.merge(law_at(point), { loading = loading }))
    return law.conductivity:maximum(1e-300):log() - logarithms
  end
  local best = { squares = math.huge }
  for _, start in ipairs { 0.5, 0.8, 0.95 } do
    local point, squares, _, covariance = core.least_squares(residuals, { start, 0.5, 0.12 }, #loading)
    if squares < best.squares then best = { point = point, squares = squares, covariance = covariance } end
  end
  return tables.merge(best, { values = law_at(best.point), ranges = ranges, count = #loading, first = first })
end

---Tries each interval for the threshold. The samples below it take no part in the fit.
---@param data { loading: emshield.Array, conductivity: emshield.Array }
---@param candidates integer[] the samples that may be the first to conduct
---@return table
local function best_fit(data, candidates)
  local best, least = nil, math.huge
  for _, first in ipairs(candidates) do
    local left_out = first > 1 and data.conductivity:slice(1, first - 1)
    local cost = left_out and PENALTY * (JUMP * left_out):above(data.conductivity[first]):sum() or 0
    local trial = cost < least and fit_from(data, first)
    if trial and cost + trial.squares < least then best, least = trial, cost + trial.squares end
  end
  return best
end

---@param best table
---@return table<string, number>
local function standard_errors(best)
  local found, freedom = {}, best.count - UNKNOWNS
  for k, name in ipairs { "threshold", "exponent", "scale" } do
    local variance = best.covariance[(k - 1) * UNKNOWNS + k] * best.squares / freedom
    found[name] = freedom > 0 and math.sqrt(variance) * space.slope(best.ranges[k], best.point[k]) or math.huge
  end
  found.scale = found.scale * best.values.scale
  return found
end

---@param fit emshield.PercolationFit
---@param best table
---@param log emshield.Log
---@param owner string
local function note_doubts(fit, best, log, owner)
  if best.first > 1 then
    log:add(owner, ("the samples up to %s %% lie below the threshold, and are not fitted"):format(
      units.format(100 * fit.loading[best.first - 1])))
  end
  if best.count == UNKNOWNS then log:add(owner, "three samples fix three constants, so their errors are unknown") end
  if space.is_on_bound(best.point[1]) then
    log:add(owner, ("the threshold ends at the limit that the samples set, %s %%, so it is not determined"):format(
      units.format(100 * fit.values.threshold)))
  elseif best.count > UNKNOWNS and fit.errors.threshold > fit.values.threshold / 2 then
    log:add(owner, "the threshold's error is over half of it; measure samples nearer to it")
  end
  if fit.values.exponent < 1 or fit.values.exponent > 10 then
    log:add(owner, ("an exponent of %.2g is not that of a percolating network"):format(fit.values.exponent))
  end
end

---@param options table
---@param owner string
---@return { loading: emshield.Array, conductivity: emshield.Array } data by rising loading
local function sorted_data(options, owner)
  local loading, conductivity = arrays.of(options.loading), arrays.of(options.conductivity)
  if #loading ~= #conductivity or #loading > MAX_POINTS then
    errors.fail("%s: needs a 'conductivity' for each 'loading', and at most %d", owner, MAX_POINTS)
  elseif loading:max() > 1 then
    errors.fail('%s: a loading is a share, at most 1; for a percentage write "%.10g %%"', owner, loading:max())
  end
  local order = core.rising_order(loading)
  return { loading = arrays.select(loading, order), conductivity = arrays.select(conductivity, order) }
end

---@param given any
---@param owner string?
---@return fun(): emshield.PercolationFit
function percolation.prepare(given, owner)
  owner = owner or "fit_percolation"
  local data = sorted_data(schema.check(percolation.schema, given, owner), owner)
  local candidates = tables.filter(tables.spread(#data.loading, #data.loading), function(first)
    return data.loading[first] > (first > 1 and data.loading[first - 1] or 0)
      and data.conductivity:slice(first):min() > 0 and #tables.distinct(data.loading:slice(first):totable()) >= UNKNOWNS
  end)
  if not candidates[1] then errors.fail("%s: needs three or more different loadings that conduct", owner) end

  return function()
    local best, log = best_fit(data, candidates), Log.new()
    local fit = tables.merge(data, { values = best.values, errors = standard_errors(best) })
    fit.rms = math.sqrt(best.squares / best.count) / math.log(10)
    fit.fitted = kernels.derive("percolation", tables.merge(fit.values, { loading = fit.loading })).conductivity
    fit.material = node.new(materials.Percolation, tables.merge(fit.values, { loading = fit.loading:max() }))
    note_doubts(fit, best, log, owner)
    log:cite(SOURCE)
    return Result.close(Result.new(fit, {
      kind = "percolation", axes = { { name = "loading", unit = "" } },
      columns = { { name = "conductivity", unit = "S/m" }, { name = "fitted", unit = "S/m" } },
    }), log)
  end
end

return percolation
