-- `knit`: plain jersey as a network of its yarn's impedance, its contacts and its loops' inductance.
local core = require "emshield.core"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local tables = require "emshield.support.tables"

local knit = { options = illumination.schema.by_name }

knit.descriptor = {
  name = "knit",
  summary = "plain jersey as a network of its yarn's impedance, its contacts and its loops' inductance",
  source = "emshield's own model, with inductances that are fitted to `cell`",
  validity = "within about 3 dB of `cell` while a loop is under a sixth of a wavelength, and not checked against a "
    .. "measurement; it rests on the contact resistance, which varies with stretch and wear",
}

local WITHOUT_RANGE = { wales = true, courses = true, inductance = true }
local DEEPEST = 5 -- yarn diameters: open loops stand out of the plane, which parts the plies of a stack

---@param common table the fields of a part but for its admittances
---@param wales emshield.Numeric
---@param courses emshield.Numeric
---@param wave emshield.Wave
---@return emshield.Part
local function part_of(common, wales, courses, wave)
  if wave.source ~= "loop" then
    return tables.merge(common, { kind = "network", admittance_xx = wales, admittance_yy = courses })
  end
  local mean = kernels.compute("mean_row", { warp = wales, weft = courses, warp_arm = 0, weft_arm = 0 }).admittance
  return tables.merge(common, { kind = "square", admittance_xx = mean, admittance_yy = mean })
end

---@param built emshield.Knitted
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Part
function knit.part(built, wave, context)
  local loops, yarn = built.loops, built.yarn
  local stitch = kernels.compute("jersey", loops, context)
  local contact = stitch.contact_resistance
  local network = kernels.compute("knit_network", { frequency = wave.frequency, radius = yarn.radius,
    conductivity = yarn.conductivity, mu_r = yarn.mu_r, coating = yarn.coating, wale_pitch = loops.wale_pitch,
    course_pitch = loops.course_pitch, loop_length = loops.loop_length, contact_resistance = contact,
    worst_contact = (loops.contact_resistance or loops.sheet_resistance) and contact or math.huge,
  }, context, not wave.wants_range and WITHOUT_RANGE or nil)
  if wave.source == "loop" then
    context:warn("wales and courses differ, and a loop's currents cross both, so the mean of their impedances is taken")
  end
  local common = { thickness = core.math.maximum(built.thickness, loops.diameter), rotation = loops.rotation,
    pitch = stitch.opening, bonded_inductance = network.inductance }
  local part = part_of(common, network.wales, network.courses, wave)
  if not wave.wants_range then return part end
  part.low = part_of(common, network.low_wales, network.low_courses, wave)
  part.low.bonded_inductance = 0 -- at an angle, `cell` finds that the charges take far less off than in a square mesh
  part.high = part_of(common, network.high_wales, network.high_courses, wave)
  if not (built.fields.thickness or wave.distance) then part.high.thickness = DEEPEST * loops.diameter end
  part.doubts = { { fact = 'the loop\'s own shape, which model = "cell" solves', worth = network.shape_doubt },
    { fact = "the knit's 'contact_resistance', or its 'sheet_resistance' along the wales",
      worth = network.contact_doubt } }
  return part
end

return knit
