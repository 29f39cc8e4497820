-- What a curve comes to over its band: its mean and its extremes.
local arrays = require "emshield.support.arrays"
local band = require "emshield.analysis.band"
local core = require "emshield.core"
local phrases = require "emshield.views.shared.phrases"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local verdicts = require "emshield.views.shared.verdicts"

local summary = {}

local NARROWEST = 0.05 -- dB

---@class emshield.CurveSummary: emshield.RangedVerdict
---@field label string
---@field result emshield.Result
---@field band string its frequencies in words, to follow a noun: " from 1 to 3 GHz", or ""
---@field values emshield.Array? nil, like all below, if the result lacks the output
---@field mean number?
---@field least number?
---@field greatest number?
---@field bounds emshield.Array? 1 where a value is only a lower bound
---@field is_bounded boolean? whether any is, and so the mean too
---@field mean_low number? with mean_high, the means of the ends of its range
---@field mean_high number?
---@field absorption emshield.Absorption? of a reflection loss

---@param result emshield.Result
---@param label string
---@param column emshield.Column? of the result; a complex one counts by its magnitude
---@return emshield.CurveSummary
function summary.of(result, label, column)
  local self = { label = label, result = result, band = "" }
  if result.frequency then self.band = " " .. phrases.band(arrays.of(result.frequency)) end
  if not column then return self end
  local values, bounds = arrays.of(column.values), Result.column(result, column.lower_bound)
  if column.complex then values = values:abs() end
  self.values, self.mean, self.least, self.greatest = values, band.mean(values), values:min(), values:max()
  if bounds then self.bounds, self.is_bounded = bounds.values, arrays.any(bounds.values) end
  local low, high = Result.column(result, column.low), Result.column(result, column.high)
  if low and high then self.mean_low, self.mean_high = band.mean(low.values), band.mean(high.values) end
  if column.name == "reflection_loss" and #values > 1 then
    local frequency = arrays.of(result.frequency)
    local order = core.rising_order(frequency)
    self.absorption = band.absorption(core.take(frequency, order), core.take(values, order))
  end
  return self
end

---@param self emshield.CurveSummary
---@return boolean whether its range is wide enough to print
function summary.has_range(self) return self.mean_low ~= nil and self.mean_high > self.mean_low + NARROWEST end

---The band in words, if all have the same.
---@param all emshield.CurveSummary[]
---@return string?
function summary.shared_band(all)
  local bands = tables.distinct(tables.map(all, "band"))
  return not bands[2] and bands[1] or nil
end

---The columns of a table of summaries.
---@param output emshield.Column
---@return emshield.ColumnRecipe[]
function summary.columns(output)
  ---@param key string
  ---@return function
  local function of_absorption(key) return function(self) return self.absorption and self.absorption[key] end end
  return {
    { "mean " .. output.name, "mean", output.unit, label = "mean " .. output.label, lower_bound = "is_bounded" },
    { "least " .. output.name, "least", output.unit, label = "least",
      lower_bound = function(self) return self.bounds and self.bounds[self.values:argmin()] end },
    { "greatest " .. output.name, "greatest", output.unit, label = "greatest", lower_bound = "is_bounded" },
    { "frequency of the least", of_absorption("minimum_frequency"), "Hz" },
    { "bandwidth", of_absorption("bandwidth"), "Hz", label = "−10 dB bandwidth",
      lower_bound = of_absorption("is_cut") },
  }
end

---@param output emshield.Column
---@return emshield.ColumnRecipe[]
local function range_recipes(output)
  return tables.join({
    { "mean " .. (output.low or "low"), "mean_low", output.unit, label = "mean of the low end" },
    { "mean " .. (output.high or "high"), "mean_high", output.unit, label = "mean of the high end" },
  }, verdicts.RANGE_COLUMNS)
end

---@param all emshield.CurveSummary[]
---@param output emshield.Column
---@return emshield.Table? ranges nil if no curve has one
function summary.ranges(all, output)
  local ranged = tables.filter(all, summary.has_range)
  if not ranged[1] then return nil end
  local listed = tabular.of_items("range", ranged, tables.join({ { "curve", "label" } }, range_recipes(output), {
    { "narrowed by", function(self) return self.result.narrowed_by end, label = "what would narrow it most" },
  }))
  listed.caption = "The range that each prediction can be trusted to"
  return listed
end

---@param all emshield.CurveSummary[]
---@param output emshield.Column
---@return emshield.Table
function summary.table(all, output)
  local shared_band = summary.shared_band(all)
  local range_columns = tables.map(range_recipes(output), function(recipe)
    return tables.merge(recipe, { file_only = true }) -- a page has no room for them, so they get a table of their own
  end)
  local listed = tabular.of_items("summary", all, tables.join({
    { "curve", "label" },
    { "model", function(self) return self.result.model or "measurement" end },
    { "band", function(self) return not shared_band and self.band:match("^ %a+ (.*)") end },
  }, summary.columns(output), {
    { "margin", "margin", "dB" },
    { "limiting frequency", "limiting_frequency", "Hz", label = "at" },
    verdicts.COLUMN,
  }, range_columns))
  listed.caption = ("Each curve's %s%s"):format(output.label, shared_band or " over its own band")
  return listed
end

return summary
