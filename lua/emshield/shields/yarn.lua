-- A yarn as its maker describes it.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local Metal = require "emshield.shields.metal"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

---Of a flat yarn, all but the width and the height are those of the round one that stands for it.
---@class emshield.YarnProperties
---@field width any of a flat yarn; nil for a round one
---@field height any
---@field radius any
---@field conductivity any of the conductor: the coating, or else the whole yarn
---@field mu_r any of the same; complex if it is lossy
---@field coating any
---@field resistance any per metre
---@field solid_conductivity any of a solid yarn with that resistance
---@field solid_mu_r any a magnitude, for the formulas that take a real one
---@field linear_density any
---@field metal table? the inputs of the kernel `metal_mass`, where the metal's density is known

---@param yarn table
---@return boolean
local function is_wire(yarn)
  return yarn.metal ~= nil and not (yarn.coating or yarn.metal_share or yarn.metal_weight_share or yarn.resistance)
end

---@param mu_r emshield.Numeric
---@return boolean
local function is_lossy(mu_r) return core.kind(mu_r):find("complex") ~= nil end

---The outline, and for a blend the share of the section that is metal.
---@param self emshield.Node
---@return { radius: any, flatness: any, round_radius: any } outline
---@return any? filled
local function section_of(self)
  local known = { linear_density = self.linear_density, packing = self.packing, metal_share = self.metal_share,
    weight_share = self.metal_weight_share, metal_density = (self.metal or {}).mass_density }
  known.fibre_density = self.fibre_density or known.metal_density
  if known.weight_share and self.fibre_density then known.metal_share = kernels.compute("blend", known).share end
  local outline = self.width and kernels.compute("ellipse", { width = self.width, height = self.height })
    or { radius = self.radius or (self.diameter and self.diameter / 2) or kernels.compute("yarn_radius", known).radius }
  known.radius, known.flatness = outline.radius, outline.flatness
  if known.weight_share and known.linear_density then
    return outline, kernels.compute("weighed_metal", known).filled
  elseif known.metal_share then
    return outline, kernels.compute("packed_metal", known).filled
  end
  return outline, self.metal and self.packing
end

---@param self emshield.Node
---@return emshield.YarnProperties
local function properties(self)
  local metal, outline, filled = self.metal or {}, section_of(self)
  local radius, flatness = outline.radius, outline.flatness
  local conductivity, mu_r = self.conductivity or metal.conductivity, metal.mu_r or 1
  if filled then
    local blend = kernels.compute("diluted_metal", { share = filled, conductivity = metal.conductivity, mu_r = mu_r })
    conductivity, mu_r = self.conductivity or blend.conductivity, is_lossy(mu_r) and blend.lossy_mu_r or blend.mu_r
  end
  if self.resistance then
    conductivity = kernels.compute("yarn_conductivity",
      { radius = radius, flatness = flatness, resistance = self.resistance, coating = self.coating }).conductivity
  end
  mu_r = self.mu_r or mu_r
  local section = kernels.compute("yarn_resistance",
    { radius = radius, flatness = flatness, conductivity = conductivity, coating = self.coating })
  local metal_share = section.metal_share
  if self.width then
    local round = { radius = outline.round_radius, resistance = section.resistance, coating = self.coating }
    round.conductivity = kernels.compute("yarn_conductivity", round).conductivity
    radius, conductivity = round.radius, round.conductivity
    metal_share = kernels.compute("yarn_resistance", round).metal_share
  end
  local solid = self.coating
    and kernels.compute("diluted_metal", { share = metal_share, conductivity = conductivity, mu_r = mu_r })
  local weighed = metal.mass_density and (filled or self.coating or not self.resistance)
    and { area = section.area, metal_density = metal.mass_density, filled = filled } or nil
  local wire_mass = weighed and is_wire(self) and kernels.compute("metal_mass", weighed).mass
  return {
    width = self.width, height = self.height,
    radius = radius, conductivity = conductivity, mu_r = mu_r, coating = self.coating, resistance = section.resistance,
    solid_conductivity = solid and solid.conductivity or conductivity,
    solid_mu_r = solid and solid.mu_r or core.math.abs(mu_r),
    linear_density = self.linear_density or wire_mass or nil, metal = weighed,
  }
end

---@param context emshield.Context
local function note_rounded(context)
  context:warn("this model knows only round yarns, so it takes a flat one for a round one of the same resistance, "
    .. "whose diameter is the mean of its width and height; a fabric's model 'cloth' takes it as it is")
end

---Warns of what is doubtful in a description, whichever model takes it.
---@param self emshield.Node
---@param known emshield.YarnProperties
---@param context emshield.Context
---@param keeps_flat boolean? whether the model takes a flat yarn as it is
local function note(self, known, context, keeps_flat)
  if self.width and not (keeps_flat or arrays.same(self.width, self.height)) then note_rounded(context) end
  local is_blend, is_measured = self.metal_share or self.metal_weight_share, self.resistance or self.conductivity
  if is_blend and not is_measured then
    context:warn("the blend's fibres are taken as continuous; staple fibres conduct far less, so give 'resistance'")
  end
  if self.metal and is_measured and (self.mu_r or self.metal.mu_r == 1) then
    context:warn("the yarn's '%s' is given, so its 'metal' has no effect on se",
      self.resistance and "resistance" or "conductivity")
  elseif self.metal and self.resistance and not is_blend then
    context:warn("the yarn's 'resistance' is given, so its 'metal' only makes the conductor magnetic")
  end
  local has_size = self.diameter or self.radius or self.width
  if self.fibre_density and has_size and (self.linear_density or not self.metal_weight_share) then
    context:warn("the yarn's size is given, so its 'fibre_density' has no effect")
  end
  if known.metal and self.linear_density then
    kernels.compute("metal_mass", tables.merge(known.metal, { linear_density = self.linear_density }), context)
  end
end

---@param values table
---@param owner string
local function validate(values, owner)
  local has_size = values.diameter or values.radius or values.width
  local is_blend = values.metal_share or values.metal_weight_share
  local metal_density = (values.metal or {}).mass_density
  local has_density = values.fibre_density or (is_wire(values) and metal_density)
  if not (values.resistance or values.conductivity or values.metal) then
    errors.fail("%s: needs 'resistance', 'conductivity' or 'metal'; a fabric with a measured 'sheet_resistance' takes "
      .. "a 'yarn_diameter' in place of a yarn", owner)
  elseif (values.width == nil) ~= (values.height == nil) then
    errors.fail("%s: a flat yarn needs both 'width' and 'height'", owner)
  elseif is_blend and not values.metal then
    errors.fail("%s: '%s' needs 'metal'", owner, values.metal_share and "metal_share" or "metal_weight_share")
  elseif not has_size and not (values.linear_density and has_density) then
    errors.fail("%s: 'diameter' is missing; it also follows from 'linear_density' and 'fibre_density'", owner)
  elseif is_blend and not metal_density and (values.metal_weight_share or not has_size) then
    errors.fail("%s: its metal needs a 'mass_density'", owner)
  elseif values.metal_weight_share and not (values.linear_density or values.fibre_density) then
    errors.fail("%s: 'metal_weight_share' needs 'linear_density' or 'fibre_density'", owner)
  elseif values.packing and has_size and not (values.metal_share or (is_blend and not values.linear_density)) then
    errors.fail("%s: 'packing' needs 'metal_share', or a diameter that follows from the count", owner)
  elseif values.packing and values.coating then
    errors.fail("%s: give 'packing' or 'coating', not both; a coated yarn is one filament", owner)
  end
end

---@class emshield.YarnClass: emshield.Class
---@field properties fun(yarn: emshield.Node): emshield.YarnProperties
---@field note fun(yarn: emshield.Node, known: emshield.YarnProperties, context: emshield.Context)
local Yarn = node.class {
  name = "yarn",
  named = {},
  schema = schema.new({
    shield.NAME,
    { name = "diameter", unit = "m", above = 0, optional = true,
      help = "diameter of the whole yarn; it follows from the count and the fibre's density unless given" },
    { name = "radius", unit = "m", above = 0, optional = true, help = "radius, in place of the diameter" },
    { name = "width", unit = "m", above = 0, optional = true,
      help = "width of a flat yarn, whose section is taken as an ellipse" },
    { name = "height", unit = "m", above = 0, optional = true, help = "height of a flat yarn, through the cloth" },
    { name = "resistance", unit = "ohm/m", min = 0, max = math.huge, optional = true,
      help = "resistance per length, as measured" },
    { name = "conductivity", unit = "S/m", min = 0, max = math.huge, optional = true, deferred = node.deferred,
      help = "conductivity of a solid yarn, or of the coating" },
    node.field_of("metal", Metal, "the metal of a wire, a coating or a blend, by a library name or as a table"),
    { name = "coating", unit = "m", above = 0, optional = true, help = "thickness of the metal on a polymer core" },
    { name = "metal_share", unit = "", above = 0, max = 1, optional = true,
      help = "the metal's share of a blend's fibres, by volume" },
    { name = "metal_weight_share", unit = "", above = 0, max = 1, optional = true,
      help = "the metal's share of a blend's fibres, by weight, as mills state it" },
    { name = "fibre_density", unit = "kg/m^3", above = 0, optional = true,
      help = "mass per volume of the fibres; in a blend, of those that are not metal" },
    { name = "packing", unit = "", above = 0, max = 1, optional = true,
      help = "share of the yarn's section that is fibre; 1 unless given" },
    { name = "mu_r", unit = "", above = 0, optional = true, complex = true, deferred = node.deferred,
      help = "relative permeability, μ′ − jμ″, in place of the metal's" },
    { name = "eps_r", unit = "", optional = true, complex = true, deferred = node.deferred,
      help = "relative permittivity of the yarn or its core; only `grating` uses it" },
    { name = "linear_density", unit = "kg/m", min = 0, optional = true,
      help = 'the count, as in "30 tex", "Ne 20", "Nm 50/2" or "150 denier"' },
    shield.PRICE,
    shield.CITATION,
  }, { { "diameter", "radius", "width" }, { "diameter", "radius", "height" }, { "resistance", "conductivity" },
       { "coating", "metal_share", "metal_weight_share" } }),
  validate = validate,
  properties = properties,
  note = note,
  note_rounded = note_rounded,
  methods = {
    derived = function(self, frequency)
      local known = properties(shield.at(self, frequency))
      return shield.printable { radius = known.radius, conductivity = known.solid_conductivity,
        mu_r = known.solid_mu_r, resistance = known.resistance, linear_density = known.linear_density }
    end,
  },
}

Yarn.FIELD = node.field_of("yarn", Yarn, "a yarn, a table of its fields, or a library name")

return Yarn
