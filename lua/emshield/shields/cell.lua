-- em.cell: one repeat of yarns along a user's own paths.
local arrays = require "emshield.support.arrays"
local cloth = require "emshield.shields.cloth"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local fields = require "emshield.support.fields"
local illumination = require "emshield.solver.illumination"
local node = require "emshield.support.node"
local offers = require "emshield.shields.models"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"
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
    fields.required(Yarn.FIELD),
    { name = "points", convert = coordinates_of,
      help = "a list of { x, y, z } on its centre line; the last lies whole periods from the first" },
  },
}

local Paths = node.class { name = "paths", schema = schema.new {}, item = node.field_of("path", Path, "").convert }

local PERIOD = { name = "period", help = "the size of the repeat along x and along y; one length stands for both",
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

---@class emshield.Paths: emshield.Construction
---@field yarns emshield.YarnProperties[] each once
---@field paths { yarn: integer, coordinates: emshield.Array }[]

---@param given table
---@return table
local function construct(given)
  local yarns = {}
  local paths = tables.map(given.paths, function(path)
    return { yarn = number_among(yarns, Yarn.properties(path.yarn)), coordinates = path.points }
  end)
  return { yarns = yarns, paths = paths }
end

return cloth.class {
  name = "cell",
  schema = cloth.schema {
    PERIOD,
    fields.required(node.field_of("paths", Paths, "the yarns of one repeat, as a list of { yarn, points }")),
    cloth.CONTACT_RESISTANCE,
    { name = "thickness", unit = "m", min = 0, optional = true,
      help = "thickness of the cloth; that of its yarns unless given" },
    shield.MASS,
    illumination.REFINEMENT,
  },
  models = offers.cell,
  construct = construct,
  check = function(built, _, context)
    if #built.yarns > MAX_YARNS then
      context:fail("has %d different yarns, and the most is %d", #built.yarns, MAX_YARNS)
    end
  end,
  remark = function(built, _, context)
    for _, path in ipairs(built.fields.paths) do Yarn.note(path.yarn, Yarn.properties(path.yarn), context) end
  end,
  measures = function(built)
    return shield.bulk(built.fields.thickness, built.fields.mass_per_area, built.fields.price)
  end,
}
