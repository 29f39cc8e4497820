-- What an enclosure has besides its wall: seams, openings, panels and contents.
local errors = require "emshield.support.errors"
local fields = require "emshield.support.fields"
local kernels = require "emshield.models.kernels"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"
local walls = require "emshield.shields.enclosures.walls"

local leaks = {}

---@class emshield.Leak: emshield.Node
---@field name string?
---@field area number|emshield.Array|nil that it takes from the wall
---@field longest number|emshield.Array|nil an opening's longer side
---@field shield emshield.Shield? a panel's

---@class emshield.LeakClass: emshield.Class
---@field solve fun(self: emshield.Node, lighting: emshield.Lighting, context: emshield.Context): emshield.Way

local MOST_IN_A_LIST = 1000
local positive = fields.positive
local COUNT = { name = "count", unit = "", min = 0, default = 1, help = "how many there are, all alike" }

---@param way emshield.Way
---@param marks table to add to each of its parts
---@return emshield.Way
local function marked(way, marks)
  return tables.merge(way, { middle = tables.merge(way.middle, marks), low = way.low and tables.merge(way.low, marks),
    high = way.high and tables.merge(way.high, marks) })
end

leaks.Seam = node.class {
  name = "seam",
  schema = schema.new {
    shield.NAME,
    { name = "length", unit = "m", above = 0, help = "length of the seam, the zip or the closure" },
    { name = "resistance", unit = "ohm m", min = 0, max = math.huge, optional = true, deferred = node.deferred,
      help = "resistance across a sample, times its length; math.huge is no contact",
      advice = 'multiply the ohms across a sample by the length of its seam: 0.4 ohm across 5 cm is "0.02 ohm m"' },
    tables.merge(positive("stitch", "m", "distance between the stitches, teeth or other contacts"),
      { advice = 'give the distance from one to the next: 10 stitches an inch are "0.1 in"' }),
    positive("overlap", "m", "width over which the two plies lie on each other"),
    { name = "gap", unit = "m", above = 0, default = 2e-4, help = "distance between the two edges or plies" },
    COUNT,
  },
  validate = function(values, owner)
    if not (values.resistance or values.stitch or values.overlap) then
      errors.fail("%s: needs 'resistance', 'stitch' or 'overlap'; a gap without any contact is an em.opening", owner)
    end
  end,
  solve = function(self, lighting, context)
    local inputs = tables.merge(self, { frequency = lighting.frequency })
    if not self.resistance and self.stitch then
      inputs.resistance = 0
      context:warn("it has no 'resistance', so every stitch counts as a perfect contact; a real seam leaks more")
    elseif not self.resistance then
      inputs.resistance = math.huge
    end
    return marked({ middle = kernels.compute("enclosure_seam", inputs, context) }, { kind = "leak" })
  end,
}

leaks.Opening = node.class {
  name = "opening",
  schema = schema.new({
    shield.NAME,
    positive("diameter", "m", "diameter of a round hole"),
    positive("length", "m", "length of a slot, a window or a door"),
    positive("width", "m", "width of a slot, a window or a door"),
    COUNT,
  }, { { "diameter", "length" }, { "diameter", "width" } }),
  validate = function(values, owner)
    if not (values.diameter or (values.length and values.width)) then
      errors.fail("%s: needs 'diameter', or 'length' and 'width'", owner)
    end
    local size = errors.within(owner, kernels.compute, "opening_size", values)
    values.area, values.longest = size.area, size.longest
  end,
  solve = function(self, lighting, context)
    local inputs = tables.merge(self, { frequency = lighting.frequency })
    local passage = kernels.compute("enclosure_opening", inputs, context)
    return marked({ middle = passage }, { kind = "leak", area = self.area })
  end,
}

leaks.Panel = node.class {
  name = "panel",
  schema = schema.new {
    shield.NAME,
    walls.field("shield", "a panel", "the flat shield of a window or a vent, listed from outside"),
    { name = "area", unit = "m^2", above = 0, help = "area that it takes from the wall" },
  },
  solve = function(self, lighting, context)
    return marked(walls.solve(self.shield, lighting, "inside", context), { area = self.area })
  end,
}

local Content = node.class {
  name = "content",
  schema = schema.new({
    shield.NAME,
    { name = "cross_section", unit = "m^2", min = 0, optional = true, deferred = node.deferred,
      help = "mean absorption cross-section, as measured in a reverberation chamber" },
    fields.optional(walls.field("shield", "the surface of contents", "the layers of its surface, from the lit side")),
    { name = "area", unit = "m^2", min = 0, optional = true, help = "area of that surface which the field can reach" },
  }, { { "cross_section", "shield" }, { "cross_section", "area" } }),
  validate = function(values, owner)
    if not (values.cross_section or (values.shield and values.area)) then
      errors.fail("%s: needs 'cross_section', or 'shield' and 'area'", owner)
    elseif values.shield and walls.is_formula(values.shield) then
      errors.fail("%s: model '%s' does not say what it absorbs; give a layer, a cloth or a stack", owner,
        values.shield.model)
    end
  end,
  solve = function(self, lighting, context)
    if self.cross_section then return { middle = { kind = "load", cross_section = self.cross_section } } end
    return marked(walls.solve(self.shield, lighting, "outside", context), { kind = "load", area = self.area })
  end,
}

---A field that holds a list, into which a path leads by an item's number or name. An empty list is the same as none.
---@param name string
---@param item fun(value: any, owner: string): emshield.Node
---@param help string
---@return emshield.Field
local function list_field(name, item, help)
  local class = node.class {
    name = name,
    schema = schema.new {},
    item = item,
    validate = function(values, owner)
      if #values > MOST_IN_A_LIST then errors.fail("%s: has more than %d items", owner, MOST_IN_A_LIST) end
    end,
  }
  return { name = name, help = help, optional = true, class = class, convert = function(value, owner)
    local state = node.state(value)
    if state and state.class == class then return value end
    if tables.is_plain(value) and next(value) == nil then return nil end
    if not (tables.is_plain(value) and (value[1] or value.parts)) then
      errors.fail("%s: expected a list in braces (in JSON, square brackets), even of one item; got %s", owner,
        errors.show(value))
    end
    return node.new(class, value, owner)
  end }
end

leaks.FIELD = list_field("leaks", node.converter("a seam, an opening or a panel", function(class)
  return class == leaks.Seam or class == leaks.Opening or class == leaks.Panel
end), "a list of seams, openings and panels")

leaks.CONTENTS = list_field("contents", node.field_of("content", Content, "").convert,
  "a list of what absorbs inside, each with a `cross_section`, or a `shield` and an `area`")

---How messages and legends name some leaks: by name or else by kind, with their place in the list where two are alike.
---@param list emshield.Leak[]
---@return string[]
function leaks.labels(list)
  local uses = { wall = 1 }
  local names = tables.map(list, function(leak)
    local name = leak.name or node.state(leak).class.name
    uses[name] = (uses[name] or 0) + 1
    return name
  end)
  return tables.map(names, function(name, index) return uses[name] > 1 and ("%s %d"):format(name, index) or name end)
end

---@param item emshield.Node a leak, or one of the contents
---@param lighting emshield.Lighting
---@param context emshield.Context
---@return emshield.Way
function leaks.solve(item, lighting, context)
  local class = node.state(item).class --[[@as emshield.LeakClass]]
  return class.solve(item, lighting, context)
end

return leaks
