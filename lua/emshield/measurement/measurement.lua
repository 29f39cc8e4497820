-- A measurement: a shielding curve with what follows from it, and the mean of several.
local arrays = require "emshield.support.arrays"
local Context = require "emshield.support.context"
local coaxial = require "emshield.solver.coaxial"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local measurement = {}

---@class emshield.Measurement: emshield.Result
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
---@field thickness number? in m, as given
---@field mass_per_area number? in kg/m², as given
---@field fixture "d4935"? the holder that it was measured in, as given
---@field waveguide number? in m: the width of the guide that it was measured in, as given
---@field angle number? in rad, as given
---@field polarization "te"|"tm"|"unpolarized"|nil as given
---@field port_resistances number[]? in ohms, that a Touchstone file's parameters refer to
---@field std emshield.Array? of se: over several specimens, or else as stated
---@field specimens emshield.Measurement[]?
---@field lower_bound emshield.Array? 1 where se is only a lower bound, and else 0
---@field warnings string[]

local ROUNDING = 5e-6 -- of a frequency that is written with six digits
local REPEAT_SPREAD = 4 -- dB: repeats of one material seldom deviate by more than half of this
local AVERAGED = { "reflectance", "absorptance", "se_reflection", "se_absorption" }

local ABOUT = {
  kind = "measurement",
  columns = {
    tables.merge(Result.SE, { deviation = "std", lower_bound = "lower_bound" }),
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

---The fields that say which wave a specimen was measured with. Each is also an option of :se.
measurement.WAVE = { "fixture", "waveguide", "angle", "polarization" }

---@param name string
---@param help string
---@return emshield.Field
local function wave_field(name, help)
  return tables.merge(illumination.schema.by_name[name], { scalar = true, help = help })
end

---The fields that describe a specimen, in em.read and em.measurement alike.
measurement.SPECIMEN = {
  { name = "name", type = "string", optional = true, help = "the name in legends; the file's name unless given" },
  { name = "citation", type = "string", optional = true, help = "the source to cite for the measurement" },
  { name = "fixture", choices = { "d4935" }, optional = true,
    help = "the holder that the specimen was measured in, which is the coaxial one of ASTM D4935" },
  wave_field("waveguide", 'the guide that the specimen was measured in: a width, or a name such as "WR-90"'),
  wave_field("angle", "the angle of incidence that the specimen was measured at"),
  wave_field("polarization", "the polarization that the specimen was measured with"),
  { name = "thickness", unit = "m", above = 0, scalar = true, optional = true,
    help = "the specimen's thickness, which gives se_per_thickness" },
  { name = "mass_per_area", unit = "kg/m^2", above = 0, scalar = true, optional = true,
    help = "the specimen's mass per area, which gives se_per_mass" },
}

---@param value any
---@return boolean
function measurement.is(value)
  return (Result.about(value) or {}).kind == "measurement"
end

---Values at other frequencies: row by row where those differ only by rounding.
---@param name string who is named in messages
---@param known emshield.Array their own frequencies
---@param values emshield.Array
---@param frequency emshield.Array
---@param log emshield.Log
---@return emshield.Array
function measurement.resample(name, known, values, frequency, log)
  if #known == #frequency and ((known - frequency):abs() - ROUNDING * frequency):max() <= 0 then return values end
  local resampled, outside = core.interpolate(known, values, frequency)
  if not resampled then
    errors.fail("%s: covers %s to %s, which leaves out %s", name, units.format(known:min(), "Hz", 10),
      units.format(known:max(), "Hz", 10), units.format(outside, "Hz", 10))
  end
  log:add(name, "its frequencies differ from the specimen's, so it was interpolated, linearly in dB")
  return resampled
end

---@param se emshield.Array
---@param amount number? a thickness or a mass per area
---@return emshield.Array?
local function specific(se, amount)
  return amount and kernels.compute("shielding_per_amount", { se = se, amount = amount }).specific
end

---A holder and a guide each set their own wave.
---@param fields table gets those of measurement.WAVE
---@param options table
local function set_wave(fields, options)
  for _, name in ipairs(measurement.WAVE) do fields[name] = options[name] end
  local given = tables.filter({ "fixture", "waveguide", "angle" }, function(name) return (options[name] or 0) ~= 0 end)
  if given[2] then
    errors.fail("%s: '%s' sets the wave, so '%s' has no meaning with it", fields.name, given[1], given[2])
  end
end

---@param fields table with `name`, `frequency` and `se`; it becomes the measurement
---@param options table the specimen's fields
---@param log emshield.Log
---@return emshield.Measurement
function measurement.complete(fields, options, log)
  fields.name = options.name or fields.name
  local balance = kernels.compute("power_balance",
    { frequency = fields.frequency, se = fields.se, reflectance = fields.reflectance or 0 },
    Context.new(fields.reflectance and log or Log.new(), fields.name),
    not fields.reflectance and { transmittance = true } or nil)
  for name, values in pairs(balance) do fields[name] = values end
  set_wave(fields, options)
  fields.thickness, fields.mass_per_area = options.thickness, options.mass_per_area
  fields.se_per_thickness = specific(fields.se, options.thickness)
  fields.se_per_mass = specific(fields.se, options.mass_per_area)
  if options.fixture then coaxial.note_band(fields.frequency, Context.new(log, fields.name)) end
  fields.citation, fields.warnings = options.citation, log:lines()
  return Result.new(fields, ABOUT)
end

---@param specimens emshield.Measurement[]
---@param name string
---@param log emshield.Log
---@return emshield.Array frequency the first one's, less the ends that another of the same file leaves blank
local function shared_frequency(specimens, name, log)
  local first, low, high = specimens[1].frequency, 0, math.huge
  for _, specimen in ipairs(specimens) do
    if not specimen.file or specimen.file ~= specimens[1].file then return first end
    low, high = math.max(low, specimen.frequency:min()), math.min(high, specimen.frequency:max())
  end
  local kept = core.flagged(first:above(low * (1 - ROUNDING) - 1e-9) - first:above(high * (1 + ROUNDING)))
  if low > high or not kept or #kept == #first or #kept < #first / 2 then return first end
  log:add(name, ("its specimens all have values only from %s to %s; the other rows are left out"):format(
    units.format(low, "Hz"), units.format(high, "Hz")))
  return core.take(first, kept)
end

---@param specimens emshield.Measurement[]
---@param column string
---@param frequency emshield.Array
---@param log emshield.Log
---@return emshield.Array? mean nil unless all have that column
---@return emshield.Array? deviation
local function mean_of(specimens, column, frequency, log)
  if #tables.map(specimens, column) < #specimens then return nil end
  local grid = core.totals("store", { #specimens, #frequency })
  for index, specimen in ipairs(specimens) do
    local values = measurement.resample(specimen.name, specimen.frequency, specimen[column], frequency, log)
    if values:max() == math.huge then errors.fail("%s: an infinite %s cannot be averaged", specimen.name, column) end
    core.fold("store", values, { #frequency }, grid, { [0] = index - 1, #specimens })
  end
  return table.unpack(core.describe(grid))
end

---The mean in dB and the sample deviation of repeated specimens, at the first one's frequencies.
---@param specimens emshield.Measurement[]
---@param options table
---@return emshield.Measurement
function measurement.average(specimens, options)
  local log, name = Log.new(), options.name or specimens[1].name .. " and others"
  local frequency = shared_frequency(specimens, name, log)
  local mean = { name = name, frequency = frequency, specimens = specimens,
                 origin = "the mean of " .. table.concat(tables.map(specimens, "origin"), "; ") }
  mean.se, mean.std = mean_of(specimens, "se", frequency, log)
  if mean.std:mean() > REPEAT_SPREAD then
    log:add(mean.name, ("its specimens deviate by %.3g dB on average, far more than repeats do; are they of one "
      .. "material?"):format(mean.std:mean()))
  end
  for _, specimen in ipairs(specimens) do
    if specimen.lower_bound then
      local flags = measurement.resample(specimen.name, specimen.frequency, specimen.lower_bound, frequency, log)
      mean.lower_bound = flags:above(0):maximum(mean.lower_bound or 0)
    end
  end
  measurement.complete(mean, options, log)
  for _, column in ipairs(AVERAGED) do mean[column] = mean_of(specimens, column, frequency, log) end
  mean.warnings = tables.distinct(tables.join(mean.warnings, tables.flatten(tables.map(specimens, "warnings"))))
  return mean
end

---@param given any
---@param owner string
---@return emshield.Array
local function complex_array(given, owner)
  return errors.within(owner, function() return core.array(core.kind(given) == "complex" and { given } or given) end)
    * core.complex(1)
end

measurement.schema = schema.new(tables.join({
  { name = "frequency", unit = "Hz", min = 0, help = "the frequencies of the points, in rising order" },
  { name = "se", unit = "dB", optional = true, help = "shielding at each frequency" },
  { name = "s21", optional = true, help = "complex transmission, in place of se", convert = complex_array },
  { name = "s11", optional = true, help = "complex reflection at the lit face", convert = complex_array },
  { name = "s22", optional = true, help = "complex reflection at the other face; s11 unless given",
    convert = complex_array },
  { name = "std", unit = "dB", min = 0, optional = true, help = "the stated uncertainty of se" },
}, measurement.SPECIMEN), { { "se", "s21" } })

---A measurement from numbers that are typed in, or computed.
---@param given table
---@param owner string?
---@return emshield.Measurement
function measurement.new(given, owner)
  owner = owner or "measurement"
  local values = schema.check(measurement.schema, given, owner)
  local frequency = arrays.of(values.frequency)
  local se = arrays.of(values.se or (values.s21 and -values.s21:db()) or errors.fail("%s: needs 'se' or 's21'", owner))
  local std = values.std and arrays.of(values.std)
  if #se ~= #frequency then
    errors.fail("%s: arrays of unequal length: %d frequencies and %d values", owner, #frequency, #se)
  elseif std and #std > 1 and #std ~= #se then
    errors.fail("%s: 'std' must be one number, or one for each frequency", owner)
  elseif arrays.least_step(frequency) < 0 then
    errors.fail("%s: 'frequency' must not fall from one point to the next", owner)
  end
  if values.s22 and not values.s11 then errors.fail("%s: 's22' needs 's11'", owner) end
  for _, name in ipairs { "s11", "s22" } do
    if values[name] and #values[name] ~= #frequency then
      errors.fail("%s: '%s' has %d values for %d frequencies", owner, name, #values[name], #frequency)
    end
  end
  return measurement.complete({ name = "measurement", frequency = frequency, se = se, s21 = values.s21,
    s11 = values.s11, s22 = values.s22 or values.s11,
    reflectance = values.s11 and kernels.compute("power_share", { level = values.s11:db() }).share,
    std = std and core.expand(std, { #se }) }, values, Log.new())
end

return measurement
