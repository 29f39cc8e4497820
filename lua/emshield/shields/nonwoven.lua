-- em.nonwoven: a veil or a felt of long fibres that lie at random in its plane.
local described = require "emshield.shields.described"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local laminates = require "emshield.shields.laminates"
local Metal = require "emshield.shields.metal"
local node = require "emshield.support.node"
local shield = require "emshield.shields.shield"
local surface = require "emshield.shields.surface"
local tables = require "emshield.support.tables"

local VEIL = kernels.by_name.veil.schema
local THICKNESS = shield.positive("thickness", "m", "without it, the veil is a sheet")

---@param self emshield.Shield
---@param log emshield.Log?
---@return number|emshield.Array
local function sheet_resistance(self, log)
  return kernels.derive("veil", { mass_per_area = self.mass_per_area, conductivity = self.fibre.conductivity,
    mass_density = self.fibre.mass_density }, tostring(self), log).sheet_resistance
end

---@param self emshield.Shield
---@param wave emshield.Wave
---@param log emshield.Log
---@param owner string
---@return table
local function part(self, wave, log, owner)
  local resistance = sheet_resistance(self, log)
  log:add(owner, "this is a ceiling, for long fibres that are all well joined; with a measured sheet resistance use "
    .. "em.fabric")
  shield.note_sizes(self, log, "thickness")
  laminates.note_openings({ frequency = wave.frequency, sheet_resistance = resistance, thickness = self.thickness },
    log, owner)
  if self.thickness then return { thickness = self.thickness, conductivity = 1 / (resistance * self.thickness) } end
  return laminates.sheet_part(1 / resistance)
end

local descriptor = described.model({
  name = "nonwoven",
  summary = "long fibres at random in a plane, as a uniform sheet or layer",
  source = "the mean of a fibre's conductance over the directions in the plane",
  validity = "a ceiling, since contacts and short fibres conduct less; the gaps between the fibres are left out",
  inputs = tables.join(VEIL.fields, { THICKNESS }),
}, "nonwoven", function(inputs)
  return { mass_per_area = inputs.mass_per_area, thickness = inputs.thickness,
           fibre = { conductivity = inputs.conductivity, mass_density = inputs.mass_density } }
end)

return surface.class {
  name = "nonwoven",
  fields = { VEIL.by_name.mass_per_area, THICKNESS, tables.merge(node.field_of("fibre", Metal,
    "a library name, or a table with `conductivity` and `mass_density`"), { optional = false }) },
  models = { { descriptor = descriptor, part = part } },
  validate = function(values, owner)
    if not values.fibre.mass_density then errors.fail("%s: its 'fibre' needs a 'mass_density'", owner) end
  end,
  derive = function(self, log)
    return tables.merge(shield.bulk(self.thickness or 0, self.mass_per_area, self.price),
      { sheet_resistance = sheet_resistance(self, log) })
  end,
}
