-- em.knit: plain jersey of one yarn. Its wales run as a fabric's warp does.
local core = require "emshield.core"
local described = require "emshield.shields.described"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local node = require "emshield.support.node"
local rows = require "emshield.shields.rows"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local surface = require "emshield.shields.surface"
local tables = require "emshield.support.tables"
local unit_cell = require "emshield.shields.unit_cell"
local Yarn = require "emshield.shields.yarn"

local JERSEY = kernels.by_name.jersey.schema

local LOOPS = tables.join(described.fields(JERSEY, "loop_length"), {
  { name = "contact_resistance", unit = "ohm", min = 0, max = math.huge, optional = true,
    help = "where two loops interlock" },
  { name = "sheet_resistance", unit = "ohm/sq", above = 0, optional = true,
    help = "as measured along the wales, in place of the contact resistance" },
  { name = "thickness", unit = "m", min = 0, optional = true, help = "of the cloth; two yarns unless given" },
})

---@param self table
---@param yarn emshield.YarnProperties
---@param owner string
---@param log emshield.Log?
---@return table<string, number|emshield.Array>
local function resistances(self, yarn, owner, log)
  return kernels.derive("jersey", tables.merge(self, { diameter = 2 * yarn.radius, yarn_resistance = yarn.resistance }),
    owner, log)
end

---@param self emshield.Shield
---@param yarn emshield.YarnProperties
---@param log emshield.Log
---@param owner string
local function note_description(self, yarn, log, owner)
  Yarn.note(self.yarn, yarn, log, owner)
  shield.note_sizes(self, log, "thickness", "wale_pitch", "course_pitch")
  if not (self.contact_resistance or self.sheet_resistance) then
    log:add(owner, "the contacts are taken as perfect, which is a ceiling; give 'contact_resistance', or the "
      .. "'sheet_resistance' along the wales")
  end
end

---@param self emshield.Shield
---@param log emshield.Log
---@param owner string
---@return emshield.Repeat
local function repeat_of(self, log, owner)
  local yarn = Yarn.properties(self.yarn)
  note_description(self, yarn, log, owner)
  if self.sheet_resistance then
    log:add(owner, "the contact resistance is that at which the model 'knit' gives the 'sheet_resistance'; the loop's "
      .. "true legs are longer, and add to it")
  end
  return {
    shield = self, name = "jersey", yarns = { yarn },
    sizes = { self.wale_pitch, self.course_pitch, self.loop_length, yarn.radius },
    geometry = function(sizes, show) return core.cell_jersey(sizes[1], sizes[2], sizes[3], sizes[4], show) end,
    contact_resistance = resistances(self, yarn, owner, log).contact_resistance,
    pitch = core.math.maximum(self.wale_pitch / 2, self.course_pitch), axes = { "wales", "courses" },
  }
end

---The openings act as rows of the yarn, with its conductivity scaled to give its part of the network's resistance.
---@param self emshield.Shield
---@param wave emshield.Wave
---@param log emshield.Log
---@param owner string
---@return table
local function part(self, wave, log, owner)
  local yarn = Yarn.properties(self.yarn)
  local network = resistances(self, yarn, owner, log)
  local section = kernels.derive("yarn_resistance", { radius = yarn.radius, conductivity = 1,
    coating = yarn.coating }).area
  note_description(self, yarn, log, owner)
  kernels.tally(log, owner, "the loops' own inductance is left out, so this may read over 10 dB high; "
    .. "model = \"cell\" holds it", wave.frequency,
    core.math.above(2 * math.pi * wave.frequency * network.loop_inductance, network.course_resistance / 2))
  local function row(pitch, of_yarn, of_contacts)
    return { pitch = pitch, radius = yarn.radius, conductivity = pitch / (of_yarn * section), mu_r = yarn.mu_r,
             coating = yarn.coating, contacts = of_contacts }
  end
  return rows.part({ warp = row(self.wale_pitch / 2, network.wale_yarn, network.wale_contacts),
    weft = row(self.course_pitch, network.course_yarn, network.course_contacts),
    thickness = self.thickness or 4 * yarn.radius, rotation = self.rotation }, wave, log, owner)
end

local descriptor = described.model({
  name = "knit",
  summary = "plain jersey as a network of resistors, whose openings act as rows of its yarn",
  source = "emshield's own model",
  validity = "not checked against a measurement; it rests on the contact resistance, which varies with stretch and "
    .. "wear",
  inputs = tables.join(described.fields(JERSEY, "diameter", "yarn_resistance", "wale_pitch", "course_pitch"), LOOPS),
}, "knit", function(inputs)
  local yarn = { diameter = inputs.diameter, resistance = inputs.yarn_resistance }
  return tables.merge(tables.without(inputs, "diameter", "yarn_resistance"), { yarn = yarn })
end)

return surface.class {
  name = "knit",
  fields = tables.join({
    tables.merge(Yarn.FIELD, { optional = false }),
    shield.optional(JERSEY.by_name.wale_pitch),
    shield.optional(JERSEY.by_name.course_pitch),
    shield.positive("wale_density", "1/m", "wales per length, for the pitch"),
    shield.positive("course_density", "1/m", "courses per length, for the pitch"),
    shield.MASS,
  }, LOOPS, { unit_cell.REFINEMENT }),
  alternatives = { { "contact_resistance", "sheet_resistance" }, { "wale_pitch", "wale_density" },
                   { "course_pitch", "course_density" } },
  models = { { descriptor = descriptor, part = part }, unit_cell.model(repeat_of) },
  validate = function(values, owner)
    for _, way in ipairs { "wale", "course" } do
      local density = values[way .. "_density"]
      values[way .. "_pitch"] = values[way .. "_pitch"] or (density and 1 / density)
        or errors.fail("%s: needs '%s_pitch' or '%s_density'", owner, way, way)
    end
    if node.state(values.yarn).deferred then return end
    local yarn = Yarn.properties(values.yarn)
    if schema.are_numbers(values.wale_pitch, values.course_pitch, values.loop_length, yarn.radius, yarn.resistance,
      values.sheet_resistance or 0) then
      resistances(values, yarn, owner)
    end
  end,
  derive = function(self, log)
    local yarn = Yarn.properties(self.yarn)
    local mass = self.mass_per_area
      or (yarn.linear_density and yarn.linear_density * self.loop_length / (self.wale_pitch * self.course_pitch))
    local thickness = core.math.maximum(self.thickness or 4 * yarn.radius, 2 * yarn.radius)
    local network = resistances(self, yarn, tostring(self), log)
    return tables.merge(shield.bulk(thickness, mass, self.price or self.yarn.price), {
      wale_resistance = network.wale_resistance, course_resistance = network.course_resistance,
      contact_resistance = network.contact_resistance })
  end,
}
