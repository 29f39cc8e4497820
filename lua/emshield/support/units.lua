-- Quantities as people type them, such as "295 um" and "180 /10cm", to SI numbers and back.
local data_sheet = require "emshield.support.units.data_sheet"
local labels = require "emshield.support.units.labels"
local symbols = require "emshield.support.units.symbols"
local yarn_count = require "emshield.support.units.yarn_count"

local units = {}

units.of_label, units.HERTZ = labels.parse, labels.HERTZ
units.DB, units.NONE, units.DB_PER_NEPER = labels.DB, labels.NONE, labels.DB_PER_NEPER

local MAX_LENGTH = 200

-- Known only where a flux density is asked for, since elsewhere "260T" counts threads.
local TESLA = { kg = 1, s = -2, A = -1 }
local FLUX_DENSITIES = { t = { 1, 0, TESLA }, tesla = { 1, 0, TESLA }, mt = { 1, -3, TESLA }, gauss = { 1, -4, TESLA } }

---@param text string
---@return boolean
function units.is_si(text)
  local unit = symbols.parse(text)
  return unit ~= nil and unit.factor == 1 and unit.decade == 0
end

---@param text string
---@return string text in ASCII, and trimmed
local function tidy(text) return symbols.plain(text):match("^%s*(.-)%s*$") end

---@param text string tidy
---@return string? digits
---@return integer exponent
---@return string unit
local function split(text)
  local digits, rest = text:match("^([+-]?[%d.,]+)(.*)$")
  local exponent, after = (rest or ""):match("^[eE]([+-]?%d%d?%d?)(.*)$")
  if not exponent then exponent, after = (rest or ""):match("^%s*[x*]%s*10%^([+-]?%d%d?)(.*)$") end
  return digits, tonumber(exponent) or 0, (after or rest or ""):match("^%s*(.*)$")
end

---A number and its unit.
---@param text string tidy
---@param si string
---@return number? value
---@return string? problem
local function convert(text, si)
  local digits, exponent, typed = split(text)
  if digits and digits:find("^[+-]?[1-9]%d?%d?,%d%d%d$") then
    local decimal, whole = digits:gsub(",", "."), digits:gsub(",", "")
    return nil, ("its comma may mark decimals or thousands; write %s or %s"):format(decimal, whole)
  end
  digits = digits and digits:gsub(",", ".")
  if not tonumber(digits or "") then return nil, "it does not start with a plain number" end
  local spelling = data_sheet.respelt(typed)
  local extra = si == "T" and FLUX_DENSITIES or data_sheet.UNITS
  local unit, unknown = symbols.parse(spelling, extra)
  if not unit then return nil, ("'%s' is not a known unit"):format(unknown) end
  if not symbols.same_dimension(unit, assert(symbols.parse(si, extra))) then
    if typed == "" then return nil, ("it needs a unit, such as %s"):format(si) end
    return nil, data_sheet.cure(spelling, si)
      or ("'%s' does not convert to %s"):format(typed, si == "" and "a pure number" or si)
  end
  return tonumber(("%se%d"):format(digits, exponent + unit.decade)) * unit.factor
end

---@param text string
---@param si string the unit of the result, "" for a pure number
---@return number? value
---@return string? problem
function units.parse(text, si)
  if #text > MAX_LENGTH then return nil, "it is too long for a quantity" end
  if text == "inf" then return math.huge end -- JSON has no such number
  text = tidy(text)
  local value, plain_problem = convert(text, si)
  if value then return value end

  local entry, problem = data_sheet.nominal(text)
  if not entry then return nil, problem end
  if si == "kg/m" then
    value, problem = yarn_count.parse(entry)
    if value or problem then return value, problem end
  end
  if si == "kg/m" or si == "1/m" then
    entry, problem = data_sheet.either_direction(entry)
    if entry then entry, problem = data_sheet.threads_each_way(entry) end
    if not entry then return nil, problem end
  end
  if entry == text then return nil, plain_problem end
  return units.parse(entry, si)
end

---Whether a quantity was typed as a limit, such as "<0.05 ohm/sq".
---@param text string
---@return boolean
function units.is_bound(text) return data_sheet.upper_bound(tidy(text)) ~= nil end

---A unit with the dimension of a quantity, for where any dimension will do. A word of the trade, such as "mesh", has
---none here, since it may as well be the label of a sample.
---@param value any
---@return string
function units.dimension_of(value)
  if type(value) ~= "string" or #value > MAX_LENGTH then return "" end
  if value:find("^%s*N[EeMm][%d./%s]+$") or value:find("^[%d./%s]+N[EeMm]%s*$") then return "kg/m" end
  local unit = select(3, split(tidy(value))):gsub("^t/", "/")
  return symbols.parse(unit) and unit or ""
end

---As `dimension_of`, for what is known to be a quantity, and so may be as a data sheet prints it.
---@param value any
---@return string
function units.implied_by(value)
  if type(value) ~= "string" or #value > MAX_LENGTH then return "" end
  local entry = data_sheet.nominal(tidy(value)) or ""
  local unit = data_sheet.respelt((select(3, split(entry))))
  if unit ~= "" and symbols.parse(unit, data_sheet.UNITS) then return unit end
  if units.parse(entry, "1/m") then return "1/m" end
  local count, problem = yarn_count.parse(entry)
  return (count or problem) and unit ~= "d" and "kg/m" or "" -- "5 d" may be days
end

-- The units in which a size is shown, smallest first.
local DISPLAY = {
  Hz = { "Hz", "kHz", "MHz", "GHz", "THz" },
  m = { "nm", "µm", "mm", "m" },
  s = { "ps", "ns", "µs", "ms", "s" },
  rad = { "deg" },
  ["1/m"] = { "/cm" },
  H = { "pH", "nH", "µH", "mH", "H" },
  F = { "fF", "pF", "nF", "µF", "mF", "F" },
  ["m^2"] = { "cm²", "m²" },
  ["kg/m"] = { "tex" },
  ["kg/m^2"] = { "g/m²" },
}

local SCALES = {} -- of those that were used, in SI; parsing one costs more than a prediction

---The unit that suits a size, and its value in SI.
---@param size number
---@param si string
---@return string name
---@return number scale
function units.display(size, si)
  local name, scale = si:gsub("ohm", "Ω"):gsub("%^3", "³"), 1
  for index, candidate in ipairs(DISPLAY[si] or {}) do
    local value = SCALES[candidate] or units.parse("1 " .. candidate, si)
    SCALES[candidate] = value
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
