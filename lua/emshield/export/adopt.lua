-- A user's own table, such as { frequency = f, se = values }, as a result.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local range = require "emshield.solver.range"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local adopt = {}

-- Such a table cannot say what it holds, so these names have a fixed meaning in it.
local COLUMNS = {
  { name = "mean", unit = "dB" }, tables.merge(range.SE, { deviation = "std" }), { name = "std", unit = "dB" },
  { name = "lower_bound", unit = "" }, { name = "transmittance", unit = "" }, { name = "reflectance", unit = "" },
  { name = "absorptance", unit = "" }, { name = "se_reflection", unit = "dB", label = "SE_{R}" },
  { name = "se_absorption", unit = "dB", label = "SE_{A}" }, { name = "se_per_thickness", unit = "dB/m" },
  { name = "se_per_mass", unit = "dB m^2/kg" }, { name = "s11", unit = "" }, { name = "s21", unit = "" },
  { name = "s12", unit = "" }, { name = "s22", unit = "" }, { name = "se_fabric", unit = "dB" },
  { name = "se_parts", unit = "dB", per_part = true }, { name = "layer_absorptance", unit = "", per_part = true },
  { name = "residuals", unit = "dB" }, range.LOW, range.HIGH,
}

---@param data table
---@param other_names string[]
---@return emshield.Column[]
local function columns_in(data, other_names)
  local descriptor, seen = models.find(data.model) or { outputs = {} }, { frequency = true }
  local others = tables.map(other_names, function(name) return { name = name, unit = "" } end)
  local columns = tables.map(tables.join(descriptor.outputs, COLUMNS, others), function(column)
    if seen[column.name] or not data[column.name] then return nil end
    seen[column.name] = true
    return tables.merge(column, { per_part = column.per_part and tables.is_plain(data[column.name]) })
  end)
  if not tables.is_plain(data.percentiles) then return columns end
  for _, percent in ipairs(tables.keys(data.percentiles)) do
    local values = data.percentiles[percent]
    if type(percent) == "number" and core.kind(values) then
      local name = ("percentile %g"):format(percent)
      table.insert(columns, { name = name, unit = "dB", percent = percent, values = values })
    end
  end
  return columns
end

---@param data table
---@param columns emshield.Column[]
---@return table fields with those columns as numbers or arrays, and the arrays of one length
local function checked_fields(data, columns)
  local fields, first = tables.merge(data), nil
  for _, column in ipairs(columns) do
    ---@param given any
    ---@return emshield.Numeric
    local function checked(given)
      local field = { name = column.name, unit = column.unit }
      local values = core.kind(given) and given or schema.value(field, given, "the table")
      if not arrays.is(values) or #values == 1 then return values end
      first = first or { name = column.name, count = #values }
      if #values == first.count then return values end
      return errors.fail("the table has %d '%s' for %d '%s'", #values, column.name, first.count, first.name)
    end
    local given = column.values or data[column.name]
    fields[column.name] = column.per_part and schema.each(given, column.name, checked) or given and checked(given)
  end
  return fields
end

---@param data any a result, which is returned as it is, or a plain table
---@param other_names string[]? of fields to take as pure numbers
---@return emshield.Result
function adopt.result(data, other_names)
  if Result.about(data) then return data end
  if node.state(data) then errors.fail("expected a result, got %s; call its :se first", tostring(data)) end
  local columns = tables.is_plain(data) and columns_in(data, other_names or {}) or {}
  if not columns[1] then
    errors.fail("expected a result, a measurement, a sweep or a fit; got %s", errors.show(data))
  end
  local fields = checked_fields(data, tables.join({ Result.FREQUENCY }, columns))
  if columns[#columns].percent then
    return Result.new(fields, { kind = "spread", columns = columns, quantity = Result.SE })
  end
  return Result.new(fields, { columns = columns })
end

return adopt
