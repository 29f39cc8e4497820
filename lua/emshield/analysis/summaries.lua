-- One sample of a series over a band: its means, their spread over the specimens, and its specific shielding.
local arrays = require "emshield.support.arrays"
local band = require "emshield.analysis.band"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local measured_wave = require "emshield.analysis.measured_wave"
local Result = require "emshield.support.result"
local retrieve = require "emshield.analysis.retrieve"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

local summaries = {}

---It has the columns of a series, as numbers.
---@class emshield.Summary
---@field curve emshield.Arrays `frequency`, `se`, and those of CURVES that it has
---@field [string] any its value in each column of a series, such as `se` and `retention`
---@field narrowed_by string? the fact that would narrow a shield's range most
---@field retrievals emshield.Retrieval[]? one for each specimen
---@field warnings string[]

local MEANS = { "se", "se_reflection", "se_absorption", "reflectance", "absorptance", "transmittance" }
local CURVES = { "frequency", "se", "std", "lower_bound", "se_reflection", "se_absorption", "se_low", "se_high" }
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

---The wave of a series' measurements, as far as a shield takes it and its own options set no other.
---@param subject emshield.Shield
---@param options table
---@param measured emshield.Measurement[]
---@param context emshield.Context
---@return table wave to add to those options
function summaries.wave_for(subject, options, measured, context)
  local first = tables.merge(options, { frequency = options.frequency:slice(1, 1) })
  local wave = measured_wave.shared(measured, measured_wave.stated(subject, options), context)
  return measured_wave.taken(wave, function(more)
    return summaries.evaluate(subject, tables.merge(first, more), context:muted())
  end, context)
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
  curves.se_low, curves.se_high, curves.narrowed_by = result.se_low, result.se_high, result.narrowed_by
  return tables.merge(curves, curves.reflectance and balance or { transmittance = balance.transmittance })
end

---@param sample emshield.Sample
---@param curve table the mean of the specimens
---@param specimens table[]
---@return emshield.Summary
local function summarise(sample, curve, specimens)
  local summary = { specimens = #specimens, se_worst = curve.se:min() }
  summary.curve, summary.narrowed_by = {}, curve.narrowed_by
  for _, name in ipairs(CURVES) do summary.curve[name] = curve[name] end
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
  local material = { retrievals = retrievals }
  for _, found in ipairs(retrievals) do
    for _, source in ipairs(Result.sources(found)) do log:cite(source) end
  end
  local determined = core.flagged(1 - arrays.concat(tables.map(retrievals, "undetermined")))
  if not determined then return material end
  ---@param values emshield.Array[] one for each specimen
  ---@return number
  local function mean(values) return arrays.select(arrays.concat(values), determined):mean() end
  material.conductivity = mean(tables.map(retrievals, "conductivity"))
  for _, name in ipairs { "eps_r", magnetic and "mu_r" or nil } do
    local values = tables.map(retrievals, name)
    material[name] = core.complex(mean(tables.map(values, function(one) return one.re end)),
      mean(tables.map(values, function(one) return one.im end)))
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
