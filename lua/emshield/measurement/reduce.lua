-- From a file's trace to a measurement: in one unit, marked against a noise floor, and less its reference.
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"
local measurement = require "emshield.measurement.measurement"
local units = require "emshield.support.units"

local reduce = {}

local NOISE_MARGIN = 6 -- dB: nearer the floor than this, noise in antiphase can halve the signal
local DRIFT = 0.5 -- dB: by this much a load may exceed its reference, if the specimen is nearly transparent
local KEPT = { "frequency", "std", "lower_bound", "reflectance", "s11", "s21", "s12", "s22", "port_resistances" }
local OHMS = 50
local CIRCUIT_UNITS = { W = true, V = true, A = true }

---@param level { base: string?, amplitude: string? }
---@return number decibels to add to it, to have the mean power
local function to_watts(level)
  return kernels.compute("level_in_watts", { base = level.base, amplitude = level.amplitude, resistance = OHMS }).offset
end

---@param trace emshield.Trace
---@return string name without the folder, so that a report does not depend on where it was made
---@return string file the same without the sheet
local function name_of(trace)
  local _, file = files.split(trace.path)
  return trace.has_other_sheets and file .. ", sheet " .. trace.sheet or file, file
end

---@param trace emshield.Trace
---@return string
local function described(trace)
  if trace.unit.base then return "in " .. trace.unit.name end
  if trace.quantity == "level" then return trace.unit.name and "in dB" or "without a unit" end
  return trace.quantity == "se" and "a shielding" or "a transmission"
end

---The decibels to add to another trace's levels, to have them in the load's unit.
---@param load emshield.Trace
---@param other emshield.Trace
---@param role string in words
---@param log emshield.Log
---@return number
local function conversion(load, other, role, log)
  local own, theirs = load.unit, other.unit
  local mismatch = ("the load is %s, and the %s %s"):format(described(load), role, described(other))
  if own.base and own.base == theirs.base then return theirs.offset - own.offset end
  if CIRCUIT_UNITS[own.base] and CIRCUIT_UNITS[theirs.base] then
    log:add(name_of(load), ("%s, so they were converted at %d Ω"):format(mismatch, OHMS))
    return theirs.offset + to_watts(theirs) - own.offset - to_watts(own)
  elseif own.base or theirs.base then
    -- A level in plain dB, or without a unit, may well be in the other's decibels.
    local absolute, relative = own.base and load or other, own.base and other or load
    if relative.unit.base or relative.quantity ~= "level" or not absolute.unit.is_db then
      errors.fail("%s: %s, which cannot be compared; export both in one unit", load.path, mismatch)
    end
    log:add(name_of(load), mismatch .. "; they are taken to be in the same unit")
  end
  return 0
end

---The same, between a peak-to-peak level and another. "Peak" beside "RMS" is as often a detector that reads RMS.
---@param load emshield.Trace
---@param other emshield.Trace
---@param role string in words
---@param log emshield.Log
---@return number
local function crest_conversion(load, other, role, log)
  local own, theirs = load.amplitude, other.amplitude
  local has_swing = own == "peak-to-peak" or theirs == "peak-to-peak"
  if own == theirs or not (has_swing or (own and theirs)) then return 0 end
  local mismatch = ("the load is %s, and the %s %s"):format(own or "a plain level", role, theirs or "a plain level")
  if has_swing and own and theirs then
    log:add(name_of(load), mismatch .. ", so they were converted as for a sine")
    return to_watts { amplitude = theirs } - to_watts { amplitude = own }
  end
  log:add(name_of(load), mismatch .. "; they are taken to be alike, so export both in one way if they are not")
  return 0
end

---Another trace's loss at the load's frequencies, and in its unit.
---@param load emshield.Trace
---@param other emshield.Trace
---@param role string
---@param log emshield.Log
---@return emshield.Array
---@return boolean is_same_grid
local function comparable(load, other, role, log)
  local loss = measurement.resample(name_of(other), other.frequency, other.loss, load.frequency, log)
  local decibels = conversion(load, other, role, log) + crest_conversion(load, other, role, log)
  return decibels == 0 and loss or loss - decibels, rawequal(loss, other.loss)
end

---@param load emshield.Trace
---@param reference emshield.Trace
---@param log emshield.Log
---@return emshield.Trace
local function subtracted(load, reference, log)
  for _, trace in ipairs { load, reference } do
    if trace.quantity == "se" or (trace.reference and trace.reference ~= reference) then
      errors.fail("%s: holds shielding already, so a reference would be subtracted twice", name_of(trace))
    end
  end
  local loss, is_same_grid = comparable(load, reference, "reference", log)
  if loss:max() == math.huge or reference.lower_bound then
    errors.fail("%s: a reference must transmit at every frequency", name_of(reference))
  end
  local theirs = reference.std
    and measurement.resample(name_of(reference), reference.frequency, reference.std, load.frequency, log)
  local found = kernels.compute("against_reference", { load = load.loss, reference = loss, load_std = load.std,
    reference_std = theirs }, nil, { se = true, std = (theirs or load.std) and true })
  local se, std = found.se, found.std
  if se:min() < -DRIFT then
    log:add(name_of(load), ("the reference is weaker than the load at %d of %d points, by up to %.3g dB; are the two "
      .. "swapped?"):format(#se - se:above(-DRIFT):sum(), #se, -se:min()))
  end
  -- The reference calibrates transmission alone. A phase cannot be interpolated safely, so it needs the same grid.
  return { path = load.path, sheet = load.sheet, has_other_sheets = load.has_other_sheets, quantity = "se",
           unit = units.NONE, frequency = load.frequency, loss = se, lower_bound = load.lower_bound, std = std,
           s21 = is_same_grid and load.s21 and reference.s21 and load.s21 / reference.s21 or nil }
end

---@param trace emshield.Trace
---@param noise emshield.Trace
---@param log emshield.Log
local function mark_noise(trace, noise, log)
  local signal = noise.quantity ~= "se" and trace.load and #trace.load.loss == #trace.loss and trace.load or trace
  if signal.quantity == "se" and noise.quantity == "level" and not noise.unit.base and noise.loss:max() < 0 then
    errors.fail("%s: could hold a level or the most shielding that can be measured; if the second, set 'quantity' to "
      .. "\"se\"", noise.path)
  end
  local is_near = (signal.loss + NOISE_MARGIN):above((comparable(signal, noise, "noise floor", log)))
  trace.lower_bound = trace.lower_bound and trace.lower_bound:maximum(is_near) or is_near
  local warning = "%d points are within %d dB of the noise floor, and are only lower bounds"
  if is_near:max() > 0 then log:add(name_of(trace), warning:format(is_near:sum(), NOISE_MARGIN)) end
end

---@param trace emshield.Trace?
---@param log emshield.Log
---@param name string? of the file, for a trace that stands beside another
local function add_notes(trace, log, name)
  if not trace then return end
  name = name or name_of(trace)
  for _, note in ipairs(trace.notes) do log:add(name, note) end
  add_notes(trace.reference, log, name)
  add_notes(trace.noise_floor, log, name)
end

---@param trace emshield.Trace
---@param others { reference: emshield.Trace?, noise_floor: emshield.Trace? } from files of their own
---@param options table the specimen's fields
---@return emshield.Measurement
function reduce.trace(trace, others, options)
  local log, name, file = Log.new(), name_of(trace)
  add_notes(trace, log)
  add_notes(others.reference, log)
  add_notes(others.noise_floor, log)
  local reference, noise = others.reference or trace.reference, others.noise_floor or trace.noise_floor
  if trace.quantity == "level" and not reference then
    errors.fail("%s: holds a received level, which is shielding only against the option 'reference'", trace.path)
  elseif not reference and trace.unit.base then
    log:add(name, "its transmission is in " .. trace.unit.name .. ", the unit of a level, so it may need a 'reference'")
  elseif not reference and trace.quantity == "transmission" and trace.loss:min() == 0 and trace.loss:max() == 0 then
    log:add(name, "its transmission is exactly 0 dB throughout; was it measured?")
  end
  if trace.lower_bound and trace.lower_bound:max() > 0 then
    local count = trace.lower_bound:sum()
    log:add(name, ("%d points are written as bounds, and the shielding there may be higher"):format(count))
  end
  -- A noise floor is a level to hold the load against, or else the most shielding that can be measured.
  if noise and noise.reference and trace.quantity == "se" then noise = subtracted(noise, noise.reference, log) end
  if noise and noise.quantity ~= "se" then mark_noise(trace, noise, log) end
  local reduced = reference and subtracted(trace, reference, log) or trace
  if noise and noise.quantity == "se" then mark_noise(reduced, noise, log) end

  local fields = { name = name, file = file, se = reduced.loss, origin = trace.origin .. " of " .. file }
  if others.reference then fields.origin = fields.origin .. ", against " .. name_of(reference) end
  for _, field in ipairs(KEPT) do fields[field] = reduced[field] end
  return measurement.complete(fields, options, log)
end

return reduce
