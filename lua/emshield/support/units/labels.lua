-- What the unit on a file's column says of it. Instruments write any letter case, so "MV" and "mHz" are mV and MHz.
local symbols = require "emshield.support.units.symbols"

local labels = {}

---@class emshield.FileUnit
---@field name string? nil for NONE, which stands where a file names no unit
---@field kind "frequency"|"ratio"|"level"|"linear"|"percent"|"angle"|"time"|"other"
---@field factor number? to Hz for a frequency, and to the plain ratio or to dB for the rest
---@field is_db boolean?
---@field is_angular boolean? a frequency in radians a second
---@field is_power boolean? a level of which the decibel is 10·log10, not 20·log10
---@field form "db"|"magnitude"|"power"|nil of a level
---@field base string? the SI unit that a level refers to, such as "V"
---@field offset number? in dB, from a level's own unit to its base
---@field is_specific boolean? decibels per thickness, mass or the like
---@field per_length number? the metres that a shielding per thickness refers to
---@field is_remarked boolean? it comes from a remark above a table, such as "Values in mV"
---@field is_aside boolean? that remark is of a phase or a delay, which the table need not hold

---@type table<string, number>
labels.HERTZ = {}
for word in ("hz khz mhz ghz thz"):gmatch("%S+") do labels.HERTZ[word] = symbols.size(word, "Hz") end

labels.DB = { name = "dB", kind = "ratio", is_db = true }
labels.DB_PER_NEPER = 20 / math.log(10)
labels.NONE = {}

local DECADES = { [""] = 0 }
for prefix in ("kmunp"):gmatch(".") do DECADES[prefix] = symbols.PREFIXES[prefix] end

local OTHER_DECIBELS = { c = true, i = true, sm = true, fs = true }

-- { base, decade }
local BASES = {
  v = { "V", 0 }, w = { "W", 0 }, a = { "A", 0 }, t = { "T", 0 }, ["v/m"] = { "V/m", 0 }, ["a/m"] = { "A/m", 0 },
  vpp = { "Vpp", 0 }, ["w/m2"] = { "W/m²", 0 }, ["w/cm2"] = { "W/m²", 4 },
}

local SPELT_OUT = { { "^giga", "g" }, { "^mega", "m" }, { "^kilo", "k" }, { "^milli", "m" }, { "^micro", "u" },
                    { "hertz$", "hz" }, { "volts?$", "v" }, { "watts?$", "w" }, { "v_?rms$", "v" } }

local NAMED = {
  db = labels.DB,
  np = { name = "Np", kind = "ratio", is_db = true, factor = labels.DB_PER_NEPER },
  ppm = { name = "ppm", kind = "percent", factor = 1e-6 },
  ["%"] = { name = "%", kind = "percent", factor = 0.01 },
  ["‰"] = { name = "‰", kind = "percent", factor = 1e-3 },
  ["1/s"] = { name = "Hz", kind = "frequency", factor = 1 },
  ["w/w"] = { name = "W/W", kind = "linear", is_power = true },
}
for kind, words in pairs {
  angle = "deg degree degrees grad rad radian radians",
  linear = "u 1 lin linear ratio v/v",
  time = "s ms us ns ps sec nsec psec second seconds",
  other = "ohm ohms s/m m cm mm um nm 1/m np/m 1/cm cm-1 ev vswr swr degc",
} do
  for word in words:gmatch("%S+") do NAMED[word] = { name = word, kind = kind } end
end

---@param word string
---@return emshield.FileUnit?
local function level(word)
  local linear = word == "dbm" and "mw" or word:gsub("^db", "")
  local prefix, symbol = "", linear
  if not BASES[symbol] then prefix, symbol = linear:sub(1, 1), linear:sub(2) end
  local is_db = linear ~= word
  -- A lone A or T is more often a specimen's letter.
  if not (BASES[symbol] and DECADES[prefix]) or word == "a" or word == "t" then return nil end
  local base, decade = table.unpack(BASES[symbol])
  local is_power = base:find("W") ~= nil
  local name = word == "dbm" and "dBm"
    or (is_db and "dB" or "") .. prefix:gsub("u", "µ") .. symbol:gsub("^%a", string.upper)
  return { name = name, kind = "level", is_db = is_db, is_power = is_power, base = base,
           form = is_db and "db" or is_power and "power" or "magnitude",
           offset = (is_power and 10 or 20) * (DECADES[prefix] + decade) }
end

---@param spelling string
---@return emshield.FileUnit? unit nil if it is none
function labels.parse(spelling)
  if #spelling > 40 then return nil end
  local word = symbols.plain(spelling):lower():gsub("[%s^()]", "")
  for _, spelt in ipairs(SPELT_OUT) do word = word:gsub(spelt[1], spelt[2]) end
  if NAMED[word] then return NAMED[word] end
  local hertz = labels.HERTZ[word] or labels.HERTZ[word:gsub("rad/se?c?$", "hz"):gsub("rads%-1$", "hz")]
  if hertz then return { name = word, kind = "frequency", factor = hertz, is_angular = not labels.HERTZ[word] } end
  local known = level(word)
  if known or not word:find("^db") then return known end
  -- Any other decibel is a level that compares only with its like.
  local rest = word:sub(3)
  local has_dimension = rest:find("[mg]%-?%d") ~= nil -- as in dB·cm²/g
  if has_dimension or rest:find("^%a*/") or OTHER_DECIBELS[rest] then
    local length = rest:match("^/(%a+)$") or rest:match("(%a+)%-1$")
    return { name = "dB" .. rest:gsub("^[cm]+%-?%d", " %0"), kind = "level", is_db = true, form = "db",
             base = word, offset = 0, is_specific = has_dimension or rest:sub(1, 1) == "/",
             per_length = length and symbols.size(length, "m") }
  end
end

return labels
