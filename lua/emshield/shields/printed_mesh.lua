-- em.printed_mesh: a square grid of flat lines, as on a transparent window.
local described = require "emshield.shields.described"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local Metal = require "emshield.shields.metal"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local surface = require "emshield.shields.surface"
local tables = require "emshield.support.tables"

local TRANSPARENCY = { name = "transparency", unit = "", help = "share of the area that is open" }

local FIELDS = tables.join(kernels.by_name.flat_grid.inputs, {
  { name = "thickness", unit = "m", min = 0, optional = true, help = "of the lines" },
  { name = "conductivity", unit = "S/m", min = 0, max = math.huge, optional = true, deferred = node.deferred,
    help = "of the lines; math.huge is perfect" },
  { name = "sheet_resistance", unit = "ohm/sq", above = 0, max = math.huge, optional = true, deferred = node.deferred,
    help = "of the whole mesh, as measured" },
})

---@param self emshield.Shield
---@param log emshield.Log?
---@return table grid with `transparency` and `squares`
---@return any film_resistance
local function film_of(self, log)
  local grid = kernels.derive("flat_grid", { pitch = self.pitch, line_width = self.line_width }, tostring(self), log)
  if self.sheet_resistance then return grid, self.sheet_resistance / grid.squares end
  local conductivity = self.conductivity or self.metal.conductivity
  return grid, conductivity == math.huge and 0 or 1 / (conductivity * self.thickness)
end

---@param self emshield.Shield
---@param wave emshield.Wave
---@param log emshield.Log
---@param owner string
---@return table
local function part(self, wave, log, owner)
  local lines = kernels.derive("flat_lines", { frequency = wave.frequency, pitch = self.pitch,
    line_width = self.line_width, thickness = self.thickness or 0, film_resistance = select(2, film_of(self, log)),
    mu_r = self.metal and self.metal.mu_r }, owner, log)
  shield.note_sizes(self, log, "thickness", "pitch")
  return { kind = "square", thickness = self.thickness, pitch = self.pitch, admittance_xx = lines.admittance,
           front_xx = lines.arm, bonded_inductance = lines.inductance / 2 }
end

---@param self emshield.Shield
---@param given table
---@param log emshield.Log
---@param owner string
---@return emshield.Result
local function evaluate(self, given, log, owner)
  return surface.with_column(TRANSPARENCY, given, function(options)
    return surface.evaluate(self, options, log, owner, part), film_of(self, log).transparency
  end)
end

local descriptor = described.model({
  name = "printed_mesh",
  summary = "a square grid of flat lines, at any angle",
  source = "emshield's own join of the exact limits for narrow lines and for small openings",
  validity = "within 0.3 dB of exact solutions for thin films up to a width of 0.8 pitches, under a sixth of a "
    .. "wavelength in pitch; an estimate for lines that are both wide and thick",
  inputs = FIELDS,
  outputs = { TRANSPARENCY },
}, "printed_mesh")

return surface.class {
  name = "printed_mesh",
  fields = tables.join(FIELDS, { node.field_of("metal", Metal, "of the lines: a library name or a table") }),
  alternatives = { { "conductivity", "sheet_resistance" } },
  models = { { descriptor = descriptor, part = part, evaluate = evaluate } },
  validate = function(values, owner)
    if not (values.metal or values.conductivity or values.sheet_resistance) then
      errors.fail("%s: needs 'metal', 'conductivity' or 'sheet_resistance'", owner)
    elseif not (values.thickness or values.sheet_resistance or values.conductivity == math.huge) then
      errors.fail("%s: 'thickness' is missing (of the lines)", owner)
    end
    if schema.are_numbers(values.pitch, values.line_width) then kernels.derive("flat_grid", values, owner) end
  end,
  derive = function(self, log)
    local grid, film_resistance = film_of(self, log)
    local density = self.metal and self.thickness and self.metal.mass_density
    local mass = density and density * self.thickness * (1 - grid.transparency)
    return tables.merge(shield.bulk(self.thickness or 0, mass, self.price),
      { transparency = grid.transparency, sheet_resistance = film_resistance * grid.squares })
  end,
}
