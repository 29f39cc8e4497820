-- em.enclosure: a tent, a pouch or a box, of any flat shield, with its leaks and its contents.
local cavity = require "emshield.solver.cavity"
local Context = require "emshield.support.context"
local core = require "emshield.core"
local enclosure = require "emshield.shields.enclosure"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local leaks = require "emshield.shields.enclosures.leaks"
local Log = require "emshield.support.log"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"
local walls = require "emshield.shields.enclosures.walls"

---@class emshield.Enclosure: emshield.Shield
---@field wall emshield.Shield
---@field leaks emshield.Leak[]?
---@field contents emshield.Node[]?
---@field wall_distance emshield.Numeric?
---@field size emshield.Size

---@class emshield.Budget: emshield.Result
---@field se_low number|emshield.Array at a resonance, and at the low end of the wall's range
---@field se_high number|emshield.Array
---@field q number|emshield.Array
---@field resonance number|emshield.Array the first
---@field ways string[] the names of the wall and the leaks
---@field shares (number|emshield.Array)[] of what gets in, for each of the `ways`
---@field se_mended number|emshield.Array without the leak that has the largest share at that frequency

local MODEL = "enclosure"
local ALL_OUTPUTS = tables.map(cavity.COLUMNS, "name")

---What the kernel `enclosure_fit` needs to know.
---@param self emshield.Enclosure
---@return table
local function extents(self)
  local area, longest = 0, 0 ---@type emshield.Numeric, emshield.Numeric
  for _, leak in ipairs(self.leaks or {}) do
    area, longest = area + (leak.area or 0), core.math.maximum(longest, leak.longest or 0)
  end
  return { volume = self.size.volume, surface = self.size.surface, span = self.size.span, leak_area = area,
           longest_opening = longest }
end

---Refuses leaks that do not fit.
---@param self emshield.Enclosure
---@param context emshield.Context
---@return emshield.Numeric area that the leaks leave to the wall
local function wall_area(self, context)
  return kernels.compute("enclosure_fit", extents(self), context).wall_area
end

---@param values table
---@param owner string
local function validate(values, owner)
  values.size = enclosure.measure(values, owner)
  if values.wall_distance and (values.leaks or values.contents) then
    errors.fail("%s: endless walls have no surface to weigh leaks or contents against; give a closed shape in place of "
      .. "'wall_distance'", owner)
  end
  if schema.are_numbers(table.unpack(tables.values(extents(values)))) then
    wall_area(values, Context.new(Log.new(), owner))
  end
end

---@param self emshield.Enclosure
---@param lighting emshield.Lighting
---@param context emshield.Context
---@return emshield.Way
local function solve_wall(self, lighting, context)
  if walls.is_formula(self.wall) and lighting.resonates then
    context:warn("its wall is a formula, which counts as absorbing nothing, so without contents this reads low; a "
      .. "layer, a sheet or a cloth has its loss")
  end
  return walls.solve(self.wall, lighting, "inside", context)
end

---@param self emshield.Enclosure
---@param options table
---@param context emshield.Context
---@return emshield.Budget
local function evaluate(self, options, context)
  if options.model ~= nil and options.model ~= MODEL then
    context:fail("its only model is '%s', not %s; give that to its wall", MODEL, errors.show(options.model))
  elseif options.refinement ~= nil then
    context:fail("'refinement' is for the model 'cell'; give both to its wall")
  end
  local lighting = cavity.lighting(self.size, tables.without(options, "model"), context)
  local wanted = kernels.wanted(cavity.COLUMNS, lighting.outputs or ALL_OUTPUTS, context.owner) or {}
  wall_area(self, context)
  local enclosed = { size = self.size, wall = solve_wall(self, lighting, context), leaks = {}, contents = {} }
  local labels = leaks.labels(self.leaks or {})
  for index, leak in ipairs(self.leaks or {}) do
    enclosed.leaks[index] = leaks.solve(leak, lighting, context:as(context.owner .. ", " .. labels[index]))
  end
  for index, content in ipairs(self.contents or {}) do
    enclosed.contents[index] = leaks.solve(content, lighting, context)
  end
  local computed = cavity.solve(enclosed, lighting, wanted, context)
  computed.model, computed.ways = MODEL, tables.join({ "wall" }, labels)
  return Result.new(computed, { columns = cavity.COLUMNS }) --[[@as emshield.Budget]]
end

---The mass and the cost are those of the wall and the panels, where all of them know theirs.
---@param self emshield.Enclosure
---@param context emshield.Context
---@return table<string, emshield.Numeric>
local function derive(self, context)
  local size, wall = self.size, shield.derived(self.wall, nil, context.log)
  local derived = shield.bulk(wall.thickness) ---@type table
  derived.resonance = size.resonance
  if not self.wall_distance then derived.volume, derived.surface = size.volume, size.surface end
  local pieces = { { area = wall_area(self, context), known = wall } }
  for _, leak in ipairs(self.leaks or {}) do
    if leak.shield then
      table.insert(pieces, { area = leak.area, known = shield.derived(leak.shield, nil, context.log) })
    end
  end
  for name, per_area in pairs { mass = "mass_per_area", cost = "cost_per_area" } do
    local total = 0 ---@type any
    for _, piece in ipairs(pieces) do
      total = total and piece.known[per_area] and total + piece.area * piece.known[per_area]
    end
    derived[name], derived[per_area] = derived.surface and total, total and total / size.surface
  end
  return derived
end

return shield.class {
  name = "enclosure",
  schema = schema.new(tables.join(
    { shield.NAME, walls.field("wall", "a wall", "the flat shield that it is made of, listed from outside") },
    enclosure.SIZES, { leaks.FIELD, leaks.CONTENTS }), enclosure.ALTERNATIVES),
  validate = validate,
  evaluate = evaluate,
  derive = derive,
}
