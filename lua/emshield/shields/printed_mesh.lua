-- em.printed_mesh: a square grid of flat lines, as on a transparent window.
local cloth = require "emshield.shields.cloth"
local Context = require "emshield.support.context"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"
local Metal = require "emshield.shields.metal"
local node = require "emshield.support.node"
local offers = require "emshield.shields.models"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

---@class emshield.Printed: emshield.Construction
---@field film_resistance emshield.Numeric of the film that the lines are cut from

---@param given table
---@param resistance emshield.Numeric
---@return { grid: emshield.Numeric, film: emshield.Numeric }
local function grid_resistance(given, resistance)
  return kernels.compute("grid_resistance",
    { pitch = given.pitch, line_width = given.line_width, resistance = resistance })
end

---@param given table
---@return table
local function construct(given)
  if given.sheet_resistance then return { film_resistance = grid_resistance(given, given.sheet_resistance).film } end
  local film = { conductivity = given.conductivity or given.metal.conductivity, thickness = given.thickness or 0 }
  return { film_resistance = kernels.compute("layer_resistance", film).sheet_resistance }
end

---@param built emshield.Printed
---@param context emshield.Context
---@return table<string, number|emshield.Array>
local function measures(built, context)
  local given = built.fields
  local transparency = kernels.compute("flat_grid", given, context).transparency
  local density = given.metal and given.thickness and given.metal.mass_density
  local mass = density and kernels.compute("layer_mass",
    { mass_density = density, thickness = given.thickness, open_area = transparency }).mass_per_area
  return tables.merge(shield.bulk(given.thickness or 0, mass, given.price),
    { transparency = transparency, sheet_resistance = grid_resistance(given, built.film_resistance).grid })
end

local LINES = kernels.by_name.flat_grid.schema.by_name

return cloth.class {
  name = "printed_mesh",
  schema = cloth.schema({
    tables.merge(LINES.pitch, { help = "distance between the centres of neighbouring lines" }),
    tables.merge(LINES.line_width, { help = "width of a line" }),
    { name = "thickness", unit = "m", min = 0, optional = true, help = "thickness of the lines" },
    { name = "conductivity", unit = "S/m", min = 0, max = math.huge, optional = true, deferred = node.deferred,
      help = "conductivity of the lines; math.huge is perfect" },
    { name = "sheet_resistance", unit = "ohm/sq", above = 0, max = math.huge, optional = true, deferred = node.deferred,
      help = "measured sheet resistance of the whole mesh" },
    node.field_of("metal", Metal, "the metal of the lines: a library name or a table"),
  }, { { "conductivity", "sheet_resistance" } }),
  validate = function(values, owner)
    if not (values.metal or values.conductivity or values.sheet_resistance) then
      errors.fail("%s: needs 'metal', 'conductivity' or 'sheet_resistance'", owner)
    elseif not (values.thickness or values.sheet_resistance or values.conductivity == math.huge) then
      errors.fail("%s: 'thickness' is missing (of the lines)", owner)
    end
    if schema.are_numbers(values.pitch, values.line_width) then
      kernels.compute("flat_grid", values, Context.new(Log.new(), owner))
    end
  end,
  models = offers.printed_mesh,
  construct = construct,
  remark = function(built, _, context) shield.note_sizes(built.fields, context, "thickness", "pitch") end,
  measures = measures,
}
