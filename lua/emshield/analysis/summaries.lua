-- One sample of a series over a band: its means, their spread over the specimens, and its specific shielding.
local band = require "emshield.analysis.band"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local Result = require "emshield.support.result"
local retrieve = require "emshield.analysis.retrieve"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

local summaries = {}

---It has the columns of a series, as numbers.
---@class emshield.Summary
---@field curve emshield.Arrays `frequency`, `se`, and perhaps `std`, `lower_bound`, `se_reflection` and `se_absorption`
---@field retrievals emshield.Retrieval[]? one for each specimen
---@field warnings string[]

local MEANS = { "se", "se_reflection", "se_absorption", "reflectance", "absorptance", "transmittance" }
local DEVIATIONS = { se = "se_std", se_reflection = "se_reflection_std", se_absorption = "se_absorption_std" }

---A shield's result, with one value at each frequency.
---@param subject emshield.Shield
---@param options table
---@param context emshield.Context
---@return emshield.Result
function summaries.evaluate(subject, options, context)
  if options.outputs then context:fail("'outputs' has no meaning in a series") end
  local result = shield.evaluate(subject, options, context.log)
  if not result.se then context:fail("%s gives no se", tostring(subject)) end
  if core.kind(result.se) ~= "array" or #result.se ~= #options.frequency then
    context:fail("needs one value at each frequency, but %s or an option holds an array", tostring(subject))
  end
  return result
end

---The curves of one specimen, cut to the band.
---@param measured emshield.Measurement
---@param edges emshield.Band
---@param owner string
---@return table
local function in_band(measured, edges, owner)
  local first, last = band.points(edges, measured, owner)
  local curves = {}
  for _, name in ipairs(tables.join(MEANS, { "frequency", "std", "lower_bound" })) do
    curves[name] = measured[name] and measured[name]:slice(first, last)
  end
  return curves
end

---@param sample emshield.Sample
---@param options table
---@param context emshield.Context
---@return table curves like a specimen's
local function predicted(sample, options, context)
  local result = summaries.evaluate(sample.shield, tables.merge(options, sample.options), context)
  local curves = { frequency = options.frequency, se = result.se, reflectance = result.reflectance }
  local balance = kernels.compute("power_balance", tables.merge({ reflectance = 0 }, curves))
  return tables.merge(curves, curves.reflectance and balance or { transmittance = balance.transmittance })
end

---@param sample emshield.Sample
---@param curve table the mean of the specimens
---@param specimens table[]
---@return emshield.Summary
local function summarise(sample, curve, specimens)
  local summary = { specimens = #specimens, se_worst = curve.se:min() }
  summary.curve = { frequency = curve.frequency, se = curve.se, std = curve.std, lower_bound = curve.lower_bound,
                    se_reflection = curve.se_reflection, se_absorption = curve.se_absorption }
  for _, name in ipairs(MEANS) do
    local means = tables.map(specimens, function(specimen) return specimen[name] and band.mean(specimen[name]) end)
    summary[name] = #means == #specimens and core.array(means):mean() or nil
    if DEVIATIONS[name] and summary[name] and means[2] then summary[DEVIATIONS[name]] = core.array(means):std() end
  end
  summary.se_std = summary.se_std or curve.std and band.mean(curve.std)
  summary.lower_bound = curve.lower_bound and curve.lower_bound:max() or 0
  summary.worst_is_bound = curve.lower_bound and curve.lower_bound[curve.se:argmin()] or 0
  if curve.se:max() == math.huge then summary.lower_bound = 1 end -- the mean leaves such points out
  local specific = kernels.compute("specific_shielding",
    { se = summary.se, density = sample.density, mass_per_area = sample.mass_per_area })
  summary.sse = sample.density and specific.sse
  summary.sse_per_thickness = sample.mass_per_area and specific.sse_per_thickness
  return summary
end

---The means of the specimens' materials, over the points that are determined.
---@param retrievals emshield.Retrieval[]
---@param magnetic boolean?
---@param log emshield.Log
---@return table
local function material_of(retrievals, magnetic, log)
  local material, count = { retrievals = retrievals }, 0
  for _, found in ipairs(retrievals) do
    count = count + (1 - found.undetermined):sum()
    for _, source in ipairs(Result.sources(found)) do log:cite(source) end
  end
  if count == 0 then return material end
  for _, name in ipairs { "eps_r", "conductivity", magnetic and "mu_r" or nil } do
    material[name] = core.array(tables.map(retrievals, function(found)
      return (found[name] * (1 - found.undetermined)):sum()
    end)):sum() / count
  end
  return material
end

---@param sample emshield.Sample
---@param edges emshield.Band
---@param wave_options table for a shield, with its frequencies
---@param retrieval table? options of em.retrieve
---@param context emshield.Context
---@return fun(): emshield.Summary
function summaries.prepare(sample, edges, wave_options, retrieval, context)
  local owner = context.owner
  if sample.shield then
    local first = tables.merge(wave_options, { frequency = wave_options.frequency:slice(1, 1) })
    errors.within(owner .. ": " .. sample.label, predicted, sample, first, context:muted():as("series"))
    return function()
      local curves = predicted(sample, wave_options, context)
      return tables.merge(summarise(sample, curves, { curves }), { warnings = {} })
    end
  end
  local measured = sample.measurement
  local specimens = measured.specimens or { measured }
  local curve = in_band(measured, edges, owner)
  local curves = tables.map(specimens, function(specimen) return in_band(specimen, edges, owner) end)
  local computations = retrieval and tables.map(specimens, function(specimen)
    local options = tables.merge({ thickness = sample.thickness, band = { edges[1], edges[2] } }, retrieval)
    return retrieve.prepare(specimen, options, owner .. ".retrieve")
  end)
  return function()
    local summary = tables.merge(summarise(sample, curve, curves), { warnings = measured.warnings })
    if not computations then return summary end
    local retrievals = tables.map(computations, function(compute) return compute() end)
    summary.warnings = tables.join(summary.warnings, tables.flatten(tables.map(retrievals, "warnings")))
    return tables.merge(summary, material_of(retrievals, retrieval.magnetic, context.log))
  end
end

return summaries
