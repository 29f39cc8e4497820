-- A metal's bulk properties, which layers and yarns take as defaults.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local fields = require "emshield.support.fields"
local kernels = require "emshield.models.kernels"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

---@param values table
---@return boolean
local function relaxes(values) return (values.saturation or values.relaxation_frequency) ~= nil end

---@param values table
---@param owner string
local function validate(values, owner)
  if not relaxes(values) then return end
  local cause, kind = values.saturation and "saturation" or "relaxation_frequency", core.kind(values.mu_r)
  if kind ~= "number" and kind ~= "array" then
    errors.fail("%s: '%s' makes a real, constant 'mu_r' relax; leave it out for one that is complex or depends on "
      .. "frequency already", owner, cause)
  elseif kind == "number" and values.mu_r < 1 then
    errors.fail("%s: '%s' needs a 'mu_r' of at least 1, got %s", owner, cause, errors.show(values.mu_r))
  end
end

---@param given table
---@param frequency number|emshield.Array
---@return table given with the complex permeability at that frequency
local function relaxed(given, frequency)
  if not relaxes(given) then return given end
  local corner = given.relaxation_frequency or kernels.compute("snoek", given).relaxation_frequency
  local inputs = { frequency = frequency, mu_r = given.mu_r, relaxation_frequency = corner }
  return tables.merge(tables.without(given, "saturation", "relaxation_frequency"),
    kernels.compute("relaxed_permeability", inputs))
end

return node.class {
  name = "metal",
  named = {},
  schema = schema.new({
    shield.NAME,
    { name = "conductivity", unit = "S/m", min = 0, deferred = node.deferred, help = "conductivity of the bulk metal" },
    { name = "mu_r", unit = "", above = 0, default = 1, complex = true, deferred = node.deferred,
      help = "relative permeability; that at low frequency, if it relaxes" },
    fields.positive("saturation", "T", "flux density at saturation; it makes mu_r relax at Snoek's limit"),
    fields.positive("relaxation_frequency", "Hz", "frequency at which mu_r relaxes, where that was measured"),
    { name = "mass_density", unit = "kg/m^3", min = 0, optional = true, help = "mass per volume" },
    shield.CITATION,
  }, { { "saturation", "relaxation_frequency" } }),
  validate = validate,
  varies = relaxes,
  at = relaxed,
}
