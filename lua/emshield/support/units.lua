-- Quantities as people type them, such as "295 um" and "180 /10cm", to SI numbers and back.
local labels = require "emshield.support.units.labels"
local symbols = require "emshield.support.units.symbols"

local units = {}

units.of_label, units.HERTZ = labels.parse, labels.HERTZ
units.DB, units.NONE, units.DB_PER_NEPER = labels.DB, labels.NONE, labels.DB_PER_NEPER

local MAX_LENGTH = 200

---@param text string
---@return boolean
function units.is_si(text)
  local unit = symbols.parse(text)
  return unit ~= nil and unit.factor == 1 and unit.decade == 0
end

---@param text string
---@return string? digits
---@return integer exponent
---@return string unit
local function split(text)
  local digits, rest = symbols.plain(text):match("^%s*([+-]?[%d.,]+)(.*)$")
  local exponent, after = (rest or ""):match("^[eE]([+-]?%d%d?%d?)(.*)$")
  return digits, tonumber(exponent) or 0, ((after or rest or ""):match("^%s*(.-)%s*$"):gsub("^t/", "/"))
end

local TEX_TIMES_COUNT = { ne = 453.59237 / 0.768096, nm = 1000 } -- hanks of 840 yards to the pound; metres to the gram

---A yarn's count, such as "Ne 30" or "50/2 Nm", in kg/m. Of two numbers the smaller is that of the plies.
---@param text string
---@return number?
local function parse_count(text)
  local system, numbers = text:match("^%s*(N[EeMm])%s*([%d./%s]+)$")
  if not system then numbers, system = text:match("^([%d./%s]+)(N[EeMm])%s*$") end
  if not system then return nil end
  local first, second = numbers:match("^(.-)/(.*)$")
  first, second = tonumber(first or numbers), tonumber(second or "1")
  if not (first and second and first > 0 and second > 0) then return nil end
  local count = numbers:find("/") and math.max(first, second) / math.min(first, second) or first
  return 1e-6 * TEX_TIMES_COUNT[system:lower()] / count
end

---A unit with the dimension of a quantity, for where any dimension will do.
---@param value any
---@return string
function units.dimension_of(value)
  if type(value) ~= "string" or #value > MAX_LENGTH then return "" end
  if parse_count(value) then return "kg/m" end
  local _, _, unit = split(value)
  return symbols.parse(unit) and unit or ""
end

---@param text string
---@param si string the unit of the result, "" for a pure number
---@return number? value
---@return string? problem
function units.parse(text, si)
  if #text > MAX_LENGTH then return nil, "it is too long for a quantity" end
  if text == "inf" then return math.huge end -- JSON has no such number
  if si == "kg/m" and parse_count(text) then return parse_count(text) end
  local digits, exponent, rest = split(text)
  if digits and digits:find("^[+-]?[1-9]%d?%d?,%d%d%d$") then
    local decimal, whole = digits:gsub(",", "."), digits:gsub(",", "")
    return nil, ("its comma may mark decimals or thousands; write %s or %s"):format(decimal, whole)
  end
  digits = digits and digits:gsub(",", ".")
  if not tonumber(digits or "") then return nil, "it does not start with a plain number" end
  local unit, unknown = symbols.parse(rest)
  if not unit then return nil, ("'%s' is not a known unit"):format(unknown) end
  if not symbols.same_dimension(unit, symbols.parse(si)) then
    if rest == "" then return nil, ("it needs a unit, such as %s"):format(si) end
    return nil, ("'%s' does not convert to %s"):format(rest, si == "" and "a pure number" or si)
  end
  return tonumber(("%se%d"):format(digits, exponent + unit.decade)) * unit.factor
end

-- The units in which a size is shown, smallest first.
local DISPLAY = {
  Hz = { "Hz", "kHz", "MHz", "GHz", "THz" },
  m = { "nm", "µm", "mm", "m" },
  s = { "ps", "ns", "µs", "ms", "s" },
  rad = { "deg" },
  ["1/m"] = { "/cm" },
  ["m^2"] = { "cm²" },
  ["kg/m"] = { "tex" },
  ["kg/m^2"] = { "g/m²" },
}

---The unit that suits a size, and its value in SI.
---@param size number
---@param si string
---@return string name
---@return number scale
function units.display(size, si)
  local name, scale = si:gsub("ohm", "Ω"):gsub("%^3", "³"), 1
  for index, candidate in ipairs(DISPLAY[si] or {}) do
    local value = units.parse("1 " .. candidate, si)
    if index == 1 or math.abs(size) >= value * (1 - 1e-9) or (size == 0 and value == 1) then
      name, scale = candidate, value
    end
  end
  return name, scale
end

---@param value number in SI
---@param si string?
---@param digits integer? significant ones; 4 unless given
---@return string
function units.format(value, si, digits)
  local name, scale = units.display(value, si or "")
  local number = ("%%.%dg"):format(digits or 4):format(value / scale + 0.0)
  number = number:find("e%+0[0-5]") and ("%.0f"):format(tonumber(number)) or number:gsub("e%+?(%-?)0*", "e%1")
  return name == "" and number or number .. " " .. name
end

return units
