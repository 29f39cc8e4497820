-- Bounded inputs as a unit cube, in which fits and designs search.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local paths = require "emshield.analysis.paths"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local space = {}

local MAX_INPUTS = 16
local ON_BOUND = 1e-4
local ENDS_AND_BETWEEN = { 0, 0.4, 1 }
local VALUE = { value = true }

space.IDLE = 1e-9 -- dB, by which an input that has no effect may move an output

---@class emshield.Bounded
---@field path string
---@field unit string
---@field low number
---@field high number
---@field scale "log"|"warped"|"linear"|"root" see csrc/analysis/scale.c

---@param subject emshield.Subject
---@param given any bounds by path
---@param owner string
---@return emshield.Bounded[] in the order of their paths
function space.ranges(subject, given, owner)
  local by_path = schema.each(given, owner, function(bounds, place, path)
    if type(path) ~= "string" or not tables.is_list(bounds) or #bounds ~= 2 then
      errors.fail("%s: expected an input's path with its bounds, as in conductivity = { 1e2, 1e6 }", place)
    end
    local field = paths.quantity(subject, path)
    field.max = math.min(field.max or schema.LARGEST, schema.LARGEST)
    local low, high = schema.value(field, bounds[1], owner), schema.value(field, bounds[2], owner)
    if low >= high then errors.fail("%s: the lower bound must be under the upper one", place) end
    local even = low < 0 or field.unit == "rad" or field.unit == "dB"
    return { path = path, unit = field.unit, low = low, high = high,
             scale = even and "linear" or low > 0 and "log" or "warped" }
  end)
  local ranges = tables.values(by_path)
  if #ranges > MAX_INPUTS then errors.fail("%s: at most %d inputs can vary at once", owner, MAX_INPUTS) end
  return ranges
end

---@param range emshield.Bounded
---@param place number|emshield.Array from 0 to 1
---@return number|emshield.Array
function space.value(range, place)
  return kernels.compute("scale", { scale = range.scale, low = range.low, high = range.high, place = place }, nil,
    VALUE).value
end

---The value's change per unit of the cube.
---@param range emshield.Bounded
---@param place number
---@return number
function space.slope(range, place)
  return kernels.compute("scale", { scale = range.scale, low = range.low, high = range.high, place = place }).slope
end

---@param ranges emshield.Bounded[]
---@param point (number|emshield.Array)[] arrays are a batch, which is laid along the second axis
---@return table<string, number|emshield.Array> values by path
function space.values(ranges, point)
  local values = {}
  for k, range in ipairs(ranges) do
    local value = space.value(range, point[k])
    values[range.path] = type(value) == "number" and value or arrays.along(arrays.of(value), 2)
  end
  return values
end

---@param points emshield.Array[]
---@param index integer
---@return number[]
function space.point(points, index)
  return tables.map(points, function(coordinates) return coordinates[index] end)
end

---The same ranges, with lengths that span under three decades in equal steps of their roots. Resonances lie evenly in a
---length, so equal ratios would spend most of a search over several layers on those that are too thin to matter.
---@param ranges emshield.Bounded[]
---@return emshield.Bounded[]
function space.rooted(ranges)
  return tables.map(ranges, function(range)
    local is_rooted = range.unit == "m" and range.scale == "log" and range.high < 1000 * range.low
    return is_rooted and tables.merge(range, { scale = "root" }) or range
  end)
end

---What a trial point costs: nanoseconds a frequency, microseconds, or a new shape to solve.
---@param subject emshield.Subject that was probed
---@param ranges emshield.Bounded[]
---@param fixed table<string, any> by path
---@return "fast"|"slow"|"costly"
function space.effort(subject, ranges, fixed)
  if not subject.is_slow then return "fast" end
  if not ranges[1] then return "slow" end
  -- Every search tries these two points too, so their shapes are not solved in vain.
  local points = space.values(ranges, core.quasi_random(#ranges, 2))
  return subject:is_costly(tables.merge(fixed, points)) and "costly" or "slow"
end

---Probes a point at which the model has a result. If it finds none, the error says why.
---@param subject emshield.Subject
---@param ranges emshield.Bounded[]
---@param fixed table<string, any> by path
---@param outputs string[]?
---@return emshield.Result
---@return table<string, any> values of that point
function space.probe(subject, ranges, fixed, outputs)
  local values = fixed
  if ranges[1] then
    local points = core.quasi_random(#ranges, 63)
    values = tables.merge(fixed, space.values(ranges, space.point(points, 1)))
    if not errors.try(subject.probe, subject, values, outputs) then
      local _, refused = subject:try(tables.merge(fixed, space.values(ranges, points)), outputs)
      values = tables.merge(fixed, space.values(ranges, space.point(points, refused:argmin())))
    end
  end
  return subject:probe(values, outputs), values
end

---The inputs that leave an output as it is, from one end of their ranges to the other.
---@param subject emshield.Subject
---@param ranges emshield.Bounded[]
---@param point number[] at which the others stay
---@param fixed table<string, any> by path, with the frequencies
---@param curve number|emshield.Array the judged output at that point
---@return emshield.Bounded[]
function space.idle(subject, ranges, point, fixed, curve)
  local points = tables.map(point, function(place, k)
    return core.array(tables.flatten(tables.map(ranges, function(_, moved)
      return moved == k and ENDS_AND_BETWEEN or { place, place, place }
    end)))
  end)
  local result, refused = subject:try(tables.merge(fixed, space.values(ranges, points)))
  local moved = result[subject.judged.name]
  local differs = core.math.above(moved, curve + space.IDLE) + core.math.above(curve, moved + space.IDLE) + refused
  local band = subject:band_size()
  local by_input = { band * #ENDS_AND_BETWEEN, #ranges }
  local has_effect = arrays.rows("max", core.reshape(core.expand(differs, { band, #points[1] }), by_input), by_input)
  return tables.map(ranges, function(range, k) return has_effect[k] == 0 and range or nil end)
end

---@param place number
---@return boolean
function space.is_on_bound(place)
  return place <= ON_BOUND or place >= 1 - ON_BOUND
end

---@param range emshield.Bounded
---@param place number
---@param context emshield.Context
function space.note_bound(range, place, context)
  if not space.is_on_bound(place) then return end
  local side, value = "lower", range.low
  if place > 0.5 then side, value = "upper", range.high end
  context:warn("'%s' ends on its %s bound, %s", range.path, side, units.format(value, range.unit))
end

return space
