-- The section that runs a shield over a grid of its inputs.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local grid = require "emshield.analysis.grid"
local inputs = require "emshield.report.inputs"
local keys = require "emshield.study.keys"
local labels = require "emshield.report.labels"
local panels = require "emshield.report.panels"
local phrases = require "emshield.study.phrases"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local sweep = require "emshield.analysis.sweep"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local target = require "emshield.analysis.target"

local kind = {}

local MOST_STORED, MOST_SHOWN = 2000000, 24

---@param given any
---@param owner string
---@return emshield.Array
local function checked_range(given, owner)
  local range = schema.value({ name = "range", unit = "" }, given, owner)
  if core.kind(range) == "array" and #range == 2 and range[1] < range[2] then return range end
  return errors.fail("%s: must be { lowest, highest }", owner)
end

kind.schema = schema.new {
  keys.SHIELD,
  { name = "range", convert = checked_range, optional = true,
    help = "the lowest and highest value that its figures show, in SI or dB" },
}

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
  local sums = arrays.rows("sum", core.reshape(result.se, sizes), sizes, 2)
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
  if reduce == "share" then name = "the share of the points that meet " .. phrases.target(wanted) end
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
local function meets_target(result, reduce)
  local values = arrays.of(Result.columns(result)[1].values)
  if reduce == "worst" then return values:min() >= 0 end
  if reduce == "best" then return values:max() >= 0 end
  if values:max() == 0 or values:min() == 1 then return values:min() == 1 end
end

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  local shield, label = catalogue:shield(own.shield, owner .. ".shield")
  options = catalogue:with_frequency(options, shield)
  local compute, axes = sweep.prepare(shield, options, owner, MOST_STORED)
  return function()
    local result, wanted = compute(), target.of(options, shield)
    local numbers, drawn = tabular.of_result(result, "grid"), panels.of_sweep(result, { subject = label })
    numbers.shown = numbers.rows <= MOST_SHOWN
    for _, figure in ipairs(drawn) do
      local letter = figure.z and "z" or "y"
      local output = figure[letter]
      local prefix = adjective(output, options.reduce)
      figure[letter] = tables.merge(output, { label = prefix .. output.label, range = own.range })
      figure.caption = prefix .. figure.caption
      if options.baseline then
        figure.caption = ("%s; the SE less that with %s"):format(figure.caption, inputs.typed(options.baseline))
      end
    end
    return {
      title = "Sweep of " .. label,
      finding = (result.margin and tally(result, wanted) or "")
        .. extremes(band_means(result), axes, options.reduce, wanted),
      passes = options.target and meets_target(result, options.reduce),
      figures = drawn,
      tables = { numbers },
      results = { result },
      data = result,
      frequency = options.frequency,
    }
  end
end

return kind
