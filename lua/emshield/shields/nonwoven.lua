-- em.nonwoven: a veil or a felt of long fibres that lie at random in its plane.
local cloth = require "emshield.shields.cloth"
local errors = require "emshield.support.errors"
local fields = require "emshield.support.fields"
local kernels = require "emshield.models.kernels"
local Metal = require "emshield.shields.metal"
local node = require "emshield.support.node"
local offers = require "emshield.shields.models"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

---@class emshield.Veil: emshield.Construction
---@field fibres table the inputs of the kernel `veil`

return cloth.class {
  name = "nonwoven",
  schema = cloth.schema {
    tables.merge(kernels.by_name.veil.schema.by_name.mass_per_area, { help = "mass per area of the fibres" }),
    fields.positive("thickness", "m", "thickness of the veil; without it, the veil is a sheet"),
    fields.required(node.field_of("fibre", Metal,
      "what the fibres are made of: a library name, or a table with `conductivity` and `mass_density`")),
  },
  validate = function(values, owner)
    if not values.fibre.mass_density then errors.fail("%s: its 'fibre' needs a 'mass_density'", owner) end
  end,
  models = offers.nonwoven,
  construct = function(given)
    return { fibres = { mass_per_area = given.mass_per_area, conductivity = given.fibre.conductivity,
                        mass_density = given.fibre.mass_density } }
  end,
  remark = function(built, _, context)
    context:warn("this is a ceiling, for long fibres that are all well joined; with a measured sheet resistance use "
      .. "em.fabric")
    shield.note_sizes(built.fields, context, "thickness")
  end,
  measures = function(built, context)
    local given = built.fields
    return tables.merge(shield.bulk(given.thickness or 0, given.mass_per_area, given.price),
      kernels.compute("veil", built.fibres, context))
  end,
}
