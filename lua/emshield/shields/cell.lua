-- em.cell: one repeat of yarns along a user's own paths.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local setups = require "emshield.shields.setups"
local shield = require "emshield.shields.shield"
local surface = require "emshield.shields.surface"
local tables = require "emshield.support.tables"
local unit_cell = require "emshield.shields.unit_cell"
local Yarn = require "emshield.shields.yarn"

local MAX_YARNS = 8

---@param given any a list of { x, y, z }, or all their coordinates in one list
---@param owner string
---@return emshield.Array coordinates
local function coordinates_of(given, owner)
  if tables.is_list(given) and type(given[1]) == "table" then
    for index, point in ipairs(given) do
      if not (tables.is_list(point) and #point == 3) then
        errors.fail("%s: point %d must be { x, y, z }", owner, index)
      end
    end
    given = tables.flatten(given)
  end
  local coordinates = arrays.of(schema.value({ name = "points", unit = "m" }, given, owner))
  if #coordinates < 6 or #coordinates % 3 ~= 0 then errors.fail("%s: needs two or more points { x, y, z }", owner) end
  return coordinates
end

local Path = node.class {
  name = "path",
  schema = schema.new {
    shield.NAME,
    tables.merge(Yarn.FIELD, { optional = false }),
    { name = "points", convert = coordinates_of,
      help = "a list of { x, y, z } on its centre line; the last lies whole periods from the first" },
  },
}

local Paths = node.class { name = "paths", schema = schema.new {}, item = node.field_of("path", Path, "").convert }

local PERIOD = { name = "period", help = "along x and along y; one length stands for both",
  convert = function(given, owner)
    local period = arrays.of(schema.value({ name = "period", unit = "m", above = 0 }, given, owner))
    if #period > 2 then errors.fail("%s: must be two lengths, along x and along y", owner) end
    return core.array { period[1], period[#period] }
  end }

---@param yarns emshield.YarnProperties[] which gets the yarn if it is new
---@param yarn emshield.YarnProperties
---@return integer
local function number_among(yarns, yarn)
  for index, known in ipairs(yarns) do
    local is_same = true
    for _, name in ipairs { "radius", "conductivity", "mu_r", "coating" } do
      is_same = is_same and arrays.same(known[name], yarn[name])
    end
    if is_same then return index end
  end
  table.insert(yarns, yarn)
  return #yarns
end

---@param self emshield.Shield
---@param log emshield.Log
---@param owner string
---@return emshield.Repeat
local function repeat_of(self, log, owner)
  local yarns, period = {}, self.period
  local paths = tables.map(self.paths, function(path)
    local yarn = Yarn.properties(path.yarn)
    Yarn.note(path.yarn, yarn, log, owner)
    return { yarn = number_among(yarns, yarn), coordinates = path.points }
  end)
  if #yarns > MAX_YARNS then errors.fail("%s: has %d different yarns, and the most is %d", owner, #yarns, MAX_YARNS) end
  return {
    shield = self,
    name = table.concat(tables.map(paths, function(path)
      return setups.exactly(tables.join({ path.yarn, period[1], period[2] }, path.coordinates:totable()))
    end), "/"),
    sizes = tables.map(yarns, "radius"),
    geometry = function(radii, show)
      return core.cell_paths(period[1], period[2],
        tables.map(paths, function(path) return tables.merge(path, { radius = radii[path.yarn] }) end), show)
    end,
    yarns = yarns, contact_resistance = self.contact_resistance or 0,
    pitch = period:max(), axes = { "x axis", "y axis" },
  }
end

return surface.class {
  name = "cell",
  fields = {
    PERIOD,
    tables.merge(node.field_of("paths", Paths, "a list of { yarn, points }"), { optional = false }),
    unit_cell.CONTACT_RESISTANCE,
    { name = "thickness", unit = "m", min = 0, optional = true, help = "of the cloth; that of its yarns unless given" },
    shield.MASS,
    unit_cell.REFINEMENT,
  },
  models = { unit_cell.model(repeat_of) },
  derive = function(self) return shield.bulk(self.thickness, self.mass_per_area, self.price) end,
}
