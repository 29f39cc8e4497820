-- An axis of a figure: its unit, whether it is logarithmic, its ticks, and which points are drawn.
local labels = require "emshield.report.labels"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local scales = {}

---@class emshield.Scale
---@field title string
---@field factor number the size of its unit in SI
---@field log boolean
---@field low number in its unit, like high
---@field high number
---@field ticks { at: number, label: string }[]? where gnuplot's own will not do

---@param low number
---@param high number
---@param label fun(value: number): string
---@return table[]
local function log_ticks(low, high, label)
  local decades, ticks = math.log(high / low, 10), {}
  local named = decades <= 2 and { true, true, [5] = true } or decades <= 3.5 and { true, [3] = true } or { true }
  local step = math.ceil(decades / 7)
  for exponent = math.floor(math.log(low, 10)), math.ceil(math.log(high, 10)) do
    for digit = 1, decades <= 7 and 9 or 1 do
      local at = digit * 10.0 ^ exponent
      if at >= low * (1 - 1e-9) and at <= high * (1 + 1e-9) then
        ticks[#ticks + 1] = { at = at, label = named[digit] and exponent % step == 0 and label(at) or "" }
      end
    end
  end
  return ticks
end

---@param quantity { name: string, unit: string }
---@param values number[] the finite ones that are drawn
---@param may_be_log boolean
---@return emshield.Scale
function scales.new(quantity, values, may_be_log)
  table.sort(values)
  local low, high, unit = values[1] or 0, values[#values] or 1, quantity.unit
  -- Other inputs are logarithmic if their values crowd at the low end.
  local log = may_be_log and low > 0 and unit ~= "dB" and unit ~= "rad" and high / low < 1e100
    and (unit == "Hz" and high >= 3.9 * low
    or (high > 9 * low and values[(#values + 1) // 2] < low + 0.3 * (high - low)))
  local name = labels.capitalised(labels.of(quantity))
  if log and unit == "Hz" then
    return { title = name, factor = 1, log = true, low = low, high = high,
             ticks = log_ticks(low, high, function(at) return units.format(at, unit) end) }
  end
  local shown, factor = units.display(math.max(-low, high), unit)
  low, high = low / factor, high / factor
  return { title = shown == "" and name or ("%s (%s)"):format(name, shown), factor = factor, log = log,
           low = low, high = high, ticks = log and log_ticks(low, high, units.format) or nil }
end

---@param scale emshield.Scale
---@param tight boolean whether to leave no room beyond the data
---@return number low
---@return number high
function scales.range(scale, tight)
  local low, high = scale.low, scale.high
  if scale.log then
    local ratio = tight and 1 or (high / low) ^ 0.04
    return low / ratio, high * ratio
  end
  local room = tight and 0 or 0.05 * (high - low)
  if high - low <= 1e-6 * math.abs(high) then room = high == 0 and 1 or 0.05 * math.abs(high) end
  return low - room, high + room
end

---A step between ticks that gives no more than five of them.
---@param scale emshield.Scale
---@return number
function scales.coarse_step(scale)
  local least = math.max((scale.high - scale.low) / 4, 1e-3 * math.abs(scale.high), 1e-30)
  local decade = 10.0 ^ math.floor(math.log(least, 10))
  return decade * (least <= 2 * decade and 2 or least <= 5 * decade and 5 or 10)
end

---The rows to draw of a long curve: the lowest and the highest of each stretch, so that no dip or peak is lost.
---@param y emshield.Array
---@param stretches integer
---@return integer[]
function scales.rows(y, stretches)
  if #y <= 2 * stretches then return tables.spread(#y, #y) end
  local rows = {}
  for stretch = 0, stretches - 1 do
    local before = stretch * #y // stretches
    local part = y:slice(before + 1, (stretch + 1) * #y // stretches)
    rows[#rows + 1] = before + math.min(part:argmin(), part:argmax())
    rows[#rows + 1] = before + math.max(part:argmin(), part:argmax())
  end
  return rows
end

---The cells along one side of a heat map, in rising order: evenly picked if there are too many.
---@param values emshield.Array
---@param scale emshield.Scale
---@param most integer
---@return { index: integer, from: number, to: number }[]
function scales.cells(values, scale, most)
  local cells = tables.map(tables.spread(#values, most), function(index)
    return { index = index, at = math.min(values[index], 1e300) / scale.factor }
  end)
  cells = tables.sorted(cells, function(a, b) return a.at < b.at end)
  for k, cell in ipairs(cells) do
    local above = (cells[k + 1] or cell).at
    cell.from, cell.to = k > 1 and cells[k - 1].to or cell.at,
      scale.log and math.sqrt(cell.at * above) or (cell.at + above) / 2
  end
  return cells
end

return scales
