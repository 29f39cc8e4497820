-- Lets plain tables print as their contents. They gain a `__tostring` and nothing else, and still count as plain.
local core = require "emshield.core"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local legible = {}

local WARNINGS = { is_plain = true }

---@param list string[]
---@return string
function WARNINGS.__tostring(list) return list[1] and table.concat(list, "\n") or "no warnings" end

---Rows of text in aligned columns.
---@param rows string[][]
---@param indent string?
---@return string
function legible.aligned(rows, indent)
  local widths = {}
  for _, row in ipairs(rows) do
    for k, cell in ipairs(row) do widths[k] = math.max(widths[k] or 0, utf8.len(cell) or #cell) end
  end
  return table.concat(tables.map(rows, function(row)
    local cells = tables.map(row, function(cell, k) return cell .. (" "):rep(widths[k] - (utf8.len(cell) or #cell)) end)
    return (indent or "") .. table.concat(cells, "  "):match("^(.-) *$")
  end), "\n")
end

---@param list string[]
---@return string[] list which now prints one a line
function legible.warnings(list) return setmetatable(list, WARNINGS) end

---Does that for a result's warnings, and for those of the results that it lists.
---@param ... any what a public function returns
---@return any ... the same
function legible.results(...)
  local result = ...
  if type(result) ~= "table" or not tables.is_plain(rawget(result, "warnings")) then return ... end
  legible.warnings(result.warnings)
  for _, list in pairs { result, rawget(result, "curves"), rawget(result, "specimens"), rawget(result, "samples") } do
    for index = 1, type(list) == "table" and rawlen(list) or 0 do legible.results(list[index]) end
  end
  return ...
end

---@param value any
---@param unit string?
---@return string
local function quantity(value, unit)
  if type(value) == "number" then return units.format(value, unit) end
  if core.kind(value) ~= "array" then return tostring(value) end
  return ("%d values from %s to %s"):format(#value, units.format(value:min(), unit), units.format(value:max(), unit))
end

---A metatable for quantities in SI by name, which prints each with its unit.
---@param unit_of fun(name: string): string?
---@return table
function legible.quantities(unit_of)
  return { is_plain = true, __tostring = core.entry(function(values)
    local rows = tables.map(tables.keys(values), function(name)
      return { tostring(name), quantity(values[name], unit_of(tostring(name))) }
    end)
    return rows[1] and legible.aligned(rows) or "nothing is derived"
  end) }
end

return legible
