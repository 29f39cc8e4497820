-- A shield over a grid of its inputs.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local grid = require "emshield.analysis.grid"
local inputs = require "emshield.views.shared.inputs"
local labels = require "emshield.report.labels"
local panels = require "emshield.views.shared.panels"
local phrases = require "emshield.views.shared.phrases"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local verdicts = require "emshield.views.shared.verdicts"

local view = {}

---@class emshield.SweepSetting: emshield.Setting
---@field axes emshield.Axis[]? all that it ran over, with those that were reduced
---@field reduce "worst"|"best"|"share"|nil
---@field baseline table?
---@field range emshield.Array? of the output in its figures
---@field low_end emshield.Sweep? the same sweep of se_low, if this one meets its target
---@field x string? the axis that runs horizontally

local MOST_SHOWN = 24 -- rows of a printed table

---@param output emshield.Column
---@param reduce string?
---@return string
local function adjective(output, reduce)
  return reduce and reduce ~= output.name and reduce .. " " or ""
end

---The inputs at one value of a sweep, in words.
---@param result emshield.Sweep
---@param index integer
---@param axes emshield.Axis[] all that it ran over
---@return string
local function place_of(result, index, axes)
  local numbers, point, units_by_path = tabular.of_result(result), {}, {}
  for _, axis in ipairs(axes) do units_by_path[axis.name] = axis.unit end
  for k, axis in ipairs(Result.axes(result)) do point[axis.name] = tabular.cell(numbers[k], index) end
  return next(point) and " at " .. phrases.settings(point, units_by_path) or ""
end

---The SE at each setting as its mean over the frequencies, which would otherwise hide what the other axes do.
---@param result emshield.Sweep
---@return emshield.Sweep
local function band_means(result)
  local place = tables.find(tables.map(result.axes, "name"), "frequency")
  if not (place and result.axes[2] and result.outputs[1].name == "se") then return result end
  local strides, points = grid.strides(result.axes)
  local frequency, axes = result.axes[place].values, tables.join(result.axes)
  local sizes = { strides[place], #frequency, points // strides[place] // #frequency }
  local sums = arrays.rows("sum", core.reshape(arrays.of(result.se), sizes), sizes, 2)
  local label = (#frequency > 1 and "mean SE " or "SE ") .. phrases.band(frequency)
  table.remove(axes, place)
  return grid.new({ axes = axes, outputs = { tables.merge(Result.SE, { label = label }) },
                    se = core.reshape(sums, { #sums }) / #frequency }, {})
end

---@param result emshield.Sweep
---@param axes emshield.Axis[] all that it ran over
---@param reduce string?
---@param wanted emshield.Target?
---@return string
local function extremes(result, axes, reduce, wanted)
  local output = Result.columns(result)[1]
  local values, name = arrays.of(output.values), labels.plain(output.label)
  if output.complex then values, name = values:abs(), "|" .. name .. "|" end
  name = "the " .. adjective(output, reduce) .. name
  if reduce == "share" then name = "the share of the points that meet " .. phrases.target(assert(wanted)) end
  local high, low = phrases.quantity(values:max(), output.unit), phrases.quantity(values:min(), output.unit)
  if #values == 1 then return ("%s is %s%s"):format(name, high, place_of(result, 1, axes)) end
  if high == low then return ("%s is %s throughout"):format(name, high) end
  local highest, lowest = place_of(result, values:argmax(), axes), place_of(result, values:argmin(), axes)
  return ("%s is highest%s (%s) and lowest%s (%s)"):format(name, highest, high, lowest, low)
end

---@param result emshield.Sweep of margins
---@param wanted emshield.Target
---@return string
local function tally(result, wanted)
  local meets = arrays.at_least(arrays.of(result.margin), 0)
  if #meets == 1 then return ("%s is %s; "):format(phrases.target(wanted), meets[1] > 0 and "met" or "missed") end
  return ("%d of %d settings meet %s; "):format(meets:sum(), #meets, phrases.target(wanted))
end

---"worst" asks that every point meets the target, and "best" that one does. A share between none and all is neither.
---@param result emshield.Sweep with a target
---@param reduce "worst"|"best"|"share"
---@return boolean?
function view.meets_target(result, reduce)
  local values = arrays.of(Result.columns(result)[1].values)
  if reduce == "worst" then return values:min() >= 0 end
  if reduce == "best" then return values:max() >= 0 end
  if values:max() == 0 or values:min() == 1 then return values:min() == 1 end
end

---@param _ emshield.Sweep
---@param setting emshield.SweepSetting
---@return string
function view.title(_, setting) return "Sweep of " .. setting.label end

---@param result emshield.Sweep
---@param setting emshield.SweepSetting
---@return emshield.Finding
function view.finding(result, setting)
  local wanted = setting.target
  local text = extremes(band_means(result), setting.axes or result.axes, setting.reduce, wanted)
  if not wanted then return { text = text } end
  local verdict, low_end = { passes = view.meets_target(result, setting.reduce) }, setting.low_end
  if low_end and not view.meets_target(low_end, setting.reduce) then
    local margins = low_end.margin and arrays.of(low_end.margin)
    verdict.in_doubt, verdict.narrowed_by = true, low_end.narrowed_by
    verdict.margin_low = margins and (setting.reduce == "best" and margins:max() or margins:min())
  end
  return { text = (result.margin and tally(result, wanted) or "") .. text .. verdicts.doubt(verdict, "the target"),
           verdict = verdict }
end

---@param result emshield.Sweep
---@param setting emshield.SweepSetting
---@return emshield.Figure[]
function view.figures(result, setting)
  local drawn = panels.of_sweep(result, { subject = setting.label, x = setting.x })
  for _, figure in ipairs(drawn) do
    local letter = figure.z and "z" or "y"
    local output = figure[letter]
    local prefix = adjective(output, setting.reduce)
    figure[letter] = tables.merge(output, { label = prefix .. output.label, range = setting.range })
    figure.caption = prefix .. figure.caption
    if setting.baseline then
      figure.caption = ("%s; the SE less that with %s"):format(figure.caption, inputs.typed(setting.baseline))
    end
  end
  return drawn
end

---@param result emshield.Sweep
---@return emshield.Table[]
function view.tables(result)
  local numbers = tabular.of_result(result, "grid")
  numbers.shown = numbers.rows <= MOST_SHOWN
  return { numbers }
end

return view
