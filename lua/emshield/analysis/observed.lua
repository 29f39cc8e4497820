-- The points of a measurement that a model can be held against, and how far a prediction lies from them.
local arrays = require "emshield.support.arrays"
local band = require "emshield.analysis.band"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local measurement = require "emshield.measurement.measurement"
local Result = require "emshield.support.result"
local units = require "emshield.support.units"

local observed = {}

observed.COLUMNS = { Result.SE, { name = "residuals", unit = "dB", label = "model − measured" } }

local KEPT = { "frequency", "se", "std", "reflectance", "s11", "s21", "s12", "s22", "lower_bound", "weights" }
local HEAVIEST = 1e10 -- per dB: a weight above this comes of no spread at all

---@class emshield.Observed
---@field name string
---@field frequency emshield.Array
---@field se emshield.Array
---@field std emshield.Array?
---@field reflectance emshield.Array?
---@field s11 emshield.Array? and likewise s21, s12 and s22
---@field s21 emshield.Array?
---@field lower_bound emshield.Array?
---@field weights emshield.Array? of se, in a fit

---@param points emshield.Observed|emshield.Measurement
---@param indices integer[]|emshield.Array
---@return emshield.Observed
function observed.select(points, indices)
  local selected = { name = points.name }
  for _, column in ipairs(KEPT) do selected[column] = points[column] and arrays.select(points[column], indices) end
  return selected
end

---The points in a band that have a wave and a transmission.
---@param measured emshield.Measurement
---@param edges emshield.Band?
---@param log emshield.Log
---@param owner string
---@return emshield.Observed
function observed.within(measured, edges, log, owner)
  local first, last = band.points(edges, measured, owner)
  local is_usable = measured.frequency:above(0) * core.math.above(math.huge, measured.se)
  local indices = core.flagged(is_usable:slice(first, last))
  if not indices then errors.fail("%s: %s has no point above 0 Hz with a finite se", owner, tostring(measured)) end
  local unused = last - first + 1 - #indices
  if unused > 0 then log:add(measured.name, unused .. " points at 0 Hz or without transmission are left out") end
  return observed.select(measured, indices + (first - 1))
end

---@param given any
---@param owner string
function observed.need_measurement(given, owner)
  if measurement.is(given) then return end
  errors.fail("%s: expected a measurement, from em.read or em.measurement; got %s", owner, errors.show(given))
end

---@param measured any
---@param subject emshield.Subject
---@param log emshield.Log
---@param edges emshield.Band?
---@return emshield.Observed
function observed.of(measured, subject, log, edges)
  observed.need_measurement(measured, subject.owner)
  if subject.judged ~= Result.SE then
    errors.fail("%s: a measurement has a transmission, so it cannot be of a shield with a metal backing", subject.owner)
  elseif subject.frequency and not subject.shield.frequency then
    errors.fail("%s: 'frequency' has no meaning here, as the measurement's own are used", subject.owner)
  end
  return observed.within(measured, edges, log, subject.owner)
end

---One over the standard error of each point.
---@param points emshield.Observed
---@param specimens table[]? without them, the deviation is a stated one
---@param owner string
---@return emshield.Array
function observed.weights(points, specimens, owner)
  if not points.std then
    errors.fail("%s: %s has no spread to weight it by; read several specimens, or give its 'std'", owner,
      errors.show(points.name))
  end
  local weights = core.point_weights(points.std, specimens and #specimens or 1)
  if weights:max() > HEAVIEST then
    errors.fail("%s: %s has no spread at %s, so that point's weight would be infinite", owner, errors.show(points.name),
      units.format(points.frequency[weights:argmax()], "Hz"))
  end
  return weights
end

---Prediction minus measurement, in dB. A prediction above a lower bound agrees with it.
---@param points emshield.Observed|emshield.Result
---@param se emshield.Array
---@return emshield.Array
function observed.residuals(points, se)
  local inputs = { predicted = se, measured = points.se, is_bound = points.lower_bound }
  return kernels.compute("se_residual", inputs).residual
end

observed.rms = core.rms

return observed
