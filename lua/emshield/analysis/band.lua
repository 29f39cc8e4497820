-- A band of frequencies: the points that lie in it, and what papers quote of a curve over it.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local band = {}

---@alias emshield.Band { [integer]: number, hint: string? } its lowest and highest frequency

local EDGE = { name = "band", unit = "Hz", min = 0, scalar = true }
local ROUNDING = 1e-9
local SUSPECT = 1e5 -- a band that ends below this bare number is more often meant in MHz or GHz than in Hz
local SLACK = 0.01 -- of a band's width, by which data may fall short of its edge

---In dB: nine tenths of the power is absorbed.
band.ABSORBING = -10

---@param upper_edge any as it was typed
---@return string?
function band.unit_hint(upper_edge)
  local bare = tonumber(upper_edge)
  if not bare or bare >= SUSPECT then return nil end
  return ('a bare number is in Hz, so give its unit, as in "%g %s"'):format(bare, bare < 120 and "GHz" or "MHz")
end

---@type emshield.Field
band.FIELD = {
  name = "band", optional = true,
  help = 'the lowest and the highest frequency to use, as in { "8.2 GHz", "12.4 GHz" }; all the data unless given',
  convert = function(given, owner)
    local edges = given
    if tables.is_plain(given) and #tables.keys(given) == 2 and given.from then edges = { given.from, given.to } end
    if not tables.is_list(edges) or #edges ~= 2 then
      errors.fail('%s: expected two frequencies, as in { "8.2 GHz", "12.4 GHz" }; got %s', owner, errors.show(given))
    end
    local checked = schema.list(edges, owner, function(edge) return schema.value(EDGE, edge, owner) end)
    checked.hint = band.unit_hint(edges[2])
    return checked[1] <= checked[2] and checked or errors.fail("%s: the lower frequency comes first", owner)
  end,
}

---@param edges emshield.Band
---@return string
function band.describe(edges)
  local low, high = units.format(edges[1], "Hz"), units.format(edges[2], "Hz")
  return low == high and low or low .. " to " .. high
end

---The first and last point of a measurement in a band, which it must cover.
---@param edges emshield.Band? all its points if nil
---@param measured { name: string, frequency: emshield.Array }
---@param owner string
---@return integer first
---@return integer last
function band.points(edges, measured, owner)
  local frequency = measured.frequency
  if not edges then return 1, #frequency end
  local low, high = edges[1] * (1 - ROUNDING), edges[2] * (1 + ROUNDING)
  local slack = SLACK * (high - low) + 2 * ROUNDING * high
  if frequency:min() > low + slack or frequency:max() < high - slack then
    errors.fail("%s: the band, %s, reaches outside %s, which covers %s%s", owner, band.describe(edges),
      errors.show(measured.name), band.describe { frequency:min(), frequency:max() },
      edges.hint and "; " .. edges.hint or "")
  end
  local first, last = core.math.above(low, frequency):sum() + 1, #frequency - frequency:above(high):sum()
  if first > last then
    errors.fail("%s: %s has no point in the band, %s", owner, errors.show(measured.name), band.describe(edges))
  end
  return math.tointeger(first), math.tointeger(last)
end

---The band mean as papers quote it: of the points, in dB. A point at which nothing was transmitted is left out.
---@param values number|emshield.Array
---@return number
function band.mean(values)
  return core.finite_mean(arrays.of(values))
end

---@class emshield.Absorption
---@field minimum number the least reflection loss, in dB
---@field minimum_frequency number
---@field bandwidth number in Hz, of all that lies under the level
---@field from number? with `to`, the edges of the stretch about the minimum; nil if that is not under the level
---@field to number?
---@field thickness number? of an absorber
---@field reflection_loss emshield.Array? of an absorber, over frequency
---@field is_cut boolean the curve is still under the level where the frequencies end

---@param frequency number|emshield.Array rising
---@param reflection_loss number|emshield.Array
---@param level number? band.ABSORBING unless given
---@return emshield.Absorption
function band.absorption(frequency, reflection_loss, level)
  local curve, dip = arrays.of(reflection_loss), {}
  level = level or band.ABSORBING
  for name, values in pairs(core.dips(arrays.of(frequency), curve, level)) do dip[name] = values[1] end
  dip.bandwidth = math.abs(dip.bandwidth)
  if dip.minimum > level then dip.from, dip.to = nil, nil end
  dip.is_cut = math.min(curve[1], curve[#curve]) < level
  return dip
end

return band
