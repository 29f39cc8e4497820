-- em.knit: plain jersey of one yarn. Its wales run as a fabric's warp does.
local cloth = require "emshield.shields.cloth"
local Context = require "emshield.support.context"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local fields = require "emshield.support.fields"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"
local offers = require "emshield.shields.models"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"
local Yarn = require "emshield.shields.yarn"

local JERSEY = kernels.by_name.jersey.schema.by_name

---@class emshield.Knitted: emshield.Construction
---@field yarn emshield.YarnProperties
---@field loops table the inputs of the kernel `jersey`
---@field thickness emshield.Numeric

---@param given table
---@return table
local function construct(given)
  local yarn = Yarn.properties(given.yarn)
  return { yarn = yarn, thickness = given.thickness or 4 * yarn.radius,
           loops = tables.merge(given, { diameter = 2 * yarn.radius, yarn_resistance = yarn.resistance }) }
end

---@param values table
---@param owner string
local function validate(values, owner)
  for _, way in ipairs { "wale", "course" } do
    local density = values[way .. "_density"]
    values[way .. "_pitch"] = values[way .. "_pitch"] or (density and 1 / density)
      or errors.fail("%s: needs '%s_pitch' or '%s_density'", owner, way, way)
  end
  local is_static, yarn = errors.try(shield.at, values.yarn)
  if not is_static then return end
  local loops = construct(tables.merge(values, { yarn = yarn })).loops
  if schema.are_numbers(loops.wale_pitch, loops.course_pitch, loops.loop_length, loops.diameter, loops.yarn_resistance,
    loops.sheet_resistance or 0) then
    kernels.compute("jersey", loops, Context.new(Log.new(), owner))
  end
end

---@param built emshield.Knitted
---@param _ emshield.Adapter
---@param context emshield.Context
local function remark(built, _, context)
  Yarn.note(built.fields.yarn, built.yarn, context)
  shield.note_sizes(built.fields, context, "thickness", "wale_pitch", "course_pitch")
  if not (built.fields.contact_resistance or built.fields.sheet_resistance) then
    context:warn("the contacts are taken as perfect, which is a ceiling; give 'contact_resistance', or the "
      .. "'sheet_resistance' along the wales")
  end
end

---@param built emshield.Knitted
---@param context emshield.Context
---@return table<string, number|emshield.Array>
local function measures(built, context)
  local given, count = built.fields, built.yarn.linear_density
  local mass = given.mass_per_area
    or count and kernels.compute("jersey_mass", tables.merge(given, { linear_density = count })).mass_per_area
  local thickness = core.math.maximum(built.thickness, built.loops.diameter)
  local network = kernels.compute("jersey", built.loops, context)
  return tables.merge(shield.bulk(thickness, mass, given.price or given.yarn.price), {
    wale_resistance = network.wale_resistance, course_resistance = network.course_resistance,
    contact_resistance = network.contact_resistance })
end

return cloth.class {
  name = "knit",
  schema = cloth.schema({
    fields.required(Yarn.FIELD),
    fields.optional(JERSEY.wale_pitch, "distance from one column of loops to the next"),
    fields.optional(JERSEY.course_pitch, "distance from one row of loops to the next"),
    fields.positive("wale_density", "1/m", "wales per length, in place of their pitch"),
    fields.positive("course_density", "1/m", "courses per length, in place of their pitch"),
    shield.MASS,
    tables.merge(JERSEY.loop_length, { help = "length of the yarn in one loop",
      advice = "a knit whose loops are not known is an em.fabric with a 'sheet_resistance'" }),
    tables.merge(cloth.CONTACT_RESISTANCE, { help = "resistance where two loops interlock" }),
    fields.positive("sheet_resistance", "ohm/sq",
      "sheet resistance along the wales, in place of the contact resistance"),
    { name = "thickness", unit = "m", min = 0, optional = true,
      help = "thickness of the cloth; two yarns unless given" },
    illumination.REFINEMENT,
  }, { { "contact_resistance", "sheet_resistance" }, { "wale_pitch", "wale_density" },
       { "course_pitch", "course_density" } }),
  validate = validate,
  models = offers.knit,
  construct = construct,
  remark = remark,
  measures = measures,
}
