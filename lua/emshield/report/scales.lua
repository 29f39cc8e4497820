-- An axis of a figure: its unit, its title, its range, and whether it is logarithmic.
local labels = require "emshield.report.labels"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local scales = {}

---@class emshield.FigureAxis: emshield.Column
---@field range number[]? in SI; that of the data unless given
---@field title string? a user's, in place of the label
---@field log boolean? whether it is logarithmic; left to the data unless given
---@field marks_zero boolean? whether a thin line crosses the plot at a height of zero
---@field may_be_log boolean? whether the data may make a vertical axis of pure numbers logarithmic

---@class emshield.Scale
---@field title string
---@field factor number the size of its unit in SI
---@field log boolean
---@field low number in its unit, like high
---@field high number
---@field counts boolean? whether it holds whole numbers alone, such as plies, so that no tick lies between them
---@field labels string[]? at 1, 2 and so on

---@alias emshield.Scales { x: emshield.Scale, y: emshield.Scale, z: emshield.Scale? }

local ROOM = 0.05 -- beyond the data, as a share of their span
local TINY = 1e-290

---Values are logarithmic if they crowd at the low end. So is any wide band, but not an even sweep of 1 to 18 GHz.
---@param unit string
---@param values number[] in rising order
---@return boolean
local function looks_logarithmic(unit, values)
  local low, high = values[1], values[#values]
  if low <= 0 or unit == "dB" or unit == "rad" or high / low > 1e100 then return false end
  if unit == "Hz" and high >= 19 * low then return true end
  return high > (unit == "Hz" and 3.9 or 9) * low and values[(#values + 1) // 2] < low + 0.35 * (high - low)
end

---@param low number
---@param high number
---@param room number
---@return number low
---@return number high
local function widened(low, high, room)
  local margin = room * (high - low)
  if high - low <= 1e-6 * math.abs(high) then margin = ROOM * math.abs(high) end
  if math.max(-low, high) < TINY then margin = 1 end
  return low - margin, high + margin
end

---A user's title that ends in a unit, as "f (GHz)" does, sets the axis's unit. Pure numbers are never
---rescaled, as those under "(%)" may be percentages already.
---@param axis emshield.FigureAxis
---@param size number typical of its values
---@param is_log boolean
---@return string title
---@return number factor
local function title_and_factor(axis, size, is_log)
  local named_unit = axis.title and axis.title:match("[(%[]([^()%[%]]+)[)%]]$")
  local named_factor = named_unit and axis.unit ~= "" and units.parse("1 " .. named_unit, axis.unit)
  if named_factor then return axis.title, named_factor end
  local unit, factor = units.display(size, axis.unit)
  local exponent = size > 0 and math.floor(math.log(size / factor, 10) + 1e-9) or 0
  if not is_log and (exponent >= 5 or exponent < -3) then
    unit, factor = ("10^{%s} %s"):format(tostring(exponent):gsub("-", "−"), unit), factor * 10.0 ^ exponent
  end
  unit = unit:gsub(" $", ""):gsub("%^(%d)", "^{%1}")
  local name = axis.title or labels.capitalised(labels.of(axis))
  return unit == "" and name or ("%s (%s)"):format(name, unit), factor
end

---@param axis emshield.FigureAxis
---@param values number[] the finite ones that are drawn
---@param options { may_be_log: boolean?, tight: boolean?, from_zero: boolean? }
---@return emshield.Scale
function scales.new(axis, values, options)
  if not axis.unit then
    return { title = axis.title or labels.capitalised(labels.of(axis)), factor = 1, log = false, low = 0.4,
             high = #axis.values + 0.6, labels = tables.map(axis.values, tostring) }
  end
  if axis.log then values = tables.filter(values, function(value) return value > 0 end) end
  if not values[1] then values = { 1 } end
  table.sort(values)
  local low, high, log = values[1], values[#values], axis.log
  if log == nil then log = options.may_be_log and not options.from_zero and looks_logarithmic(axis.unit, values) end
  local room = options.tight and 0 or ROOM
  if axis.range then
    low, high = axis.range[1], axis.range[2]
    log = log and low > 0 and (axis.log or high >= 3.9 * low)
  elseif log then
    low, high = widened(math.log(low), math.log(high), room)
    low, high = math.exp(low), math.exp(high)
  elseif options.from_zero then
    local below, above = widened(math.min(low, 0), math.max(high, 0), room)
    low, high = low < 0 and below or 0, (high > 0 or low >= 0) and above or 0
  else
    low, high = widened(low, high, room)
  end
  local size = log and math.max(math.sqrt(low) * math.sqrt(high), high / 9.9) or math.max(-low, high)
  local title, factor = title_and_factor(axis, size, log)
  local counts = axis.unit == "" and factor == 1 and high - low >= 1
    and not tables.filter(values, function(value) return value % 1 ~= 0 end)[1]
  return { title = title, factor = factor, log = log or false, low = low / factor, high = high / factor,
           counts = counts }
end

---@param scale emshield.Scale
---@param at number
---@return number share of the axis's length
function scales.position(scale, at)
  if scale.log then return math.log(at / scale.low) / math.log(scale.high / scale.low) end
  return (at - scale.low) / (scale.high - scale.low)
end

return scales
