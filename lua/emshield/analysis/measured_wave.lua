-- The options of :se that light a shield as its specimen was lit: in the same holder or guide, or at the same angle.
local arrays = require "emshield.support.arrays"
local errors = require "emshield.support.errors"
local measurement = require "emshield.measurement.measurement"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local measured_wave = {}

---@alias emshield.Probe fun(wave: table): emshield.Result the shield at one frequency, with those further options

local ALIKE = 0.05 -- dB, between the two polarizations of a shield that has no direction

-- What a user states prevails over what a measurement records.
local OVERRULED_BY = {
  fixture = { "fixture", "source", "waveguide", "angle", "azimuth", "polarization" },
  waveguide = { "fixture", "source", "waveguide", "angle", "azimuth" },
  angle = { "fixture", "source", "waveguide", "angle" },
  polarization = { "fixture", "source", "waveguide", "azimuth", "polarization" },
}

---A shield that names its model may hold that model's wave among its fields.
---@param subject emshield.Shield
---@param ... table options of its :se
---@return table<string, any> stated
function measured_wave.stated(subject, ...)
  if subject.model then return tables.merge(subject, ...) end
  return tables.merge(...)
end

---@param measured emshield.Measurement
---@param stated table<string, any> the options that the user gives or varies; only their names count
---@return table wave what the measurement adds to them
function measured_wave.of(measured, stated)
  local wave = {}
  for _, name in ipairs(measurement.WAVE) do
    local is_overruled = tables.filter(OVERRULED_BY[name], function(key) return stated[key] ~= nil end)[1]
    if not is_overruled and measured[name] ~= 0 then wave[name] = measured[name] end
  end
  if measured.fixture or measured.waveguide then wave.polarization = nil end -- each sets its own field
  return wave
end

---@param wave table
---@return string
local function describe(wave)
  if wave.fixture then return "in the D4935 holder" end
  if wave.waveguide then return ("in a waveguide %s wide"):format(units.format(wave.waveguide, "m")) end
  local angle = wave.angle and ("at %s°"):format(units.format(math.deg(wave.angle)))
  local polarization = wave.polarization and ("with polarization = %q"):format(wave.polarization)
  return table.concat(tables.join({ angle }, { polarization }), " ")
end

---@param probe emshield.Probe
---@return boolean
local function has_direction(probe)
  local has_te, te = errors.try(probe, { polarization = "te" })
  local has_tm, tm = errors.try(probe, { polarization = "tm" })
  return has_te and has_tm and te.se ~= nil and (arrays.of(te.se) - tm.se):abs():max() > ALIKE
end

---The wave, if the shield's model takes it. Without it the shield meets a plane wave at normal incidence. To a shield
---that has no direction the coaxial holder is just that, so there it changes no default model and earns no warning.
---@param wave table
---@param probe emshield.Probe
---@param context emshield.Context
---@return table wave that one, or an empty one
function measured_wave.taken(wave, probe, context)
  if not next(wave) then return wave end
  local takes_plain, plain = errors.try(probe, {})
  local takes_wave, lit = errors.try(probe, wave)
  if not takes_plain then return takes_wave and wave or {} end
  if takes_wave and lit.model == plain.model then return wave end
  if not (wave.waveguide or wave.angle or has_direction(probe)) then return {} end
  if takes_wave then return wave end
  context:warn("the specimen was measured %s, but the model '%s' is computed without that, for a plane wave at normal "
    .. "incidence (%s)", describe(wave), plain.model, lit)
  return {}
end

---The wave that all of some measurements share.
---@param measurements emshield.Measurement[]
---@param stated table<string, any>
---@param context emshield.Context
---@return table wave
function measured_wave.shared(measurements, stated, context)
  local waves = tables.map(measurements, function(measured) return measured_wave.of(measured, stated) end)
  for _, wave in ipairs(waves) do
    if tables.filter(measurement.WAVE, function(name) return wave[name] ~= waves[1][name] end)[1] then
      context:warn("the samples were not all measured in the same way, so shields are computed with the series' "
        .. "options alone; give 'fixture', 'waveguide' or 'angle'")
      return {}
    end
  end
  return waves[1] or {}
end

return measured_wave
