-- A metal's bulk properties, which layers and yarns take as defaults.
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"

return node.class {
  name = "metal",
  named = {},
  schema = schema.new {
    shield.NAME,
    { name = "conductivity", unit = "S/m", min = 0, deferred = node.deferred, help = "of the bulk metal" },
    { name = "mu_r", unit = "", above = 0, default = 1, deferred = node.deferred, help = "relative permeability" },
    { name = "mass_density", unit = "kg/m^3", min = 0, optional = true, help = "mass per volume" },
    shield.CITATION,
  },
}
