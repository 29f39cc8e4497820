-- Results as columns, and columns as CSV.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local grid = require "emshield.analysis.grid"
local measurement = require "emshield.measurement.measurement"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local tables = require "emshield.support.tables"

local csv = {}

---@class emshield.TableColumn
---@field name string
---@field unit string? SI; nil for text
---@field values any indexed by row; a missing cell is `false`
---@field every integer? rows that each value stands for, after which the values repeat

---@class emshield.Table
---@field [integer] emshield.TableColumn
---@field rows integer

---@param columns emshield.Table
---@param name string
---@param unit string
---@param value any
local function add_output(columns, name, unit, value)
  local kind = core.kind(value)
  if not kind then
    for index, part in ipairs(type(value) == "table" and value or {}) do
      add_output(columns, name .. " " .. index, unit, part)
    end
  elseif kind:find("complex") then
    unit = unit == "dB" and "" or unit -- the residuals of a fit to s21
    add_output(columns, name .. " re", unit, value.re)
    add_output(columns, name .. " im", unit, value.im)
  else
    value = kind == "number" and { value } or value
    columns[#columns + 1], columns.rows = { name = name, unit = unit, values = value }, math.max(columns.rows, #value)
  end
end

local OTHER_OUTPUTS = { { "se_fabric", "dB" }, { "se_parts", "dB" }, { "layer_absorptance", "" },
  { "residuals", "dB" } }

---@param data any a result, a measurement, a sweep or an uncertainty
---@return emshield.Table
function csv.columns(data)
  local columns, seen = { rows = 0 }, {}
  if grid.is(data) then
    local strides = grid.strides(data.axes)
    for k, axis in ipairs(data.axes) do columns[k] = tables.merge(axis, { every = strides[k] }) end
    for k, path in ipairs(tables.keys(data.point or {})) do
      columns[k] = { name = path, values = { data.point[path] } }
    end
    for _, output in ipairs(data.outputs) do add_output(columns, output.name, output.unit, data[output.name]) end
    return columns
  end
  if node.state(data) then errors.fail("expected a result, got %s; call its :se first", tostring(data)) end
  local descriptor = type(data) == "table" and models.find(data.model or "") or {}
  local outputs = tables.join({ { "frequency", "Hz" } },
    tables.map(descriptor.outputs or {}, function(output) return { output.name, output.unit } end),
    { { "mean", "dB" } }, measurement.COLUMNS, OTHER_OUTPUTS)
  for _, output in ipairs(type(data) == "table" and not data.correlations and outputs or {}) do
    if not seen[output[1]] then add_output(columns, output[1], output[2], data[output[1]]) end
    seen[output[1]] = true
  end
  if not columns[1] then
    errors.fail("expected a result, a measurement, a sweep or one of a fit's curves; got %s", errors.show(data))
  end
  for _, percent in ipairs(tables.keys(data.percentiles or {})) do
    add_output(columns, ("percentile %g"):format(percent), "dB", data.percentiles[percent])
  end
  return columns
end

---@param column emshield.TableColumn
---@param row integer
---@return any
function csv.cell(column, row)
  return column.values[(row - 1) // (column.every or 1) % #column.values + 1]
end

---A spreadsheet would run text that starts like a formula, so that gets an apostrophe.
---@param value any
---@return string
local function encode(value)
  if type(value) == "number" then return ("%.15g"):format(value) end
  local text = value and tostring(value) or ""
  if text:find("^%s*[=+@-]") or text:find("^[\t\r]") then text = "'" .. text end
  return text:find('[",;\t\r\n]') and '"' .. text:gsub('"', '""') .. '"' or text
end

---@param columns emshield.Table
---@return fun(put: fun(text: string)) content for files.write
function csv.content(columns)
  return function(put)
    put(table.concat(tables.map(columns, function(column)
      return encode((column.unit or "") == "" and column.name or ("%s (%s)"):format(column.name, column.unit))
    end), ",") .. "\n")
    local cells = {}
    for row = 1, columns.rows do
      for k, column in ipairs(columns) do cells[k] = encode(csv.cell(column, row)) end
      put(table.concat(cells, ",") .. "\n")
    end
  end
end

return csv
