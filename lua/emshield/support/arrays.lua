-- Building arrays out of others.
local core = require "emshield.core"
local tables = require "emshield.support.tables"

local arrays = {}

---@param value any
---@return boolean
function arrays.is(value)
  local kind = core.kind(value)
  return kind == "array" or kind == "complex array"
end

---@param value number|emshield.Complex|emshield.Array
---@return emshield.Array
function arrays.of(value)
  return arrays.is(value) and value or core.array { value }
end

---@param flags number|emshield.Array
---@return boolean whether any is positive
function arrays.any(flags)
  return (type(flags) == "number" and flags or flags:max()) > 0
end

---Whether two values are equal at every point. A number equals an array that holds nothing else.
---@param a any
---@param b any
---@return boolean
function arrays.same(a, b)
  if a == b then return true end
  local kind_a, kind_b = core.kind(a), core.kind(b)
  if not (kind_a and kind_b) or (kind_a .. kind_b):find("complex") or not core.sizes(arrays.of(a), arrays.of(b)) then
    return false
  end
  return not arrays.any(core.math.above(a, b) + core.math.above(b, a))
end

---The values laid along one axis, so that they broadcast against arrays on other axes.
---@param array emshield.Array
---@param axis integer from 1, the fastest
---@return emshield.Array
function arrays.along(array, axis)
  return core.reshape(array, { [axis] = #array })
end

---@param list emshield.Array[] real ones
---@return emshield.Array
function arrays.concat(list)
  if #list == 1 then return list[1] end
  local count, offset = 0, 0
  for _, array in ipairs(list) do count = count + #array end
  local joined = core.totals("store", { count })
  for _, array in ipairs(list) do
    core.fold("store", array, { #array }, joined, { [0] = offset, 1 })
    offset = offset + #array
  end
  return joined
end

---Reduces a batch along one axis.
---@param kind "sum"|"min"|"max"
---@param values number|emshield.Array
---@param sizes integer[] of the batch
---@param axis integer? the first unless given
---@return emshield.Array reduced on the batch's other axes
function arrays.rows(kind, values, sizes, axis)
  axis = axis or 1
  local kept, strides, stride = tables.merge(sizes, { [axis] = 1 }), {}, 1
  for k, size in ipairs(kept) do
    strides[k] = k == axis and 0 or stride
    stride = stride * size
  end
  local reduced = core.totals(kind, kept)
  core.fold(kind, arrays.of(values), sizes, reduced, strides)
  return reduced
end

---@param array emshield.Array
---@param indices integer[]|emshield.Array
---@return emshield.Array
function arrays.select(array, indices)
  if core.kind(array) == "array" then return core.take(array, indices) end
  return core.complex(core.take(array.re, indices), core.take(array.im, indices))
end

---@param values number|emshield.Array
---@param level number|emshield.Array
---@return emshield.Array flags 1 or 0
function arrays.at_least(values, level)
  return 1 - core.math.above(level, values)
end

---The values where the flag is 1, and −∞ where it is 0, so that :max and :argmax see only the first.
---@type fun(values: number|emshield.Array, flags: emshield.Array): emshield.Array
arrays.where = core.where

---@param values emshield.Array
---@param flags emshield.Array
---@return number low of the values whose flag is 1
---@return number high
function arrays.span(values, flags)
  return -core.where(-values, flags):max(), core.where(values, flags):max()
end

---@param rising emshield.Array
---@return emshield.Array places of the first of each run of equal values
function arrays.distinct_places(rising)
  if #rising == 1 then return core.array { 1 } end
  return core.flagged(arrays.concat { core.array { 1 }, rising:slice(2):above(rising:slice(1, #rising - 1)) })
end

---@param array emshield.Array
---@return number step from one element to the next; math.huge if there is only one
function arrays.least_step(array)
  return #array > 1 and (array:slice(2) - array:slice(1, #array - 1)):min() or math.huge
end

return arrays
