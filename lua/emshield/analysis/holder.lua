-- The line that holds a specimen, and the measured S-parameters moved through its empty lengths to the faces.
local errors = require "emshield.support.errors"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local holder = {}

---@class emshield.Holder
---@field waveguide number? its width; a coaxial line if nil
---@field before number?
---@field after number?
---@field is_no_line any true where the wave is of another kind, such as an oblique one

local UNMEASURED = 1e-9 -- an analyser that drives one port fills the other's columns with zeros, or nearly

holder.WAVEGUIDE = tables.merge(illumination.schema.by_name.waveguide, { scalar = true,
  help = 'width of a rectangular guide, or a name such as "WR-90"; a coaxial line unless given' })
holder.BEFORE = { name = "before", unit = "m", min = -100, max = 100, scalar = true, default = 0,
                  help = "empty line from the plane of port 1 to the specimen" }
holder.AFTER = tables.merge(holder.BEFORE,
  { name = "after", help = "empty line from the specimen to the plane of port 2" })
holder.S_PARAMETERS = { "s11", "s21", "s12", "s22" }

---Of an S-parameter, or of a phase in radians: ten times a good calibration's error.
holder.MISFIT = 0.05

---Some files hold magnitudes, with every angle set to zero.
---@param measured emshield.Measurement|emshield.Observed
---@return boolean?
function holder.has_phases(measured)
  return measured.s21 and (measured.s21.im:abs():max() > 0 or (measured.s11 and measured.s11.im:abs():max() > 0))
end

---@param measured emshield.Measurement
---@param owner string
function holder.need_phases(measured, owner)
  if holder.has_phases(measured) then return end
  local name = errors.show(measured.name)
  if measured.specimens and measured.specimens[1].s21 then
    errors.fail("%s: %s is a mean in dB, which has no phases; take one of its specimens", owner, name)
  end
  errors.fail("%s: %s has no phases, only magnitudes; it takes complex S-parameters, as in a Touchstone file",
    owner, name)
end

---@param self emshield.Holder
---@param frequency emshield.Array
---@param owner string
function holder.need_wave(self, frequency, owner)
  local cutoff = kernels.compute("line_cutoff", { waveguide = self.waveguide }).cutoff
  if frequency:min() > cutoff * (1 + 1e-12) then return end
  errors.fail("%s: a waveguide %s wide is below its cut-off up to %s, and the data start at %s; check 'waveguide', "
    .. "or give a 'band' above that", owner, units.format(self.waveguide, "m"), units.format(cutoff, "Hz"),
    units.format(frequency:min(), "Hz"))
end

---The factor by which the empty lengths delay an S-parameter.
---@param self emshield.Holder whose lengths may be arrays
---@param name "s11"|"s21"|"s12"|"s22"
---@param frequency emshield.Array
---@return number|emshield.Array
function holder.delay(self, name, frequency)
  if (self.before or 0) == 0 and (self.after or 0) == 0 then return 1 end
  return kernels.compute("line_delay", { frequency = frequency, waveguide = self.waveguide, before = self.before,
                                         after = self.after, parameter = name }).delay
end

---Those S-parameters that were measured, at the specimen's faces.
---@param self emshield.Holder
---@param points emshield.Observed
---@return { s11: emshield.Array?, s21: emshield.Array?, s12: emshield.Array?, s22: emshield.Array? }
function holder.at_faces(self, points)
  local faces = {}
  for _, name in ipairs(holder.S_PARAMETERS) do
    faces[name] = points[name] and points[name] / holder.delay(self, name, points.frequency)
  end
  if faces.s12 and faces.s12:abs():max() <= UNMEASURED * math.min(1, 1e3 * faces.s21:abs():max()) then
    faces.s12, faces.s22 = nil, nil
  end
  if not faces.s12 and faces.s11 and faces.s11:abs():max() <= UNMEASURED then faces.s11 = nil end
  return faces
end

return holder
