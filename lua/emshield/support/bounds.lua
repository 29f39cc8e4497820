-- The range of a field that is a quantity, and what is wrong with a value outside it.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local units = require "emshield.support.units"

local bounds = {}

local LARGEST = 0x1.fffffffffffffp1023
bounds.LARGEST = LARGEST

---A field's range in words.
---@param field emshield.Field
---@return string
function bounds.describe(field)
  local words = {}
  local low = field.above or field.min
  if low == 0 then
    words[1] = field.above and "positive" or "zero or more"
  elseif low and low > -LARGEST then
    words[1] = (field.above and "above " or "at least ") .. units.format(low, field.unit, 10)
  end
  if field.max and field.max < LARGEST then
    words[#words + 1] = "at most " .. units.format(field.max, field.unit, 10)
  elseif field.max ~= math.huge then
    words[#words + 1] = "finite"
  end
  return #words > 0 and table.concat(words, " and ") or "a number"
end

---@param field emshield.Field
---@param value number
---@return boolean
function bounds.admit(field, value)
  local above = field.above
  return value <= (field.max or LARGEST) and value >= (field.min or -LARGEST)
    and (not above or value > above)
end

---@param field emshield.Field
---@param values number|emshield.Array
---@return number|emshield.Array flags 1 where a value is out of the field's range
function bounds.outside(field, values)
  local above = core.math.above
  local too_low = field.above and 1 - above(values, field.above) or above(field.min or -LARGEST, values)
  return too_low + above(values, field.max or LARGEST)
end

---@param field emshield.Field
---@param value emshield.Complex|emshield.Array
---@return string? problem
local function complex_problem(field, value)
  if not field.complex then return "must be real, got " .. errors.show(value) end
  local array = core.expand(value, core.kind(value) == "complex" and {} or core.sizes(value))
  if array:abs():max() == math.huge then return "must be finite, got " .. errors.show(value) end
  if field.complex == "impedance" and array.re:min() < 0 then
    return "has a negative real part, which is gain: got " .. errors.show(value)
  elseif field.complex == true and array.im:max() > 0 then
    return ("has a positive imaginary part, which is gain: got %s. The time factor is e^(+jωt), so loss is "
      .. "negative, as in em.complex(4, -0.1)"):format(errors.show(value))
  end
end

---@param field emshield.Field
---@param value emshield.Numeric
---@return string? problem
function bounds.problem(field, value)
  local kind = core.kind(value)
  if kind:find("complex") then return complex_problem(field, value) end
  local low, high = value, value
  if kind == "array" then low, high = value:min(), value:max() end
  if bounds.admit(field, low) and bounds.admit(field, high) then return nil end
  local wrong = bounds.admit(field, low) and high or low
  local place = kind == "array" and (" at element %d"):format(wrong == low and value:argmin() or value:argmax()) or ""
  local hint = field.unit == "rad" and wrong > 2 and '; a number is in radians, so write "30 deg"' or ""
  return ("must be %s, got %s%s%s"):format(bounds.describe(field), errors.show(wrong), place, hint)
end

return bounds
