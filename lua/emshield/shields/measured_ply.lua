-- A measurement's S-parameters as a part of a stack. They hold for the wave that they were measured with, and no other.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local fields = require "emshield.support.fields"
local flat = require "emshield.shields.flat"
local kernels = require "emshield.models.kernels"
local measurement = require "emshield.measurement.measurement"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local measured_ply = {}

local PARAMETERS = { "s11", "s21", "s22" }
local ROUNDING = 5e-6 -- of a frequency or a size, as files print them
local LONGEST_TURN = math.rad(20) -- of a phase between two points; a straight line between them is 0.13 dB short

-- The solver gives arms only to a network that has a thickness. The ply's own is in its S-parameters already.
local NOMINAL_THICKNESS = 1e-30

---@param value number|emshield.Array
---@param unit string
---@return string
local function shown(value, unit)
  return type(value) == "number" and '"' .. units.format(value, unit, 6) .. '"' or "an array"
end

---@param wave table a measurement's fields, or the options of :se
---@return string
local function wave_in_words(wave)
  if (wave.source or "plane") ~= "plane" then return ('source = "%s"'):format(wave.source) end
  if wave.fixture then return ('fixture = "%s"'):format(wave.fixture) end
  if wave.waveguide then return "waveguide = " .. shown(wave.waveguide, "m") end
  local polarization = (wave.polarization or "unpolarized") ~= "unpolarized" and wave.polarization
  return (arrays.any(wave.angle or 0) and "angle = " .. shown(wave.angle, "rad") or "a plane wave at normal incidence")
    .. (wave.azimuth and " and an azimuth" or polarization and (' and polarization = "%s"'):format(polarization) or "")
end

---@param measured number?
---@param asked emshield.Numeric?
---@return boolean
local function is_same_size(measured, asked)
  return (arrays.of(asked or 0) - (measured or 0)):abs():max() <= ROUNDING * (measured or 0)
end

---A ply whose polarization is not stated is taken to act alike in every direction.
---@param ply table
---@param wave emshield.Wave
---@return boolean
local function is_measured_with(ply, wave)
  local is_any_polarization = (ply.polarization or "unpolarized") == "unpolarized" or ply.fixture or ply.waveguide
  return wave.source == "plane" and wave.fixture == ply.fixture and is_same_size(ply.waveguide, wave.waveguide)
    and is_same_size(ply.angle, wave.angle) and (is_any_polarization or wave.polarization == ply.polarization)
end

---@param ply table
---@param frequency emshield.Array within its band
---@param context emshield.Context
local function note_coarse_points(ply, frequency, context)
  local count = #ply.frequency
  local turn = (ply.s21:slice(2) * ply.s21:slice(1, count - 1):conj()):arg():abs():max()
  local place = core.interpolate(ply.frequency, core.spaced(1, count, count, false), frequency) --[[@as emshield.Array]]
  if turn > LONGEST_TURN and (place - (place + 0.5):floor()):abs():max() > 0.01 then
    context:warn("the phase of its s21 turns by up to %.0f° from one point to the next, so the values between them "
      .. "are rough; ask for the measured frequencies", math.deg(turn))
  end
end

---@param ply table
---@param frequency number|emshield.Array
---@param context emshield.Context
---@return table parameters at those frequencies, by straight lines between the measured ones
local function parameters_at(ply, frequency, context)
  local asked, low, high = arrays.of(frequency), ply.frequency:min(), ply.frequency:max()
  if asked:min() < low * (1 - ROUNDING) or asked:max() > high * (1 + ROUNDING) then
    context:fail("was measured from %s to %s, and is not extrapolated to %s", units.format(low, "Hz", 10),
      units.format(high, "Hz", 10), units.format(asked:min() < low and asked:min() or asked:max(), "Hz", 10))
  end
  local found, within = {}, asked:maximum(low):minimum(high)
  for _, name in ipairs(PARAMETERS) do
    local values = ply[name] or ply.s11
    values = low < high and core.interpolate(ply.frequency, values, within) or values
    found[name] = (type(frequency) == "number" or low == high) and values[1] or values
  end
  if low < high and not context.log.is_muted then note_coarse_points(ply, within, context) end
  return found
end

---@param self emshield.Shield
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Part[]
local function parts(self, wave, context)
  local ply = node.state(self).values
  if not is_measured_with(ply, wave) then
    context:fail("was measured with %s, and its S-parameters do not hold for %s. Ask for the same wave, or make a "
      .. "model of the ply with em.retrieve or em.fit", wave_in_words(ply), wave_in_words(wave))
  end
  for _, warning in ipairs(ply.warnings or {}) do context:warn((warning:gsub("^.-: ", ""))) end
  local network = kernels.compute("tee_network", tables.merge(parameters_at(ply, wave.frequency, context),
    { frequency = wave.frequency, angle = ply.angle, polarization = ply.angle and ply.polarization,
      waveguide = ply.waveguide }), context)
  return { { kind = ply.s22 and "network" or "square", is_measured = true, thickness = NOMINAL_THICKNESS,
             admittance_xx = network.admittance, front_xx = network.front, back_xx = network.back,
             admittance_yy = network.admittance, front_yy = network.front, back_yy = network.back } }
end

---@param values table
---@param owner string
local function validate(values, owner)
  values.frequency = arrays.of(values.frequency)
  for _, name in ipairs(PARAMETERS) do
    values[name] = values[name] and arrays.of(values[name]) * core.complex(1)
    if values[name] and #values[name] ~= #values.frequency then
      errors.fail("%s: '%s' has %d values for %d frequencies", owner, name, #values[name], #values.frequency)
    end
  end
  if arrays.least_step(values.frequency) < 0 then
    errors.fail("%s: 'frequency' must not fall from one point to the next", owner)
  elseif (values.angle or 0) ~= 0 and (values.polarization or "unpolarized") == "unpolarized" then
    errors.fail('%s: was measured at an angle, so it needs its \'polarization\', "te" or "tm"', owner)
  end
end

local SPECIMEN = fields.of(schema.new(measurement.SPECIMEN), "name", "citation", "thickness", "mass_per_area",
  table.unpack(measurement.WAVE))

local Ply = shield.class {
  name = "measured_ply",
  schema = schema.new(tables.join({
    { name = "frequency", unit = "Hz", min = 0, help = "the frequencies of the measurement, rising" },
    { name = "s11", unit = "", complex = "any", help = "reflection at the lit face" },
    { name = "s21", unit = "", complex = "any", help = "transmission from face to face" },
    { name = "s22", unit = "", complex = "any", optional = true, help = "reflection at the far face, if it differs" },
    { name = "warnings", convert = schema.names, optional = true, help = "the warnings of the measurement" },
  }, SPECIMEN)),
  validate = validate,
  evaluate = flat.evaluate,
  parts = parts,
  derive = function(self) return shield.bulk(self.thickness, self.mass_per_area) end,
}

---@param measured emshield.Measurement
---@param owner string
---@return emshield.Node
function measured_ply.of(measured, owner)
  if not (core.kind(measured.s11) == "complex array" and core.kind(measured.s21) == "complex array") then
    errors.fail("%s: %s is a part only with both S11 and S21, phases included; %s", owner, tostring(measured),
      measured.specimens and "a mean has none, so take one of its 'specimens'"
      or "from its shielding alone, make a model of the ply with em.fit")
  end
  local is_lopsided = core.kind(measured.s22) == "complex array" and (measured.s22 - measured.s11):abs():max() > 0
  local given = { frequency = measured.frequency, s11 = measured.s11, s21 = measured.s21,
                  s22 = is_lopsided and measured.s22 or nil,
                  warnings = measured.warnings[1] and tables.join(measured.warnings) }
  for _, field in ipairs(SPECIMEN) do given[field.name] = measured[field.name] end
  return node.new(Ply, given, owner)
end

return measured_ply
