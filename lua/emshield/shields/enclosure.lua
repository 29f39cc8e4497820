-- What a cloth covers.
local errors = require "emshield.support.errors"
local fields = require "emshield.support.fields"
local kernels = require "emshield.models.kernels"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"

local enclosure = {}

local MEASURES = { wall_distance = true, resonance = true }
local SHAPES = { "wall_distance", "cube_side", "sphere_diameter", "volume", "length" }

enclosure.FIELD = node.field_of("enclosure", node.class {
  name = "enclosure",
  schema = schema.new({
    fields.positive("wall_distance", "m", "between two endless walls"),
    fields.positive("cube_side", "m", "of a closed cube"),
    fields.positive("sphere_diameter", "m", "of a closed sphere"),
    fields.positive("volume", "m^3", "of any closed shape, with its surface"),
    fields.positive("surface", "m^2", "of any closed shape, with its volume"),
    fields.positive("length", "m", "of a closed box"),
    fields.positive("width", "m", "of a closed box"),
    fields.positive("height", "m", "of a closed box"),
  }, { SHAPES }),
  validate = function(values, owner)
    local function together(first, second) return (values[first] == nil) == (values[second] == nil) end
    if not (next(values) and together("volume", "surface") and together("length", "width")
      and together("length", "height")) then
      errors.fail("%s: needs 'wall_distance', 'cube_side', 'sphere_diameter', 'volume' and 'surface', or 'length', "
        .. "'width' and 'height'", owner)
    end
    local size = kernels.compute("enclosure_size", values, nil, MEASURES)
    values.equivalent_walls, values.resonance = size.wall_distance, size.resonance
  end,
}, "what the cloth covers")

return enclosure
