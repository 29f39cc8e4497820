-- The symbols of units and their prefixes, and the one parser of their products and quotients.
local tables = require "emshield.support.tables"

local symbols = {}

---@class emshield.Unit
---@field factor number with `decade`, its size in SI: factor·10^decade
---@field decade integer kept apart so that "0.55 mm" is the very number 0.55e-3
---@field dimension table<string, integer>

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

symbols.PREFIXES = { p = -12, n = -9, u = -6, m = -3, c = -2, d = -1, k = 3, M = 6, G = 9, T = 12 }

-- Looked up in lower case, after the exact spelling has failed.
local ALIASES = {
  hz = "Hz", khz = "kHz", mhz = "MHz", ghz = "GHz", thz = "THz", db = "dB", ohm = "ohm", ohms = "ohm", kohm = "kohm",
  inch = "in", inches = "in", mils = "mil", micron = "um", microns = "um", degree = "deg", degrees = "deg",
  den = "denier", square = "sq", ends = "threads", picks = "threads", yarns = "threads", wires = "threads",
  epi = "tpi", ppi = "tpi",
}

---@param symbol string
---@param extra table<string, table>?
---@return emshield.Unit?
local function look_up(symbol, extra)
  if symbol == "mHz" then return nil end -- a slip for MHz, in this field
  symbol = symbol:gsub("^(.?)[Oo]hms?$", "%1ohm")
  local known, prefix = KNOWN[symbol] or extra and extra[symbol:lower()], 0
  if not known then
    known, prefix = KNOWN[symbol:sub(2)], symbols.PREFIXES[symbol:sub(1, 1)]
    if not (known and known.prefixed and prefix) then
      local alias = ALIASES[symbol:lower()]
      return alias and look_up(alias)
    end
  end
  return { factor = known[1], decade = known[2] + prefix, dimension = known[3] }
end

---@param text string such as "kg/m^2" or "/10 cm"
---@param extra table<string, table>? more units, by their names in lower case
---@return emshield.Unit? unit
---@return string? unknown the part that is no unit
function symbols.parse(text, extra)
  local unit = { factor = 1, decade = 0, dimension = {} }
  local sign = 1
  for word in text:gsub("^1/", "/"):gsub("/%s*(%d+)%s*", "/%1"):gsub("/", " / "):gmatch("[^%s*]+") do
    if word == "/" or word == "per" then
      sign = -1
    else
      local count, symbol, power = word:match("^(%d*)([%a%%]+)%^?(%-?%d?)$")
      local is_well_formed = symbol and power ~= "-" and (count == "" or (sign < 0 and tonumber(count) > 0))
      local part = is_well_formed and look_up(symbol, extra)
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
function symbols.same_dimension(a, b)
  for base in pairs(tables.merge(a.dimension, b.dimension)) do
    if a.dimension[base] ~= b.dimension[base] then return false end
  end
  return true
end

local PLAIN = {
  ["\u{B5}"] = "u", ["\u{3BC}"] = "u", ["\u{3A9}"] = "ohm", ["\u{2126}"] = "ohm", ["°"] = "deg", ["□"] = "sq",
  ["²"] = "2", ["³"] = "3", ["·"] = " ", ["−"] = "-", ["⁻"] = "-", ["¹"] = "1",
  ["\u{A0}"] = " ", ["\u{202F}"] = " ", ["\u{2009}"] = " ", ["⋅"] = " ", ["–"] = "-", ["×"] = "x", ["″"] = '"',
  ["≤"] = "<=", ["≦"] = "<=", ["⩽"] = "<=", ["＜"] = "<", ["≥"] = ">=", ["≧"] = ">=", ["＞"] = ">", ["≈"] = "~",
  ["±"] = "+/-", ["㎡"] = "m2",
}

---@param text string
---@return string text with signs such as µ, Ω and ² spelt in ASCII
function symbols.plain(text)
  return (text:gsub(utf8.charpattern, PLAIN))
end

---@param text string such as "GHz"
---@param si string
---@return number? size in that SI unit, if it converts
function symbols.size(text, si)
  local unit = symbols.parse(text)
  if not (unit and symbols.same_dimension(unit, assert(symbols.parse(si)))) then return nil end
  return unit.factor * tonumber("1e" .. unit.decade)
end

return symbols
