-- The ways to give an enclosure's size, for a cloth's own `enclosure` and for em.enclosure.
local errors = require "emshield.support.errors"
local fields = require "emshield.support.fields"
local kernels = require "emshield.models.kernels"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local enclosure = {}

local WAYS = { { "wall_distance" }, { "cube_side" }, { "sphere_diameter" }, { "volume", "surface" },
               { "length", "width", "height" } }

enclosure.SIZES = {
  fields.positive("wall_distance", "m", "distance between two endless walls"),
  fields.positive("cube_side", "m", "side of a closed cube"),
  fields.positive("sphere_diameter", "m", "diameter of a closed sphere"),
  fields.positive("volume", "m^3", "volume of any closed shape, given with its surface"),
  fields.positive("surface", "m^2", "surface of any closed shape, given with its volume"),
  fields.positive("length", "m", "length of a closed box"),
  fields.positive("width", "m", "width of a closed box"),
  fields.positive("height", "m", "height of a closed box"),
}

-- Setting a field of one way clears those of the others.
enclosure.ALTERNATIVES = {}
for index, way in ipairs(WAYS) do
  for _, other in ipairs(tables.flatten { table.unpack(WAYS, index + 1) }) do
    for _, name in ipairs(way) do table.insert(enclosure.ALTERNATIVES, { name, other }) end
  end
end

---@param values table checked against enclosure.SIZES
---@param owner string
---@return emshield.Size
function enclosure.measure(values, owner)
  local function is_given(name) return values[name] ~= nil end
  if not tables.filter(WAYS, function(way) return #tables.filter(way, is_given) == #way end)[1] then
    errors.fail("%s: needs 'wall_distance', 'cube_side', 'sphere_diameter', 'volume' and 'surface', or 'length', "
      .. "'width' and 'height'", owner)
  end
  return errors.within(owner, kernels.compute, "enclosure_size", values)
end

local Covered = node.class {
  name = "enclosure",
  schema = schema.new(enclosure.SIZES, enclosure.ALTERNATIVES),
  validate = function(values, owner)
    values.size = enclosure.measure(values, owner)
    values.equivalent_walls, values.resonance = values.size.wall_distance, values.size.resonance
  end,
}
node.classes.enclosure = nil -- anywhere but in this field, that type means the shield

enclosure.FIELD = { name = "enclosure", optional = true, class = Covered, help = "size of what the cloth covers",
  convert = function(value, owner)
    local state = node.state(value)
    if state and state.class == Covered then return value end
    if not tables.is_plain(value) then
      errors.fail('%s: expected a size, such as { cube_side = "1 m" }; got %s', owner, errors.show(value))
    end
    return node.new(Covered, value, owner)
  end }

return enclosure
