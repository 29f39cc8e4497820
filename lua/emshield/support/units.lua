-- Quantities as people type them, such as "295 um" and "180 /10cm", to SI numbers and back.
local tables = require "emshield.support.tables"

local units = {}

---@class emshield.Unit
---@field factor number with `decade`, its size in SI: factor·10^decade
---@field decade integer kept apart so that "0.55 mm" is the very number 0.55e-3
---@field dimension table<string, integer>

local MAX_LENGTH = 200
local OHM = { kg = 1, m = 2, s = -3, A = -2 }

-- { factor, decade, dimension, prefixed = takes SI prefixes }
local KNOWN = {
  m = { 1, 0, { m = 1 }, prefixed = true },
  g = { 1, -3, { kg = 1 }, prefixed = true },
  s = { 1, 0, { s = 1 }, prefixed = true },
  A = { 1, 0, { A = 1 }, prefixed = true },
  K = { 1, 0, { K = 1 } },
  Hz = { 1, 0, { s = -1 }, prefixed = true },
  ohm = { 1, 0, OHM, prefixed = true },
  S = { 1, 0, { kg = -1, m = -2, s = 3, A = 2 }, prefixed = true },
  H = { 1, 0, { kg = 1, m = 2, s = -2, A = -2 }, prefixed = true },
  F = { 1, 0, { kg = -1, m = -2, s = 4, A = 2 }, prefixed = true },
  V = { 1, 0, { kg = 1, m = 2, s = -3, A = -1 }, prefixed = true },
  W = { 1, 0, { kg = 1, m = 2, s = -3 }, prefixed = true },
  rad = { 1, 0, { rad = 1 }, prefixed = true },
  deg = { math.pi / 180, 0, { rad = 1 } },
  dB = { 1, 0, { dB = 1 } },
  ["in"] = { 254, -4, { m = 1 } },
  mil = { 254, -7, { m = 1 } },
  ft = { 3048, -4, { m = 1 } },
  tex = { 1, -6, { kg = 1, m = -1 } },
  dtex = { 1, -7, { kg = 1, m = -1 } },
  denier = { 1 / 9, -6, { kg = 1, m = -1 } },
  gsm = { 1, -3, { kg = 1, m = -2 } },
  tpi = { 1 / 254, 4, { m = -1 } },
  sq = { 1, 0, {} },
  threads = { 1, 0, {} },
  ["%"] = { 1, -2, {} },
}

local PREFIXES = { p = -12, n = -9, u = -6, m = -3, c = -2, d = -1, k = 3, M = 6, G = 9, T = 12 }

-- Looked up in lower case, after the exact spelling has failed.
local ALIASES = {
  hz = "Hz", khz = "kHz", mhz = "MHz", ghz = "GHz", thz = "THz", db = "dB", ohm = "ohm", ohms = "ohm", kohm = "kohm",
  inch = "in", inches = "in", mils = "mil", micron = "um", microns = "um", degree = "deg", degrees = "deg",
  den = "denier", square = "sq", ends = "threads", picks = "threads", yarns = "threads", wires = "threads",
  epi = "tpi", ppi = "tpi",
}

local SYMBOLS = {
  ["\u{B5}"] = "u", ["\u{3BC}"] = "u", ["\u{3A9}"] = "ohm", ["\u{2126}"] = "ohm", ["°"] = "deg", ["□"] = "sq",
  ["²"] = "2", ["³"] = "3", ["·"] = " ", ["−"] = "-", ["⁻"] = "-", ["¹"] = "1",
  ["\u{A0}"] = " ", ["\u{202F}"] = " ", ["\u{2009}"] = " ",
}

---@param symbol string
---@return emshield.Unit?
local function look_up(symbol)
  if symbol == "mHz" then return nil end -- a slip for MHz, in this field
  symbol = symbol:gsub("^(.?)[Oo]hms?$", "%1ohm")
  local known, prefix = KNOWN[symbol], 0
  if not known then
    known, prefix = KNOWN[symbol:sub(2)], PREFIXES[symbol:sub(1, 1)]
    if not (known and known.prefixed and prefix) then
      local alias = ALIASES[symbol:lower()]
      return alias and look_up(alias)
    end
  end
  return { factor = known[1], decade = known[2] + prefix, dimension = known[3] }
end

---@param text string such as "kg/m^2" or "/10 cm"
---@return emshield.Unit? unit
---@return string? unknown the part that is no unit
local function parse_unit(text)
  local unit = { factor = 1, decade = 0, dimension = {} }
  local sign = 1
  for word in text:gsub("^1/", "/"):gsub("/%s*(%d+)%s*", "/%1"):gsub("/", " / "):gmatch("[^%s*]+") do
    if word == "/" or word == "per" then
      sign = -1
    else
      local count, symbol, power = word:match("^(%d*)([%a%%]+)%^?(%-?%d?)$")
      local part = symbol and power ~= "-" and (count == "" or (sign < 0 and tonumber(count) > 0)) and look_up(symbol)
      if not part then return nil, word end
      power = sign * (tonumber(power) or 1)
      unit.factor = unit.factor * part.factor ^ power / (tonumber(count) or 1)
      unit.decade = unit.decade + part.decade * power
      for base, exponent in pairs(part.dimension) do
        local total = (unit.dimension[base] or 0) + exponent * power
        unit.dimension[base] = total ~= 0 and total or nil
      end
    end
  end
  return unit
end

---@param a emshield.Unit
---@param b emshield.Unit
---@return boolean
local function same_dimension(a, b)
  for base in pairs(tables.merge(a.dimension, b.dimension)) do
    if a.dimension[base] ~= b.dimension[base] then return false end
  end
  return true
end

---@param text string
---@return boolean
function units.is_si(text)
  local unit = parse_unit(text)
  return unit ~= nil and unit.factor == 1 and unit.decade == 0
end

---@param text string
---@return string? digits
---@return integer exponent
---@return string unit
local function split(text)
  local digits, rest = text:gsub(utf8.charpattern, SYMBOLS):match("^%s*([+-]?[%d.,]+)(.*)$")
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
  return parse_unit(unit) and unit or ""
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
  local unit, unknown = parse_unit(rest)
  if not unit then return nil, ("'%s' is not a known unit"):format(unknown) end
  if not same_dimension(unit, parse_unit(si)) then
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
