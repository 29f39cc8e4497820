-- What some curves come to: each one's mean and extremes over its band, and a finding that compares them.
local arrays = require "emshield.support.arrays"
local band = require "emshield.analysis.band"
local core = require "emshield.core"
local labels = require "emshield.report.labels"
local observed = require "emshield.analysis.observed"
local phrases = require "emshield.study.phrases"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"

local summary = {}

---@class emshield.Summary: emshield.Verdict
---@field label string
---@field legend string? in place of the label in figures
---@field result emshield.Result
---@field values emshield.Array? of the output, if that is one real curve
---@field bounds emshield.Array? 1 where a value is only a lower bound
---@field mean number?
---@field absorption emshield.Absorption? of a reflection loss

---@param result emshield.Result
---@param label string
---@param name string of the output
---@return emshield.Summary
function summary.of(result, label, name)
  local self, column = { label = label, result = result }, Result.column(result, name)
  if not column or column.complex or column.per_part then return self end
  local bounds = Result.column(result, column.lower_bound)
  self.values, self.bounds = arrays.of(column.values), bounds and bounds.values
  self.mean = band.mean(self.values)
  if name == "reflection_loss" and #self.values > 1 then
    self.absorption = band.absorption(result.frequency, self.values)
  end
  return self
end

---Real curves from an output that is none: one for each part of a shield, or a complex one's magnitude.
---@param all emshield.Summary[]
---@param output emshield.Column
---@return emshield.Summary[]
---@return emshield.Column
function summary.as_real(all, output)
  local curves = tables.flatten(tables.map(all, function(self)
    local column = Result.column(self.result, output.name)
    if self.mean or not column then return { self } end
    return tables.map(column.per_part and column.values or { column.values }, function(values, index)
      values = column.complex and arrays.of(values):abs() or arrays.of(values)
      return tables.merge(self, { label = column.per_part and ("part %d of %s"):format(index, self.label) or nil,
                                  values = values, mean = band.mean(values) })
    end)
  end))
  if not output.complex then return curves, output end
  return curves, tables.merge(output, { name = "|" .. output.name .. "|", label = "|" .. output.label .. "|" })
end

---Whether the mean is only a lower bound.
---@param self emshield.Summary
---@return boolean
local function is_bounded(self) return self.bounds ~= nil and self.bounds:max() > 0 end

---@param self emshield.Summary
---@return string
local function band_of(self)
  local frequency = self.result.frequency and arrays.of(self.result.frequency)
  if not frequency then return "" end
  return (#frequency > 1 and " from " or " at ") .. phrases.span(frequency, "Hz")
end

---The columns of a table of summaries.
---@param output emshield.Column
---@return emshield.ColumnRecipe[]
function summary.columns(output)
  ---@param key string
  ---@return function
  local function of_absorption(key) return function(self) return self.absorption and self.absorption[key] end end
  return {
    { "mean " .. output.name, "mean", output.unit, label = "mean " .. output.label, lower_bound = is_bounded },
    { "least " .. output.name, function(self) return self.values and self.values:min() end, output.unit,
      label = "least", lower_bound = function(self) return self.bounds and self.bounds[self.values:argmin()] end },
    { "greatest " .. output.name, function(self) return self.values and self.values:max() end, output.unit,
      label = "greatest", lower_bound = is_bounded },
    { "frequency of the least", of_absorption("minimum_frequency"), "Hz" },
    { "bandwidth", of_absorption("bandwidth"), "Hz", label = "−10 dB bandwidth",
      lower_bound = of_absorption("is_cut") },
  }
end

---@param all emshield.Summary[]
---@param output emshield.Column
---@return emshield.Table
function summary.table(all, output)
  local bands = tables.distinct(tables.map(all, band_of))
  local listed = tabular.of_items("summary", all, tables.join(
    { { "curve", "label" }, { "model", function(self) return self.result.model or "measurement" end },
      { "band", function(self) return bands[2] and band_of(self):match("^ %a+ (.*)") end } },
    summary.columns(output),
    { { "margin", "margin", "dB" }, { "limiting frequency", "limiting_frequency", "Hz", label = "at" },
      { "target", function(self) return phrases.verdict(self.passes) end } }))
  listed.caption = ("Each curve's %s%s"):format(output.label, bands[2] and " over its own band" or bands[1])
  return listed
end

---@param self emshield.Summary
---@param unit string
---@return string
local function mean_of(self, unit)
  return (is_bounded(self) and "at least " or "") .. phrases.quantity(self.mean, unit)
end

---@param self emshield.Summary
---@param output emshield.Column
---@return string
function summary.describe(self, output)
  local name, values, absorption = labels.plain(output.label), self.values, self.absorption
  if #values == 1 then return ("%s %s%s"):format(name, mean_of(self, output.unit), band_of(self)) end
  ---@param index integer
  ---@return string
  local function value_at(index)
    local place = phrases.quantity(self.result.frequency[index], "Hz")
    return phrases.quantity(values[index], output.unit) .. " at " .. place
  end
  local least = value_at(values:argmin())
  if output.unit ~= "dB" then return ("%s runs from %s to %s"):format(name, least, value_at(values:argmax())) end
  if not absorption then
    return ("mean %s %s%s, least %s"):format(name, mean_of(self, output.unit), band_of(self), least)
  end
  return ("%s reaches %s, and is %s"):format(name, least, absorption.bandwidth == 0 and "nowhere under -10 dB"
    or ("under -10 dB over %s%s"):format(absorption.is_cut and "at least " or "",
      phrases.quantity(absorption.bandwidth, "Hz")))
end

---@param all emshield.Summary[]
---@param output emshield.Column
---@return string
local function ranking(all, output)
  all = tables.sorted(all, function(a, b) return a.mean > b.mean end)
  local bands = tables.distinct(tables.map(all, band_of))
  local quantity = (#all[1].values > 1 and "mean " or "") .. labels.plain(output.label)
    .. (bands[2] and " over its own band" or bands[1])
  local high, low = mean_of(all[1], output.unit), mean_of(all[#all], output.unit)
  if high == low then return ("each curve has the same %s, %s"):format(quantity, high) end
  ---@param mean string as it is printed, so that rounding decides no tie
  ---@return string[]
  local function names_at(mean)
    local tied = tables.filter(all, function(self) return mean_of(self, output.unit) == mean end)
    return tables.map(tables.map(tied, "label"), phrases.name)
  end
  return ("%s %s the highest %s, %s, and %s the lowest, %s"):format(table.concat(names_at(high), " and "),
    names_at(high)[2] and "have" or "has", quantity, high, table.concat(names_at(low), " and "), low)
end

---@param all emshield.Summary[] at the same frequencies
---@param unit string
---@return string
local function widest_gap(all, unit)
  local low, high = all[1].values, all[1].values
  for _, self in ipairs(all) do low, high = low:minimum(self.values), high:maximum(self.values) end
  local gaps = high - low
  return ("the models differ by up to %s, at %s"):format(phrases.quantity(gaps:max(), unit),
    phrases.quantity(all[1].result.frequency[gaps:argmax()], "Hz"))
end

---The prediction that lies nearest to a measurement, among those whose frequencies cover it.
---@param predicted emshield.Summary[]
---@param measured emshield.Summary
---@return string?
local function nearest(predicted, measured)
  if measured.values:max() == math.huge then return nil end
  local best, least = nil, math.huge
  for _, self in ipairs(predicted) do
    local frequency = core.kind(self.result.frequency) == "array" and self.result.frequency
    local se = frequency and #frequency > 1 and arrays.least_step(frequency) > 0 and self.values:max() < math.huge
      and core.interpolate(frequency, self.values, measured.result.frequency)
    local rms = se and math.sqrt((observed.residuals(measured.result, se) ^ 2):mean())
    if rms and rms < least then best, least = self, rms end
  end
  return best and ("%s is %s%.1f dB%s from %s"):format(phrases.name(best.label), predicted[2] and "nearest, " or "",
    least, #measured.values > 1 and " RMS" or "", phrases.name(measured.label))
end

---@param a emshield.Absorption
---@param b emshield.Absorption
---@return boolean
local function absorbs_better(a, b)
  if a.bandwidth ~= b.bandwidth then return a.bandwidth > b.bandwidth end
  return a.minimum < b.minimum
end

---@param all emshield.Summary[]
---@param output emshield.Column
---@param is_one_shield boolean whether the predictions differ in their model alone
---@return string
function summary.finding(all, output, is_one_shield)
  all = tables.filter(all, function(self) return self.mean end)
  if all[1].absorption and all[2] then
    local widest = all[1]
    for _, self in ipairs(all) do
      if self.absorption and absorbs_better(self.absorption, widest.absorption) then widest = self end
    end
    return ("%s absorbs best: its %s"):format(phrases.name(widest.label), summary.describe(widest, output))
  end
  if not all[2] then return ("%s: %s"):format(all[1].label, summary.describe(all[1], output)) end
  local predicted, measured = {}, {}
  for _, self in ipairs(all) do
    table.insert(Result.about(self.result).kind == "measurement" and measured or predicted, self)
  end
  if output.name == "se" and #measured <= 3 then
    local clauses = tables.map(measured, function(self) return nearest(predicted, self) end)
    if clauses[1] then return table.concat(clauses, "; ") end
  end
  if is_one_shield and not (measured[1] or output.per_part) and #all[1].values > 1 then
    local by_model = tables.map(all, function(self) return tables.merge(self, { label = self.result.model }) end)
    return widest_gap(all, output.unit) .. "; " .. ranking(by_model, output)
  end
  return ranking(all, output)
end

return summary
