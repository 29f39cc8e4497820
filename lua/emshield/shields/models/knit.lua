-- `knit`: plain jersey as a network of resistors, whose openings act as rows of its yarn.
local core = require "emshield.core"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local rows = require "emshield.solver.rows"

local knit = { options = illumination.schema.by_name }

knit.descriptor = {
  name = "knit",
  summary = "plain jersey as a network of resistors, whose openings act as rows of its yarn",
  source = "emshield's own model",
  validity = "not checked against a measurement; it rests on the contact resistance, which varies with stretch and "
    .. "wear",
}

---A row of the yarn, with its conductivity scaled to give its part of the network's resistance.
---@param yarn emshield.YarnProperties
---@param pitch emshield.Numeric
---@param of_yarn emshield.Numeric the yarn's part of the sheet resistance
---@param of_contacts emshield.Numeric the contacts' part
---@return emshield.Row
local function row_of(yarn, pitch, of_yarn, of_contacts)
  local row = { pitch = pitch, radius = yarn.radius, mu_r = yarn.mu_r, coating = yarn.coating, contacts = of_contacts }
  local resistance = kernels.compute("thread_resistance", { sheet_resistance = of_yarn, pitch = pitch }).resistance
  row.conductivity = kernels.compute("yarn_conductivity",
    { radius = yarn.radius, coating = yarn.coating, resistance = resistance }).conductivity
  return row
end

---@param built emshield.Knitted
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Part
function knit.part(built, wave, context)
  local loops, yarn = built.loops, built.yarn
  local network = kernels.compute("jersey", loops, context)
  kernels.tally(context, "the loops' own inductance is left out, so this may read over 10 dB high; "
    .. "model = \"cell\" holds it", wave.frequency,
    core.math.above(2 * math.pi * wave.frequency * network.loop_inductance, network.course_resistance / 2))
  return rows.part({ warp = row_of(yarn, loops.wale_pitch / 2, network.wale_yarn, network.wale_contacts),
    weft = row_of(yarn, loops.course_pitch, network.course_yarn, network.course_contacts),
    thickness = built.thickness, rotation = loops.rotation }, wave, context)
end

return knit
