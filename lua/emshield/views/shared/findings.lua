-- The sentence that sums up a curve, or compares several.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local labels = require "emshield.report.labels"
local observed = require "emshield.analysis.observed"
local phrases = require "emshield.views.shared.phrases"
local Result = require "emshield.support.result"
local summary = require "emshield.views.shared.summary"
local tables = require "emshield.support.tables"
local verdicts = require "emshield.views.shared.verdicts"

local findings = {}

local MOST_MEASUREMENTS = 3 -- that each get a clause

---@param curve emshield.CurveSummary
---@param unit string
---@return string
local function mean_of(curve, unit)
  local range = summary.has_range(curve) and (" (%.1f to %.1f)"):format(curve.mean_low, curve.mean_high) or ""
  return (curve.is_bounded and "at least " or "") .. phrases.quantity(curve.mean, unit) .. range:gsub("inf", "∞")
end

---@param curve emshield.CurveSummary
---@param output emshield.Column
---@return string
function findings.of_curve(curve, output)
  local name, values, absorption = labels.plain(output.label), assert(curve.values), curve.absorption
  if #values == 1 then return ("%s %s%s"):format(name, mean_of(curve, output.unit), curve.band) end
  ---@param index integer
  ---@return string
  local function value_at(index)
    local place = phrases.quantity(curve.result.frequency[index], "Hz")
    return phrases.quantity(values[index], output.unit) .. " at " .. place
  end
  local least = value_at(values:argmin())
  if output.unit ~= "dB" then return ("%s runs from %s to %s"):format(name, least, value_at(values:argmax())) end
  if not absorption then return ("mean %s %s%s, least %s"):format(name, mean_of(curve, "dB"), curve.band, least) end
  if absorption.bandwidth == 0 then return ("%s reaches %s, and is nowhere under -10 dB"):format(name, least) end
  local bandwidth = (absorption.is_cut and "at least " or "") .. phrases.quantity(absorption.bandwidth, "Hz")
  return ("%s reaches %s, and is under -10 dB over %s"):format(name, least, bandwidth)
end

---@param all emshield.CurveSummary[]
---@param output emshield.Column
---@return string
local function ranking(all, output)
  all = tables.sorted(all, function(a, b) return a.mean > b.mean end)
  local quantity = (#all[1].values > 1 and "mean " or "") .. labels.plain(output.label)
    .. (summary.shared_band(all) or " over its own band")
  local high, low = mean_of(all[1], output.unit), mean_of(all[#all], output.unit)
  if high == low then return ("each curve has the same %s, %s"):format(quantity, high) end
  local highest, lowest = {}, {}
  for _, curve in ipairs(all) do
    local mean = mean_of(curve, output.unit) -- as it is printed, so that rounding decides no tie
    if mean == high then table.insert(highest, phrases.name(curve.label)) end
    if mean == low then table.insert(lowest, phrases.name(curve.label)) end
  end
  return ("%s %s the highest %s, %s, and %s the lowest, %s"):format(table.concat(highest, " and "),
    highest[2] and "have" or "has", quantity, high, table.concat(lowest, " and "), low)
end

---@param all emshield.CurveSummary[] at the same frequencies
---@param unit string
---@return string
local function widest_gap(all, unit)
  local low, high = assert(all[1].values), assert(all[1].values)
  for _, curve in ipairs(all) do low, high = low:minimum(curve.values), high:maximum(curve.values) end
  local gaps = high - low
  return ("the models differ by up to %s, at %s"):format(phrases.quantity(gaps:max(), unit),
    phrases.quantity(all[1].result.frequency[gaps:argmax()], "Hz"))
end

---@param predicted emshield.CurveSummary
---@param measured emshield.CurveSummary
---@return number? rms nil unless both are finite, and the prediction's frequencies rise and cover the measurement's
local function distance(predicted, measured)
  local frequency = arrays.of(predicted.result.frequency)
  if #predicted.values == 1 or arrays.least_step(frequency) <= 0 then return nil end
  if math.max(predicted.greatest, measured.greatest) == math.huge then return nil end
  local se = core.interpolate(frequency, predicted.values, arrays.of(measured.result.frequency))
  return se and observed.rms(observed.residuals(measured.result, se))
end

---@param predicted emshield.CurveSummary[]
---@param measured emshield.CurveSummary
---@return string?
local function nearest(predicted, measured)
  local best, least = nil, math.huge
  for _, curve in ipairs(predicted) do
    local rms = distance(curve, measured)
    if rms and rms < least then best, least = curve, rms end
  end
  return best and ("%s is %s%.1f dB%s from %s"):format(phrases.name(best.label), predicted[2] and "nearest, " or "",
    least, #measured.values > 1 and " RMS" or "", phrases.name(measured.label))
end

---@param a emshield.CurveSummary
---@param b emshield.CurveSummary
---@return boolean
local function absorbs_better(a, b)
  if a.absorption.bandwidth ~= b.absorption.bandwidth then return a.absorption.bandwidth > b.absorption.bandwidth end
  return a.least < b.least
end

---@param all emshield.CurveSummary[]
---@param output emshield.Column
---@param is_one_shield boolean whether the predictions differ in their model alone
---@return string
function findings.of_curves(all, output, is_one_shield)
  all = tables.filter(all, function(curve) return curve.values end)
  if not all[2] then return ("%s: %s"):format(all[1].label, findings.of_curve(all[1], output)) end
  if all[1].absorption then
    local best = tables.sorted(tables.filter(all, function(curve) return curve.absorption end), absorbs_better)[1]
    return ("%s absorbs best: its %s"):format(phrases.name(best.label), findings.of_curve(best, output))
  end
  local predicted, measured = {}, {}
  for _, curve in ipairs(all) do
    table.insert(Result.about(curve.result).kind == "measurement" and measured or predicted, curve)
  end
  if output.name == "se" and #measured <= MOST_MEASUREMENTS then
    local clauses = tables.map(measured, function(curve) return nearest(predicted, curve) end)
    if clauses[1] then return table.concat(clauses, "; ") end
  end
  if is_one_shield and not (measured[1] or output.per_part) and #all[1].values > 1 then
    local by_model = tables.map(all, function(curve) return tables.merge(curve, { label = curve.result.model }) end)
    return widest_gap(all, output.unit) .. "; " .. ranking(by_model, output)
  end
  return ranking(all, output)
end

---@param all (emshield.RangedVerdict|{ label: string })[]
---@param wanted emshield.Target
---@return emshield.Finding
function findings.of_verdicts(all, wanted)
  local worst = tables.sorted(all, function(a, b) return a.margin < b.margin end)[1]
  local goal, margin, name = phrases.target(wanted), phrases.margin(worst), phrases.name(worst.label)
  if not all[2] then
    local text = ("%s %s %s, %s"):format(name, worst.passes and "meets" or "misses", goal, margin)
    return { text = text .. verdicts.doubt(worst), verdict = worst }
  end
  local passing = tables.filter(all, function(curve) return curve.passes end)
  local text = ("%d of %d meet %s; the worst is %s, %s"):format(#passing, #all, goal, name, margin)
  local verdict, doubt = verdicts.of_all(all)
  return { text = text .. doubt, verdict = verdict }
end

return findings
