-- Layers, and stacks of flat shields.
local errors = require "emshield.support.errors"
local fields = require "emshield.support.fields"
local flat = require "emshield.shields.flat"
local formula = require "emshield.shields.formula"
local kernels = require "emshield.models.kernels"
local measured_ply = require "emshield.shields.measured_ply"
local measurement = require "emshield.measurement.measurement"
local Metal = require "emshield.shields.metal"
local Mixture = require "emshield.shields.mixture"
local node = require "emshield.support.node"
local part = require "emshield.solver.part"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

local laminates = {}

local MAX_PARTS = 100000
local PART = schema.new(kernels.by_name.stack.layer_inputs).by_name

laminates.Layer = shield.class {
  name = "layer",
  schema = schema.new {
    shield.NAME,
    { name = "thickness", unit = "m", min = 0, help = "thickness of the layer" },
    node.field_of("metal", Metal, "the layer's metal, by a library name or as a table; it sets what is not given"),
    fields.optional(PART.conductivity,
      "conductivity of the layer; 0 unless given, and math.huge is a perfect conductor"),
    PART.eps_r,
    fields.optional(PART.mu_r, "relative permeability, μ′ − jμ″; 1 unless given"),
    { name = "loss_tangent", unit = "", min = 0, optional = true, deferred = node.deferred,
      help = "the loss tangent ε″/ε′, for use with a real eps_r" },
    { name = "mass_density", unit = "kg/m^3", min = 0, optional = true, help = "mass per volume" },
    shield.PRICE,
  },
  implied = function(given)
    local is_magnetic = getmetatable(given.eps_r) == Mixture.metatable and given.eps_r.is_magnetic
    return is_magnetic and tables.merge({ mu_r = given.eps_r }, given) or given
  end,
  evaluate = flat.evaluate,
  parts = function(self)
    local metal, eps_r = self.metal or {}, self.eps_r
    if self.loss_tangent then
      local lossy = schema.check(kernels.by_name.lossy.schema, { eps_r = eps_r, loss_tangent = self.loss_tangent },
        tostring(self) .. " with a loss tangent")
      eps_r = kernels.compute("lossy", lossy).eps_r
    end
    return { part.layer(self.thickness, self.conductivity or metal.conductivity, eps_r, self.mu_r or metal.mu_r) }
  end,
  derive = function(self)
    local density = self.mass_density or (self.metal or {}).mass_density
    if not (density or self.metal or self.conductivity or self.mu_r or self.loss_tangent) and self.eps_r == 1 then
      return shield.bulk(self.thickness, 0, 0) -- a gap
    end
    local mass = density
      and kernels.compute("layer_mass", { mass_density = density, thickness = self.thickness }).mass_per_area
    return shield.bulk(self.thickness, mass, self.price)
  end,
}

local flat_shield = node.converter("a layer, sheet, cloth or stack", function(class) return class.parts end)

---@param value any
---@param owner string
---@return emshield.Node
local function as_part(value, owner)
  if measurement.is(value) then return measured_ply.of(value, owner) end
  if tables.is_plain(value) and value.type == "shield" then value = formula.new(value, owner) end
  local class = node.state(value) and shield.class_of(value)
  if class and class.name == "shield" and not class.parts then
    errors.fail("%s: the model '%s' gives no impedance, so it cannot be a part; a model of your own is one if it has "
      .. 'outputs = { impedance = "ohm/sq" }', owner, value.model)
  end
  return flat_shield(value, owner)
end

laminates.Stack = shield.class {
  name = "stack",
  schema = schema.new {
    shield.NAME,
    { name = "times", unit = "", min = 1, max = MAX_PARTS, whole = true, scalar = true, default = 1,
      help = "how often its parts repeat" },
  },
  item = as_part,
  validate = function(values, owner)
    local count = 0
    for _, ply in ipairs(values) do count = count + values.times * (ply.part_count or 1) end
    if count > MAX_PARTS then errors.fail("%s: %d parts are past the limit of %d", owner, count, MAX_PARTS) end
    values.part_count = count
  end,
  evaluate = flat.evaluate,
  parts = function(self, wave, context)
    local parts = tables.flatten(tables.map(self, function(ply) return shield.parts(ply, wave, context) end))
    local count = #parts
    for _ = 2, self.times do table.move(parts, 1, count, #parts + 1) end
    return parts
  end,
  derive = function(self, context) return shield.totals(self, self.times, context) end,
}

return laminates
