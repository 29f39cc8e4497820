-- A measurement: a shielding curve, reduced against a reference and marked against a noise floor.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local measurement = {}

---@class emshield.Measurement
---@field name string
---@field origin string? which columns of which files it was read from
---@field frequency emshield.Array in Hz, never falling
---@field se emshield.Array in dB
---@field s11 emshield.Array? complex, like s21, s12 and s22, where the phases are known
---@field s21 emshield.Array?
---@field transmittance emshield.Array
---@field reflectance emshield.Array? with absorptance, se_reflection and se_absorption, where s11 is known
---@field se_per_thickness emshield.Array? in dB/m
---@field se_per_mass emshield.Array? in dB·m²/kg
---@field std emshield.Array? of se, over several specimens
---@field specimens emshield.Measurement[]?
---@field lower_bound emshield.Array? 1 where se is only a lower bound, and else 0
---@field warnings string[]

---What a file holds, before it is reduced.
---@class emshield.Trace
---@field name string
---@field origin string
---@field frequency emshield.Array
---@field se emshield.Array minus the level in dB
---@field is_level boolean? a received level, which is no shielding without a reference
---@field is_reduced boolean? the file holds the shielding itself, and not a transmission
---@field reflectance emshield.Array?
---@field s11 emshield.Array?
---@field s21 emshield.Array?
---@field s12 emshield.Array?
---@field s22 emshield.Array?
---@field notes string[]

local D4935_LIMIT = 1.5e9
local NOISE_MARGIN = 6 -- dB: nearer the floor than this, noise in antiphase can halve the signal

measurement.COLUMNS = {
  { "se", "dB" }, { "std", "dB" }, { "lower_bound", "" }, { "transmittance", "" }, { "reflectance", "" },
  { "absorptance", "" }, { "se_reflection", "dB" }, { "se_absorption", "dB" }, { "se_per_thickness", "dB/m" },
  { "se_per_mass", "dB m^2/kg" }, { "s11", "" }, { "s21", "" }, { "s12", "" }, { "s22", "" },
}

local ABOUT = {
  kind = "measurement",
  columns = {
    Result.SE,
    { name = "std", unit = "dB", label = "standard deviation" },
    { name = "lower_bound", unit = "" },
    { name = "transmittance", unit = "" },
    { name = "reflectance", unit = "" },
    { name = "absorptance", unit = "" },
    { name = "se_reflection", unit = "dB", label = "SE_{R}" },
    { name = "se_absorption", unit = "dB", label = "SE_{A}" },
    { name = "se_per_thickness", unit = "dB/m", label = "SE per thickness" },
    { name = "se_per_mass", unit = "dB m^2/kg", label = "SSE/t" },
    { name = "s11", unit = "", label = "S_{11}", complex = true },
    { name = "s21", unit = "", label = "S_{21}", complex = true },
    { name = "s12", unit = "", label = "S_{12}", complex = true },
    { name = "s22", unit = "", label = "S_{22}", complex = true },
  },
  __tostring = function(self) return ("measurement %s (%d points)"):format(errors.show(self.name), #self.frequency) end,
}

---The fields that describe a specimen, in em.read and em.measurement alike.
measurement.SPECIMEN = {
  { name = "name", type = "string", optional = true, help = "for legends; the file's name unless given" },
  { name = "citation", type = "string", optional = true, help = "where it comes from" },
  { name = "fixture", choices = { "d4935" }, optional = true,
    help = "warns where the ASTM D4935 holder is out of its band" },
  { name = "thickness", unit = "m", above = 0, scalar = true, optional = true, help = "gives se_per_thickness" },
  { name = "mass_per_area", unit = "kg/m^2", above = 0, scalar = true, optional = true, help = "gives se_per_mass" },
}

---@param value any
---@return boolean
function measurement.is(value)
  return (Result.about(value) or {}).kind == "measurement"
end

---A column of one trace at the frequencies of another: row by row where they differ only by rounding.
---@param trace emshield.Trace
---@param column string
---@param frequency emshield.Array
---@param log emshield.Log
---@return emshield.Array
local function resample(trace, column, frequency, log)
  if #trace.frequency == #frequency and ((trace.frequency - frequency):abs() - 5e-6 * frequency):max() <= 0 then
    return trace[column]
  end
  local values, outside = core.interpolate(trace.frequency, trace[column], frequency)
  if not values then
    errors.fail("%s: covers %s to %s, which leaves out %s", trace.name, units.format(trace.frequency:min(), "Hz", 10),
      units.format(trace.frequency:max(), "Hz", 10), units.format(outside, "Hz", 10))
  end
  log:add(trace.name, "its frequencies differ from the specimen's, so it was interpolated, linearly in dB")
  return values
end

---@param trace emshield.Trace
---@param reference emshield.Trace
---@param log emshield.Log
local function subtract(trace, reference, log)
  for _, own in ipairs { trace, reference } do
    if own.is_reduced then
      errors.fail("%s: holds shielding already, so a reference would be subtracted twice", own.name)
    end
  end
  local level = resample(reference, "se", trace.frequency, log)
  if level:max() == math.huge then errors.fail("%s: a reference must transmit at every frequency", reference.name) end
  trace.se = trace.se - level
  -- The reference calibrates transmission alone. A phase cannot be interpolated safely, so it needs the same grid.
  local same_grid = rawequal(level, reference.se)
  trace.s21 = same_grid and trace.s21 and reference.s21 and trace.s21 / reference.s21 or nil
  trace.s11, trace.s12, trace.s22, trace.reflectance = nil, nil, nil, nil
end

---@param trace table becomes the measurement
---@param options table
---@param log emshield.Log
---@return emshield.Measurement
local function complete(trace, options, log)
  trace.name = options.name or trace.name
  local balance = kernels.run(kernels.by_name.power_balance,
    { frequency = trace.frequency, se = trace.se, reflectance = trace.reflectance or 0 },
    not trace.reflectance and { transmittance = true } or nil, trace.reflectance and log or Log.new(), trace.name)
  for name, values in pairs(balance) do trace[name] = values end
  trace.se_per_thickness = options.thickness and trace.se / options.thickness
  trace.se_per_mass = options.mass_per_area and trace.se / options.mass_per_area
  if options.fixture and trace.frequency:max() > D4935_LIMIT * (1 + 1e-9) then
    log:add(trace.name, { text = "the D4935 holder carries higher modes above 1.5 GHz, so se is only indicative",
      low = math.max(D4935_LIMIT, trace.frequency:min()), high = trace.frequency:max() })
  end
  trace.citation, trace.warnings = options.citation, log:lines()
  trace.is_level, trace.is_reduced, trace.notes = nil, nil, nil
  return Result.new(trace, ABOUT)
end

---@param trace emshield.Trace
---@param options table the specimen's fields, and the traces `reference` and `noise_floor`
---@return emshield.Measurement
function measurement.reduce(trace, options)
  local log = Log.new()
  for _, own in ipairs { trace, options.reference or trace, options.noise_floor or trace } do
    own.name = select(2, files.split(own.name)) -- so that a report does not depend on where it was made
    for _, note in ipairs(own.notes) do log:add(own.name, note) end
  end
  if options.noise_floor then
    trace.lower_bound = (trace.se + NOISE_MARGIN):above(resample(options.noise_floor, "se", trace.frequency, log))
    if trace.lower_bound:max() > 0 then
      log:add(trace.name, ("%d points are within %d dB of the noise floor, and are only lower bounds"):format(
        trace.lower_bound:sum(), NOISE_MARGIN))
    end
  end
  trace.origin = ("%s of %s"):format(trace.origin, trace.name)
  if options.reference then
    subtract(trace, options.reference, log)
    trace.origin = trace.origin .. ", against " .. options.reference.name
  end
  return complete(trace, options, log)
end

---The mean in dB and the sample deviation of repeated specimens, at the first one's frequencies.
---@param specimens emshield.Measurement[]
---@param options table
---@return emshield.Measurement
function measurement.average(specimens, options)
  local log, frequency, count = Log.new(), specimens[1].frequency, #specimens
  local grid = core.totals("store", { count, #frequency })
  local mean = { name = specimens[1].name .. " and others", frequency = frequency, specimens = specimens,
                 origin = "the mean of " .. table.concat(tables.map(specimens, "origin"), "; ") }
  for index, specimen in ipairs(specimens) do
    local se = resample(specimen, "se", frequency, log)
    if se:max() == math.huge then errors.fail("%s: an infinite se cannot be averaged", specimen.name) end
    core.fold("store", se, { #frequency }, grid, { [0] = index - 1, count })
    if specimen.lower_bound then
      mean.lower_bound = resample(specimen, "lower_bound", frequency, log):above(0):maximum(mean.lower_bound or 0)
    end
  end
  mean.se, mean.std = table.unpack(core.describe(grid))
  complete(mean, options, log)
  for _, specimen in ipairs(specimens) do mean.warnings = tables.join(mean.warnings, specimen.warnings) end
  mean.warnings = tables.distinct(mean.warnings)
  return mean
end

local TYPED = schema.new(tables.join({
  { name = "frequency", unit = "Hz", min = 0, help = "rising" },
  { name = "se", unit = "dB", optional = true, help = "shielding at each frequency" },
  { name = "s21", optional = true, help = "complex transmission, in place of se", convert = function(s21, owner)
    return errors.within(owner, function() return core.array(s21) * core.complex(1) end)
  end },
}, measurement.SPECIMEN), { { "se", "s21" } })

---A measurement from numbers that are typed in, or computed.
---@param given table
---@param owner string?
---@return emshield.Measurement
function measurement.new(given, owner)
  owner = owner or "measurement"
  local values = schema.check(TYPED, given, owner)
  local frequency = arrays.of(values.frequency)
  local se = arrays.of(values.se or (values.s21 and -values.s21:db()) or errors.fail("%s: needs 'se' or 's21'", owner))
  if #se ~= #frequency then
    errors.fail("%s: arrays of unequal length: %d frequencies and %d values", owner, #frequency, #se)
  elseif arrays.least_step(frequency) < 0 then
    errors.fail("%s: 'frequency' must not fall from one point to the next", owner)
  end
  return complete({ name = "measurement", frequency = frequency, se = se, s21 = values.s21 }, values, Log.new())
end

return measurement
