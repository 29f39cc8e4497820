-- em.fit_percolation: σ = σ0·(φ − φc)^t through measured conductivities, fitted to log σ.
local arrays = require "emshield.support.arrays"
local Context = require "emshield.support.context"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"
local materials = require "emshield.shields.materials"
local node = require "emshield.support.node"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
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
local ALIKE = 10 -- a sample that conducts within this factor of one below the threshold may lie there too
local NEAR = 0.05 -- of its loading: a sample this close above the threshold may as well lie below it

local SOURCE = {
  name = "percolation", source = "Stauffer and Aharony, Introduction to Percolation Theory, 2nd edition (1994)",
  validity = "loadings a little above the threshold, and a conductivity that does not depend on frequency",
}

percolation.schema = schema.new {
  { name = "loading", unit = "", min = 0, help = 'the share of filler in each sample, such as 0.03 or "3 %"' },
  { name = "conductivity", unit = "S/m", min = 0, help = "the conductivity of each sample" },
}

---@param share number
---@return string
local function percent(share) return units.format(100 * share, "", 3) .. " %" end

---Says which samples are left out, and what the threshold would be if a doubtful one were on its other side.
---@param data { loading: emshield.Array, conductivity: emshield.Array }
---@param best emshield.PowerLawFit
---@param insulators integer how many of the first samples hardly conduct
---@param context emshield.Context
local function note_left_out(data, best, insulators, context)
  local loading, conductivity, first = data.loading, data.conductivity, best.first
  local left_out = first > 1 and conductivity:slice(1, first - 1):max() or 0
  if first > 1 then
    context:warn("the samples up to %s lie below the threshold, and are not fitted; they conduct at most %s",
      percent(loading[first - 1]), units.format(left_out, "S/m"))
  end
  if first - 1 > insulators then
    local kept
    for start = insulators + 1, first - 1 do kept = kept or core.fit_percolation(loading, conductivity, start) end
    context:warn("samples that conduct are among those left out, since %s",
      kept and ("the law fits far worse through them; with them the threshold would be %s"):format(
        percent(kept.values.threshold)) or "the law cannot pass through a loading or a conductivity of 0")
  end
  local is_near = best.values.threshold > (1 - NEAR) * loading[first]
  if is_near or first <= insulators or conductivity[first] < ALIKE * left_out then
    local without
    for start = first + 1, #loading do without = without or core.fit_percolation(loading, conductivity, start) end
    if without then
      context:warn("the sample at %s, with %s, fixes the threshold; if it is an insulator, the threshold is %s",
        percent(loading[first]), units.format(conductivity[first], "S/m"), percent(without.values.threshold))
    end
  end
end

---@param best emshield.PowerLawFit
---@param count integer of the samples that are fitted
---@param context emshield.Context
local function note_doubts(best, count, context)
  local values = best.values
  if count == UNKNOWNS then context:warn("three samples fix three constants, so their errors are unknown") end
  if best.threshold_is_cut then
    context:warn("the threshold ends at the limit that the samples set, %s, so it is not determined",
      percent(values.threshold))
  elseif count > UNKNOWNS and best.errors.threshold > values.threshold / 2 then
    context:warn("the threshold's error is over half of it; measure samples nearer to it")
  end
  if values.exponent < 1 or values.exponent > 10 then
    context:warn("an exponent of %.2g is not that of a percolating network", values.exponent)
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
  local best, insulators = core.fit_percolation(data.loading, data.conductivity)
  if not best then errors.fail("%s: needs three or more different loadings that conduct", owner) end

  return function()
    local context = Context.new(Log.new(), owner)
    local fit = tables.merge(data, { values = best.values, errors = best.errors, rms = best.rms })
    fit.fitted = kernels.compute("percolation", tables.merge(fit.values, { loading = fit.loading })).conductivity
    fit.material = node.new(materials.Percolation, tables.merge(fit.values, { loading = fit.loading:max() }))
    note_left_out(data, best, insulators, context)
    note_doubts(best, #data.loading - best.first + 1, context)
    context.log:cite(SOURCE)
    return Result.close(Result.new(fit, {
      kind = "percolation", axes = { { name = "loading", unit = "" } },
      columns = { { name = "conductivity", unit = "S/m" }, { name = "fitted", unit = "S/m" } },
    }), context.log)
  end
end

return percolation
