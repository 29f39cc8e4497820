-- The points of a measurement that a model can be held against, and how far a prediction lies from them.
local arrays = require "emshield.support.arrays"
local errors = require "emshield.support.errors"
local measurement = require "emshield.measurement.measurement"
local Result = require "emshield.support.result"

local observed = {}

observed.COLUMNS = { Result.SE, { name = "residuals", unit = "dB", label = "model − measured" } }

---@class emshield.Observed
---@field name string
---@field frequency emshield.Array
---@field se emshield.Array
---@field s21 emshield.Array?
---@field lower_bound emshield.Array?

---@param points emshield.Observed|emshield.Measurement
---@param indices integer[]
---@return emshield.Observed
function observed.select(points, indices)
  local selected = { name = points.name }
  for _, column in ipairs { "frequency", "se", "s21", "lower_bound" } do
    selected[column] = points[column] and arrays.select(points[column], indices)
  end
  return selected
end

---@param measured any
---@param subject emshield.Subject
---@param log emshield.Log
---@return emshield.Observed
function observed.of(measured, subject, log)
  if not measurement.is(measured) then
    errors.fail("%s: expected a measurement, from em.read or em.measurement; got %s", subject.owner,
      errors.show(measured))
  elseif subject.frequency and not subject.shield.frequency then
    errors.fail("%s: 'frequency' has no meaning here, as the measurement's own are used", subject.owner)
  end
  local indices, se = {}, measured.se:totable()
  for index, hertz in ipairs(measured.frequency:totable()) do
    if hertz > 0 and se[index] < math.huge then indices[#indices + 1] = index end
  end
  if not indices[1] then
    errors.fail("%s: %s has no point above 0 Hz with a finite se", subject.owner, tostring(measured))
  end
  if #indices < #se then
    log:add(measured.name, ("%d points at 0 Hz or without transmission are left out"):format(#se - #indices))
  end
  return observed.select(measured, indices)
end

---Prediction minus measurement, in dB. A prediction above a lower bound agrees with it.
---@param points emshield.Observed
---@param se emshield.Array
---@return emshield.Array
function observed.residuals(points, se)
  local residuals = se - points.se
  return points.lower_bound and residuals - points.lower_bound * residuals:maximum(0) or residuals
end

return observed
