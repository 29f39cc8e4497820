-- The words that findings share.
local band = require "emshield.analysis.band"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"
local units = require "emshield.support.units"

local phrases = {}

---@param value number
---@param unit string?
---@return string
function phrases.quantity(value, unit)
  if unit ~= "dB" then return units.format(value, unit) end
  return (("%.1f dB"):format(value):gsub("^%-0%.0", "0.0"))
end

---A curve's label in a sentence, where its own commas would confuse.
---@param label string
---@return string
function phrases.name(label)
  return label:find("[,;:]") and "“" .. label .. "”" or label
end

---"from 100 to 300 MHz", "from 30 MHz to 1.5 GHz", or "at 1 GHz".
---@param frequency emshield.Array
---@return string
function phrases.band(frequency)
  local low, high = units.format(frequency:min(), "Hz"), units.format(frequency:max(), "Hz")
  if low == high then return "at " .. low end
  local number, unit = low:match("^(%S+)(.*)$")
  return ("from %s to %s"):format(unit == high:match("^%S+(.*)$") and number or low, high)
end

---@param count integer
---@param noun string
---@return string
function phrases.count(count, noun)
  return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

---@param values table<string, number|string> by path
---@param units_by_path table<string, string>
---@return string
function phrases.settings(values, units_by_path)
  return table.concat(tables.map(tables.keys(values), function(path)
    local value = values[path]
    return ("%s = %s"):format(path,
      type(value) == "number" and units.format(value, units_by_path[path]) or phrases.name(tostring(value)))
  end), ", ")
end

---@param wanted emshield.Target
---@return string
function phrases.target(wanted)
  return type(wanted) == "number" and target.describe(wanted) or "the mask"
end

---@param verdict { margin: number, limiting_frequency: number? }
---@return string
function phrases.margin(verdict)
  local place = verdict.limiting_frequency and " at " .. units.format(verdict.limiting_frequency, "Hz") or ""
  return ("margin %.1f dB%s"):format(verdict.margin, place)
end

---A warning if a range of frequencies was probably meant in other units.
---@param frequency any as it was typed
---@return string?
function phrases.unit_hint(frequency)
  local hint = tables.is_plain(frequency) and band.unit_hint(frequency.to)
  if not hint then return nil end
  return ("the frequencies end at %s; %s"):format(units.format(assert(tonumber(frequency.to)), "Hz"), hint)
end

return phrases
