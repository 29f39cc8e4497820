-- The result of a sweep: values on labelled axes, the last of which runs fastest.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local grid = {}

---@class emshield.Axis: emshield.Column
---@field name string the input's path
---@field unit string? nil for categories
---@field values emshield.Array|string[] numbers in SI, or the categories' labels

---@class emshield.Sweep: emshield.Result
---@field [string] any each output, by its name
---@field axes emshield.Axis[]
---@field outputs emshield.Output[] each is a field too: a flat array, or a number once no axis is left
---@field se number|emshield.Array|nil
---@field frequency emshield.Array? where that is the only axis
---@field point table<string, number|string>? where the worst or the best of the whole grid lies
---@field model string
---@field warnings string[]
local Sweep = {}

---@param self emshield.Sweep
---@return string
local function describe(self)
  local sizes = tables.map(self.axes, function(axis) return ("%d of %s"):format(#axis.values, axis.name) end)
  return ("sweep (%s)"):format(sizes[1] and table.concat(sizes, " by ") or "one point")
end

---@param axes { values: any }[]
---@return integer[] strides of each axis in a flat array
---@return integer points
function grid.strides(axes)
  local strides, points = {}, 1
  for k = #axes, 1, -1 do strides[k], points = points, points * #axes[k].values end
  return strides, points
end

---@param fields table those of a Sweep, with an array for each output
---@param sources emshield.Source[]
---@return emshield.Sweep
function grid.new(fields, sources)
  if not fields.axes[1] then
    for _, output in ipairs(fields.outputs) do fields[output.name] = fields[output.name][1] end
  end
  fields.frequency = #fields.axes == 1 and fields.axes[1].name == "frequency" and fields.axes[1].values or nil
  local point = tables.map(tables.keys(fields.point or {}), function(path)
    return { name = path, values = { fields.point[path] } }
  end)
  return Result.new(fields, { kind = "sweep", columns = fields.outputs, axes = tables.join(fields.axes, point),
    sources = sources, __index = Sweep, __tostring = describe })
end

---@param axis emshield.Axis
---@param wanted any
---@return integer
local function index_on(axis, wanted)
  if not axis.unit then
    local label = type(wanted) == "table" and wanted.name or tostring(wanted)
    return tables.find(axis.values, label)
      or errors.fail("slice: '%s' has no %s%s", axis.name, errors.show(label), errors.suggest(label, axis.values))
  end
  wanted = schema.value({ name = axis.name, unit = axis.unit, scalar = true }, wanted, "slice")
  local index = (axis.values - wanted):abs():argmin()
  if math.abs(axis.values[index] - wanted) <= 1e-6 * math.abs(wanted) then return index end
  return errors.fail("slice: '%s' has no point at %s; the nearest is %s",
    axis.name, units.format(wanted, axis.unit, 8), units.format(axis.values[index], axis.unit, 8))
end

---@param self emshield.Sweep
---@param position integer of the axis
---@param index integer
---@return emshield.Sweep
function grid.fix(self, position, index)
  local strides, points = grid.strides(self.axes)
  local inner, size = strides[position], #self.axes[position].values
  local part = tables.merge(self, { axes = tables.join(self.axes) })
  table.remove(part.axes, position)
  for _, output in ipairs(self.outputs) do
    part[output.name] = core.pick(self[output.name], { inner, points // inner // size },
      { [0] = (index - 1) * inner, 1, inner * size })
  end
  return grid.new(part, Result.sources(self))
end

---The part of the sweep where some inputs have one of their values.
---@param self emshield.Sweep
---@param values table<string, any> by path
---@return emshield.Sweep
local function slice(self, values)
  if (Result.about(self) or {}).__index ~= Sweep then errors.fail("call it with a colon, as in sweep:slice{ ... }") end
  for _, path in ipairs(tables.keys(schema.value({ name = "values", type = "table" }, values, "slice"))) do
    local names = tables.map(self.axes, "name")
    local position = tables.find(names, path)
      or errors.fail("slice: no axis '%s'%s", tostring(path), errors.suggest(path, names))
    self = grid.fix(self, position, index_on(self.axes[position], values[path]))
  end
  return self
end

Sweep.slice = core.entry(slice)

return grid
