-- A table for people to read: each column in one unit that suits it, and rounded.
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local units = require "emshield.support.units"

local readable = {}

readable.VERDICTS = { pass = "pass", fail = "fail", ["in doubt"] = "doubt" } -- with the class that colours each

local WIDEST = 8 -- digits of a number without an exponent

---@param number number
---@param digits integer
---@return integer decimals that its mantissa needs, once it is rounded to the digits
---@return integer exponent
local function scientific(number, digits)
  local fraction, exponent = ("%%.%de"):format(digits - 1):format(number):match("%.(%d-)0*e(.*)")
  return #fraction, tonumber(exponent)
end

---One format for a column of one quantity. No number gets under 3 digits, and else the largest gets at most 5.
---@param sizes number[] positive and rising, in the unit that is shown
---@param digits integer that a number gets by itself
---@return string
local function shared_format(sizes, digits)
  local wanted, needed, longest_mantissa = 0, 0, 0
  for _, size in ipairs(sizes) do
    local decimals, exponent = scientific(size, digits)
    wanted, longest_mantissa = math.max(wanted, decimals - exponent), math.max(longest_mantissa, decimals)
    needed = math.max(needed, math.min(decimals, 2) - exponent)
  end
  local _, top = scientific(sizes[#sizes], digits)
  local decimals = math.min(wanted, math.max(needed, 4 - top))
  local is_scientific = sizes[1] < 1e-4 or top >= 6 or math.max(top, 0) + 1 + decimals > WIDEST
  return is_scientific and ("%%.%de"):format(longest_mantissa) or ("%%.%df"):format(decimals)
end

---@param value number
---@param format string? unless given, it is rounded to the digits
---@param digits integer
---@return string
local function rounded(value, format, digits)
  if math.abs(value) == math.huge then return value > 0 and "∞" or "-∞" end
  if not format then return units.format(value, "", digits) end
  return (format:format(value):gsub("^%-([0.]+)$", "%1"):gsub("e%+?(%-?)0*(%d)", "e%1%2"):gsub("^%-?[0.]+e0$", "0"))
end

---@param column emshield.TableColumn
---@param count integer of rows
---@return emshield.Cell[] cells the head first, which also has its `name` and its `unit` apart
local function cells_of(column, count)
  local values = tables.map(tables.spread(count, count), function(row)
    return column.printed and column.printed[row] or tabular.cell(column, row) or ""
  end)
  local numbers = tables.filter(values, function(value) return type(value) == "number" end)
  local sizes = tables.filter(tables.map(numbers, math.abs), function(size) return size > 0 and size < math.huge end)
  table.sort(sizes)
  local unit, factor = units.display(sizes[1] or 0, column.unit or "")
  local decibels = unit == "dB" and "%.2f" or nil
  local digits, scaled = column.unit == "Hz" and 5 or 4, tables.map(sizes, function(size) return size / factor end)
  local format = decibels or column.unit and sizes[1] and shared_format(scaled, digits)
  unit = unit:gsub("%^2", "²"):gsub("%^3", "³")
  local name, class = column.label or column.name, numbers[1] and "number"
  local head = { text = unit == "" and name or ("%s (%s)"):format(name, unit), class = class,
                 is_label = column.label ~= nil, name = name, unit = unit }
  return tables.join({ head }, tables.map(values, function(value, row)
    if type(value) ~= "number" then
      return { text = tostring(value), class = class or readable.VERDICTS[value] }
    end
    local text = rounded(value / factor, format, value % 1 == 0 and 5 or digits)
    local deviation = column.deviations and column.deviations[row]
    if column.bounds and column.bounds[row] then text = "≥ " .. text end
    return { text = deviation and text .. " ± " .. rounded(deviation / factor, decibels, 2) or text, class = class }
  end))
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
