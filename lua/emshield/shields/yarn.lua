-- A yarn as its maker describes it.
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local Metal = require "emshield.shields.metal"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"

---@class emshield.YarnProperties
---@field radius any
---@field conductivity any of the conductor: the coating, or else the whole yarn
---@field mu_r any of the same
---@field coating any
---@field resistance any per metre
---@field solid_conductivity any of a solid yarn with that resistance
---@field solid_mu_r any
---@field linear_density any

---@param self emshield.Node
---@return emshield.YarnProperties
local function properties(self)
  local metal, radius = self.metal or {}, self.radius or self.diameter / 2
  local conductivity, mu_r = self.conductivity or metal.conductivity, metal.mu_r or 1
  if self.metal_share then
    local blend = kernels.derive("mixture", { share = self.metal_share * (self.packing or 1),
      conductivity = metal.conductivity, mu_r = mu_r })
    conductivity, mu_r = self.conductivity or blend.conductivity, blend.mu_r
  end
  if self.resistance then
    conductivity = kernels.derive("yarn_conductivity", { radius = radius, resistance = self.resistance }).conductivity
  end
  mu_r = self.mu_r or mu_r
  local section = kernels.derive("yarn_resistance",
    { radius = radius, conductivity = conductivity, coating = self.coating })
  local solid = self.coating
    and kernels.derive("mixture", { share = section.metal_share, conductivity = conductivity, mu_r = mu_r })
  local is_wire = metal.mass_density and not (self.coating or self.metal_share or self.resistance)
  return {
    radius = radius, conductivity = conductivity, mu_r = mu_r, coating = self.coating, resistance = section.resistance,
    solid_conductivity = solid and solid.conductivity or conductivity, solid_mu_r = solid and solid.mu_r or mu_r,
    linear_density = self.linear_density or (is_wire and metal.mass_density * section.area) or nil,
  }
end

return node.class {
  name = "yarn",
  named = {},
  schema = schema.new({
    shield.NAME,
    { name = "diameter", unit = "m", above = 0, optional = true, help = "of the whole yarn" },
    { name = "radius", unit = "m", above = 0, optional = true, help = "in place of the diameter" },
    { name = "resistance", unit = "ohm/m", min = 0, max = math.huge, optional = true,
      help = "per length, as measured" },
    { name = "conductivity", unit = "S/m", min = 0, max = math.huge, optional = true, dispersive = true,
      help = "of a solid yarn, or of the coating" },
    node.field_of("metal", Metal, "of a wire, a coating or a blend's fibres: a library name or a table"),
    { name = "coating", unit = "m", above = 0, optional = true, help = "thickness of the metal on a polymer core" },
    { name = "metal_share", unit = "", above = 0, max = 1, optional = true, help = "of a blend's fibres, by volume" },
    { name = "packing", unit = "", above = 0, max = 1, optional = true,
      help = "share of a blend's section that is fibre; 1 unless given" },
    { name = "mu_r", unit = "", above = 0, optional = true, dispersive = true, help = "in place of the metal's" },
    { name = "eps_r", unit = "", above = 0, optional = true, complex = true, dispersive = true,
      help = "of the yarn or its core; only `grating` uses it" },
    { name = "linear_density", unit = "kg/m", min = 0, optional = true, help = "in tex, dtex or denier" },
    shield.PRICE,
    shield.CITATION,
  }, { { "diameter", "radius" }, { "resistance", "conductivity" }, { "resistance", "coating" },
       { "coating", "metal_share" } }),
  validate = function(values, owner)
    if not (values.diameter or values.radius) then errors.fail("%s: 'diameter' is missing", owner) end
    if not (values.resistance or values.conductivity or values.metal) then
      errors.fail("%s: needs 'resistance', 'conductivity' or 'metal'", owner)
    end
    if values.metal_share and not values.metal then errors.fail("%s: 'metal_share' needs 'metal'", owner) end
    if values.packing and not values.metal_share then errors.fail("%s: 'packing' needs 'metal_share'", owner) end
  end,
  properties = properties,
  methods = {
    derived = function(self, frequency)
      local own = properties(shield.at(self, frequency))
      return { radius = own.radius, conductivity = own.solid_conductivity, mu_r = own.solid_mu_r,
               resistance = own.resistance, linear_density = own.linear_density }
    end,
  },
}
