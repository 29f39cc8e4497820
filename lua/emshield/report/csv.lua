-- A table as CSV.
local labels = require "emshield.report.labels"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"

local csv = {}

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
---@return string[]
local function heads_of(columns)
  return tables.map(labels.numbered(tables.map(columns, "name")), function(name, k)
    local unit = columns[k].unit or ""
    return encode(unit == "" and name or ("%s (%s)"):format(name, unit))
  end)
end

---@param columns emshield.Table
---@return fun(put: fun(text: string)) content for files.write
function csv.content(columns)
  return function(put)
    put(table.concat(heads_of(columns), ",") .. "\n")
    local cells = {}
    for row = 1, columns.rows do
      for k, column in ipairs(columns) do cells[k] = encode(tabular.cell(column, row)) end
      put(table.concat(cells, ",") .. "\n")
    end
  end
end

return csv
