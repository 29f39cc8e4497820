-- A requirement: one level at every frequency, or a mask of bands and levels.
local arrays = require "emshield.support.arrays"
local bands = require "emshield.analysis.band"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local target = {}

---A negative level is a reflection loss to stay under, and any other a shielding to reach.
---@alias emshield.Target number|{ from: number, to: number, level: number, hint: string? }[]

local ROUNDING, POINTS_PER_BAND = 1e-9, 101

---@param convert_level fun(given: any, owner: string): number
---@return emshield.Field
local function field_with(convert_level)
  local rules = schema.new {
    { name = "from", unit = "Hz", above = 0, scalar = true }, { name = "to", unit = "Hz", above = 0, scalar = true },
    { name = "level", convert = schema.unchecked },
  }
  return {
    name = "target", optional = true, help = "a level in dB, or a list of bands { from, to, level }",
    convert = function(given, owner)
      if not tables.is_plain(given) then return convert_level(given, owner) end
      return schema.list(given.level and { given } or given, owner, function(item, place)
        local band = schema.check(rules, item, place)
        band.level, band.hint = convert_level(band.level, place), bands.unit_hint(item.to)
        return band.from <= band.to and band or errors.fail("%s: 'from' is above 'to'", place)
      end)
    end,
  }
end

---For shielding, which is positive where S21 is negative.
target.FIELD = field_with(function(given, owner)
  return schema.value({ name = "level", unit = "dB", min = 0, scalar = true }, given, owner)
end)

---For a shield on metal.
target.REFLECTION = field_with(function(given, owner)
  local level = schema.value({ name = "level", unit = "dB", scalar = true }, given, owner)
  return level < 0 and level
    or errors.fail('%s: on metal the target is a reflection loss, which is negative, as in "-10 dB"; got %g',
      owner, level)
end)

---The target in options that an analysis has checked already.
---@param options table
---@param shield emshield.Shield
---@return emshield.Target?
function target.of(options, shield)
  local field = (options.backing or shield.backing) and target.REFLECTION or target.FIELD
  return options.target and schema.value(field, options.target, "target")
end

---@param self emshield.Target
---@return integer 1 if it is met above its levels, and −1 if under them
function target.sense(self)
  return (type(self) == "number" and self or self[1].level) < 0 and -1 or 1
end

---Warnings of bands that were probably meant in other units.
---@param self emshield.Target?
---@return string[]
function target.hints(self)
  return tables.map(type(self) == "table" and self or {}, function(band)
    return band.hint and ("the target's band is %s; %s"):format(bands.describe { band.from, band.to }, band.hint)
  end)
end

---@param self emshield.Target
---@return string
function target.describe(self)
  if type(self) == "number" then return units.format(self, "dB") end
  return table.concat(tables.map(self, function(band)
    local from, to = units.format(band.from, "Hz"), units.format(band.to, "Hz")
    return ("%s from %s to %s"):format(units.format(band.level, "dB"), from, to)
  end), ", ")
end

---The size of the level at each frequency: the greatest of the bands that hold it, and −∞ outside them all.
---@param self emshield.Target
---@param frequency number|emshield.Array|nil
---@param owner string
---@return number|emshield.Array
function target.levels(self, frequency, owner)
  if type(self) == "number" then return math.abs(self) end
  frequency = arrays.of(frequency or errors.fail("%s: a target with bands needs 'frequency'", owner))
  local levels = -math.huge
  for _, band in ipairs(self) do
    local inside = frequency:above(band.from * (1 - ROUNDING)) - frequency:above(band.to * (1 + ROUNDING))
    local spans = frequency:min() <= band.from * (1 + ROUNDING) and frequency:max() >= band.to * (1 - ROUNDING)
    if not spans or inside:max() == 0 then
      errors.fail("%s: the frequencies (%s to %s) do not cover the band of %s%s", owner,
        units.format(frequency:min(), "Hz", 10), units.format(frequency:max(), "Hz", 10), target.describe { band },
        band.hint and "; " .. band.hint or "")
    end
    levels = core.math.maximum(levels, arrays.where(math.abs(band.level), inside))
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
  if frequency then target.levels(self, frequency, owner) end -- which checks that they cover the bands
  if type(frequency) == "number" then return frequency end
  local points = arrays.concat(tables.join({ frequency }, tables.map(self, function(band)
    return core.spaced(band.from, band.to, frequency and 2 or POINTS_PER_BAND, true)
  end)))
  local rising = arrays.select(points, core.rising_order(points))
  return arrays.select(rising, arrays.distinct_places(rising))
end

---@class emshield.Verdict
---@field margin number in dB, at its least
---@field limiting_frequency number?
---@field passes boolean

---@param self emshield.Target
---@param frequency number|emshield.Array|nil
---@param curve number|emshield.Array the shielding, or the reflection loss
---@param owner string
---@return emshield.Verdict
function target.judge(self, frequency, curve, owner)
  local inputs = { value = curve, level = target.levels(self, frequency, owner), sense = target.sense(self) }
  local margins = arrays.of(kernels.compute("target_margin", inputs).margin)
  local least = margins:min()
  local limiting = arrays.is(frequency) and frequency[margins:argmin()] or frequency
  return { margin = least, passes = least >= 0, limiting_frequency = limiting }
end

return target
