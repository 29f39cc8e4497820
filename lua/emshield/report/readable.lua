-- A table for people to read: each column in one unit that suits it, and rounded.
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local units = require "emshield.support.units"

local readable = {}

---@param column emshield.TableColumn
---@param count integer of rows
---@return number? size of its least number but zero; nil if it holds no number
local function least_size(column, count)
  local least
  for row = 1, count do
    local value = tabular.cell(column, row)
    if type(value) == "number" then
      least = math.min(least or math.huge, value ~= 0 and math.abs(value) or math.huge)
    end
  end
  return least
end

---@param value number in the unit that is shown
---@param unit string
---@param digits integer
---@return string
local function rounded(value, unit, digits)
  if math.abs(value) == math.huge then return value > 0 and "∞" or "-∞" end
  return unit == "dB" and ("%.2f"):format(value):gsub("^%-(0%.00)$", "%1") or units.format(value, "", digits)
end

---@param column emshield.TableColumn
---@param count integer of rows
---@return emshield.Cell[] cells the head first, which also has its `name` and its `unit` apart
local function cells_of(column, count)
  local least = least_size(column, count)
  local unit, factor = units.display(least or 0, column.unit or "")
  unit = unit:gsub("%^2", "²"):gsub("%^3", "³")
  local name, class = column.label or column.name, least and "number"
  local cells = { { text = unit == "" and name or ("%s (%s)"):format(name, unit), class = class,
                    is_label = column.label ~= nil, name = name, unit = unit } }
  for row = 1, count do
    local value = tabular.cell(column, row)
    local text = value and tostring(value) or ""
    if type(value) == "number" then
      local deviation = column.deviations and column.deviations[row]
      local digits = (column.unit == "Hz" or value % 1 == 0) and 5 or 4
      text = (column.bounds and column.bounds[row] and "≥ " or "") .. rounded(value / factor, unit, digits)
        .. (deviation and " ± " .. rounded(deviation / factor, unit, 2) or "")
    end
    cells[row + 1] = { text = text, class = class or ((value == "pass" or value == "fail") and value or nil) }
  end
  return cells
end

---@param columns emshield.Table
---@param most integer? rows
---@return emshield.Cell[][] rows the head first
function readable.rows(columns, most)
  local count, rows = math.min(columns.rows, most or columns.rows), {}
  local printed = tables.filter(columns, function(column) return not column.file_only end)
  local cells = tables.map(printed, function(column) return cells_of(column, count) end)
  for row = 1, count + 1 do rows[row] = tables.map(cells, function(column) return column[row] end) end
  return rows
end

return readable
