-- The ticks of a numeric axis: as many round values as have room for their labels.
local lettering = require "emshield.report.lettering"
local scales = require "emshield.report.scales"
local tables = require "emshield.support.tables"

local ticks = {}

---@class emshield.Tick
---@field at number
---@field label string empty for a minor one

local SLACK = 1e-9
local LEAST_APART = { horizontal = 2.6, vertical = 1.9 } -- in font sizes
local ROUND = { 1, 2, 5 }
local LABELLED_DIGITS = { ROUND, { 1, 3 }, { 1 } } -- of a logarithmic axis, as room gets short

---@param format string
---@param number number
---@return string
local function signed(format, number)
  return (format:format(number):gsub("^-", "−"))
end

---@param scale emshield.Scale
---@param step number
---@return emshield.Tick[]
local function linear(scale, step)
  local found, decimals = {}, math.min(20, math.max(0, -math.floor(math.log(step, 10) + SLACK)))
  for count = math.ceil(scale.low / step - SLACK), math.floor(scale.high / step + SLACK) do
    local at = count * step
    table.insert(found, { at = at, label = count == 0 and "0" or signed("%." .. decimals .. "f", at) })
  end
  return found
end

---@param scale emshield.Scale
---@param digits integer[] that get a label
---@param every integer decades from one that is labelled to the next
---@return emshield.Tick[]
local function logarithmic(scale, digits, every)
  local found, is_plain = {}, scale.low > 1e-4 and scale.high < 1e5
  for exponent = math.floor(math.log(scale.low, 10)), math.ceil(math.log(scale.high, 10)) do
    for digit = 1, every == 1 and 9 or 1 do
      local at, power = digit * 10.0 ^ exponent, signed("%d", exponent)
      local label = is_plain and ("%g"):format(at) or (digit > 1 and digit .. "×" or "") .. "10^{" .. power .. "}"
      if at >= scale.low * (1 - SLACK) and at <= scale.high * (1 + SLACK) then
        at = math.max(scale.low * (1 + SLACK), math.min(at, scale.high * (1 - SLACK))) -- or gnuplot may drop it
        table.insert(found, { at = at, label = tables.find(digits, digit) and exponent % every == 0 and label or "" })
      end
    end
  end
  return found
end

---@param scale emshield.Scale
---@param length number of the axis, in font sizes
---@param direction "horizontal"|"vertical"
---@return emshield.Tick[]
function ticks.of(scale, length, direction)
  ---@param list emshield.Tick[]
  ---@return boolean
  local function has_room(list)
    list = tables.filter(list, function(tick) return tick.label ~= "" end)
    for k = 2, #list do
      local apart = length * (scales.position(scale, list[k].at) - scales.position(scale, list[k - 1].at))
      local widths = lettering.width(list[k].label) + lettering.width(list[k - 1].label)
      if apart < LEAST_APART[direction] or direction == "horizontal" and apart < widths / 2 + 0.8 then return false end
    end
    return true
  end
  if scale.log and scale.high >= 3.9 * scale.low then
    for attempt = 1, math.huge do
      local found = logarithmic(scale, LABELLED_DIGITS[math.min(attempt, 3)], math.max(1, attempt - 2))
      if has_room(found) then return found end
    end
  end
  local decade = math.floor(math.log(scale.high - scale.low, 10)) - 1
  if scale.counts and direction == "horizontal" then decade = math.max(decade, 0) end
  for attempt = 0, math.huge do
    local found = linear(scale, ROUND[attempt % 3 + 1] * 10.0 ^ (decade + attempt // 3))
    if #found <= 9 and has_room(found) then return found end
  end
end

return ticks
