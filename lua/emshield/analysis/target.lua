-- A requirement: one level at every frequency, or a mask of bands and levels.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local target = {}

---@alias emshield.Target number|{ from: number, to: number, level: number }[]

local LEVEL = { name = "level", unit = "dB", min = 0, scalar = true } -- shielding is positive, where S21 is negative
local ROUNDING, POINTS_PER_BAND = 1e-9, 101

local BAND = schema.new {
  { name = "from", unit = "Hz", above = 0, scalar = true }, { name = "to", unit = "Hz", above = 0, scalar = true },
  LEVEL,
}

---@type emshield.Field
target.FIELD = {
  name = "target", optional = true, help = "a level in dB, or a list of bands { from, to, level }",
  convert = function(given, owner)
    if not tables.is_plain(given) then return schema.value(LEVEL, given, owner) end
    return schema.list(given.level and { given } or given, owner, function(item, place)
      local band = schema.check(BAND, item, place)
      return band.from <= band.to and band or errors.fail("%s: 'from' is above 'to'", place)
    end)
  end,
}

---@param self emshield.Target
---@return string
function target.describe(self)
  if type(self) == "number" then return units.format(self, "dB") end
  return table.concat(tables.map(self, function(band)
    return ("%s from %s to %s"):format(units.format(band.level, "dB"), units.format(band.from, "Hz"),
      units.format(band.to, "Hz"))
  end), ", ")
end

---The level at each frequency: the highest of the bands that hold it, and −∞ outside them all.
---@param self emshield.Target
---@param frequency number|emshield.Array|nil
---@param owner string
---@return number|emshield.Array
function target.levels(self, frequency, owner)
  if type(self) == "number" then return self end
  frequency = arrays.of(frequency or errors.fail("%s: a target with bands needs 'frequency'", owner))
  local levels = -math.huge
  for _, band in ipairs(self) do
    local inside = frequency:above(band.from * (1 - ROUNDING)) - frequency:above(band.to * (1 + ROUNDING))
    if inside:max() == 0 or frequency:min() > band.from * (1 + ROUNDING)
      or frequency:max() < band.to * (1 - ROUNDING) then
      errors.fail("%s: the frequencies (%s to %s) do not cover the band of %s", owner,
        units.format(frequency:min(), "Hz", 10),
        units.format(frequency:max(), "Hz", 10), target.describe { band })
    end
    levels = core.math.maximum(levels, arrays.where(band.level, inside))
  end
  return #frequency == 1 and levels[1] or levels
end

---The frequencies given and the edges of the bands, where the margin is often least. Without any, the bands' own.
---@param self emshield.Target
---@param frequency number|emshield.Array|nil
---@param owner string
---@return number|emshield.Array|nil
function target.with_edges(self, frequency, owner)
  if type(self) == "number" then return frequency end
  local present = {}
  for _, band in ipairs(self) do
    local own = frequency and { band.from, band.to } or core.spaced(band.from, band.to, POINTS_PER_BAND, true):totable()
    for _, hertz in ipairs(own) do present[hertz + 0.0] = true end
  end
  if not frequency then return core.array(tables.keys(present)) end
  target.levels(self, frequency, owner)
  if type(frequency) == "number" then return frequency end
  for _, hertz in ipairs(arrays.of(frequency):totable()) do present[hertz] = true end
  return core.array(tables.keys(present))
end

---@class emshield.Verdict
---@field margin number in dB, at its least
---@field limiting_frequency number?
---@field passes boolean

---@param self emshield.Target
---@param frequency number|emshield.Array|nil
---@param se number|emshield.Array
---@param owner string
---@return emshield.Verdict
function target.judge(self, frequency, se, owner)
  local margins = arrays.of(se - target.levels(self, frequency, owner))
  local least = margins:min()
  return { margin = least, passes = least >= 0,
           limiting_frequency = type(frequency) == "number" and frequency or frequency and frequency[margins:argmin()] }
end

return target
