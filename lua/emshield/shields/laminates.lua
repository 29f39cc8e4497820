-- Layers, sheets and stacks of them: the shields that the stack solver takes as they are.
local arrays = require "emshield.support.arrays"
local errors = require "emshield.support.errors"
local illumination = require "emshield.shields.illumination"
local kernels = require "emshield.models.kernels"
local Metal = require "emshield.shields.metal"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

local laminates = {}

local MAX_PARTS = 100000
local PART = schema.new(kernels.by_name.stack.layer_inputs).by_name

---@param self emshield.Shield
---@param options table
---@param log emshield.Log
---@return emshield.Result
local function evaluate(self, options, log)
  if options.model ~= nil then
    if options.model ~= "stack" then
      errors.fail("%s: its only model is 'stack', not %s; a fabric takes others, and em.shield holds any one",
        tostring(self), errors.show(options.model))
    end
    options = tables.without(options, "model")
  end
  local result = illumination.solve(options, tostring(self), log, function(wave, parts)
    shield.class_of(self).add_parts(self, wave, log, parts)
  end)
  result.model = "stack"
  return result
end

laminates.Layer = shield.class {
  name = "layer",
  schema = schema.new {
    shield.NAME,
    { name = "thickness", unit = "m", min = 0, help = "of the layer" },
    node.field_of("metal", Metal, "a library name or a table; sets what is not given below"),
    shield.optional(PART.conductivity, "0 unless given; math.huge is a perfect conductor"),
    PART.eps_r,
    shield.optional(PART.mu_r, "relative permeability, μ′ − jμ″; 1 unless given"),
    { name = "loss_tangent", unit = "", min = 0, optional = true, deferred = node.deferred,
      help = "ε″/ε′, with a real eps_r" },
    { name = "mass_density", unit = "kg/m^3", min = 0, optional = true, help = "mass per volume" },
    shield.PRICE,
  },
  evaluate = evaluate,
  add_parts = function(self, _, _, parts)
    local metal, eps_r = self.metal or {}, self.eps_r
    if self.loss_tangent then
      local lossy = schema.check(kernels.by_name.lossy.schema, { eps_r = eps_r, loss_tangent = self.loss_tangent },
        tostring(self) .. " with a loss tangent")
      eps_r = kernels.derive("lossy", lossy).eps_r
    end
    parts[#parts + 1] = { thickness = self.thickness, conductivity = self.conductivity or metal.conductivity,
                          eps_r = eps_r, mu_r = self.mu_r or metal.mu_r }
  end,
  derive = function(self)
    local density = self.mass_density or (self.metal or {}).mass_density
    if not (density or self.metal or self.conductivity or self.mu_r or self.loss_tangent) and self.eps_r == 1 then
      return shield.bulk(self.thickness, 0, 0) -- a gap
    end
    return shield.bulk(self.thickness, density and density * self.thickness, self.price)
  end,
}

---Below a nano-ohm, rounding would hide what a directional sheet does to the other direction.
---@param name string
---@param help string
---@return emshield.Field
local function resistance(name, help)
  return { name = name, unit = "ohm/sq", min = 1e-9, max = math.huge, optional = true, deferred = node.deferred,
    help = help }
end

laminates.ROTATION = kernels.by_name.lit_rows.schema.by_name.rotation

---The solver's part for a sheet, from the admittance along each direction.
---@param warp any
---@param weft any nil if it is the warp's
---@param rotation any
---@return table
function laminates.sheet_part(warp, weft, rotation)
  weft = weft or warp
  return { kind = arrays.same(warp, weft) and "square" or "network", admittance_xx = warp, admittance_yy = weft,
           rotation = rotation }
end

---Warns of what a cloth's openings would take off, where it is taken as uniform.
---@param inputs table of the kernel `uniform_layer`
---@param log emshield.Log
---@param owner string
function laminates.note_openings(inputs, log, owner)
  if not log.is_muted then kernels.run(kernels.by_name.uniform_layer, inputs, {}, log, owner) end
end

laminates.Sheet = shield.class {
  name = "sheet",
  schema = schema.new({
    shield.NAME,
    resistance("resistance", "to current in any direction; math.huge is no conduction"),
    resistance("warp_resistance", "to current along the warp"),
    resistance("weft_resistance", "to current along the weft"),
    laminates.ROTATION,
    { name = "mass_per_area", unit = "kg/m^2", min = 0, optional = true, help = "of the sheet" },
    shield.PRICE,
  }, { { "resistance", "warp_resistance" }, { "resistance", "weft_resistance" } }),
  validate = function(values, owner)
    if not (values.resistance or (values.warp_resistance and values.weft_resistance)) then
      errors.fail("%s: needs 'resistance', or both 'warp_resistance' and 'weft_resistance' (math.huge for none)", owner)
    end
  end,
  evaluate = evaluate,
  add_parts = function(self, _, _, parts)
    parts[#parts + 1] = laminates.sheet_part(1 / (self.resistance or self.warp_resistance),
      self.weft_resistance and 1 / self.weft_resistance, self.rotation)
  end,
  derive = function(self) return shield.bulk(0, self.mass_per_area, self.price) end,
}

laminates.Stack = shield.class {
  name = "stack",
  schema = schema.new {
    shield.NAME,
    { name = "times", unit = "", min = 1, max = MAX_PARTS, whole = true, scalar = true, default = 1,
      help = "how often its parts repeat" },
  },
  item = node.converter("a layer, sheet, cloth or stack", function(class) return class.add_parts end),
  validate = function(values, owner)
    local count = 0
    for _, part in ipairs(values) do count = count + values.times * (part.part_count or 1) end
    if count > MAX_PARTS then errors.fail("%s: %d parts are past the limit of %d", owner, count, MAX_PARTS) end
    values.part_count = count
  end,
  evaluate = evaluate,
  add_parts = function(self, wave, log, parts)
    local first = #parts + 1
    for _, part in ipairs(self) do shield.class_of(part).add_parts(part, wave, log, parts) end
    local last = #parts
    for _ = 2, self.times do table.move(parts, first, last, #parts + 1) end
  end,
  derive = function(self, log) return shield.totals(self, self.times, log) end,
}

return laminates
