-- What the kinds of section share: keys, tables and phrases.
local tables = require "emshield.tables"
local target = require "emshield.analysis.target"
local units = require "emshield.units"

local parts = {}

---A key whose value the catalogue or an analysis checks.
---@param name string
---@param help string
---@param optional boolean?
---@return emshield.Field
function parts.key(name, help, optional)
  return { name = name, help = help, optional = optional, convert = function(value) return value end }
end

parts.SHIELD = parts.key("shield", "its name, or the shield itself")
parts.MEASUREMENT = parts.key("measurement", "its name, or the measurement itself")
parts.SAVE_AS = { name = "save_as", type = "string", optional = true,
  help = "a name by which later sections use the resulting shield" }

---A table that the report shows. A column that is empty throughout is left out.
---@param name string for its file
---@param heads { [1]: string, [2]: string? }[] each column's name and unit
---@param rows any[][]
---@param caption string?
---@return emshield.Table
function parts.table(name, heads, rows, caption)
  local columns = tables.map(heads, function(head, k)
    local values, any = {}, false
    for row, cells in ipairs(rows) do values[row], any = cells[k] or false, any or cells[k] end
    return any and { name = head[1], unit = head[2], values = values } or nil
  end)
  return tables.merge(columns, { rows = #rows, name = name, caption = caption, shown = true })
end

---@param values emshield.Array
---@param unit string
---@return string
function parts.span(values, unit)
  local low, high = values:min(), values:max()
  local ends = tables.map({ low, high }, function(value)
    return unit == "dB" and ("%.1f dB"):format(value):gsub("^%-0%.0", "0.0") or units.format(value, unit)
  end)
  return ends[1] == ends[2] and ends[1] or ends[1]:gsub(" dB", "") .. " to " .. ends[2]
end

---@param wanted emshield.Target
---@return string
function parts.target(wanted)
  return type(wanted) == "number" and target.describe(wanted) or "the mask"
end

---@param verdict { margin: number, limiting_frequency: number? }
---@return string
function parts.margin(verdict)
  return ("margin %.1f dB%s"):format(verdict.margin,
    verdict.limiting_frequency and " at " .. units.format(verdict.limiting_frequency, "Hz") or "")
end

---The warnings of several results, each once.
---@param results { warnings: string[] }[]
---@return string[]
function parts.warnings(results)
  local all = {}
  for _, result in ipairs(results) do
    for _, warning in ipairs(result.warnings) do all[#all + 1] = not tables.find(all, warning) and warning or nil end
  end
  return all
end

return parts
